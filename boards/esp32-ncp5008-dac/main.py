"""Dim an NCP5008 with the ESP32's DAC."""

import time

from machine import Pin

from ledboost.ncp5008_dac import NCP5008DAC

with NCP5008DAC(cs=Pin(18), dac=Pin(25), r_ref=20_000) as panel:
    for brightness in (0.3, 0.65, 1.0):
        panel.brightness = brightness
        print("level %d: inductor peak %.1f mA" % (panel.level, panel.peak_current_ma))
        time.sleep(0.25)
    while True:
        time.sleep(1)
