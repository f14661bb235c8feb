"""A chip's battery over a run: how far it sags, how long it lasts, and what a brown-out cleared."""

from collections.abc import Iterator
from typing import Any

from .. import rules
from ..power.components import Battery
from ..power.stage import PowerStage, Totals
from ..values.quantities import format_quantity
from ..wires.clock import NS
from ..wires.log import Violation
from .logic import AnyLogic, duration

_SAG_NS = 100_000  # a chip takes about this long to start drawing its current
_NOTED_STEP = 0.05  # V


class BatteryWatch:
    def __init__(self, logic: AnyLogic, stage: PowerStage[Any, Any] | None) -> None:
        self._logic, self._stage = logic, stage
        self._lowest = self._noted = float("inf")
        self._pending = False

    @property
    def units(self) -> dict[str, str]:
        """The readings that the board file's `battery` gives rise to."""
        battery = self._logic.spec.battery
        sag = {"battery_voltage": "V", "battery_lowest": "V"} if battery.resistance else {}
        return sag | ({"battery_life": "s"} if battery.capacity else {})

    def readings(self, run: Totals) -> dict[str, float | None]:
        assert self._stage
        volts = self._stage.supply_volts
        found = {
            "battery_voltage": volts,
            "battery_lowest": min(self._lowest, volts),
            "battery_life": self._life(run),
        }
        return {name: found[name] for name in self.units}

    def load_changed(self) -> None:
        if self._stage and self._logic.spec.battery.resistance and not self._pending:
            self._pending = True
            self._logic.clock.call_at(self._logic.clock.now + _SAG_NS, self._sag)

    def warnings(self, run: Totals) -> Iterator[Violation]:
        """Those that a run which goes on may yet answer, or has only just earned."""
        logic = self._logic
        for what, lost in logic.lost.items() if logic.powered else ():
            message = (
                f"The supply dipped to {lost.volts:.3g} V and the chip lost its {what}. The "
                f"program has not sent it again in the {duration(logic.clock.now - lost.time)} "
                "since, so the LEDs stay dark. The chip cannot be read back: send the level now "
                "and then, as with light.level = light.level."
            )
            yield Violation(lost.time / NS, logic.log.chip, rules.LEVEL_LOST, message)
        if (life := self._life(run)) is not None and life < run.seconds:
            capacity = format_quantity(logic.spec.battery.capacity, "Ah")
            message = (
                f"At this run's mean current, {capacity} lasts {format_life(life)}, which is less "
                "than the run. The simulated voltage does not fall, so what follows is not real."
            )
            yield Violation(life, logic.log.chip, rules.BATTERY_EMPTY, message)

    def _life(self, run: Totals) -> float | None:
        battery: Battery = self._logic.spec.battery
        return battery.life(run.supply_charge / run.seconds) if run.seconds else None

    def _sag(self) -> None:
        assert self._stage
        self._pending = False
        logic, volts = self._logic, self._stage.supply_volts
        spec = logic.spec
        self._lowest = min(self._lowest, volts)
        if volts < min(self._noted, spec.supply) - _NOTED_STEP:
            self._noted = volts
            logic.log.note(f"the battery sags from {spec.supply:g} V to {volts:.3g} V")
        if volts < spec.LOWEST_SUPPLY and volts < spec.supply - _NOTED_STEP:
            logic.log.warning(
                rules.BATTERY_SAG,
                f"The LEDs' current pulls the battery from {spec.supply:g} V to {volts:.3g} V, "
                f"and the chip needs {spec.LOWEST_SUPPLY:g} V. It may dim, flicker or reset, and "
                "so may an MCU on that battery. Lower the current, or use a battery of less "
                "resistance.",
            )
        logic.battery_sagged(volts)


def format_life(seconds: float) -> str:
    """In the unit in which people speak of a battery."""
    for unit, length in (("years", 365.25 * 86_400), ("days", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.{0 if seconds >= 100 * length else 1}f} {unit}"
    return format_quantity(seconds, "s", 3)
