"""The NCS29001's limits, design procedure and other rules."""
