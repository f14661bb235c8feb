"""Light an NCP5608's backlight and fire its flash once. For a Pico or an ESP32."""

import sys
import time

from machine import I2C, Pin

from ledboost.ncp5608 import NCP5608

sda, scl = (21, 22) if sys.platform == "esp32" else (4, 5)

with NCP5608(I2C(0, sda=Pin(sda), scl=Pin(scl), freq=100_000)) as chip:
    chip.backlight.current_ma = 20  # at 30 mA, a full flash would pass the chip's 500 mA
    print("backlight: %d x %.1f mA" % (chip.leds, chip.backlight.current_ma))
    time.sleep(0.3)
    chip.flash.fire(0.1)
    print("flash fired")
    while True:
        time.sleep(1)
