import itertools
import math

import pytest

from host_sim.chips.ncp5008.drive import Drive
from host_sim.steady import steady_states
from ledboost_tools.check import check
from ledboost_tools.part_kit.limits.variation import variant


def spread(board, **options):
    return check(board, remedies=False, **options).spreads[0]


def test_the_ncs29001_by_hand(board):
    result = spread(board("NCS29001"), samples=4000)
    assert result.nominal == pytest.approx(0.1)
    assert result.worst_low == pytest.approx(0.1 * 0.985 / 1.01)
    assert result.worst_high == pytest.approx(0.1 * 1.015 / 0.99)
    # A triangle of half-width a has the variance a * a / 6.
    deviation = 0.1 * math.hypot(0.015, 0.01) / math.sqrt(6)
    assert result.monte_carlo.deviation == pytest.approx(deviation, rel=0.04)
    assert result.monte_carlo.mean == pytest.approx(0.1, rel=1e-3)


def test_an_fbp_divider_adds_its_own_error(board):
    result = spread(board("NCS29001", v_fbp=1, r_fbn=10), samples=10)
    by_hand = 5.05 * 1.01 / (4 * 0.99 + 1.01) / 9.9
    assert result.worst_high == pytest.approx(by_hand, rel=1e-3)


def test_the_ncp5608_by_hand(board):
    tolerance = {"resistor": "5 %"}
    backlight, flash = check(board("NCP5608", tolerance=tolerance), samples=10).spreads
    assert (backlight.nominal, flash.nominal) == pytest.approx((0.12, 0.4))
    assert backlight.worst_low == pytest.approx(0.12 * 0.98 / 1.05)
    assert flash.worst_high == pytest.approx(0.4 * 1.02 / 0.95)


def test_the_ncp5008s_worst_case_is_the_worst_of_all_corners(board):
    circuit = board("NCP5008", supply_min=3, supply_max=4.2)
    ends = {
        "vbat": (3, 4.2),
        "model.v_ref": (1.2, 1.28),
        "model.k": (746 * 0.993, 746 * 1.007),
        "model.r_sense": (1.8, 5),
        "model.r_switch": (2.2, 3),
        "r_ref": (29.7e3, 30.3e3),
        "inductor.value": (19.8e-6, 24.2e-6),
        "leds.vf": (3.55 * 0.97, 3.55 * 1.03),
        "c_switch": (15e-12, 60e-12),
        "diode.capacitance": (10e-12, 250e-12),
    }
    corners = [dict(zip(ends, c, strict=True)) for c in itertools.product(*ends.values())]
    states = steady_states([variant(circuit.chips["u"], c) for c in corners], Drive(level=7))
    currents = [state["led_current"] for state in states]
    result = spread(circuit, samples=200)
    assert result.worst_low == pytest.approx(min(currents), rel=1e-3)
    assert result.worst_high == pytest.approx(max(currents), rel=1e-3)
    runs = result.monte_carlo
    assert result.worst_low < runs.min <= runs.p01 < runs.mean < runs.p99 < result.worst_high
    assert result.causes[0].key == "vbat"


def test_the_seed_decides_the_draw(board):
    first, again, other = (spread(board("NCP5008"), samples=20, seed=n) for n in (1, 1, 2))
    assert first == again
    assert first.monte_carlo.mean != other.monte_carlo.mean
