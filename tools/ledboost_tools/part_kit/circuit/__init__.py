"""A circuit as parts, pins and nets: the source of the parts list, the drawing and KiCad's file."""
