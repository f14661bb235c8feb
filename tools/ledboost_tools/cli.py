"""The `ledboost` command. It imports next to nothing before it is ready for Ctrl-C."""

import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 clean, 1 a violation or a firmware exception, 2 bad input, 130 Ctrl-C."""
    try:
        with _ctrl_c_held_back():
            from .commands import dispatch

            args = dispatch.parse(list(sys.argv[1:] if argv is None else argv))
        return dispatch.run(args)
    except KeyboardInterrupt:
        print("ledboost: interrupted", file=sys.stderr)
        return 130


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Inside an import, Python may turn a KeyboardInterrupt into another error, or lose it."""
    pressed: list[int] = []
    held = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    try:
        if held:
            signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    except ValueError:  # this is not the main thread, which alone hears signals
        held = False
    try:
        yield
    finally:
        if held:
            signal.signal(signal.SIGINT, signal.default_int_handler)
    if pressed:
        raise KeyboardInterrupt
