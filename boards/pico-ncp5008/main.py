"""Step an NCP5008 through its seven levels, and stay at the top."""

import time

from machine import Pin

from ledboost.ncp5008 import NCP5008

with NCP5008(cs=Pin(2), clock=Pin(3)) as panel:
    for level in range(1, panel.max_level + 1):
        panel.level = level
        print("level %d: inductor peak %.0f mA" % (level, panel.peak_current_ma))
        time.sleep(0.1)
    while True:  # leaving the block, as Ctrl-C does, switches the LEDs off
        time.sleep(1)
