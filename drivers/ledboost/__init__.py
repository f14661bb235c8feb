"""Drivers for onsemi's LED backlight chips. Import the chip's own module: nothing loads here."""

__version__ = "0.1.0"
