"""Switch an NCP5009 on. From there its PHOTO input does the dimming."""

import time

from machine import Pin

from ledboost.ncp5008 import NCP5009

with NCP5009(cs=Pin(2), clock=Pin(3)) as panel:
    panel.on()
    print("in the dark the inductor peaks at %.0f mA; daylight lowers it" % panel.peak_current_ma)
    while True:
        time.sleep(1)
