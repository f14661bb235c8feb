"""machine.WDT."""

from ...fake import Fake, call
from ...numbers import integer
from ...runtime import Members, Runtime


class WDT(Fake):
    @call("WDT")
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        longest = self._core.mcu.longest_watchdog_ms
        if integer(id) != 0:
            raise ValueError(f"WDT({id}) doesn't exist")
        if longest and not 0 <= integer(timeout) <= longest:
            raise ValueError(f"timeout exceeds {longest}")
        if not longest and integer(timeout) <= 0:
            raise ValueError("WDT timeout too short")
        self._system.start_watchdog(timeout * 1_000_000)

    @call("WDT.feed")
    def feed(self) -> None:
        self._system.watchdog.feed()


def members(runtime: Runtime) -> Members:
    return runtime.classes("machine", WDT)
