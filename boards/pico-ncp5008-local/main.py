"""Dim an NCP5008 in LOCAL mode by PWM on CS."""

import time

from machine import Pin

from ledboost.ncp5008_local import NCP5008Local

with NCP5008Local(Pin(2), frequency=200, r_ref=20_000) as panel:
    for brightness in (1.0, 0.25, 0.75):
        panel.brightness = brightness
        print("brightness %.2f is level %d of %d" % (brightness, panel.level, panel.max_level))
        time.sleep(0.25)
    while True:
        time.sleep(1)
