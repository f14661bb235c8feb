"""The causes that `bringup` can name for a wrong reading."""

from .rule import violation, warning

# The LEDs
CATHODE_SHORT = violation("cathode-short", "The LEDs' cathode is shorted to ground")
EXTRA_LED = violation("extra-led", "The string has more LEDs than the board file says")
ONE_STRING_OPEN = violation("one-string-open", "One of the parallel strings is open")
OPEN_LED = violation("open-led", "An LED is open, reversed or not connected")
OTHER_LEDS = violation("other-leds", "The LEDs have another forward voltage")
SHORT_LED = violation("short-led", "An LED is shorted or bridged")

# The converter's parts
EXTRA_LOSS = violation("extra-loss", "The converter loses more than its parts should")
LOW_CLAMP = violation("low-clamp", "The clamp conducts below the LEDs' voltage")
OPEN_CIRCUIT = violation("open-circuit", "The way from the supply to the output is broken")
OPEN_FEEDBACK = violation("open-feedback", "The feedback pin does not see the LEDs' current")
OTHER_DIODE = violation("other-diode", "The diode has another capacitance or forward voltage")
OUTPUT_SHORT = violation("output-short", "The output is shorted to ground")
REVERSED_DIODE = violation("reversed-diode", "The diode is fitted the wrong way round")
SATURATING_INDUCTOR = violation("saturating-inductor", "The inductor saturates below its peak")
SHORTED_DIODE = violation("shorted-diode", "The diode is shorted or bridged")
SLOW_DIODE = violation("slow-diode", "The diode recovers too slowly for the converter")
WEAK_PUMP = violation("weak-pump", "The charge pump cannot deliver the current")
WRONG_INDUCTOR = violation("wrong-inductor", "The inductor has another value")
WRONG_RESISTOR = violation("wrong-resistor", "A resistor has another value, or is missing")

# The chip, its pins and its supply
AMBIENT_LIGHT = violation("ambient-light", "Light on the phototransistor dims the LEDs")
CURRENT_SCALE = violation("current-scale", "The chip follows another of its datasheet's scales")
EXTRA_LOAD = violation("extra-load", "Something else draws current from the supply")
NOT_RUNNING = violation("not-running", "The chip stays in standby")
STUCK_ON = violation("stuck-on", "The chip runs, whatever level is set")
SUPPLY_SHORT = violation("supply-short", "The supply is shorted to ground")
WRONG_SUPPLY = violation("wrong-supply", "The supply was outside the chip's range")
UNEXPLAINED = violation("unexplained", "No single cause gives all the readings")

FEW_READINGS = warning("few-readings", "The readings leave part of the board unjudged")
