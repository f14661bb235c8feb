"""Start-up and steady state of seeded NCP5008/9 circuits, against ngspice.

Straight-line parts agree within 0.5 %, with or without capacitance, and real parts within 3 %.
"""

from random import Random

import pytest

from ledboost_tools.part_kit.netlist import Request
from tests.host_sim.solver import rig
from tests.support.circuits import IDEAL
from tests.tools.parts.judge import assert_agree, both

TOLERANCE, WITH_REAL_PARTS = 0.005, 0.03
REMOTE = {"cs": 2, "clock": 4}
LOCAL = {"cs": 2, "local": "gnd"}


@pytest.fixture(params=[0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2))])
def random(request):
    return Random(request.node.name)


def circuit(random, *, henries=(15e-6, 47e-6), series=(2, 3), **changes):
    """The capacitor is small so that ngspice has few cycles to solve."""
    return {
        "part": "NCP5008",
        "pins": REMOTE,
        "vbat": random.uniform(2.7, 4.5),
        "r_ref": random.uniform(22e3, 45e3),
        "inductor": {"value": random.uniform(*henries), "resistance": random.uniform(0.2, 1.3)},
        "c_out": random.uniform(0.47e-6, 1e-6),
        "diode": {"vf": random.uniform(0.2, 0.45), "resistance": random.uniform(0.1, 1)},
        "leds": {
            "series": random.randint(*series),
            "parallel": random.randint(1, 2),
            "vf": random.uniform(3.0, 3.6),
            "resistance": random.uniform(8, 20),
        },
        **changes,
    }


def agreed(chip, **request):
    spice, solved = both(chip, Request(**request))
    assert_agree(spice, solved, TOLERANCE)
    return spice


@pytest.mark.slow
@pytest.mark.parametrize("level", range(1, 8))
def test_each_level(level):
    spice = agreed(circuit(Random(level), series=(2, 4)), level=level)
    assert spice.led_current[0] < 0.9 * spice.led_current[-1]  # the start-up is in the comparison


def test_continuous_conduction(random):
    assert agreed(circuit(random, henries=(68e-6, 150e-6)), level=5).valley > 2e-3


def test_discontinuous_conduction(random):
    chip = circuit(random, henries=(4.7e-6, 10e-6), series=(3, 4))
    assert abs(agreed(chip | IDEAL).valley) < 1e-3
    assert agreed(chip).valley < -0.01  # the node rings


def test_local_mode(random):
    agreed(circuit(random, pins=LOCAL, r_ref=random.uniform(19e3, 25e3), henries=(47e-6, 1e-4)))


@pytest.mark.slow
def test_pwm_on_cs(random):
    chip = circuit(random, pins=LOCAL, r_ref=20e3, henries=(1e-4, 2e-4))
    agreed(chip, duty=random.uniform(0.3, 0.8), frequency=1000)


def test_dac_mode(random):
    chip = circuit(random, pins={**LOCAL, "dac": 25}, r_ref=10e3, henries=(47e-6, 1e-4))
    agreed(chip, dac=random.uniform(0.3, 0.7))


def test_photo_input(random):
    agreed(circuit(random, part="NCP5009", photo_current=random.uniform(5e-6, 18e-6)))


def test_photo_current_above_the_reference_stops_it():
    spice = agreed(circuit(Random(0), part="NCP5009", r_ref=30e3, photo_current=50e-6))
    assert spice.readings["switching_frequency"] == 0


def test_semi_pulsed(random):
    agreed(circuit(random, semi_pulsed=True, series=(3, 4)), level=random.randint(3, 7))


def test_string_just_below_the_battery_still_switches(random):
    leds = {"series": 1, "vf": 3.4, "resistance": 15}
    chip = circuit(random, vbat=random.uniform(3.45, 3.55), leds=leds, diode={"vf": 0.3}, r_ref=3e4)
    assert agreed(chip, level=0).readings["led_current"] > 1e-3
    assert agreed(chip, level=4).readings["switching_frequency"] > 10e3


def test_string_far_below_the_battery_conducts_unregulated(random):
    spice = agreed(circuit(random, vbat=random.uniform(5, 6), series=(1, 1)), level=3)
    assert spice.readings["switching_frequency"] == 0
    assert spice.readings["led_current"] > 0.05


@pytest.mark.slow
def test_peak_that_the_battery_cannot_reach():
    spice = agreed(circuit(Random(0), vbat=2.7, r_ref=8e3))
    assert spice.readings["switching_frequency"] == 0
    assert spice.readings["inductor_peak"] > 0.5


def real(random):
    """Far from the typical circuit too: dim, fast, hot, cold, and with a slow silicon diode."""
    diodes = [rig.MBR0520L, rig.MBR0530L, rig.BAT54, rig.SILICON]
    leds = {"series": random.randint(2, 4), "spice": random.choice([rig.NSPW500BS, rig.NSSW008])}
    return circuit(
        random,
        r_ref=rig.between(random, 25e3, 200e3),
        inductor={"value": rig.between(random, 4.7e-6, 1e-4), "resistance": random.uniform(0.2, 2)},
        c_out=random.uniform(0.1e-6, 0.22e-6),
        c_switch=random.uniform(10e-12, 80e-12),
        diode={"spice": random.choice(diodes)},
        leds=leds,
        ambient=random.choice([27, 27, -20, 70]),
        semi_pulsed=random.random() < 0.1,
    )


@pytest.mark.parametrize(
    "seed", [pytest.param(n, marks=[pytest.mark.slow] * (n > 1)) for n in range(40)]
)
def test_real_parts(seed):
    random = Random(f"real {seed}")
    chip = real(random)
    spice, solved = both(chip, Request(level=random.randint(1, 7)), 0.8e-3)
    amps, volts = spice.readings["led_current"], spice.readings["v_out"]
    # Below 1 mA the bound is that of 1 mA.
    near = pytest.approx(amps, abs=WITH_REAL_PARTS * max(amps, 1e-3))
    assert solved.readings["led_current"] == near
    assert solved.readings["v_out"] == pytest.approx(volts, rel=WITH_REAL_PARTS)
    if amps > 1e-3 and not chip["semi_pulsed"]:
        efficiency = amps * volts / (chip["vbat"] * spice.readings["inductor_mean"])
        assert solved.readings["efficiency"] == pytest.approx(efficiency, abs=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("ohms", [1, 5])
def test_a_battery_sags_behind_the_input_capacitor(ohms):
    chip = circuit(Random(ohms), vbat=3.9, battery={"resistance": ohms})
    spice, solved = both(chip, Request(level=7))
    for name in ("led_current", "v_out", "switching_frequency"):
        assert solved.readings[name] == pytest.approx(spice.readings[name], rel=TOLERANCE)
