"""A handheld: automatic brightness, an idle timeout and a camera flash, under asyncio."""

import asyncio

from machine import ADC, I2C, Pin

from ledboost.ambient import AutoBrightness
from ledboost.idle import IdleDimmer
from ledboost.limits import set_limits
from ledboost.ncp5608 import NCP5608
from ledboost.pulse import FlashPulse

LUX_AT_FULL_SCALE = 3300


async def announce(idle: IdleDimmer) -> None:
    state = None
    while True:
        if idle.state != state:
            state = idle.state
            print("backlight:", state)
        await asyncio.sleep(0.1)


async def camera(flash: FlashPulse, idle: IdleDimmer) -> None:
    pressed = asyncio.ThreadSafeFlag()
    Pin(15, Pin.IN, Pin.PULL_UP).irq(lambda pin: pressed.set(), Pin.IRQ_FALLING)
    while True:
        await pressed.wait()
        idle.activity()
        if flash.trigger(0.15):
            print("flash: fired")
            await flash.run()
        else:
            print("flash: cooling for %.1f s more" % flash.cooling)


async def main(chip: NCP5608) -> None:
    # Above 0.92, a full flash as well would pass the chip's 500 mA.
    set_limits(chip.backlight, lowest=0.1, highest=0.9)
    chip.backlight.brightness = 0.3

    idle = IdleDimmer(chip.backlight, dim_after=8, off_after=12)
    Pin(14, Pin.IN, Pin.PULL_UP).irq(lambda pin: idle.activity(), Pin.IRQ_FALLING)

    sensor = ADC(Pin(26))
    auto = AutoBrightness(idle, lambda: sensor.read_u16() * LUX_AT_FULL_SCALE / 65535, smoothing=1)

    await asyncio.gather(auto.run(), announce(idle), camera(FlashPulse(chip.flash), idle))


with NCP5608(I2C(0, sda=Pin(4), scl=Pin(5), freq=100_000)) as chip:
    asyncio.run(main(chip))
