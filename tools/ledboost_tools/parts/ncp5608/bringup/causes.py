"""What may differ on a good NCP5608 board, and what may be wrong with a bad one."""

from collections.abc import Iterator

from host_sim import rules
from host_sim.chips.ncp5608 import SINKS, Spec

from ....part_kit.bringup import causes as kit
from ....part_kit.bringup.causes import Cause, Size
from ....part_kit.bringup.unknowns import of_leds
from ....part_kit.limits.variation import Variation, between, either_side
from ..tolerances import OVP, TABLE_RATIO, TOP_LEVEL, fitted

FITTED = (
    "current_scale", "model.flash_ratio", "model.i_running",
    *(f"{bank}_leds.{key}" for bank in TOP_LEVEL for key in ("vf", "resistance", "bend")),
)  # fmt: skip
_REFERENCES = {"backlight": "R_BK", "flash": "R_FL"}
_CURRENT_TOLERANCE = 0.02  # Power Supply Section, where it is typical
_BETWEEN_BANKS = 0.02  # assumed, as are the next two
_HEADROOM, _RUNNING_CURRENT = 0.15, 0.4


def unknowns(spec: Spec) -> Iterator[Variation]:
    scale = spec.scale
    low, high = scale * (1 - _CURRENT_TOLERANCE), scale * (1 + _CURRENT_TOLERANCE)
    yield Variation("current_scale", low, scale, high, "")
    yield either_side(spec, "model.headroom", _HEADROOM)
    yield either_side(spec, "model.i_running", _RUNNING_CURRENT)
    yield between(spec, "model.v_ovp", *OVP)
    if len(fitted(spec)) > 1:
        yield either_side(spec, "model.flash_ratio", _BETWEEN_BANKS)
    for bank in fitted(spec):
        yield either_side(spec, f"r_{bank}", spec.tolerance.resistor)
        yield from of_leds(spec, f"{bank}_leds")


def causes(spec: Spec) -> Iterator[Cause]:
    yield from kit.of_any_board()
    yield from _scales(spec)
    first = next(iter(fitted(spec)), "backlight")
    yield kit.fault(
        rules.OPEN_LED,
        f"A {first} LED is open, reversed or not soldered, so the pump climbs to its over-voltage "
        "stop. Look for the one that is dark.",
        weight=2,
    )
    yield kit.fault(
        rules.SHORT_LED, f"A {first} LED is shorted or bridged. Look for the one that is dark."
    )
    if len(fitted(spec)) > 1:
        message = "A flash LED is open, reversed or not soldered. Look for the one that is dark."
        yield Cause(rules.OPEN_LED, message, fault="open-flash-led", part="flash")
    yield kit.fault(
        rules.NOT_RUNNING,
        "The pump never starts. Check that both supply pins and both grounds are soldered, and "
        "that SDA and SCL reach the MCU, with their pull-ups, and are not swapped.",
        weight=2,
    )
    yield Cause(
        rules.WEAK_PUMP,
        "The pump acts as if it had {size} inside. A flying capacitor, {C1}, {C2} or {C3}, may be "
        "missing, not soldered or too small.",
        size=Size("model.r_pump", min(3 * spec.model.r_pump + 1, 25), 50, "ohm"),
        weight=0.5,
    )
    for bank in fitted(spec):
        yield from kit.wrong_resistor(spec, f"r_{bank}", _REFERENCES[bank])
        yield kit.missing_resistor(spec, f"r_{bank}", _REFERENCES[bank])
        yield from kit.other_leds(spec, f"{bank}_leds")


def _scales(spec: Spec) -> Iterator[Cause]:
    """The datasheet has three, and says nothing that settles which is right."""
    scales = {
        1 / SINKS: "The chip gives a quarter of its scale: the datasheet's 1200 and 4000 times "
        "Iref are for four LEDs together. Nothing is broken. Set current_scale = 0.25, and for "
        "the full current fit resistors of a quarter of the value.",
        1.0: "The chip gives the datasheet's 1200 and 4000 times Iref to each LED, which is more "
        "than the board file expects. Set current_scale = 1, and check the board again.",
    }
    for scale, message in scales.items():
        if not 0.7 < scale / spec.scale < 1.4:
            changes = {"current_scale": scale}
            yield Cause(rules.CURRENT_SCALE, message, changes=changes, weight=3, other_part=True)
    by_the_table = {f"model.{bank}_ratio": TABLE_RATIO * top for bank, top in TOP_LEVEL.items()}
    if spec.model.flash_ratio < 0.9 * by_the_table["model.flash_ratio"]:
        yield Cause(
            rules.CURRENT_SCALE,
            f"The chip gives {TABLE_RATIO} times Iref for each step, as its electrical table says: "
            "3 % more in the backlight, and 27 % more in the flash. Nothing is broken, but check "
            "the flash's current against its LEDs' rating.",
            changes=by_the_table,
            weight=3,
            other_part=True,
        )
