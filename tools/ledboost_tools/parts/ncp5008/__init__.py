"""The NCP5008/9's limits, design procedure and other rules."""
