"""The NCP5608's operating point, averaged over the pump's cycles.

The pump is an ideal ratio behind a resistance, regulated down to what the LEDs need, and it draws
the ratio times its output current. A sink holds its current down to the headroom voltage, and
below that acts as the resistor it has then become.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ...power.ratings import Stress
from .drive import Drive
from .spec import Bank, Spec

RATIOS = (1.0, 4 / 3, 1.5, 2.0)
_BISECTIONS = 32


@dataclass(frozen=True)
class Point:
    """The default is the pump stopped."""

    ratio: float = 0.0
    v_out: float = 0.0
    backlight: float = 0.0  # through the bank's LEDs together
    flash: float = 0.0
    supply_current: float = 0.0
    v_supply: float = 0.0  # at the battery's terminals
    led_power: float = 0.0
    ripple: float = 0.0
    headroom: float = 0.0  # across the sink that has least
    condition: str = ""  # "", "dropout", "over-voltage" or "short"
    brightest: Mapping[str, float] = field(default_factory=dict)  # by bank, through one LED
    losses: Mapping[str, float] = field(default_factory=dict)  # watts, all of them in the die

    @property
    def heat(self) -> float:
        return sum(self.losses.values())

    @property
    def stresses(self) -> dict[Stress, float]:
        """A value for each of the spec's ratings."""
        return {
            "v_out": self.v_out + self.ripple / 2,
            "backlight_led": self.brightest.get("backlight", 0.0),
            "flash_led": self.brightest.get("flash", 0.0),
        }


@dataclass(frozen=True)
class _Branch:
    """`count` like LEDs, each with its sinks. Without `led`, the sinks are straight on VOUT."""

    bank: str
    count: int
    wanted: float
    led: Bank | None
    celsius: float

    def drop(self, current: float) -> float:
        return self.led.volts(current, self.celsius) if self.led else 0.0

    def current(self, v_out: float, headroom: float) -> float:
        def flows(current: float) -> bool:
            return self.drop(current) + headroom * (current / self.wanted) <= v_out

        return _highest(flows, self.wanted)


class _Load:
    """All that is switched in, and the output voltage that the loop aims for."""

    def __init__(self, spec: Spec, drive: Drive, fault: str) -> None:
        self._model = model = spec.model
        self._battery, self._own = spec.battery, spec.operating_current
        self.branches, open_output = _branches(spec, drive, fault)
        needed = max((b.drop(b.wanted) for b in self.branches), default=0.0) + model.headroom
        # An open output never gets its headroom, so the loop climbs until over-voltage stops it.
        self.stopped = open_output or needed > model.v_ovp
        self.target = model.v_ovp if self.stopped else needed

    def current(self, v_out: float) -> float:
        return sum(b.count * b.current(v_out, self._model.headroom) for b in self.branches)

    def battery_for(self, ratio: float, v_out: float) -> float:
        """The lowest, under no load, from which this mode of the pump makes `v_out`."""
        ohms = self._model.r_bypass if ratio == 1 else self._model.r_pump
        amps, battery = self.current(v_out), self._battery
        sag = battery.resistance * (ratio * amps + self._own + battery.load)
        return (v_out + amps * ohms) / ratio + sag


def mode_changes(spec: Spec, drive: Drive, fault: str) -> list[float]:
    """The battery voltages below which the pump needs a higher ratio."""
    load = _Load(spec, drive, fault)
    return [load.battery_for(ratio, load.target) for ratio in RATIOS[:-1]]


def operating_point(spec: Spec, drive: Drive, fault: str) -> Point:
    """With the pump running."""
    model, own = spec.model, spec.operating_current
    if fault == "output-short":
        drawn = model.i_short + own
        vbat = spec.battery.volts(spec.vbat, drawn)
        losses = {"pump": model.i_short * vbat, "chip": own * vbat}
        return Point(1.0, supply_current=drawn, v_supply=vbat, condition="short", losses=losses)
    load = _Load(spec, drive, fault)
    ratio = next((r for r in RATIOS if load.battery_for(r, load.target) <= spec.vbat), RATIOS[-1])
    v_out = _highest(lambda volts: load.battery_for(ratio, volts) <= spec.vbat, load.target)

    lit = [(b, b.current(v_out, model.headroom)) for b in load.branches if b.led]
    total = load.current(v_out)
    vbat = spec.battery.volts(spec.vbat, ratio * total + own)
    led_power = sum(b.count * each * b.drop(each) for b, each in lit)
    # The output capacitor carries the load alone for half of each cycle.
    ripple = total / (2 * model.frequency * spec.capacitor.under_bias(spec.c_out, v_out))
    return Point(
        ratio=ratio,
        v_out=v_out,
        backlight=sum(b.count * each for b, each in lit if b.bank == "backlight"),
        flash=sum(b.count * each for b, each in lit if b.bank == "flash"),
        supply_current=ratio * total + own,
        v_supply=vbat,
        led_power=led_power,
        ripple=0.0 if ratio == 1 else min(v_out, ripple),
        headroom=max(0.0, min((v_out - b.drop(each) for b, each in lit), default=0.0)),
        condition="dropout" if v_out < load.target else "over-voltage" if load.stopped else "",
        brightest={
            bank: max((each for b, each in lit if b.bank == bank), default=0.0)
            for bank in spec.banks
        },
        losses={
            "pump": (ratio * vbat - v_out) * total,
            "sinks": v_out * total - led_power,
            "chip": own * vbat,
        },
    )


def _branches(spec: Spec, drive: Drive, fault: str) -> tuple[list[_Branch], bool]:
    """What conducts, and whether a sink that is switched on leads nowhere."""
    branches, open_output = [], False
    victim = "backlight" if spec.backlight_leds.count else "flash"
    for bank, leds in spec.banks.items():
        demand = drive.demand(spec, bank)
        if not demand.per_pin:
            continue
        lit, bare = list(demand.leds), demand.tied_pins * demand.per_pin
        open_output |= bool(demand.open_pins)
        if lit and bank == victim and fault != "none":
            failed = lit.pop(0)
            bare += failed if fault == "short-led" else 0.0
            open_output |= fault == "open-led"
        if bare:
            branches.append(_Branch(bank, 1, bare, None, spec.ambient))
        branches += [_Branch(bank, n, amps, leds, spec.ambient) for amps, n in Counter(lit).items()]
    return branches, open_output


def _highest(holds: Callable[[float], bool], most: float) -> float:
    """The highest value from 0 to `most` at which `holds`; 0 if there is none."""
    if holds(most):
        return most
    low, high = 0.0, most
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
