"""Whether a test looked at the firmware error that `run_firmware` gave it."""

from types import FrameType
from typing import Any

from host_sim import FirmwareError

from .comparisons import Caller, callers


class Crash:
    """One failure of the firmware. `error` is the test's own copy, which reports being read."""

    def __init__(self, original: FirmwareError, frame: FrameType) -> None:
        self.original = original
        self.error = _reporting_copy(original, self)
        self._callers: list[Caller] = callers(frame)
        self._seen = False
        for caller in self._callers:
            if not caller.returns_the_result:
                self._seen = caller.tests_the_result
                break

    def seen(self) -> bool:
        """To be asked before each later run too, as that may take over the error's variable."""
        self._seen = self._seen or any(each.has_compared(self.error) for each in self._callers)
        return self._seen

    def mark_seen(self) -> None:
        self._seen = True


def _reporting_copy(original: FirmwareError, crash: Crash) -> FirmwareError:
    class Reporting(FirmwareError):
        def __getattribute__(self, name: str) -> Any:
            if not name.startswith("__") or name == "__cause__":
                crash.mark_seen()
            return super().__getattribute__(name)

        def __bool__(self) -> bool:
            crash.mark_seen()
            return True

        def __eq__(self, other: object) -> bool:
            crash.mark_seen()
            return self is other

        def __repr__(self) -> str:
            crash.mark_seen()
            return repr(original)

        __hash__ = FirmwareError.__hash__

    Reporting.__name__ = Reporting.__qualname__ = FirmwareError.__name__
    Reporting.__module__ = FirmwareError.__module__
    copy = Reporting.__new__(Reporting, *original.args)
    vars(copy).update(vars(original))
    copy.__cause__ = original.__cause__
    return copy
