"""What the user set wins, off stays off, and automatic brightness starts from the setting."""

import pytest

from ledboost.ambient import AutoBrightness
from ledboost.effects import Animator, Group
from ledboost.idle import IdleDimmer
from tests.support.lights import every_light, rigged

pytestmark = every_light("backlight", "ncs29001", platforms=("pico", "raspberry-pi"))


@pytest.fixture
def rig(platform, kind):
    with rigged(platform, kind) as made:
        made.settled()
        yield made


def test_the_key_after_an_alert_wakes_to_the_setting(rig):
    rig.light.brightness = 0.3
    idle, fx = IdleDimmer(rig.light), Animator(rig.light)
    fx.blink(0.1, 0.1, count=2)
    rig.poll(Group(idle, fx), 0.6, 0.05)
    idle.activity()
    rig.poll(idle, 0.3, 0.05)
    assert rig.light.brightness == 0.3


@pytest.mark.parametrize("before", [0, 0.3])
@pytest.mark.parametrize("alert", ["blink", "breathe"])
def test_an_alert_restores(rig, alert, before):
    rig.light.brightness = before
    fx = Animator(rig.light)
    getattr(fx, alert)(0.2, count=1, restore=True)
    shown = [brightness for _, brightness in rig.poll(fx, 1, 0.05)]
    assert max(shown) > 0.9 and shown[-1] == before and not fx.update()


def test_an_alert_goes_back_to_the_fade_that_it_cut_into(rig):
    fade, alert = Animator(rig.light), Animator(rig.light)
    fade.fade_to(0.6, 1)
    rig.poll(fade, 0.2, 0.05)
    alert.blink(0.05, 0.05, count=1, restore=True)
    rig.poll(Group(fade, alert), 1, 0.05)
    assert rig.light.brightness == 0.6


def test_a_setting_during_an_alert_stands(rig):
    rig.light.brightness = 0.3
    fx = Animator(rig.light)
    fx.blink(0.1, 0.1, count=2, restore=True)
    rig.light.off()
    assert {level for level, _ in rig.poll(fx, 0.6, 0.05)} == {0}


def test_on_after_a_cut_fade_to_dark_returns_to_the_setting(rig):
    rig.light.brightness = 0.8
    fx = Animator(rig.light)
    fx.fade_to(0, 1)
    rig.poll(fx, 0.7, 0.1)
    rig.light.off()
    rig.light.on()
    assert rig.light.brightness == 0.8


def test_auto_brightness_follows_the_room_from_the_users_setting(rig):
    room = [100]
    auto = AutoBrightness(rig.light, lambda: room[0], smoothing=0.2, fade=0.1)
    rig.poll(auto, 1, 0.1)
    assert rig.light.brightness == pytest.approx(0.5)
    rig.light.brightness = 0.2
    assert {brightness for _, brightness in rig.poll(auto, 3, 0.1)} == {0.2}
    room[0] = 2000  # where the curve gives twice as much
    rig.poll(auto, 3, 0.1)
    assert rig.light.brightness == pytest.approx(0.4, abs=0.02)
    rig.light.off()
    room[0] = 100
    assert {level for level, _ in rig.poll(auto, 3, 0.1)} == {0}
    rig.light.on()
    assert rig.light.brightness == pytest.approx(0.2, abs=0.02)
