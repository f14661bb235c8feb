"""Digital and analogue pins."""

import pytest

from host_sim import Analog, Bench
from host_sim.wires.clock import Halted
from tests.host_sim.runtimes.rig import (
    ALL,
    BUTTON,
    CIRCUITPYTHON,
    MICROPYTHON,
    PI,
    on,
    output,
    pin,
    record,
    run,
    signals,
)

NCP5008 = {"panel": {"part": "NCP5008", "pins": {"cs": 18, "clock": 19}}}


@on(*ALL)
def test_only_blinka_goes_low_on_its_way_to_a_high_output(bench):
    changes = record(bench, 18)
    output(bench, 18, True)
    driven = [level for level in signals(changes) if level is not None]
    assert driven == ([0, 1] if bench.board.platform == PI else [1])


@on(*ALL)
def test_the_fastest_loop_holds_a_pin_for_microseconds(bench):
    write = output(bench, 18, False)
    changes = record(bench, 18)
    write(1)
    write(0)
    runtime = bench.board.target.runtime
    held = {"micropython": 3000, "circuitpython": 5000, "blinka": 2000}[runtime]
    assert changes[1][0] - changes[0][0] == held


@on(PI, chips=NCP5008)
@pytest.mark.violates("pulse-timing")
def test_a_fast_host_outruns_the_ncp5008(bench):
    bench.run(0.01)
    clock, cs = output(bench, 19, True), output(bench, 18, True)
    bench.platform.pin_write_ns = 50
    for write, level in ((cs, 0), (clock, 0), (clock, 1), (clock, 0), (clock, 1), (cs, 1)):
        write(level)


@on(*ALL)
def test_a_halted_clock_keeps_the_pin_as_it_is(bench):
    write = output(bench, 18, False)
    bench.clock.halt()
    with pytest.raises(Halted):
        write(1)
    bench.clock.resume()
    assert bench.pin(18).signal == 0


@on(*ALL)
def test_intercept_comes_before_and_after_the_effect(bench):
    write, seen = output(bench, 18, False), []
    bench.platform.intercept = lambda name, done: seen.append((name, done, bench.pin(18).signal))
    write(1)
    name = "Pin.value" if bench.board.platform in MICROPYTHON else "DigitalInOut.value"
    assert seen == [(name, False, 0), (name, True, 1)]


@on(*MICROPYTHON)
def test_machine_pin(bench):
    from machine import Pin, Signal

    line = Pin(18, Pin.OUT)
    changes = record(bench, 18)
    line.on(), line.off(), line.toggle(), line(0), Signal(line, invert=True).off()
    assert signals(changes) == [1, 0, 1, 0, 1]
    assert Pin(18) is line and line() == 1
    line.init(Pin.OPEN_DRAIN, value=1)
    assert bench.pin(18).signal is None
    line.init(Pin.IN, Pin.PULL_UP)
    assert (line.value(), bench.pin(18).driven) == (1, False)
    with pytest.raises(ValueError, match="invalid pin"):
        Pin(40)


@on("pico")
def test_the_picos_pins_have_names(bench):
    from machine import Pin

    assert Pin("LED") is Pin(25) is Pin("GP25")
    with pytest.raises(ValueError, match="unknown named pin"):
        Pin("D4")


@on("esp32", "esp32-circuitpython")
@pytest.mark.parametrize("gpio", [34, 39])
def test_the_esp32s_top_pins_are_inputs(bench, gpio):
    with pytest.raises(ValueError, match="input"):
        output(bench, gpio, True)


@on(*ALL)
def test_what_a_reset_leaves_on_a_pin(bench):
    output(bench, 18, False)
    bench.soft_reset()
    left = {"pico-circuitpython": (None, False), "esp32-circuitpython": (1, False)}
    net = bench.pin(18)
    assert (net.signal, net.driven) == left.get(bench.board.platform, (0, True))


@on(*CIRCUITPYTHON)
def test_circuitpython_gives_a_pin_to_one_object(bench):
    from digitalio import DigitalInOut
    from pwmio import PWMOut

    with DigitalInOut(pin(bench, 18)) as line:
        with pytest.raises(AttributeError, match="direction is input"):
            line.value = True
        with pytest.raises(ValueError, match="18 in use"):
            PWMOut(pin(bench, 18))
    with pytest.raises(ValueError, match="deinitialized"):
        line.switch_to_output()
    with pytest.raises(TypeError, match="must be of type Pin"):
        DigitalInOut(18)
    PWMOut(pin(bench, 18), duty_cycle=0)
    assert bench.pin(18).signal == 0


@on(PI)
def test_blinka_leaves_a_released_pin_driven(bench):
    from digitalio import DigitalInOut

    with DigitalInOut(pin(bench, 18)) as line:
        line.switch_to_output(True)
    assert bench.pin(18).signal == 1


@on(*CIRCUITPYTHON, PI, **BUTTON)
def test_a_button_with_a_pull_up(bench):
    from digitalio import DigitalInOut, Pull

    key = DigitalInOut(pin(bench, 14))
    key.pull = Pull.UP
    assert key.value is True
    bench.press("key")
    assert key.value is False


def test_the_timeline_says_when_circuitpython_lets_go(tmp_path):
    with Bench.build("pico-circuitpython", NCP5008) as bench:
        source = "import board, digitalio\ndigitalio.DigitalInOut(board.GP19).switch_to_output(1)"
        assert run(bench, tmp_path, source, 0.01) is None
    told = [entry.text for entry in bench.timeline]
    assert "clock (GPIO19) went from high to floating as the program ended" in told


@on(*MICROPYTHON, *CIRCUITPYTHON, inputs={"lux": {"kind": "analog", "pin": 26}})
@pytest.mark.parametrize(("volts", "reading"), [(0, 0), (1.1, 21845), (3.3, 65535)])
def test_adc(bench, volts, reading):
    bench.set_analog("lux", volts)
    if bench.board.platform in MICROPYTHON:
        from machine import ADC

        assert ADC(pin(bench, 26)).read_u16() == reading
        with pytest.raises(ValueError):
            ADC(pin(bench, 18))
    else:
        from analogio import AnalogIn

        assert AnalogIn(pin(bench, 26)).value == reading


@on("esp32", inputs={"lux": {"kind": "analog", "pin": 34, "volts": 2.0}})
def test_the_esp32s_adc_saturates_by_attenuation(bench):
    from machine import ADC, Pin

    assert ADC(Pin(34), atten=ADC.ATTN_11DB).read_uv() == 2_000_000
    assert ADC(Pin(34), atten=ADC.ATTN_0DB).read() == 4095


@on("esp32", "esp32-circuitpython")
def test_a_dac_starts_at_zero_and_has_eight_bits(bench):
    changes = record(bench, 25)
    if bench.board.platform == "esp32":
        from machine import DAC

        DAC(pin(bench, 25)).write(51)
    else:
        from analogio import AnalogOut

        AnalogOut(pin(bench, 25)).value = 51 * 256 + 255
    assert signals(changes) == [Analog(0), Analog(pytest.approx(0.66))]


@on("pico", "pico-circuitpython", PI)
def test_the_others_have_no_dac(bench):
    if bench.board.platform == "pico":
        with pytest.raises(ImportError):
            from machine import DAC  # noqa: F401
    else:
        with pytest.raises(NotImplementedError):
            from analogio import AnalogOut

            AnalogOut(pin(bench, 26))
