"""What a meter would read on an NCP5608 board, sound or faulty."""

from collections.abc import Sequence

from host_sim import rules
from host_sim.chips.ncp5608 import RATIOS, Drive, Spec, datasheet, mode_changes, operating_point
from host_sim.steady import steady_state
from host_sim.values import Key

from ....part_kit.bringup.steps import NO_SHORT, OPEN_OHMS, SHORT, SHORT_CHECKS, ohms
from ....part_kit.bringup.trial import Band, Condition, Prediction, Trial, exactly
from ..tolerances import drive

SUPPLY = datasheet.VBAT
COSTLY = False
EXTRA_READINGS: dict[str, Key] = {}
CHECKS = {
    **SHORT_CHECKS,
    "r_backlight": ohms("resistor on IREFBK"),
    "r_flash": ohms("resistor on IREFFL"),
}
# The supplies at which the pump changes its ratio are assumed. Within these volts of one, and the
# drop across these ohms, a good chip may be on either side.
_MODE_VOLTS, _MODE_OHMS = 0.15, 0.6
_MODE_RAMP = 0.05  # V over which the band then closes, so that it has a slope
_I2C_LEAK = 20e-6  # A; assumed


def predict(board: Spec, trial: Trial[Spec], conditions: Sequence[Condition]) -> list[Prediction]:
    return [
        _powered(trial, each, drive(board, each.level, each.flash_level))
        if each.powered
        else _unpowered(trial)
        for each in conditions
    ]


def _powered(trial: Trial[Spec], condition: Condition, asked: Drive) -> Prediction:
    spec, fault = trial.spec.updated({"vbat": condition.supply}), trial.solver_fault
    if trial.fault == "open-flash-led":
        spec = spec.updated(
            {"flash_leds": {"count": spec.flash_leds.count - 1, "spare_open": True}}
        )
    asked = Drive() if trial.fault == rules.NOT_RUNNING else asked
    found = exactly(steady_state(spec, asked, fault))
    amps = found["supply_current"][0]
    if not asked.on:
        return found | {"supply_current": (0.0, amps + _I2C_LEAK)}
    point = operating_point(spec, asked, fault)
    if fault == rules.OUTPUT_SHORT:
        return found | {"supply_current": (amps / 2, 2 * amps)}  # 60 mA typical, 120 mA at most
    own = min(amps, spec.operating_current)
    load = (amps - own) / point.ratio
    least, most = _ratios(spec, asked, fault, load)
    found["supply_current"] = (own + least * load, own + most * load)
    if least < most:
        for key in ("input_power", "efficiency", "pump_mode", "die_temperature", "v_out_ripple"):
            found.pop(key, None)
    return found


def _ratios(spec: Spec, asked: Drive, fault: str, load: float) -> Band:
    margin = _MODE_VOLTS + _MODE_OHMS * load
    least = most = RATIOS[0]
    for volts, below, above in zip(
        mode_changes(spec, asked, fault), RATIOS[1:], RATIOS, strict=False
    ):
        short = volts - spec.vbat
        least += (below - above) * min(1.0, max(0.0, (short - margin) / _MODE_RAMP))
        most += (below - above) * min(1.0, max(0.0, (short + margin) / _MODE_RAMP + 1))
    return least, most


def _unpowered(trial: Trial[Spec]) -> Prediction:
    resistors = {"r_backlight": trial.spec.r_backlight, "r_flash": trial.spec.r_flash}
    return {
        "supply_resistance": SHORT if trial.fault == rules.SUPPLY_SHORT else NO_SHORT,
        "output_resistance": SHORT if trial.fault == rules.OUTPUT_SHORT else NO_SHORT,
        **{key: (r, r if r < 10e6 else OPEN_OHMS) for key, r in resistors.items()},
    }
