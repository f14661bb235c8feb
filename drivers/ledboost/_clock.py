"""Milliseconds on any platform, right across a tick wrap."""

if False:
    from typing import Any, Callable


def stopwatch() -> "Callable[[], int]":
    """Return a function that gives the milliseconds since it was last called."""
    import time

    ticks_ms: "Any" = getattr(time, "ticks_ms", None)
    if not ticks_ms:
        try:
            from supervisor import ticks_ms  # type: ignore[no-redef]
        except ImportError:
            ticks_ms = lambda: time.monotonic_ns() // 1_000_000  # noqa: E731
    now = ticks_ms()

    def lap() -> int:
        nonlocal now
        last = now
        now = ticks_ms()
        # The shortest period of the platforms' counters, 6.2 days, divides the others.
        return (now - last) & 0x1FFFFFFF  # type: ignore[no-any-return]

    return lap
