"""The NCP5608's limits, design procedure and other rules."""
