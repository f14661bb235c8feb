"""A power stage by itself, and seeded circuits to try it on."""

import math
from random import Random

from host_sim.chips import make_stage
from host_sim.chips.ncp5008.drive import Drive as Ncp5008Drive
from host_sim.chips.ncp5008.spec import Spec as Ncp5008
from host_sim.chips.ncs29001.drive import Drive as Ncs29001Drive
from host_sim.chips.ncs29001.spec import Spec as Ncs29001
from host_sim.power import readings
from host_sim.values.errors import BoardError
from host_sim.wires.clock import Clock, to_ns
from host_sim.wires.log import ChipLog, Log
from host_sim.wires.signals import Pwm

FULL = Ncp5008Drive(level=7)
LIT = Ncs29001Drive(on=True, dim=1)

# Published SPICE parameters: three Schottky diodes, a 1N4148 and two white LEDs.
MBR0520L = "D(Is=82.5n Rs=.115 N=.7228 Cjo=180p M=.63)"
MBR0530L = "D(Is=1.55u Rs=.0858 N=1.079 Cjo=180p)"
BAT54 = "D(Is=.1u Rs=2.2 N=1 Cjo=12p M=.3)"
SILICON = "D(Is=2.52n Rs=.568 N=1.752 Cjo=4p M=.4 tt=20n)"
NSPW500BS = "D(Is=.27n Rs=5.65 N=6.79 Cjo=42p)"
NSSW008 = "D(Is=.23f Rs=17.6 N=3.43 Cjo=42p)"


class Rig:
    def __init__(self, spec, drive=None, *, every_cycle=False):
        self.log = Log(Clock())
        self.stage = make_stage(spec, ChipLog(self.log, "u1"), every_cycle=every_cycle)
        if drive:
            self.stage.set_drive(drive)

    def run(self, seconds):
        return self.stage.advance(self.stage.time + to_ns(seconds))

    def read(self, seconds):
        return readings.read(self.run(seconds), self.stage)

    def set(self, **values):
        self.stage.set_spec(self.stage.spec.updated(values))

    @property
    def rules(self):
        return [violation.rule for violation in self.log.violations]


def ncp5008(**values):
    return Ncp5008(part="NCP5009").updated(values)


def ideal(**values):
    """An NCP5009 with no capacitance at its switch node."""
    return ncp5008(c_switch=0, diode={"capacitance": 0}).updated(values)


def ncs29001(**values):
    return Ncs29001().updated(values)


def gated(frequency, duty):
    return Ncp5008Drive(local=True, gate=Pwm(frequency, duty, 0))


def dimmed(frequency, duty):
    return Ncs29001Drive(on=True, dim=Pwm(frequency, duty, 0))


def between(random: Random, low, high):
    return math.exp(random.uniform(math.log(low), math.log(high)))


def real_parts(random: Random):
    """Changes to an NCP5008/9: half of the time none, and otherwise any of these."""
    choices = [
        {"diode": {"spice": random.choice([MBR0520L, BAT54, SILICON])}},
        {"leds": {"spice": random.choice([NSPW500BS, NSSW008]), "ballast": random.choice([0, 10])}},
        {"c_switch": random.uniform(0, 100e-12)},
        {"inductor": {"core_loss": random.uniform(0, 0.02)}},
        {"clamp": random.uniform(9, 14)},
        {"model": {"v_body": 0.7}},
    ]
    chosen = random.sample(choices, random.choice([0, random.randint(1, len(choices))]))
    return {key: value for choice in chosen for key, value in choice.items()}


def plausible(random: Random):
    """A spec and a drive such as someone might build, mistakes included."""
    pwm = random.choice([None, (random.uniform(100, 500), random.uniform(0.03, 0.95))])
    if random.random() < 0.5:
        spec = ncp5008(
            vbat=random.uniform(2.7, 6),
            r_ref=between(random, 18e3, 200e3),
            inductor={"value": between(random, 4.7e-6, 100e-6), "resistance": random.uniform(0, 2)},
            c_out=between(random, 0.22e-6, 10e-6),
            leds={"series": random.randint(2, 4), "parallel": random.randint(1, 3)},
            semi_pulsed=random.random() < 0.2,
        ).updated(real_parts(random))
        return spec, gated(*pwm) if pwm else Ncp5008Drive(level=random.randint(1, 7))
    spec = ncs29001(
        v_inductor=random.uniform(18, 60),
        r_t=random.uniform(22.5e3, 132.5e3),
        r_sc=random.uniform(500, 1000),
        r_fbn=between(random, 6, 40),
        inductor={"value": between(random, 47e-6, 470e-6)},
        c_out=between(random, 1e-6, 10e-6),
        esr=random.choice([0, random.uniform(0, 1)]),
        c_comp=between(random, 10e-9, 47e-9),
        c_bw=random.choice([0, 470e-12]),
    )
    return spec, dimmed(*pwm) if pwm else LIT


def extreme(random: Random):
    """Any valid spec: each key may be anywhere in its range, and is often at an end of it."""
    spec = random.choice([ncp5008(), ncs29001()])
    share = random.choice([0.15, 0.4, 1])
    for setting in list(spec.settings()):
        key = setting.key
        if random.random() > share or key.kind is str:
            continue
        inside = between(random, max(key.low, key.high * 1e-6), key.high) if key.high else 0
        value = key.kind(random.choice([key.low, key.high, inside, inside]))
        for name in reversed(setting.name.split(".")):
            value = {name: value}
        try:
            spec = spec.updated(value)
        except BoardError:
            continue  # it contradicts another key
    pwm = random.choice([None, None, (between(random, 8, 1e5), random.uniform(0.001, 0.999))])
    if isinstance(spec, Ncs29001):
        return spec, dimmed(*pwm) if pwm else LIT
    return spec, gated(*pwm) if pwm else Ncp5008Drive(level=random.randint(1, 7))
