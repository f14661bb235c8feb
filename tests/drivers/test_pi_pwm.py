"""A Raspberry Pi's PWM: Blinka's, which drives low as it stops, and rpi-hardware-pwm's."""

import sys
from types import SimpleNamespace

import pytest
from rpi_hardware_pwm import HardwarePWM

from ledboost.effects import Animator
from ledboost.ncp5008_local import NCP5008Local
from ledboost.ncs29001 import NCS29001
from tests.portable.rig import PWM, STBY
from tests.support.lights import record, rigged


def test_a_fade_to_dark_does_not_wink():
    with rigged("raspberry-pi", "local") as rig:
        light = rig.open()
        light.brightness = 0.5
        fx, edges = Animator(light), record(rig.bench, cs=PWM)
        fx.fade_to(0, 0.2)
        fx.wait()
        light.off()
        rig.expect(0)
        assert ("cs", 0) not in edges


@pytest.mark.parametrize("kind", ["local", "wide"])
def test_a_pin_of_the_hardware_pwm_is_refused_before_it_is_touched(kind, monkeypatch):
    package = SimpleNamespace(discover=lambda pin: "a route" if pin.id == PWM else None)
    monkeypatch.setitem(sys.modules, "adafruit_blinka_raspberry_pi_pwm", package)
    with rigged("raspberry-pi", kind) as rig:
        with pytest.raises(ValueError, match=r"GPIO18 belongs to the hardware PWM \(dtoverlay"):
            rig.open()
        assert not rig.net(PWM).ever_driven


@pytest.fixture
def sysfs(monkeypatch):
    """The real package's object, and what it has written to the channel's files."""
    files = {}
    for check in ("is_overlay_loaded", "is_export_writable", "does_pwmX_exists"):
        monkeypatch.setattr(HardwarePWM, check, lambda _: True)
    monkeypatch.setattr(HardwarePWM, "wait_for_pwmX_ready", lambda *_: None)
    monkeypatch.setattr(
        HardwarePWM, "echo", lambda _, value, path: files.update({path.rpartition("/")[2]: value})
    )
    return HardwarePWM(0, hz=25_000), files


def test_an_ncs29001_on_the_hardware_pwm(sysfs):
    pwm, files = sysfs
    with rigged("raspberry-pi", "ncs29001") as rig:
        with NCS29001(rig.pin(STBY), pwm) as light:
            assert files == {"period": 5_000_000, "duty_cycle": 0, "enable": 1}
            rig.net(PWM).drive("the test", 0)
            light.duty = 0.03
            assert 0.03 <= files["duty_cycle"] / files["period"] < 0.031
            light.frequency = 250
            assert (files["period"], light.pin_frequency) == (4_000_000, 250)
        assert files["duty_cycle"] == 0


def test_local_mode_on_the_hardware_pwm_is_dark_while_high(sysfs):
    pwm, files = sysfs
    with NCP5008Local(pwm) as light:
        light.value = 0.25
        assert files["duty_cycle"] == pytest.approx(3_750_000, rel=0.001)
    assert files == {"period": 5_000_000, "duty_cycle": 5_000_000, "enable": 1}
