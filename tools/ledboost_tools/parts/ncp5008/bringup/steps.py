"""The order in which an NCP5008/9 board is safe to power up."""

import math
from collections.abc import Iterator

from host_sim.chips.ncp5008 import Spec, datasheet
from host_sim.steady import steady_state
from host_sim.wires import LOGIC_VOLTS

from ....part_kit.bringup import steps as kit
from ....part_kit.bringup.steps import Plan, Probe, Step
from ....part_kit.bringup.trial import Condition
from ....terminal.layout import show
from .levels import WIDE_LOCAL_TOP, always_on, drive, mode, top_levels
from .readings import FEED_OHMS, feed_volts

_ROOM = 1.05  # that "full" leaves below a rating, for the chip's tolerance


def plan(spec: Spec) -> Plan:
    never = [
        "Never run the chip with its LED string unplugged or open, not for an instant. "
        + (
            "The clamp then takes all the power, and is the only thing that saves the chip."
            if spec.clamp.value
            else f"It has no over-voltage protection, and passes {datasheet.L2_RATING:g} V and is "
            "destroyed within milliseconds."
        ),
        "Never put an ammeter in the string: changing its range opens the circuit.",
        "Never plug the string in with the power on: the charged output empties into the LEDs.",
        "Never short the output: shutdown leaves the supply connected through {L1}.",
        f"Never give it more than {datasheet.VBAT[1]:g} V, and use no battery until it passes.",
    ]
    if spec.part == "NCP5009":
        never.append("Never ground the PHOTO pin.")
    prepare = [
        f"Solder a {kit.SHUNT_OHMS:g} ohm, 1 % shunt into the LEDs' lead to ground.",
        *["Cover the phototransistor."] * (spec.part == "NCP5009"),
    ]
    return Plan(list(_steps(spec)), never, prepare)


def driver_options(spec: Spec, measured: set[str]) -> dict[str, float]:
    return {}


def _steps(spec: Spec) -> Iterator[Step]:
    diode = Probe("diode", "SW", "VOUT", "Use the diode range.", stop_below=1, stop_above=2)
    checks = [
        *kit.no_shorts("VBAT"),
        Probe("r_ref", "IREF", "dac" if "dac" in spec.pins else "GND", stop_below=0.95),
        Probe("inductor_resistance", "COIL", "SW", stop_above=5),
        *[diode] * (not spec.semi_pulsed),
    ]
    yield Step("No power", probes=checks, setup="Leave the supply off and disconnected.")
    yield Step(
        "The string alone",
        probes=[Probe("string_voltage", "VOUT", stop_below=0.5, stop_above=1)],
        setup=f"Leave the chip unpowered. Set the bench supply to {show(feed_volts(spec), 'V')}, "
        f"and feed VOUT from it through {show(FEED_OHMS, 'ohm')}.",
        look=f"Every LED{' but the first' * spec.semi_pulsed} must glow. If not, go no further.",
    )
    supply = kit.supply_probes("VBAT", datasheet.VBAT[1])
    first = (
        f"Switch the supply off, take the {show(FEED_OHMS, 'ohm')} away, and empty the output "
        f"through it to ground. Turn the supply down to {show(spec.vbat, 'V')}, with a limit of "
        "{limit}, and only then connect it to {J1} and switch it on."
    )
    top = _highest_safe_level(spec, spec.vbat)
    lit = [*supply, _output(spec), kit.led_probe(0.1, datasheet.LOAD_LIMIT)]
    full = Condition(spec.vbat, top)
    if always_on(spec):
        yield Step("Full", full, lit, first, full, "The chip is wired to run at once.")
        return
    standby = Condition(spec.vbat)
    resting = Probe("v_out", "VOUT", stop_below=0.5, rating=datasheet.OUTPUT_LIMIT)
    yield Step("Standby", standby, [*supply, resting], first, standby, "The LEDs must be dark.")
    # PWM draws the current of its steady level in each pulse.
    pulse = {"local": top_levels(spec)["level"], "wide": WIDE_LOCAL_TOP}.get(mode(spec), 1)
    limit = "Set the limit to {limit}."
    yield Step("The lowest level", Condition(spec.vbat, 1), lit, limit, Condition(spec.vbat, pulse))
    middle = WIDE_LOCAL_TOP if mode(spec) == "wide" else (1 + top) // 2
    if 1 < middle < top:
        half = Condition(spec.vbat, middle)
        yield Step("A middle level", half, lit, limit, Condition(spec.vbat, max(middle, pulse)))
    if top > 1:
        title = "Full" if top == top_levels(spec)["level"] else "The most that the ratings allow"
        yield Step(title, full, lit, limit, Condition(spec.vbat, max(top, pulse)))
    if volts := _second_supply(spec):
        other = Condition(volts, min(top, _highest_safe_level(spec, volts)))
        setup = f"Set the supply to {show(volts, 'V')}, with a limit of {{limit}}."
        yield Step("Another supply", other, lit, setup, Condition(volts, max(other.level, pulse)))


def _output(spec: Spec) -> Probe:
    return Probe("v_out", "VOUT", stop_below=0.5, stop_above=1, rating=datasheet.OUTPUT_LIMIT)


def _second_supply(spec: Spec) -> float | None:
    low = max(spec.supply_min or min(kit.FLAT_CELL, spec.vbat), datasheet.VBAT[0])
    high = min(spec.supply_max or spec.vbat, datasheet.VBAT[1])
    if not spec.level_shifter:
        high = min(high, LOGIC_VOLTS / datasheet.HIGH_OF_VBAT)
    return kit.second_supply(spec.vbat, low, round(high, 2))


def _highest_safe_level(spec: Spec, volts: float) -> int:
    """The levels only rise, and the lowest is taken whatever it breaks: `check` reports that."""
    top, spec = top_levels(spec)["level"], spec.updated({"vbat": volts})
    rated = (spec.leds.i_max or math.inf) * spec.leds.parallel
    limits = {
        "led_current": min(datasheet.LOAD_LIMIT, rated) / _ROOM,
        "inductor_peak": min(datasheet.PEAK_LIMIT, spec.inductor.i_sat or math.inf),
        "v_out": datasheet.OUTPUT_LIMIT,
    }

    def safe(level: int) -> bool:
        state = steady_state(spec, drive(spec, level, top))
        return all((state[key] or 0.0) <= most for key, most in limits.items())

    low, high = (top, top) if safe(top) else (1, top - 1)
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if safe(middle) else (low, middle - 1)
    return low
