"""Model of the NCP5608."""
