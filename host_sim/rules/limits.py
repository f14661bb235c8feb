"""The rules that only `check` and `design` apply, since they need no run."""

from .rule import violation, warning

# The wiring
ADC_PIN = violation("adc-pin", "The pin has no ADC")
DAC_PIN = violation("dac-pin", "The pin has no DAC")
I2C_PINS = violation("i2c-pins", "No free I2C controller reaches the pins")
INPUT_ONLY_PIN = violation("input-only-pin", "A pin that must drive can only read")
PIN_USED_TWICE = violation("pin-used-twice", "Two things use one GPIO")
PWM_SLICE = violation("pwm-slice", "Two dimming pins share a slice of a Pico's PWM")
RESERVED_PIN = violation(
    "reserved-pin", "The pin belongs to the flash, or the board uses it for something else"
)
STANDBY = violation("standby", "An NCS29001's STBY is tied low")
STRAPPING_PIN = warning("strapping-pin", "The pin decides how an ESP32 boots")

# Operating limits
AMBIENT = violation("ambient", "The air's temperature is outside the chip's range")
BOOST_RATIO = violation("boost-ratio", "The output is more than five times the supply")
DISSIPATION = violation("dissipation", "The chip loses more power than its package can shed")
FREQUENCY = violation("frequency", "RT, or the switching frequency that it sets, is out of range")
INDUCTOR_RESISTANCE = violation(
    "inductor-resistance", "The inductor's winding has too much resistance for the load"
)
OUTPUT_CAPACITOR = violation("output-capacitor", "The output capacitor is too small")
PHOTO_CURRENT = violation("photo-current", "The current into an NCP5009's PHOTO pin is too high")
REFERENCE_CURRENT = violation(
    "reference-current", "The reference current is outside the chip's range"
)
REGULATION = violation("regulation", "The converter cannot reach the current that is set")
STRING_VOLTAGE = violation("string-voltage", "The supply alone lights the string")
SWITCHING_DUTY = violation(
    "switching-duty", "The switch would have to stay closed for too much of a cycle"
)
VIN = violation("vin", "An NCS29001's VIN is outside its range")

# Good practice
AUDIBLE_SWITCHING = warning(
    "audible-switching", "The converter switches at a frequency that can be heard"
)
CLAMP_VOLTAGE = warning("clamp-voltage", "The clamp takes current from the LEDs")
CONDUCTION = warning("conduction", "The inductor's current does not fall to zero in each cycle")
CROSSOVER = warning("crossover", "The loop crosses over above a tenth of the switching frequency")
DIM_LEVEL = warning("dim-level", "The dimmest level gives almost no current")
DISCHARGE = warning(
    "discharge", "The output stays at a dangerous voltage after the supply has gone"
)
DROPOUT = warning(
    "dropout", "The charge pump cannot reach the LEDs' voltage from the lowest battery"
)
FLASH_SCALE = warning(
    "flash-scale", "The flash passes 100 mA if the electrical table's scale is the right one"
)
GATE_DRIVE = warning("gate-drive", "The gate voltage is too low for the peak current")
INRUSH = warning("inrush", "Plugging the supply in rings the output past the over-voltage trip")
LED_REVERSE_VOLTAGE = warning(
    "led-reverse-voltage", "In semi-pulsed mode, the first LED blocks too much"
)
LOST_FEEDBACK = warning(
    "lost-feedback", "The output does not reach the trip when the feedback is lost"
)
ON_TIME = warning("on-time", "The on-time is so short that cycles are skipped")
OUTPUT_BAND = warning(
    "output-band", "The supply and the output are not one of the datasheet's pairs"
)
OUTPUT_RIPPLE = warning("output-ripple", "The output's ripple is too large")
PHASE_MARGIN = warning("phase-margin", "The loop has less than 45 degrees of phase margin")
RESISTOR_TOLERANCE = warning(
    "resistor-tolerance", "A resistor that sets the current is not a 1 % part"
)
SLOPE_COMPENSATION = warning(
    "slope-compensation", "The ramp is too small to keep the current loop stable"
)
SOFT_START = warning("soft-start", "Soft start takes more than 30 ms of on-time")
STRING_BALANCE = warning("string-balance", "Parallel strings share the current unevenly")
