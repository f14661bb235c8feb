"""One chip of a board as a meter sees it: its unknowns, and the readings that it would give."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from host_sim import rules
from host_sim.chips import ChipSpec

from ..part_kit.bringup.trial import NOTHING, Condition, Prediction, Trial, trial_of
from ..part_kit.circuit.model import Subcircuit
from ..part_kit.family import Bringup
from ..part_kit.limits.variation import Values, Variation, widened
from ..parts import family_of
from ..schematic import BoardCircuit
from . import meter
from .board_text import marked_as_assumed
from .meter import Quantity

_INTO_A_SHORT = (1e-3, math.inf)  # A: whatever the supply's limit is


@dataclass(frozen=True)
class Reading:
    """What was read while the board stood in one condition, in SI units."""

    condition: Condition
    values: Mapping[str, float]
    last_digits: Mapping[str, float] = field(default_factory=dict)  # what each one's is worth
    supply_read: bool = True  # otherwise the condition has the board file's


@dataclass(frozen=True)
class Light:
    name: str
    spec: ChipSpec
    circuit: Subcircuit
    guessed: Collection[str]  # the keys that the file leaves out, or marks as assumed
    settled: Collection[str]  # those that it gives as known

    @property
    def family(self) -> Bringup[Any]:
        return family_of(self.spec).bringup

    @cached_property
    def unknowns(self) -> list[Variation]:
        """All that may differ from the file on a good board."""
        found = widened(self.family.unknowns(self.spec), self.guessed)
        return [each for each in found if each.low < each.high]

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        own = {**self.family.CHECKS, **self.family.EXTRA_READINGS}
        shared = meter.MULTIMETER | meter.DETAILED
        return shared | {name: meter.on_a_multimeter(key) for name, key in own.items()}

    def trial(self, values: Values, fault: str = "none") -> Trial[Any]:
        return trial_of(self.spec, values, fault)

    def predict(
        self, conditions: Sequence[Condition], values: Values, fault: str = "none"
    ) -> list[Prediction]:
        trial = self.trial(values, fault)
        found = self.family.predict(self.spec, trial, conditions)
        for condition, bands in zip(conditions, found, strict=True):
            if condition.powered:
                self._add_the_supplys_faults(trial, condition, bands)
        return found

    def _add_the_supplys_faults(
        self, trial: Trial[Any], condition: Condition, bands: Prediction
    ) -> None:
        if trial.fault == rules.SUPPLY_SHORT:
            bands.clear()
            bands |= {"supply_current": _INTO_A_SHORT, "led_current": NOTHING}
            bands["v_out"] = (0.0, min(condition.supply, 1.0))
        elif (load := trial.hidden.get("load")) and "supply_current" in bands:
            low, high = bands["supply_current"]
            bands["supply_current"] = (low + load, high + load)
            for key in ("input_power", "efficiency"):
                bands.pop(key, None)

    def named(self, sentence: str, **values: str) -> str:
        """A part such as {R_CS} gets its designator, and each of `values` takes its own place."""

        def word(found: re.Match[str]) -> str:
            key = found[1]
            return values.get(key) or (
                self.circuit.designator(key) if self.circuit.has(key) else key
            )

        return re.sub(r"\{(\w+)\}", word, sentence)


def lights_of(circuit: BoardCircuit) -> dict[str, Light]:
    board, lights = circuit.board, {}
    marked = marked_as_assumed(board)
    for name, spec in board.chips.items():
        given = board.given.get(name, frozenset())
        guessed = {each.name for each in spec.settings() if each.name not in given} | marked
        guessed -= {each.name for each in spec.settings() if each.derived}
        lights[name] = Light(name, spec, circuit.lights[name], guessed, given - marked)
    return lights
