"""The NCP5608's operating point, averaged over the pump's cycles.

The pump is an ideal ratio behind a resistance, regulated down to what the LEDs need, and it draws
the ratio times its output current. A sink holds its current down to the headroom voltage, and
below that acts as the resistor it has then become.
"""

from dataclasses import dataclass

from .drive import Drive
from .spec import Spec

RATIOS = (1.0, 4 / 3, 1.5, 2.0)
_BISECTIONS = 50


@dataclass(frozen=True)
class Point:
    """The default is the pump stopped."""

    ratio: float = 0.0
    v_out: float = 0.0
    backlight: float = 0.0  # through the bank's LEDs together
    flash: float = 0.0
    supply_current: float = 0.0
    led_power: float = 0.0
    ripple: float = 0.0
    headroom: float = 0.0  # across the sink that has least
    condition: str = ""  # "", "dropout", "over-voltage" or "short"


@dataclass(frozen=True)
class _Branch:
    """`count` like LEDs, each with its sink. A shorted LED has neither knee nor resistance."""

    bank: str
    count: int
    wanted: float
    knee: float
    resistance: float

    def drop(self, current: float) -> float:
        return self.knee + current * self.resistance

    def current(self, v_out: float, headroom: float) -> float:
        starved = (v_out - self.knee) / (self.resistance + headroom / self.wanted)
        return max(0.0, min(self.wanted, starved))


def operating_point(spec: Spec, drive: Drive, fault: str) -> Point:
    """With the pump running."""
    model = spec.model
    if fault == "output-short":
        current = model.i_short + model.i_running
        return Point(ratio=1.0, supply_current=current, condition="short")
    branches, open_output = _branches(spec, drive, fault)

    def load(v_out: float) -> float:
        return sum(b.count * b.current(v_out, model.headroom) for b in branches)

    def reach(ratio: float, v_out: float) -> float:
        return ratio * spec.vbat - load(v_out) * (model.r_bypass if ratio == 1 else model.r_pump)

    # An open output never gets its headroom, so the loop climbs until over-voltage stops it.
    needed = max((b.drop(b.wanted) for b in branches), default=0.0) + model.headroom
    v_out = model.v_ovp if open_output else min(needed, model.v_ovp)
    ratio = next((r for r in RATIOS if reach(r, v_out) >= v_out), RATIOS[-1])
    condition = "over-voltage" if open_output or needed > model.v_ovp else ""
    if reach(ratio, v_out) < v_out:
        low, condition = 0.0, "dropout"
        for _ in range(_BISECTIONS):
            middle = (low + v_out) / 2
            low, v_out = (middle, v_out) if reach(ratio, middle) >= middle else (low, middle)

    lit = [(b, b.current(v_out, model.headroom)) for b in branches if b.knee]
    total = load(v_out)
    return Point(
        ratio=ratio,
        v_out=v_out,
        backlight=sum(b.count * each for b, each in lit if b.bank == "backlight"),
        flash=sum(b.count * each for b, each in lit if b.bank == "flash"),
        supply_current=ratio * total + model.i_running,
        led_power=sum(b.count * each * b.drop(each) for b, each in lit),
        # The output capacitor carries the load alone for half of each cycle.
        ripple=0.0 if ratio == 1 else min(v_out, total / (2 * model.frequency * spec.c_out)),
        headroom=max(0.0, min((v_out - b.drop(each) for b, each in lit), default=0.0)),
        condition=condition,
    )


def _branches(spec: Spec, drive: Drive, fault: str) -> tuple[list[_Branch], bool]:
    """What conducts, and whether a sink that is switched on has no LED."""
    branches = []
    victim = "backlight" if spec.backlight_leds.count else "flash"
    backlight = drive.backlight_demand(spec)
    open_output = backlight[1] > 0 and bool(drive.backlight & 0x80) and backlight[0] == 3
    for bank, leds, (count, wanted) in (
        ("backlight", spec.backlight_leds, backlight),
        ("flash", spec.flash_leds, drive.flash_demand(spec)),
    ):
        if count and wanted and bank == victim and fault != "none":
            count -= 1
            if fault == "short-led":
                branches.append(_Branch(bank, 1, wanted, 0.0, 0.0))
            open_output |= fault == "open-led"
        if count and wanted:
            branches.append(_Branch(bank, count, wanted, leds.knee, leds.resistance))
    return branches, open_output
