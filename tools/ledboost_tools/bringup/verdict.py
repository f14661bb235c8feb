"""What a chip's readings say: whether it is good, what is wrong, and what can be fitted."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from host_sim import rules
from host_sim.values import Setting
from host_sim.wires import Violation

from ..part_kit.bringup.trial import BEND, HIDDEN
from ..terminal.layout import show
from .diagnosis import Diagnosis, Suspect, diagnose
from .fit import Fit, fit
from .light import Light, Reading
from .meter import ACCURACY

_LED_CURRENTS = {"led_current", "backlight_current", "flash_current"}


@dataclass(frozen=True)
class Verdict:
    diagnoses: Sequence[Violation]  # the likeliest first; none for a good board
    warnings: Sequence[Violation]
    broken: bool  # so that no board file describes it
    fitted: list[Setting] = field(default_factory=list)
    alike: Mapping[str, Sequence[str]] = field(default_factory=dict)
    driver: Mapping[str, float] = field(default_factory=dict)  # arguments for it


def judge(light: Light, readings: Sequence[Reading]) -> Verdict:
    supplies = [each.condition.supply for each in readings if not _is_supplied(light, each)]
    readings = [
        each
        if _is_supplied(light, each)
        else replace(each, condition=replace(each.condition, supply=light.spec.supply))
        for each in readings
    ]
    found = diagnose(light, readings)
    diagnoses = [*_wrong_supply(light, supplies), *_causes(light, found)]
    warnings = list(_unjudged(light, readings)) if not diagnoses else []
    # Where another part explains the readings as well as a fault does, the file can describe it.
    others = (each for each in found.alike if each.cause.other_part)
    first = next(others, found.suspects[0] if found.suspects else None)
    if supplies or (first and _is_a_fault(first)):
        return Verdict(diagnoses, warnings, broken=True)
    fitted = fit(light, readings, first)
    lit = [each.condition for each in readings if each.values.keys() & _LED_CURRENTS]
    measured = {key for key in ("level", "flash_level") if any(getattr(c, key) for c in lit)}
    driver = light.family.driver_options(fitted.spec, measured)
    return Verdict(diagnoses, warnings, False, _settings(fitted), fitted.alike, driver)


def _is_supplied(light: Light, reading: Reading) -> bool:
    (low, high), room = light.family.SUPPLY, 3 * ACCURACY
    condition = reading.condition
    return not condition.powered or low * (1 - room) <= condition.supply <= high * (1 + room)


def _wrong_supply(light: Light, supplies: Sequence[float]) -> Iterator[Violation]:
    if supplies:
        low, high = (show(volts, "V") for volts in light.family.SUPPLY)
        message = (
            f"The supply was at {show(supplies[0], 'V')}, and the chip needs {low} to {high}. A "
            "supply that sags has met its current limit."
        )
        yield Violation(0.0, light.name, rules.WRONG_SUPPLY, message)


def _causes(light: Light, found: Diagnosis) -> Iterator[Violation]:
    alike = found.alike
    for suspect in found.suspects:
        cause = suspect.cause
        size = show(suspect.size, cause.size.unit, 3) if cause.size else ""
        message = light.named(cause.message, size=size)
        if suspect in alike:
            others = dict.fromkeys(each.cause.rule for each in alike if each is not suspect)
            message += f" These readings cannot tell it from {' or '.join(others)}."
        yield Violation(0.0, light.name, cause.rule, message)
    if not (found.good or found.explained):
        message = (
            "No single cause gives all the readings. Check their units and levels, and that the "
            "board file has the parts that are fitted. There may be two faults."
        )
        yield Violation(0.0, light.name, rules.UNEXPLAINED, message)


def _unjudged(light: Light, readings: Sequence[Reading]) -> Iterator[Violation]:
    read = {key for each in readings if each.condition.lit for key in each.values}
    missing = [key for key in ("supply_current", "v_out") if key not in read]
    missing += [] if read & _LED_CURRENTS else ["led_current"]
    if missing:
        message = (
            f"There is no reading of {' or '.join(missing)} with the light on, so a fault that "
            "shows only there would be missed."
        )
        yield Violation(0.0, light.name, rules.FEW_READINGS, message)


def _is_a_fault(suspect: Suspect) -> bool:
    """Otherwise it is a part with another value, which a board file can give."""
    cause = suspect.cause
    hidden = cause.size and cause.size.key.startswith(HIDDEN)
    return bool(cause.fault != "none" or hidden or cause.rule in (rules.SHORT_LED, rules.LOW_CLAMP))


def _settings(fitted: Fit) -> list[Setting]:
    """An LED's bend goes into the file as a second point on its curve."""
    names = set(fitted.keys)
    for table, _, name in (key.partition(".") for key in fitted.keys):
        names |= {f"{table}.vf_dim", f"{table}.at_dim"} if name in (BEND, "vf") else set()
    return [
        each for each in fitted.spec.settings() if each.name in names and each.value is not None
    ]
