"""The NCP5008/9 with real parts: ngspice's figures, the losses, the clamp and the ratings."""

import pytest
from pytest import approx

from host_sim.chips.ncp5008.drive import Drive
from host_sim.steady import steady_losses, steady_state
from tests.host_sim.solver.rig import (
    BAT54,
    FULL,
    MBR0520L,
    MBR0530L,
    NSPW500BS,
    NSSW008,
    Rig,
    ideal,
    ncp5008,
)

OTHER = {
    "vbat": 3.0,
    "r_ref": 30000,
    "inductor": {"value": 4.7e-05, "resistance": 1.5},
    "c_switch": 6e-11,
}
# ngspice 39 with the makers' models, at 27 C and steps of at most 1 ns. The diode, the LED and how
# many, changes to the circuit, level; LED current, output, frequency, efficiency.
NGSPICE = [
    (MBR0520L, NSPW500BS, 4, {}, 7, (0.0187, 13.1, 588.7e3, 0.8273)),
    (MBR0520L, NSPW500BS, 4, {}, 3, (0.00934, 12.41, 1137e3, 0.8496)),
    (MBR0520L, NSPW500BS, 4, {}, 1, (0.003813, 11.65, 2037e3, 0.721)),
    (BAT54, NSPW500BS, 4, {}, 1, (0.004511, 11.79, 2118e3, 0.8679)),
    (MBR0520L, NSPW500BS, 4, {"r_ref": 200000}, 7, (0.00367, 11.62, 1763e3, 0.811)),
    (
        MBR0520L,
        NSSW008,
        4,
        {"inductor": {"value": 4.7e-06, "resistance": 0.2}},
        7,
        (0.01936, 12.74, 2104e3, 0.8145),
    ),
    (MBR0530L, NSSW008, 2, {"vbat": 4.2, "r_ref": 60000}, 2, (0.01577, 6.208, 1375e3, 0.8753)),
    (MBR0530L, NSPW500BS, 3, OTHER, 5, (0.02158, 9.95, 239.2e3, 0.7657)),
]


@pytest.mark.parametrize(("diode", "led", "series", "changes", "level", "expected"), NGSPICE)
def test_agrees_with_ngspice(diode, led, series, changes, level, expected):
    parts = {"diode": {"spice": diode}, "leds": {"spice": led, "series": series}}
    spec = ncp5008(r_ref=42.2e3, c_out=220e-9, **parts).updated(changes)
    found = steady_state(spec, Drive(level=level))
    *others, efficiency = expected
    names = ("led_current", "v_out", "switching_frequency")
    assert [found[name] for name in names] == approx(others, rel=0.01)
    assert found["efficiency"] == approx(efficiency, abs=0.01)
    lost = sum(steady_losses(spec, Drive(level=level)).values())
    assert lost == approx(found["input_power"] - found["led_power"], rel=1e-3)


def test_a_peak_that_cannot_lift_the_node_to_the_string_gives_no_light():
    # 9 mA in 22 uH is 0.9 nJ, and 1 nF needs 50 nJ to rise from the battery to the string.
    spec = {"r_ref": 490e3, "model": {"delay": 10e-9}}
    assert steady_state(ncp5008(c_switch=1e-9, **spec), Drive(level=4))["led_current"] == 0
    assert steady_state(ideal(**spec), Drive(level=4))["led_current"] > 1e-3


def test_a_clamp_saves_the_chip_from_an_open_string():
    rig = Rig(ncp5008(clamp={"value": 12, "tempco": 0}, leds={"series": 3}), FULL)
    rig.run(0.1)
    rig.stage.set_fault("open-led")
    rig.run(1)
    window = rig.run(1)
    amps = rig.stage.losses(window)["clamp"] / window.v_out_integral
    assert window.v_out_integral == approx(12 + 10 * (amps - 5e-3), rel=1e-3)
    assert amps > 0.02 and rig.rules == []


@pytest.mark.parametrize(
    ("table", "key", "enough", "too_little", "rule"),
    [
        ("inductor", "i_sat", 0.25, 0.22, "inductor-saturation"),
        ("inductor", "i_max", 0.15, 0.12, "inductor-current"),
        ("diode", "v_max", 15, 14, "diode-voltage"),
        ("diode", "i_max", 0.025, 0.02, "diode-current"),
        ("leds", "i_max", 0.025, 0.02, "led-current"),
        ("capacitor", "v_max", 16, 10, "capacitor-voltage"),
    ],
)
def test_given_ratings_are_watched(table, key, enough, too_little, rule):
    for rating, rules in ((enough, []), (too_little, [rule])):
        rig = Rig(ncp5008(**{table: {key: rating}}), FULL)
        rig.run(1)
        assert rig.rules == rules


def test_a_fault_strikes_a_running_converter():
    """With one LED left, the battery alone gives more than the valley, so it would never start."""
    spec = ncp5008(vbat=4.5, leds={"series": 2})
    assert steady_state(spec.updated({"leds": {"series": 1}}), FULL)["switching_frequency"] == 0
    assert steady_state(spec, FULL, "short-led")["led_current"] > 0.075
