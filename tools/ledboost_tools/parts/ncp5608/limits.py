"""The NCP5608's operating limits and maximum ratings."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from host_sim import rules
from host_sim.chips.ncp5608 import RATIOS, SINKS, Spec, operating_point
from host_sim.values import format_quantity
from host_sim.wires import LOGIC_VOLTS

from ...part_kit.limits import common, plugging
from ...part_kit.limits.finding import Finding, Measure
from ...part_kit.limits.ratings import rated
from ...part_kit.limits.sweep import Sweep
from ...part_kit.limits.variation import supply_range, variant
from .heat import flash_seconds, flash_watts
from .tolerances import (
    OVP,
    TABLE_RATIO,
    TOP_LEVEL,
    by_either_scale,
    drive,
    fitted,
    full_scale,
    of_protections,
)

NEEDS_SOLVER = "nothing"
VBAT = (2.7, 5.5)
VBAT_RATING = 7.0
JUNCTION = (125.0, 150.0)  # C; Maximum Ratings
IREF = (1e-6, 100e-6)
PER_PIN = {"backlight": 0.03, "flash": 0.1}
PUMP = ("model.r_bypass", "model.r_pump")
C_OUT = 4.7e-6
HIGH_OF_VCC = 0.7
_TOTAL = 0.5
_MCU_INPUT = (0.7 * LOGIC_VOLTS, LOGIC_VOLTS + 0.3)  # I2C's high level; no pin is 5 V tolerant
_FULL = TOP_LEVEL["backlight"]
_FAULTS = {"open-led": "an open LED", "short-led": "a shorted LED", "output-short": "VOUT shorted"}
_Judge = Callable[[str, int, int, Spec], Iterator[Finding]]


def findings(spec: Spec, sweep: Sweep[Spec]) -> Iterator[Finding]:
    yield from common.supply(spec, *VBAT, rating=VBAT_RATING)
    yield from plugging.input_ring(spec, VBAT_RATING)
    yield from common.ambient(spec, -40, 85)
    for bank in TOP_LEVEL:
        amps = spec.model.v_ref / getattr(spec, f"r_{bank}")
        yield from common.reference_current(f"r_{bank}", amps, *IREF)
    yield from _logic(spec, *supply_range(spec))
    yield common.resistor_tolerance(spec)
    yield from _capacitor(spec)
    # The current limits are what the resistors are chosen by, so they take no tolerance.
    nominal = Sweep(spec, (), over_supply=False)
    heat = replace(sweep, over_supply=False)  # `hottest` searches the range itself
    for bank in fitted(spec):
        yield from _levels(nominal, bank, _currents)
        scales = by_either_scale(spec, bank) if sweep.variations else ()
        yield from _levels(replace(nominal, variations=scales), bank, _led_ratings)
        yield from _levels(sweep, bank, _voltages)
        for finding in _levels(heat, bank, _heat):
            yield _with_flash_time(spec, finding) if bank == "flash" else finding
    if sweep.variations and fitted(spec):
        faulty = replace(heat, variations=[*sweep.variations, *of_protections(spec)])
        yield from faulty.worst(_faults)


def notes(spec: Spec) -> Iterator[str]:
    banks = " and ".join(f"the {bank} at level {TOP_LEVEL[bank]}" for bank in fitted(spec))
    yield (
        "The firmware decides the levels and the flash's length. Taken here: "
        f"{banks or 'nothing lit'}, for ever{' or for flash_time' * bool(spec.flash_time)}."
    )
    yield (
        "The spread follows the datasheet's design procedure. By its electrical table the "
        "backlight is 3 % higher and the flash 27 %; one LED may differ from the next by 2 %."
    )
    yield from spare_pins(spec)
    yield (
        "The chip is dark from power-up, and keeps its registers through a reset of the MCU: a "
        "flash that is lit then stays lit until the firmware has started again."
    )
    yield (
        "`ledboost sim` checks the I2C speed and protocol. Not checked: ESD, latch-up, moisture, "
        "storage temperature, input current, and the input and flying capacitors."
    )


def cautions(spec: Spec) -> list[str]:
    return spec.caveats()


def dimmable_pins(spec: Spec) -> tuple[str, ...]:
    return ()


def spare_pins(spec: Spec) -> Iterator[str]:
    full = drive(spec, *TOP_LEVEL.values())
    for bank in fitted(spec):
        demand, leds = full.demand(spec, bank), spec.banks[bank]
        if demand.tied_pins:
            wasted = format_quantity(demand.tied_pins * demand.per_pin, "A", 3)
            cost = f"are tied to VOUT, as the datasheet advises, and draw {wasted} that is all heat"
        elif demand.open_pins:
            cost = "are open, which takes the output up to the over-voltage stop"
        else:
            continue
        join = f" Joining them to the LEDs' pins, with {bank}_leds.pins_each, avoids that."
        joinable = leds.pins_used + leds.count <= SINKS
        yield f"The {bank} pins without an LED {cost}.{join * joinable}"


def _logic(spec: Spec, low: float, high: float) -> Iterator[Finding]:
    if spec.level_shifter and not spec.v_pullup:
        return  # each side of it is pulled up to its own supply
    level = Measure(rules.LOGIC_LEVEL, "I2C high level", spec.v_pullup or LOGIC_VOLTS, "V")
    remedy = "SDA and SCL may be 0.3 V above Vbat."
    if spec.v_pullup:
        yield level.at_most(low + 0.3, remedy, "rating")
    else:
        assumption = "The MCU's 3.3 V rail is taken to sag with it; if it does not, give v_pullup."
        yield level.at_most(low + 0.3, f"{remedy} {assumption}", "advice")
    yield level.at_least(
        HIGH_OF_VCC * high,
        "A high is 0.7 x VCC, and the datasheet leaves open whether that is Vbat or the bus's "
        "rail.",
        "advice",
    )
    if level.value < 1.8:
        yield Finding(rules.LOGIC_LEVEL, "the bus is below 1.8 V", "Fit 10 nF on CCMP.", "advice")
    if not spec.level_shifter:
        at_mcu = replace(level, about="I2C high level at the MCU")
        yield at_mcu.at_least(_MCU_INPUT[0], kind="advice")
        yield at_mcu.at_most(_MCU_INPUT[1], kind="rating")


def working_volts(spec: Spec) -> float:
    """The output with every LED at its brightest."""
    drops = (spec.banks[bank].volts(full_scale(spec, bank), spec.ambient) for bank in fitted(spec))
    return min(OVP[1], max(drops, default=0.0) + spec.model.headroom)


def _capacitor(spec: Spec) -> Iterator[Finding]:
    yield Measure(rules.OUTPUT_CAPACITOR, "output capacitor", spec.c_out, "F").at_least(
        C_OUT, "The datasheet asks for an X7R ceramic with an ESR below 50 mohm."
    )
    yield from common.biased_capacitor(spec.capacitor, spec.c_out, working_volts(spec), C_OUT)
    ratings = [rating for rating in spec.ratings() if rating.stress == "v_out"]
    if ratings:
        full = drive(spec, *TOP_LEVEL.values())
        supplies = (variant(spec, {"vbat": volts}) for volts in supply_range(spec))
        crest = max(operating_point(each, full, "none").stresses["v_out"] for each in supplies)
        yield from rated(ratings, {"v_out": crest})
        for opened in rated(ratings, {"v_out": OVP[1]}):
            yield replace(opened, about="output with an open LED", kind="fault", fault="open-led")


def _levels(sweep: Sweep[Spec], bank: str, judge: _Judge) -> Iterator[Finding]:
    """The backlight is taken alone. The flash comes on top of it, and is the first to give way."""
    steps = [(f"backlight level {n}", n, 0) for n in range(_FULL, 0, -1)]
    if bank == "flash":
        dimmed = [(f"flash level 1 and {name}", n, 1) for name, n, _ in steps[1:]]
        steps = [(f"flash level {n}", _FULL, n) for n in range(TOP_LEVEL[bank], 0, -1)] + dimmed
    return sweep.settings([(name, partial(judge, bank, b, f)) for name, b, f in steps])


def _each_led(spec: Spec, bank: str, backlight: int, flash: int) -> float:
    return full_scale(spec, bank) * (flash if bank == "flash" else backlight) / TOP_LEVEL[bank]


def _currents(bank: str, backlight: int, flash: int, spec: Spec) -> Iterator[Finding]:
    registers, most = drive(spec, backlight, flash), PER_PIN[bank]
    each = registers.demand(spec, bank).per_pin
    yield Measure(rules.LED_CURRENT, f"{bank} current per pin", each, "A").at_most(most)
    if flash and spec.current_scale is None:
        by_table = TABLE_RATIO * flash * spec.model.v_ref / spec.r_flash
        scale = Measure(rules.FLASH_SCALE, "flash current by the table's ratio", by_table, "A")
        doubt = (
            "The datasheet contradicts itself: the flash may run up to 27 % above nominal. "
            "Measure it once, and give the driver that full scale."
        )
        yield replace(scale.at_most(most, doubt, "advice"), unavoidable=True)
    if bank == fitted(spec)[-1]:
        total = registers.total_demand(spec)
        both = Measure(rules.TOTAL_CURRENT, "total LED current", total, "A")
        refused = "The chip's two full scales add up to more, and our driver refuses such a write."
        # Past the chip's own two full scales, it is the resistors that are wrong.
        usual = total <= SINKS * sum(PER_PIN.values()) * (1 + 1e-9)
        yield replace(both.at_most(_TOTAL, refused * usual), unavoidable=usual)


def _led_ratings(bank: str, backlight: int, flash: int, spec: Spec) -> Iterator[Finding]:
    leds, amps = spec.banks[bank], _each_led(spec, bank, backlight, flash)
    remedy = "The worst case takes the higher of the datasheet's two scales."
    if leds.i_pulse:
        pulse = Measure(rules.LED_PULSE_CURRENT, f"pulse in a {bank} LED", amps, "A")
        yield pulse.at_most(leds.i_pulse, remedy, "rating")
        remedy = f"Anything brighter must end within {format_quantity(leds.pulse_time, 's')}."
    short = bank == "flash" and leds.i_pulse and (spec.flash_time or math.inf) <= leds.pulse_time
    if leds.steady_rating and not short:
        steady = Measure(rules.LED_CURRENT, f"steady current in a {bank} LED", amps, "A")
        yield steady.at_most(leds.steady_rating, remedy, "rating")


def _voltages(bank: str, backlight: int, flash: int, spec: Spec) -> Iterator[Finding]:
    model, each = spec.model, _each_led(spec, bank, backlight, flash)
    needed = spec.banks[bank].volts(each, spec.ambient) + model.headroom
    led = tuple(f"{bank}_leds.{key}" for key in ("vf", "at", "resistance"))
    yield Measure(rules.OUTPUT_VOLTAGE, f"output voltage for the {bank}", needed, "V", led).at_most(
        OVP[0], "The over-voltage stop may begin there."
    )
    load = drive(spec, backlight, flash).total_demand(spec)
    spare = RATIOS[-1] * spec.vbat - load * model.r_pump - needed
    yield Measure(
        rules.DROPOUT, f"pump's spare voltage, {bank}", spare, "V", (*led, PUMP[1])
    ).at_least(0, "The LEDs dim on a low battery.", "advice")


def _heat(bank: str, backlight: int, flash: int, spec: Spec) -> Iterator[Finding]:
    watts = flash_watts(spec, drive(spec, backlight, flash))
    yield from common.heat(f", {bank} on", watts, spec.ambient, spec.model.theta_ja, JUNCTION, PUMP)


def _with_flash_time(spec: Spec, finding: Finding) -> Finding:
    """A flash that is too hot to stay on can still be short."""
    if finding.holds:
        return finding
    seconds = flash_seconds(spec)
    if not 0 < seconds < math.inf:
        return finding
    short = f"level 127 for one flash of up to about {seconds:.2g} s"
    return replace(
        finding,
        remedy="The chip has no flash timer: end each flash in the firmware, and let the die cool.",
        safe_setting=", or at ".join(filter(None, (finding.safe_setting, short))),
        assumed=(*finding.assumed, "model.thermal_tau"),
    )


def _faults(spec: Spec) -> Iterator[Finding]:
    """With the bank that may stay on: the backlight, or a flash that is alone."""
    bank = fitted(spec)[0]
    registers = drive(spec, **{bank: TOP_LEVEL[bank]})
    effect = (
        f"Nothing stops the chip before its thermal shutdown at {spec.model.t_shutdown:g} C, and "
        "the firmware cannot see the fault."
    )
    for fault, words in _FAULTS.items():
        shorted = fault == "output-short"
        die = spec.ambient + spec.model.theta_ja * flash_watts(spec, registers, fault)
        about = f"die temperature with {words}"
        measure = Measure(rules.JUNCTION_TEMPERATURE, about, die, "C", PUMP, fault)
        own = " The current into a short is the chip's own, whatever the LEDs' is." * shorted
        yield replace(measure.at_most(JUNCTION[0], effect + own, "fault"), unavoidable=shorted)
