"""Plugging the supply in, against a series RLC circuit's closed form and against ngspice."""

import math

import pytest
from pytest import approx

from host_sim.chips import ncp5008, ncp5608, ncs29001, plug_in
from tests.support.programs import need
from tools.benchmarks._ngspice import run_ngspice


@pytest.mark.parametrize("ohms", [0.005, 0.05, 0.3])
def test_a_lead_and_a_ceramic_ring_as_a_series_rlc_circuit(ohms):
    found = plug_in(ncp5608.Spec().updated({"lead": {"resistance": ohms}, "c_in": {"esr": 0}}))
    damping = ohms / 2 * math.sqrt(10e-6 / 1e-6)
    decay = damping / math.sqrt(1 - damping**2)
    assert found.v_in == approx(3.6 * (1 + math.exp(-math.pi * decay)), rel=1e-3)
    peak = 3.6 * math.sqrt(10) * math.exp(-decay * math.acos(damping))
    assert found.lead_peak == approx(peak, rel=2e-3)
    assert (found.v_out, found.saturates) == (0, False)


def test_an_electrolytic_does_not_ring_and_the_resistance_takes_half_of_the_energy():
    found = plug_in(ncp5608.Spec().updated({"c_in": {"value": 470e-6, "esr": 0.2}}))
    assert found.v_in == approx(3.6, rel=0.01)
    assert found.i_squared_t == approx(470e-6 * 3.6**2 / 2 / 0.25, rel=0.01)


NETLIST = """plugging in
V1 supply 0 {volts}
Rlead supply a 0.05
Llead a in 1u
Rin in plate_in {esr_in}
Cin plate_in 0 C = '{c_in} / (1 + {k_in} * V(plate_in)**2)'
Rdamper in plate_damper {r_damper}
Cdamper plate_damper 0 {c_damper}
Vcoil in b 0
Rcoil b c {ohms}
L1 c d L = '{henries} * (0.05 + 0.95 / (1 + 0.461538 * (I(Vcoil) / {i_sat})**4))'
Bdiode d out I = uramp(V(d,out) - {vf}) / 0.01
Rsnub c d 1e4
Vbypass in e 0
Bbypass e out I = {bypass} * uramp(V(e,out) - 0.8) / 0.03
Rout out plate_out {esr}
Cout plate_out 0 C = '{c_out} / (1 + {k_out} * V(plate_out)**2)'
.tran 50n 300u 0 50n uic
.control
run
let drawn = -i(V1)
let heat = drawn * drawn
meas tran v_in max v(in)
meas tran v_out max v(out)
meas tran lead_peak max drawn
meas tran inductor_peak max i(Vcoil)
meas tran bypass_peak max i(Vbypass)
meas tran i_squared_t integ heat
quit
.endc
.end
"""
PANEL = ncs29001.Spec().updated(
    {
        "v_inductor": 26,
        "inductor": {"value": 15e-6, "resistance": 0.033},
        "diode": {"resistance": 0.033},
        "c_out": 33e-6,
        "esr": 0.01,
    }
)
SATURATING = PANEL.updated({"inductor": {"i_sat": 8}, "capacitor": {"loses": 0.4, "at": 50}})
CIRCUITS = {
    "linear": (PANEL, False),
    "saturating": (SATURATING, True),
    "bypassed": (SATURATING.updated({"bypass_diode": True}), False),
    "biased input": (PANEL.updated({"c_in": {"loses": 0.5, "at": 25}}), False),
    "damped": (PANEL.updated({"damper": {"value": 47e-6, "resistance": 0.3}}), False),
    "ncp5008": (ncp5008.Spec(vbat=4.2).updated({"inductor": {"i_sat": 0.32}}), True),
}


@pytest.mark.parametrize("name", CIRCUITS)
def test_the_whole_circuit_agrees_with_ngspice(name):
    spec, saturates = CIRCUITS[name]

    def bias(capacitor):
        return capacitor.loses / (1 - capacitor.loses) / (capacitor.at or 1) ** 2

    sense = getattr(spec.model, "r_sense", 0)
    netlist = NETLIST.format(
        volts=spec.supply,
        c_in=spec.c_in.value,
        esr_in=spec.c_in.esr,
        c_damper=spec.damper.value or 1e-12,
        r_damper=spec.damper.resistance,
        k_in=bias(spec.c_in),
        ohms=spec.inductor.resistance + spec.diode.resistance + sense - 0.01,
        henries=spec.inductor.value,
        i_sat=spec.inductor.i_sat or 1e6,
        vf=spec.diode.vf,
        bypass=int(getattr(spec, "bypass_diode", False)),
        esr=getattr(spec, "esr", 1e-6),
        c_out=spec.c_out,
        k_out=bias(spec.capacitor),
    )
    expected, found = run_ngspice(need("ngspice"), netlist).readings, plug_in(spec)
    assert len(expected) == 6
    assert found.saturates == saturates
    for reading, value in expected.items():
        assert getattr(found, reading) == approx(value, rel=0.03 if "squared" in reading else 0.01)
