"""A Zener clamp's voltage rises as it warms."""

import math

import pytest
from pytest import approx

from host_sim.power import Clamp
from host_sim.steady import steady_state

from .rig import FULL, Rig, ncp5008


def clamped(ambient=25, **clamp):
    spec = ncp5008(vbat=4.2, r_ref=41.2e3, clamp={"value": 15, **clamp}, ambient=ambient)
    return spec.updated({"model": {"v_damage": 100}})


# ngspice's operating point of 20.5 mA in 15 V + 10 ohm, which rises by 0.075 % for each degree.
@pytest.mark.parametrize(
    ("keys", "ambient", "volts"),
    [
        ({"theta_ja": 0}, 25, 15.155),
        ({"p_max": 1}, 25, 15.60486),  # 125 C/W
        ({}, 25, 16.08224),  # 250 C/W
        ({"p_max": 1}, 50, 15.89446),
        ({"p_max": 0.5}, 50, 16.38070),
        ({"shunt": True}, 50, 15.155),
    ],
)
def test_its_settled_voltage_is_ngspices(keys, ambient, volts):
    assert Clamp(value=15, **keys).volts(0.0205, ambient) == approx(volts, abs=1e-4)


@pytest.mark.parametrize(("ambient", "watts"), [(25, 1), (50, 0.5), (-25, 5)])
def test_with_the_string_open_the_converter_settles_where_the_heat_balances(ambient, watts):
    rig = Rig(clamped(ambient, p_max=watts), FULL)
    rig.stage.set_fault("open-led")
    rig.run(100)
    window = rig.run(1)
    volts, heat = window.v_out_integral, window.lost["clamp"]
    junction = ambient + 125 / watts * heat
    assert volts == approx(
        15 * (1 + 7.5e-4 * (junction - 25)) + 10 * (heat / volts - 5e-3), abs=0.01
    )
    assert steady_state(rig.stage.spec, FULL, "open-led")["v_out"] == approx(volts, abs=0.005)


def test_it_warms_over_seconds_and_destroys_a_chip_that_a_cold_one_would_save():
    rig = Rig(clamped(50).updated({"model": {"v_damage": 16}}), FULL)
    rig.stage.set_fault("open-led")
    rig.run(0.1)
    window = rig.run(0.01)
    cold, watts = window.v_out_integral / 0.01, window.lost["clamp"] / 0.01
    rig.run(20)
    assert cold == approx(15 * (1 + 7.5e-4 * 25) + 0.15, abs=0.02)
    # At 250 C/W and 11.25 mV/C, with a time constant of 5 s.
    expected = -5 * math.log(1 - (16 - cold) / (watts * 250 * 0.01125))
    assert rig.stage.faulted
    assert rig.log.violations[-1].time == approx(expected, rel=0.1)


def test_warming_starts_no_new_settling_time():
    spec = ncp5008(clamp={"value": 14.25, "theta_ja": 100})  # just low enough to take some current
    warm, cold = (
        steady_state(spec, FULL),
        steady_state(spec.updated({"clamp": {"tempco": 0}}), FULL),
    )
    assert warm["led_current"] > cold["led_current"] * 1.005
    assert warm["settling_time"] > cold["settling_time"] / 2 > 0
