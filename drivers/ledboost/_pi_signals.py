"""Darkens lights at SIGTERM and SIGHUP. Only CPython loads this."""

import os
import signal
import threading

from ._signals import Ending, darken, darken_finally

if False:
    from typing import Any

    from ._signals import Darken


def intercept(owner: object, darkeners: "list[Darken] | None", if_fatal: bool) -> None:
    """Stand in front of the program's handlers, until the owner comes back with None."""
    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, signal.SIGTERM)  # Windows has no SIGHUP
        old = signal.getsignal(number)
        if old not in (signal.SIG_IGN, None):
            handler = old if isinstance(old, _Handler) else _Handler(old)
            handler.lists[owner] = darkeners
            if darkeners is None or (if_fatal and callable(handler.previous)):
                del handler.lists[owner]
            try:
                signal.signal(number, handler if handler.lists else handler.previous)
            except ValueError:
                pass  # this is not the main thread


class _Handler:
    def __init__(self, previous: "Any") -> None:
        self.previous = previous
        self.lists: "dict[object, Any]" = {}

    def __call__(self, number: int, frame: object) -> None:
        Ending.in_handler = True
        try:
            failure = darken(self.lists.values())
        finally:
            Ending.in_handler = False
        if callable(self.previous):
            self.previous(number, frame)
        elif failure:
            # The signal may have cut into a transfer. Unwinding frees the bus for another try.
            threading.Thread(target=self._die, args=(128 + number,)).start()
            raise SystemExit(128 + number)
        else:
            signal.signal(number, self.previous)
            signal.raise_signal(number)

    def _die(self, status: int) -> None:
        try:
            darken_finally(*self.lists.values())
        finally:
            os._exit(status)
