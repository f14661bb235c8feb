"""What may differ on a good NCS29001 board, and what may be wrong with a bad one."""

from collections.abc import Iterator
from dataclasses import replace

from host_sim import rules
from host_sim.chips.ncs29001 import Spec

from ....part_kit.bringup import causes as kit
from ....part_kit.bringup.causes import Cause, Size
from ....part_kit.bringup.unknowns import of_leds, of_winding
from ....part_kit.limits.variation import Variation, between
from ..tolerances import variations

FITTED = ("leds.vf", "model.v_internal", "inductor.core_loss", "inductor.resistance")
# In regulation a meter sees none of the other tolerances.
_SEEN = ("model.v_internal", "v_fbp", "r_fbn", "ovp.bottom")
# Shares of the output's power that go where the board file does not say: into the core, and into
# a MOSFET that it does not describe. Both are assumed.
_UNTOLD_LOSS, _EXTRA_LOSS = 0.05, 0.2
_TOO_DIM, _TOO_HUNGRY = ("led_current", -1), ("supply_current", +1)


def unknowns(spec: Spec) -> Iterator[Variation]:
    yield from (each for each in variations(spec) if each.key in _SEEN)
    yield from of_leds(spec, "leds", dimmed_by_current=False)
    yield of_winding(spec, spec.inductor.resistance)
    given = spec.inductor.core_loss
    yield between(spec, "inductor.core_loss", given / 2, given + _UNTOLD_LOSS * _watts(spec))


def causes(spec: Spec) -> Iterator[Cause]:
    yield from kit.of_any_board()
    yield from kit.of_strings(spec, spec.leds)
    yield from kit.of_rectifier()
    yield from kit.wrong_resistor(spec, "r_fbn", "R_FBN")
    yield from _of_the_current_limit(spec)
    yield from _of_the_protections(spec)
    yield kit.fault(
        rules.NOT_RUNNING,
        "The chip stays in standby. Check its VIN, that STBY and PWMin reach the MCU, and that "
        "STBY went high and then low after both supplies were up.",
        weight=2,
    )
    yield kit.fault(
        rules.STUCK_ON,
        "PWMin is high all the time, so the LEDs are not dimmed. Check its wire and its GPIO.",
        weight=0.5,
    )
    yield kit.fault(
        rules.OPEN_CIRCUIT,
        "The supply does not reach the output: a fuse, the inductor {L1} or the diode {D1} is "
        "open or not soldered. Test each with the power off.",
    )
    yield Cause(
        rules.SUPPLY_SHORT,
        "The MOSFET {Q1} is shorted, or is fitted with its drain and source swapped.",
        fault="switch-short",
        part="Q1",
        weight=0.5,
    )
    least = spec.inductor.core_loss + _UNTOLD_LOSS * _watts(spec)
    yield Cause(
        rules.EXTRA_LOSS,
        "The converter loses about {size} more than its parts should. The diode {D1} may be too "
        "slow, or the MOSFET {Q1} or the inductor {L1} too lossy. Switch off, let the output "
        "discharge, and find the part that is hot.",
        size=Size("inductor.core_loss", least, least + _EXTRA_LOSS * _watts(spec), "W"),
        symptom=_TOO_HUNGRY,
    )
    yield Cause(
        rules.SLOW_DIODE,
        "The diode {D1} takes about {size} to recover. Fit an ultrafast one or a Schottky.",
        size=Size(
            "diode.t_rr", max(300e-9, 2 * spec.diode.t_rr), max(2e-6, 4 * spec.diode.t_rr), "s"
        ),
        weight=0.5,
        symptom=_TOO_HUNGRY,
    )


def _of_the_current_limit(spec: Spec) -> Iterator[Cause]:
    """Each keeps the converter from storing enough in a cycle, and looks like the others."""
    limit = spec.model.v_limit / spec.r_cs
    yield kit.saturating_inductor(limit / 12, limit / 2)
    smaller, *_ = kit.wrong_inductor(spec, spec.inductor.value)
    *_, larger = kit.wrong_resistor(spec, "r_cs", "R_CS")
    yield from (replace(cause, symptom=_TOO_DIM) for cause in (smaller, larger))


def _of_the_protections(spec: Spec) -> Iterator[Cause]:
    yield kit.fault(
        rules.CATHODE_SHORT,
        "The LEDs' cathode is shorted to ground, so nothing limits their current but the "
        "over-voltage trip. Look for a pinched wire, or a strip that touches its heat sink.",
    )
    yield kit.fault(
        rules.OPEN_FEEDBACK,
        "The FBN pin does not see the resistor {R_FBN}, so the output rises until the "
        "over-voltage protection trips. Check the track between them.",
        weight=0.5,
    )
    message = (
        "The over-voltage divider is wrong, as if {R_OVP2} were {size}. Measure it and {R_OVP1} "
        "with the power off."
    )
    for size in kit.sizes(spec, "ovp.bottom", 1.07, 12):
        yield Cause(rules.WRONG_RESISTOR, message, size=size, part="ovp", weight=0.5)


def _watts(spec: Spec) -> float:
    return spec.v_out * spec.set_current
