"""The datasheet's two scales of current, which are a factor of four apart."""

import json

import pytest
from pytest import approx

from host_sim.chips.ncp5608 import Drive, Spec
from host_sim.steady import steady_state


@pytest.mark.parametrize(
    ("scale", "ohms", "share"), [(None, 24e3, 1), (0.25, 24e3, 0.25), (0.25, 6e3, 1)]
)
def test_by_the_other_reading_it_takes_6_kohm_for_30_and_100_ma(scale, ohms, share):
    spec = Spec(current_scale=scale, r_backlight=ohms, r_flash=ohms).updated(
        {"model": {"theta_ja": 1}}
    )
    assert steady_state(spec, Drive(backlight=0x9F))["led_current"] == approx(0.12 * share)
    assert steady_state(spec, Drive(flash=127))["led_current"] == approx(0.4 * share)


def test_the_doubt_is_said_until_the_scale_is_given(ledboost):
    assert "only a quarter" in ledboost("sim", "pico-ncp5608", "--seconds", "0.01").out
    run = ledboost("sim", "pico-ncp5608", "--seconds", "0.01", "--json")
    assert "current_scale" in json.loads(run.out)["chips"]["keys"]["caveats"][0]
    assert Spec(current_scale=1).caveats() == []
