"""What may differ on a good NCP5008/9 board, and what may be wrong with a bad one."""

from collections.abc import Iterator

from host_sim import rules
from host_sim.chips.ncp5008 import Spec

from ....part_kit.bringup import causes as kit
from ....part_kit.bringup.causes import Cause, Size
from ....part_kit.bringup.trial import HIDDEN
from ....part_kit.bringup.unknowns import of_diode, of_leds, of_winding
from ....part_kit.limits.variation import Variation, between, either_side
from ..tolerances import variations
from .levels import drive, mode, top_levels

# What a fit may change. Of two that the readings cannot tell apart, the one less well known moves.
FITTED = (
    "leds.vf", "leds.resistance", "leds.bend", "leds.capacitance", "diode.capacitance", "diode.vf",
    "c_switch", "inductor.resistance", "photo_current", "model.v_ref", "model.k", "model.r_sense",
    "model.r_switch", "model.delay", "model.local_valley",
)  # fmt: skip
# The datasheet gives these as typical, or not at all, so their ranges are assumed.
_DELAY, _RUNNING_CURRENT, _LOCAL_VALLEY = 0.3, 0.3, 0.1
_DAC_ERROR = 0.06  # V
_SIGNAL_DIODE = {"diode.vf": 0.75, "diode.resistance": 1.0, "diode.capacitance": 4e-12}


def unknowns(spec: Spec) -> Iterator[Variation]:
    yield from (each for each in variations(spec) if each.key not in ("c_out", "leds.vf"))
    yield from of_leds(spec, "leds")
    yield of_winding(spec, spec.inductor.resistance)
    yield either_side(spec, "model.delay", _DELAY)
    yield either_side(spec, "model.i_running", _RUNNING_CURRENT)
    if not spec.semi_pulsed:
        yield from of_diode(spec, spec.diode)
    if mode(spec) != "remote":
        yield either_side(spec, "model.local_valley", _LOCAL_VALLEY)
    if mode(spec) == "dac":
        yield Variation(f"{HIDDEN}dac_error", -_DAC_ERROR, 0.0, _DAC_ERROR, "V")
    if spec.photo_current:
        yield between(spec, "photo_current", 0.0, spec.photo_current)  # the steps cover it


def causes(spec: Spec) -> Iterator[Cause]:
    top = top_levels(spec)["level"]
    valley, peak = drive(spec, top, top).thresholds(spec)
    yield from kit.of_any_board()
    yield from kit.of_strings(spec, spec.leds, fewest=1 + spec.semi_pulsed)
    yield from kit.wrong_resistor(spec, "r_ref", "R1")
    yield kit.missing_resistor(spec, "r_ref", "R1")
    yield from kit.wrong_inductor(spec, spec.inductor.value)
    if peak:
        yield kit.saturating_inductor(max(valley, peak / 6), peak)
    yield kit.fault(
        rules.NOT_RUNNING,
        "The chip stays in shutdown. Check that it is soldered, that VBIAS is on the supply, and "
        "that CS, CLOCK, LOCAL and ground reach the MCU as the board file says.",
        weight=2,
    )
    yield kit.fault(
        rules.STUCK_ON,
        "The chip runs in LOCAL mode at every level, so CS and LOCAL are both low. Look for a "
        "bridge to ground, or a wire on the wrong GPIO.",
        weight=0.5,
    )
    yield kit.fault(
        rules.OPEN_CIRCUIT,
        "The supply does not reach the output: the inductor {L1} or the rectifier is open or "
        "not soldered. Test each with the power off.",
    )
    yield Cause(
        rules.EXTRA_LOSS,
        "The inductor {L1} and its joints have about {size} between them. Measure from the chip's "
        "pin 8 to its pin 9 with the power off.",
        size=Size("inductor.resistance", min(3 * spec.inductor.resistance + 1, 50), 100, "ohm"),
        weight=0.5,
    )
    if not spec.semi_pulsed:
        yield from _of_diode(spec)
    if spec.clamp.value:
        yield Cause(
            rules.LOW_CLAMP,
            "The clamp {D2} conducts at about {size}, and takes the LEDs' current. Check its "
            "marking or its divider, and switch off before it overheats.",
            size=Size("clamp.value", spec.clamp.value / 3, spec.clamp.value * 0.97, "V"),
            weight=0.5,
        )
    if spec.part == "NCP5009":
        reference = spec.model.v_ref / spec.r_ref
        yield Cause(
            rules.AMBIENT_LIGHT,
            "About {size} leaves the PHOTO pin, which dims the LEDs. Cover the phototransistor, "
            "and check that the pin is not on ground.",
            size=Size("photo_current", reference / 20, reference, "A"),
        )


def _of_diode(spec: Spec) -> Iterator[Cause]:
    yield from kit.of_rectifier()
    yield Cause(
        rules.SLOW_DIODE,
        "The diode {D1} takes about {size} to recover, as a mains rectifier does. Fit a Schottky.",
        size=Size("diode.t_rr", max(20e-9, 2 * spec.diode.t_rr), 5e-6, "s"),
        weight=0.5,
    )
    message = (
        "The diode {D1} and its track have about {size} of capacitance, which is not what the "
        "board file has. If it is the diode that you want, correct diode.capacitance."
    )
    for size in kit.sizes(spec, "diode.capacitance", 1.3, 30):
        yield Cause(rules.OTHER_DIODE, message, size=size, other_part=True)
    if spec.diode.spice is None:
        message = "The diode {D1} acts like a silicon signal diode, not like a Schottky."
        yield Cause(rules.OTHER_DIODE, message, changes=_SIGNAL_DIODE, weight=0.3, other_part=True)
