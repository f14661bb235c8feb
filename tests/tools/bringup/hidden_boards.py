"""Seeded boards that hide a fault or other parts, and what a meter reads on them.

The readings come from the simulator's steady state or from ngspice, and never from `bringup`.
"""

import random
import re
from dataclasses import dataclass, replace

from host_sim.board import load_board
from host_sim.chips import ncp5008, ncp5608, ncs29001
from host_sim.steady import steady_state
from host_sim.wires import Pwm
from ledboost_tools.part_kit.limits.variation import variant
from ledboost_tools.parts import family_of
from tests.support.programs import need
from tools.benchmarks._ngspice import run_ngspice

KEYS = ("supply_current", "v_out", "led_current")
FILES = {
    "ncp5008": 'part = "NCP5008"\npins = { cs = 2, clock = 3 }\nclamp = "14 V"\nr_ref = "%s"\n'
    "leds = { series = 3, vf = 3.2, resistance = 12 }",
    "ncp5608": 'part = "NCP5608"\npins = { sda = 4, scl = 5 }\nr_backlight = "%s"\n'
    "backlight_leds = { vf = 3.1, resistance = 12 }",
    "ncs29001": 'part = "NCS29001"\npins = { stby = 6, pwm = 8 }\nr_fbn = %s\n'
    "leds = { series = 24, vf = 3.2 }",
}
RESISTORS = {
    "ncp5008": ("r_ref", ["30k", "39k", "56k"]),
    "ncp5608": ("r_backlight", ["24k", "33k", "47k"]),
    "ncs29001": ("r_fbn", [8, 10, 12]),
}
# Each is (level, share of the file's supply): those that are read, and those that are predicted.
LEVELS = {
    "ncp5008": ([(0, 1), (1, 1), (4, 1), (7, 1), (7, 0.85)], [(3, 1.1), (6, 0.9), (5, 1)]),
    "ncp5608": ([(0, 1), (1, 1), (16, 1), (31, 1), (31, 0.85)], [(8, 1.15), (24, 1.15)]),
    "ncs29001": ([(0, 1), (1, 1), (271, 1), (921, 1)], [(571, 1.1), (771, 0.95)]),
}
COMMON = ["good", "good", "other parts", "other parts", "wrong-resistor", "open-led", "short-led"]
KINDS = {
    "ncp5008": [*COMMON, "output-short", "wrong-inductor", "reversed-diode", "saturating-inductor"],
    "ncp5608": [*COMMON, "current-scale", "output-short"],
    "ncs29001": [*COMMON, "cathode-short", "extra-led"],
}


@dataclass(frozen=True)
class Hidden:
    family: str
    kind: str
    spec: object  # as it really is
    by_ngspice: bool

    def reads(self, level, supply):
        spec = self.spec.updated({self.spec.SUPPLY: supply})
        if self.by_ngspice and level:
            return _by_ngspice(spec, level, self.kind)
        fault = self.kind if self.kind in spec.FAULTS else "none"
        state = steady_state(spec, drive(self.family, level), fault)
        return {key: state[key] for key in KEYS}


def drive(family, level):
    if family == "ncp5008":
        return ncp5008.Drive(level=level)
    if family == "ncp5608":
        return ncp5608.Drive(level and level | 0x80, 0)
    return (
        ncs29001.Drive(on=True, dim=Pwm(200, (29 + level) / 1000, 0)) if level else ncs29001.Drive()
    )


def make(seed, folder, family=None, kind=None, noise=0.01):
    """Writes board.toml and readings.toml."""
    rng = random.Random(f"hidden {seed}")
    family = family or rng.choice(["ncp5008", "ncp5008", "ncp5608", "ncp5608", "ncs29001"])
    kind = kind or rng.choice(KINDS[family])
    resistor, values = RESISTORS[family]
    text = f'platform = "pico"\n[chips.u]\n{FILES[family] % rng.choice(values)}\n'
    (folder / "board.toml").write_text(text)
    filed = load_board(folder).chips["u"]
    variations = family_of(filed).tolerances.variations(filed)
    spec = variant(filed, {each.key: rng.uniform(each.low, each.high) for each in variations})
    spec = variant(spec, _changes(rng, spec, family, kind, resistor))
    only_there = kind in ("reversed-diode", "saturating-inductor")
    in_both = family == "ncp5008" and kind not in spec.FAULTS and seed % 3 == 0
    hidden = Hidden(family, kind, spec, only_there or in_both)
    tables = []
    for level, share in LEVELS[family][0][only_there:]:
        read = {"supply": filed.supply * share, **hidden.reads(level, filed.supply * share)}
        tables += ["[[readings]]", f"level = {level}"]
        for key, value in read.items():
            unit = "A" if "current" in key else "V"
            tables.append(f'{key} = "{max(value, 0) * rng.gauss(1, noise):.4g} {unit}"')
    (folder / "readings.toml").write_text("\n".join(tables) + "\n")
    return hidden


def _changes(rng, spec, family, kind, resistor):
    leds = "backlight_leds" if family == "ncp5608" else "leds"
    if kind == "other parts":
        changes = {f"{leds}.vf": getattr(spec, leds).vf * rng.uniform(0.92, 1.02)}
        if family == "ncp5008":
            changes["diode.capacitance"] = rng.uniform(60e-12, 220e-12)
            changes["inductor.resistance"] = rng.uniform(0.4, 1.2)
        if family != "ncs29001":
            changes[f"{leds}.resistance"] = rng.uniform(8, 18)
        return changes
    return {
        "wrong-resistor": {resistor: getattr(spec, resistor) * rng.choice([0.7, 1.5, 2.2, 10])},
        "wrong-inductor": {"inductor.value": rng.choice([2.2e-6, 4.7e-6, 220e-6])},
        "current-scale": {"current_scale": 0.25},
        "extra-led": {"leds.series": 25},
        "saturating-inductor": {"inductor.i_sat": 3.3e3 / getattr(spec, resistor)},
    }.get(kind, {})


def _by_ngspice(spec, level, kind):
    netlist = family_of(spec).spice.netlist(spec, ncp5008.Drive(level=level))
    text = netlist.text(
        "u", min(netlist.seconds, 1e-4) if kind == "reversed-diode" else netlist.seconds
    )
    if kind == "reversed-diode":
        text = text.replace("sw out I = uramp(V(sw,out)", "out sw I = uramp(V(out,sw)")
        # The switch breaks down and takes the inductor's energy.
        text = text.replace("Cswitch", "Bbreak sw 0 I = uramp(V(sw) - 20)\nCswitch")
    if kind == "saturating-inductor":
        # A powdered core, whose current rises with the fifth power of the flux.
        extra = f"Bcore coil sw I = 0.25 * I(L1) * (abs(I(L1)) / {spec.inductor.i_sat}) ^ 4"
        text = re.sub(r"(?m)^L1 .*", lambda line: f"{line[0]}\n{extra}", text)
    found = run_ngspice(need("ngspice"), text).readings
    drawn = found["inductor_mean"] + spec.model.i_running
    return {"supply_current": drawn, "v_out": found["v_out"], "led_current": found["led_current"]}


def prediction_error(hidden, fitted_file):
    """The worst share by which the fitted file misses at other levels and supplies."""
    fitted = replace(hidden, spec=load_board(fitted_file).chips["u"], kind="good", by_ngspice=False)
    errors = []
    for level, share in LEVELS[hidden.family][1]:
        real, foreseen = (
            each.reads(level, fitted.spec.supply * share) for each in (hidden, fitted)
        )
        errors += [abs(foreseen[key] / real[key] - 1) for key in KEYS]
    return max(errors)
