"""The procedures, against figures worked by hand from the datasheets."""

import cmath
import math

import pytest
from pytest import approx

from host_sim.chips.ncs29001 import Spec, largest_inductance
from ledboost_tools.design import design
from ledboost_tools.part_kit.sizing.standard import nearest, one_or_two
from ledboost_tools.parts.ncs29001 import equations, loop

TV = {"supply": 24, "leds": 24, "vf": 3.2, "current": 0.1, "led_resistance": 2}


def values(result):
    return {name: figure.value for name, figure in result.figures.items()}


def ratings(result, reference):
    (part,) = (part for part in result.parts if part.reference == reference)
    return part.voltage, part.current, part.power


def test_the_ncs29001s_operating_point():
    # 100 mA at 77.6 V from 24 V, with 63.4 kohm, 68 uH, 0.22 ohm and 4.7 uF.
    point = equations.operating_point(Spec())
    assert (point.v_out, point.duty, point.peak) == approx((77.61, 0.50, 0.89), abs=0.005)
    assert largest_inductance(Spec()) == approx(127.5e-6, rel=1e-3)
    assert point.charge_ripple == approx(0.1 / (4.7e-6 * 201e3) * (1 - 0.2258), rel=1e-3)
    assert point.v_comp == approx(0.8856 * 0.22 * 4 + 0.9, rel=1e-3)


def test_the_two_conduction_modes_meet():
    edge = largest_inductance(Spec())
    below, above = (
        equations.operating_point(Spec().updated({"inductor": edge * k})) for k in (0.9999, 1.0001)
    )
    assert (below.continuous, above.continuous) == (False, True)
    assert (below.duty, below.peak, below.ripple) == approx(
        (above.duty, above.peak, above.ripple), rel=1e-3
    )


def test_the_loop():
    spec = Spec()
    h_0 = math.sqrt(2 * 0.1 * 68e-6 * 201e3 / 53.6) / (0.22 * 4) * (56.1 * 536 / (56.1 + 536))
    assert loop.plant(spec).gain == approx(h_0, rel=1e-3)
    assert abs(loop.loop_gain(spec, 0)) == approx(100e-6 * 20e6 * h_0 * 8 / 56.1, rel=1e-3)
    margins = loop.margins(spec)
    assert margins.crossover == approx(100e-6 * h_0 * 8 / 56 / (2 * math.pi * 47e-9), rel=0.01)
    assert margins.phase_margin == approx(90, abs=1)
    gain = loop.loop_gain(spec, margins.crossover)
    assert gain == approx(cmath.rect(1, math.radians(margins.phase_margin - 180)), rel=1e-6)


def test_the_esr_zero_leads_and_the_right_half_plane_zero_lags():
    def phase(spec, hertz):
        return math.degrees(cmath.phase(loop.loop_gain(spec, hertz)))

    zero = 1 / (2 * math.pi * 4.7e-6)
    assert phase(Spec(esr=1), zero) - phase(Spec(), zero) == approx(45, abs=0.1)
    assert phase(Spec(), 201e3 / (math.pi * 0.5044)) == approx(-135, abs=0.1)


@pytest.mark.parametrize("keys", [{"v_inductor": 0}, {"v_inductor": 90}, {"r_comp": "10M"}])
def test_a_loop_without_a_crossing(keys):
    assert loop.margins(Spec().updated(keys)) == loop.Margins(None, None)


def test_an_ncs29001_design():
    result = design("NCS29001", **TV, feedback=0, full_on=True)
    got = values(result)
    assert (got["r_t"], got["r_fbn"], got["inductor.value"]) == approx((63.4e3, 8.06, 68e-6))
    # Ceramics for 160 V would lose 39 % at 78 V, and it would take six. Film loses nothing.
    assert (got["c_out"], got["ovp.top"], got["ovp.bottom"]) == approx((4.7e-6, 1e6, 14.3e3))
    assert (got["duty"], got["inductor_peak"], got["r_cs_plain"]) == approx(
        (0.5, 0.89, 0.225), rel=0.01
    )
    assert got["v_ovp"] == approx(1.2 * 1014.3 / 14.3, abs=0.05)

    ideal = {name: figure.ideal for name, figure in result.figures.items()}
    rise = got["v_out"] - 24
    assert ideal["r_sc"] == approx(0.5 * got["r_cs"] * rise / 68e-6 / 130)  # eq. 6 and 7
    ramp = got["duty"] * 130 / got["frequency"]  # eq. 8
    # At 2.5 times the peak, the output could stall under the trip with the feedback lost.
    by_9 = (0.5 - got["r_sc"] * ramp) / (3.5 * got["inductor_peak"] + ramp)
    assert got["r_cs"] == approx(by_9, rel=0.03)
    v_comp = 4 * (got["inductor_peak"] * got["r_cs"] + ramp * got["r_sc"]) + 0.9
    assert ideal["c_comp"] == approx(0.7 * 4e-6 * 0.03 / v_comp, rel=1e-3)  # eq. 19
    assert got["f_z"] == approx(got["f_p"], rel=0.015)  # eq. 34
    assert got["phase_margin"] > 80
    assert not [w for w in result.warnings if w.rule != "output-band"]


def test_the_fbp_divider():
    got = values(design("NCS29001", **TV, feedback=2))
    volts = 5 * got["fbp.bottom"] / (got["fbp.top"] + got["fbp.bottom"])
    assert volts == approx(2, rel=0.02)
    assert 0.95 * volts / got["r_fbn"] == approx(0.1, rel=0.005)


def test_the_ncs29001s_ratings_cover_an_open_string_and_the_current_limit():
    result = design("NCS29001", **TV)
    got = values(result)
    for reference in ("Q1", "Q2", "D1", "C_OUT"):
        assert ratings(result, reference)[0] >= 1.25 * got["v_ovp"]
    assert ratings(result, "L1")[1] >= got["current_limit"]
    assert ratings(result, "R_FBN")[2] == 0.25  # twice 105 mA x 1 V


def test_what_rests_on_an_assumption_says_so():
    result = design("NCS29001", **TV | {"led_resistance": None})
    assert result.figures["r_t"].assumed == ()
    assert "model.ramp_slope" in result.figures["r_sc"].assumed
    assert {"model.gm", "leds.resistance"} <= set(result.figures["crossover"].assumed)
    assert result.assumed["leds.resistance"] == approx(2.56)
    assert "# assumed: resistance" in result.board_file
    assert "leds.resistance" not in design("NCS29001", **TV).assumed


def test_the_ncp5008s_typical_circuit_is_found_again():
    # With an MBR0520L, these LEDs, 22 uH and 42.2 kohm, ngspice gives 18.7 mA.
    led = "D(Is=.27n Rs=5.65 N=6.79 Cjo=42p)"
    result = design("NCP5008", supply=3.6, leds=4, led_spice=led, current="18.7 mA")
    assert result.figures["inductor.value"].value == 22e-6
    assert result.figures["r_ref"].ideal == approx(42.2e3, rel=0.02)
    # The peak is 7.5 x 746 x 1.28 V / R1 at the most, and overshoots by 60 ns x 3 V / 20 uH.
    assert ratings(result, "L1")[1] == 0.24  # 181 mA and a quarter


def test_the_ncp5008s_table():
    result = design("NCP5008", supply=(3, 4.2), leds=3, vf=3.2, current=0.01, parallel=2)
    table = result.table
    assert table.levels == (1, 2, 3, 4, 5, 6, 7)
    assert table.supplies == (3, 3.3, 3.6, 3.9, 4.2)
    assert table.currents[6][2] == approx(0.01, rel=0.015)
    for line in (*table.currents, *zip(*table.currents, strict=True)):
        assert list(line) == sorted(set(line))


def test_the_ncp5608s_resistors_and_dissipation():
    got = values(design("NCP5608", supply=(3, 5), leds=4, vf=3.1, current=0.03, series="E24"))
    assert (got["r_backlight"], got["r_flash"]) == (24e3, 24e3)
    # At 5 V the pump passes the battery straight through, and the chip takes 1.2 mA itself.
    assert got["backlight_dissipation"] == approx(0.12 * (5 - 3.1) + 5 * 1.2e-3)
    assert got["backlight_die_temperature"] == approx(25 + 160 * 0.234)
    assert got["flash_dissipation"] >= 0.52 * 5 - 0.12 * 3.1 - 0.4 * 3.3


def test_rounding_never_passes_a_sinks_limit():
    got = values(design("NCP5608", supply=3.6, leds=4, vf=3.1, current=0.03))
    assert (got["r_backlight"], got["r_flash"]) == (24.3e3, 24.3e3)  # 23.7k is as near


def test_standard_values():
    assert nearest("E12", 1090) == 1000
    assert nearest("E12", 1098) == 1200  # by ratio, not by difference
    assert nearest("E24", 22.5e3, low=22.5e3) == 24e3
    assert one_or_two("E96", 30e3, 0.015) == (30.1e3,)
    assert sum(one_or_two("E12", 36e3, 0.015)) == approx(36e3, rel=0.005)
