"""Model of the NCP5008 and NCP5009."""
