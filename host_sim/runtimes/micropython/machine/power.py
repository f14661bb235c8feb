"""The functions of `machine` for resets and interrupts that every port has."""

from ....mcu.restart import Restart
from ...fake import Functions, call

_TICK_NS = 1_000_000  # the system tick ends an idle()


class Machine(Functions):
    PWRON_RESET, WDT_RESET = 1, 3

    @call("machine.reset")
    def reset(self) -> None:
        self._system.call(Restart("hard", "software"))

    @call("machine.soft_reset")
    def soft_reset(self) -> None:
        self._system.call(Restart("soft", "software", catchable=True))

    @call("machine.idle")
    def idle(self) -> None:
        self._core.sleep(_TICK_NS - self._core.uptime % _TICK_NS, wake=True)

    @call("machine.disable_irq")
    def disable_irq(self) -> int:
        state, self._core.masked = self._core.masked, True
        return int(state)

    @call("machine.enable_irq")
    def enable_irq(self, state: int, /) -> None:
        self._core.masked = bool(state)

    def unique_id(self) -> bytes:
        return self._core.mcu.unique_id
