"""All patching of the host's interpreter. Firmware sees its platform, and the host its own."""
