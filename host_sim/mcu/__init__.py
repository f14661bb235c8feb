"""The microcontroller under any runtime: its core, pads, peripherals, resets and hazards."""
