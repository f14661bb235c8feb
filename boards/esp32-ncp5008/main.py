"""Fade an NCP5008 in from a timer, which leaves the main program free."""

import time

from machine import Pin, Timer

from ledboost.effects import Animator
from ledboost.ncp5008 import NCP5008

with NCP5008(cs=Pin(18), clock=Pin(19)) as panel:
    fx = Animator(panel)
    fx.fade_to(1.0, 0.6)
    Timer(0).init(period=10, callback=lambda timer: fx.update())
    while True:
        print("brightness %.2f, level %d" % (panel.brightness, panel.level))
        time.sleep(0.7)
