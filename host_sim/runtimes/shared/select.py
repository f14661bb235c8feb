"""A board's `select`. Nothing ever arrives but a time server's answer."""

from collections.abc import Iterator
from typing import Any

from ...mcu.core import timeout_ns
from ..fake import Fake, Functions, call
from ..runtime import Members, Runtime

_POLLIN, _POLLOUT = 1, 4
_EVENTS = {"POLLIN": _POLLIN, "POLLOUT": _POLLOUT, "POLLERR": 8, "POLLHUP": 16}


class Poll(Fake):
    """What has `txdone`, a UART, can always be written."""

    def __init__(self) -> None:
        self._streams: dict[int, tuple[object, int]] = {}

    def register(self, obj: object, eventmask: int = _POLLIN | _POLLOUT) -> None:
        self._streams[id(obj)] = obj, eventmask

    modify = register

    def unregister(self, obj: object) -> None:
        self._streams.pop(id(obj), None)

    @call("poll.poll")
    def poll(self, timeout: int | None = -1) -> list[tuple[object, int]]:
        ready = [
            (stream, _POLLOUT)
            for stream, mask in self._streams.values()
            if mask & _POLLOUT and hasattr(stream, "txdone")
        ]
        ready += [(s, _POLLIN) for s, _ in self._streams.values() if getattr(s, "arrived", None)]
        if not ready:
            self._core.sleep(timeout_ns(None if timeout is None or timeout < 0 else timeout / 1000))
        return ready

    def ipoll(self, timeout: int = -1, flags: int = 0) -> Iterator[tuple[object, int]]:
        return iter(self.poll(timeout))


class Select(Functions):
    @call("select.select")
    def select(
        self, rlist: object, wlist: Any, xlist: object, timeout: float | None = None, /
    ) -> tuple[list[object], ...]:
        writable = [stream for stream in wlist if hasattr(stream, "txdone")]
        if not writable:
            self._core.sleep(timeout_ns(None if timeout is None or timeout < 0 else timeout))
        return [], writable, []


def members(runtime: Runtime) -> Members:
    return {**Select(runtime).members(), **_EVENTS, "poll": runtime.bind(Poll, "select.poll")}
