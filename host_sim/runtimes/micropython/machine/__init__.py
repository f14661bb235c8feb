"""`machine`, with a file for each of its classes."""

from ...runtime import Members, Runtime
from ...unsimulated import unsimulated
from . import (
    adc,
    dac,
    i2c,
    pin,
    power_esp32,
    power_rp2,
    pulses,
    pwm_esp32,
    pwm_rp2,
    rtc,
    spi,
    timer,
    touch_pad,
    uart,
    wdt,
)

_UNSIMULATED = "I2CTarget I2S bootloader mem8 mem16 mem32 mem_backup"
_PARTS = (pin, adc, dac, i2c, spi, uart, rtc, timer, wdt, pulses, touch_pad)


def members(runtime: Runtime) -> Members:
    if runtime.mcu.port == "rp2":
        port, lacking = (power_rp2, pwm_rp2), "USBDevice"
    else:
        port = (power_esp32, pwm_esp32)
        lacking = "ADCBlock SDCard wake_pins" + " Counter Encoder" * runtime.mcu.pulse_counter
    found: dict[str, object] = {**unsimulated("machine", f"{_UNSIMULATED} {lacking}")}
    for part in (*_PARTS, *port):
        found |= part.members(runtime)
    return found
