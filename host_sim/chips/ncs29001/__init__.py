"""Model of the NCS29001."""
