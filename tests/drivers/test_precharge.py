"""The NCS29001's way through the dark part of its soft start."""

import pytest

from ledboost.effects import Animator
from tests.support.lights import every_light, rigged

PRECHARGE = 0.015
pytestmark = every_light("ncs29001")


def on_time(rig):
    """A list that gains the seconds for which PWMin is high, in each millisecond from now on."""
    highs = []

    def sample():
        highs.append(rig.chip.dimming_duty / 1000 if rig.chip.mode == "run" else 0)
        rig.bench.at(rig.bench.time + 0.001, sample)

    rig.bench.at(rig.bench.time + 0.0005, sample)
    return highs


def test_a_fade_from_standby_is_soon_lit_and_never_flashes(platform, kind):
    with rigged(platform, kind) as rig:
        fx = Animator(rig.open(precharge=PRECHARGE))
        fx.fade_to(0.3, 1)
        start, first_light = rig.bench.time, None
        while rig.bench.time - start < 0.25:
            fx.update()
            rig.bench.run(0.005)
            assert rig.chip.led_current <= 0.1 * (rig.light.duty + 0.005)  # a Pi rounds to 1 %
            if not first_light and rig.chip.led_current > 1e-5:
                first_light = rig.bench.time - start
        assert first_light < 0.15


@pytest.mark.parametrize("hertz", [100, 170, 300])
@pytest.mark.parametrize("by_effect", [False, True])
def test_it_lasts_no_longer_than_allowed_though_the_program_blocks(
    platform, kind, hertz, by_effect
):
    with rigged(platform, kind) as rig:
        light = rig.open(precharge=PRECHARGE, frequency=hertz)
        rig.bench.run(0.06)
        highs = on_time(rig)
        if by_effect:
            Animator(light).fade_to(0.01, 0)
        else:
            light.brightness = 0.01
        rig.bench.run(0.1)
        burst = round(sum(high for high in highs if high > 0.0001), 9)
        assert 0.9 * PRECHARGE <= burst <= PRECHARGE
        rig.expect(1)


def test_an_effect_waits_for_it_so_that_no_callback_has_to_end_it(platform, kind):
    with rigged(platform, kind) as rig:
        light = rig.open(precharge=PRECHARGE)
        rig.bench.run(0.06)
        start = rig.bench.time
        Animator(light).fade_to(0.01, 0)
        assert rig.bench.time - start == pytest.approx(0.02, abs=0.001)
        light.deinit()
        rig.bench.run(0.1)
        rig.expect_lowest_power()


def test_it_is_only_for_leaving_standby_at_a_low_duty(platform, kind):
    with rigged(platform, kind) as rig:
        light = rig.open(precharge=PRECHARGE)
        rig.bench.run(0.06)
        start = rig.bench.time
        for duty in (0.9, 0, 0.03):
            light.duty = duty
        assert rig.bench.time - start < 0.001
        for bad in (-1, 15):
            with pytest.raises(ValueError, match=r"precharge must be 0 to 0\.03"):
                rig.open(precharge=bad)
