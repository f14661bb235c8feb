"""A program as firmware and a board. It prints each step's start and end, for `running` to time."""

import textwrap

from tests.portable import rig

from .programs import ON_I2C

# The light starts within 9.3 ms of on-time in this circuit, by `ledboost design`.
_PRECHARGED = {
    "v_inductor": 24, "r_t": "63.4k", "r_cs": 0.18, "r_fbn": 8.0, "v_fbp": 0, "c_out": "4.7 uF",
    "ovp": {"top": "1M", "bottom": "14k3"}, "inductor": {"value": "68 uH", "resistance": 0.15},
    "c_comp": "47 nF", "r_comp": "5.1k", "diode": {"vf": 0.6, "resistance": 0.1},
    "leds": {"series": 24, "vf": 3.2, "at": "100 mA", "resistance": 2},
}  # fmt: skip
# The module, and the call with the board's pins to fill in.
_DRIVERS = {
    "ncp5008": ("ncp5008", "NCP5008({cs}, {clock})"),
    "ncp5009": ("ncp5008", "NCP5009({cs}, {clock}, local={local})"),
    "wide": ("ncp5008_wide", "NCP5008Wide({cs}, {clock}, {local})"),
    "local": ("ncp5008_local", "NCP5008Local({cs})"),
    "switch": ("ncp5008_local", "NCP5008Local({cs}, frequency=0)"),
    "dac": ("ncp5008_dac", "NCP5008DAC({cs}, dac({dac}))"),
    "backlight": ("ncp5608", "NCP5608(i2c)"),
    "flash": ("ncp5608", "NCP5608(i2c)"),
    "ncs29001": ("ncs29001", "NCS29001({stby}, {pwm})"),
    "precharge": ("ncs29001", "NCS29001({stby}, {pwm}, precharge=0.0093)"),
}
ROOM_BRIGHTNESS = 0.15  # where the curve below puts the light at first
_EXTRAS = {
    "end_dark": "from ledboost.signals import end_dark\nend_dark(driver)",
    "saved": "from ledboost.saved import SavedBrightness\n"
    "effects.append(SavedBrightness(light, after=0.05))",
    "idle": "from ledboost.idle import IdleDimmer\n"
    "idle = IdleDimmer(light, dim_after=0.15, off_after=0.4, dimmed=0.1, fade=0.05)\n"
    "effects.append(idle)",
    "auto": "from ledboost.ambient import AutoBrightness\n"
    "effects.append(AutoBrightness({target}, lux, curve=((0, 0.1), (30, 0.15), (300, 0.3)),\n"
    "                              smoothing=0.05, fade=0.05))",
    "ticker": "ticker = timer(2, freq=100, callback=lambda _: fx.update())",
}

_MICROPYTHON = """
import machine, time
from machine import I2C, Pin, Timer
def timer(number, **options):
    made = Timer({timer})
    made.init(**options)
    return made
def dac(pin):
    return machine.DAC(pin)
i2c = I2C(0, sda={sda}, scl={scl}, freq=400_000)
def send_frame(size):
    i2c.writevto(0x3C, (b"@", bytes(size)))
storms = []
def storm(hertz):
    while storms:
        storms.pop().deinit()
    if hertz:
        storms.append(timer(0, freq=hertz, callback=lambda _: None))
def in_handler(action):
    done = []
    keep = timer(1, mode=Timer.ONE_SHOT, period=1, callback=lambda _: catching(action, done))
    time.sleep(0.01)
    if not done:  # the queue was full
        keep.deinit()
        catching(action, done)
    finish(done)
def in_thread(action):
    import _thread
    done = []
    usual = _thread.stack_size(16384)
    _thread.start_new_thread(catching, (action, done))
    _thread.stack_size(usual)
    while not done:
        time.sleep(0.011)
    finish(done)
"""
_CIRCUITPYTHON = """
import board, busio, time
from adafruit_bus_device.i2c_device import I2CDevice
def dac(pin):
    return pin
{clear}
i2c = busio.I2C({scl}, {sda}{speed})
def send_frame(size):
    try:
        with I2CDevice(i2c, 0x3C, probe=False) as display:
            display.write(bytes(size))
    except KeyboardInterrupt:
        {unlock}
        raise
"""
_BLINKA = """
import threading
storms = []
def storm(hertz):
    def redraw(token):
        while token in storms:
            try:
                send_frame(32)
            except OSError:
                pass
            time.sleep(1 / hertz)
    storms[:] = [object()] if hertz else []
    if hertz:
        threading.Thread(target=redraw, args=storms[:], daemon=True).start()
def in_thread(action):
    done = []
    thread = threading.Thread(target=catching, args=(action, done), daemon=True)
    thread.start()
    thread.join()
    finish(done)
"""
_HELPERS = """
from ledboost.effects import Animator
from ledboost.pulse import FlashPulse
class Oops(Exception):
    pass
class step:
    def __init__(self, number):
        self.number = number
    def __enter__(self):
        print("step", self.number)
    def __exit__(self, kind, error, traceback):
        print("failed" if kind else "done")
        {between_steps}
        return kind is not None and issubclass(kind, (OSError, KeyboardInterrupt, Oops))
def catching(action, done):
    try:
        action()
        done.append(None)
    except Exception as error:
        done.append(error)
def finish(done):
    if done[0]:
        raise done[0]
def look():
    time.sleep(0.012)  # more than a period, so that a PWM has taken what it was given
    print("looking")
    level, is_on, brightness = light.level, light.is_on, light.brightness
    if level == light.level:
        print("says", level, int(is_on), int(brightness > 0))
def flash(seconds, brightness):
    if pulse.trigger(seconds, brightness):
        print("flashing")
def poll(seconds):
    for _ in range(round(seconds / 0.01)):
        for effect in effects:
            effect.update()
        time.sleep(0.01)
def until_lit():
    for _ in range(100):
        pulse.update()
        if not fx.update() or light.is_on:
            break
        time.sleep(0.001)
room = [30]
def lux():
    if len(room) > 1:
        raise room.pop()
    return room[0]
"""
_TASKS = """
def run_as_tasks(seconds):
    import asyncio
    async def keep_going(effect):
        try:
            await effect.run()
        except (OSError, Oops):
            pass
    async def main():
        tasks = [asyncio.create_task(keep_going(effect)) for effect in effects]
        await asyncio.sleep(seconds)
        for task in tasks:
            task.cancel()
        await asyncio.sleep(0)
    asyncio.new_event_loop()
    asyncio.run(main())
"""


def tables(program):
    """The board's chips and devices, with the pull-ups that `check` advises."""
    precharged = program.kind == "precharge"
    chips = rig.chips("ncs29001" if precharged else program.kind, program.platform)
    chip = chips["chip"]
    chip |= _PRECHARGED if precharged else {}
    wired = [pin for pin, where in chip["pins"].items() if where != "gnd"]
    chip["pull_up"] = {pin: "10k" for pin in wired if pin in ("cs", "local", "stby")}
    display = {"kind": "i2c", "address": 0x3C, "pins": rig.i2c_pins(program.platform)}
    return chips, {"display": display}


def source(program):
    return _helpers(program) + listing(program)


def listing(program):
    """The part that differs from one program to the next."""
    module, call = _DRIVERS[program.kind]
    call = call.format(**_named(program, tables(program)[0]["chip"]["pins"]))
    target = "idle" if "idle" in program.extras else "light"
    lines = [
        f"from ledboost.{module} import {call.partition('(')[0]}",
        f"driver = {call}",
        "light = driver" + (f".{program.kind}" if program.kind in ON_I2C else ""),
        "fx, pulse = Animator(light), FlashPulse(light, rest=0.5)",
        "effects = [fx, pulse]",
        *[code.format(target=target) for name, code in _EXTRAS.items() if name in program.extras],
        "print('ready')",
        "look()",
    ]
    for number, step in enumerate(program.steps):
        remark = "  # {} ({})".format(*step.trouble) if step.trouble else ""
        lines += [f"with step({number}):{remark}", textwrap.indent(step.code, "    ")]
    return "\n".join([*lines, "print('end')\n"])


def _helpers(program):
    bus = _named(program, rig.i2c_pins(program.platform))
    if program.runtime == "micropython":
        timer = "number" if program.platform == "esp32" else "-1"
        return (_MICROPYTHON + _HELPERS + _TASKS).format(timer=timer, between_steps="", **bus)
    if program.runtime == "blinka":
        text = _CIRCUITPYTHON + _BLINKA + _HELPERS + _TASKS
        return text.format(
            between_steps="", unlock="i2c._locked = False", speed="", clear="", **bus
        )
    # With no timer, it is the program that has to keep a flash going.
    between = "kind is RuntimeError or pulse.update()"
    bus |= {"unlock": "i2c.unlock()", "speed": ", frequency=400_000"}
    clear = "from ledboost.bus import clear_bus\nclear_bus({scl}, {sda})".format(**bus)
    bus["clear"] = "" if program.released else clear
    return (_CIRCUITPYTHON + _HELPERS).format(between_steps=between, **bus)


def _named(program, pins):
    form = {"pico": "board.GP{}", "esp3": "board.IO{}", "rasp": "board.D{}"}[program.platform[:4]]
    form = "Pin({})" if program.runtime == "micropython" else form
    return {name: form.format(gpio) for name, gpio in pins.items()}
