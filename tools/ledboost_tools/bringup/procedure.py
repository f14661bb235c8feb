"""A chip's steps for this board: its designators, its current limits and its windows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from host_sim.values import Key

from ..part_kit.bringup.steps import OPEN_OHMS, Plan, Probe, Step
from ..part_kit.bringup.trial import Band
from ..part_kit.sizing import standard
from ..terminal.layout import show
from . import meter
from .light import Light
from .windows import windows

_SUPPLY_WINDOW = 0.03
_LIMIT_MARGIN, _LEAST_LIMIT = 1.3, 0.02  # times the most that a good board draws; and amperes


@dataclass(frozen=True)
class Measurement:
    probe: Probe
    key: Key
    window: Band
    where: str
    nets: Sequence[str]  # the probes' nets on the schematic; none for a current

    @property
    def expected(self) -> str:
        low, high = (show(end, self.key.unit, 3) for end in self.window)
        if self.window[1] >= OPEN_OHMS:
            return f"above {low}"
        return f"below {high}" if self.window[0] <= 0 else f"{low} to {high}"

    def is_good(self, value: float) -> bool:
        return self.window[0] <= value <= self.window[1]

    @property
    def safe(self) -> Band:
        """Outside this, the board must not be run any further."""
        (low, high), probe = self.window, self.probe
        least = low * probe.stop_below if probe.stop_below and low > 0 else self.key.low
        most = high * probe.stop_above if probe.stop_above else self.key.high
        return least, min(most, probe.rating)


@dataclass(frozen=True)
class Stage:
    step: Step
    measurements: Sequence[Measurement]
    limit: float | None  # the supply's, in amperes


@dataclass(frozen=True)
class Procedure:
    light: Light
    plan: Plan  # with the parts' designators in its sentences
    stages: Sequence[Stage]


def procedure_of(light: Light) -> Procedure:
    plan = light.family.plan(light.spec)
    conditions = [step.condition for step in plan.steps]
    keys = [{probe.key for probe in step.probes} for step in plan.steps]
    limits = list(dict.fromkeys(step.limit_for for step in plan.steps if step.limit_for))
    more = [each for each in limits if each not in conditions]
    found = windows(light, conditions + more, keys + [{"supply_current"}] * len(more))
    by_condition = dict(zip(conditions + more, found, strict=True))
    stages: list[Stage] = []
    for step, bands in zip(plan.steps, found, strict=False):
        limit = None
        if step.limit_for:
            amps = max(
                _LIMIT_MARGIN * by_condition[step.limit_for]["supply_current"][1], _LEAST_LIMIT
            )
            limit = standard.nearest("E12", amps, low=amps)
        volts = step.condition.supply
        bands["supply"] = (volts * (1 - _SUPPLY_WINDOW), volts * (1 + _SUPPLY_WINDOW))
        measurements = [_measurement(light, each, bands[each.key]) for each in step.probes]
        setup = light.named(step.setup, limit=show(limit, "A"))
        if not stages:
            setup += " Unplug the MCU from the board."
        elif step.condition.powered and not stages[-1].step.condition.powered:
            setup = f"Plug the MCU in. {setup}"
        stages.append(Stage(replace(step, setup=setup), measurements, limit))
    named = replace(
        plan,
        never=[*map(light.named, plan.never)],
        prepare=[*map(light.named, plan.prepare)],
        lethal=light.named(plan.lethal),
    )
    return Procedure(light, named, stages)


def _measurement(light: Light, probe: Probe, window: Band) -> Measurement:
    key = meter.SUPPLY if probe.key == "supply" else light.quantities[probe.key].key
    nets = [light.circuit.net(net) for net in (probe.red, probe.black)] if probe.red else []
    where = f"Red on {nets[0]}, black on {nets[1]}. " if nets else ""
    return Measurement(probe, key, window, (where + probe.how).strip(), nets)
