"""The rules of the chips' datasheets and of the parts' ratings, which a run can break."""

from .rule import violation, warning

# What firmware sends
FLOATING_INPUT = violation("floating-input", "Nothing drives an input that the chip is reading")
LOGIC_LEVEL = violation(
    "logic-level", "The MCU's high is too low for the chip, or too high for its pin"
)
MODE = violation(
    "mode", "An NCP5008 is driven or wired for another mode than the one that it is in"
)
POWER_ON_RESET = violation(
    "power-on-reset", "A frame begins before the NCP5008 has left its power-on reset"
)
PULSE_TIMING = violation("pulse-timing", "A pulse on CS or CLOCK is shorter than the NCP5008 needs")
EXTRA_BYTES = violation("extra-bytes", "An NCP5608 is sent more than a register and a value")
I2C_ADDRESS = violation(
    "i2c-address", "A write goes to the wrong address, or two parts on a bus share one"
)
I2C_SPEED = violation("i2c-speed", "SCL is above 400 kHz")
INCOMPLETE_TRANSFER = violation(
    "incomplete-transfer", "A transfer to an NCP5608 ends before its value"
)
NO_ACKNOWLEDGE = violation(
    "no-acknowledge", "In a capture, the NCP5608 does not answer its address"
)
RESERVED_BITS = violation("reserved-bits", "A reserved bit of an NCP5608's register is set")
TOTAL_CURRENT = violation(
    "total-current", "An NCP5608's two banks together are asked for more than 500 mA"
)
UNKNOWN_REGISTER = violation("unknown-register", "A write names a register that the NCP5608 lacks")
DIMMING_DUTY = violation("dimming-duty", "An NCS29001's PWMin has a duty outside 3 to 95 %")
DIMMING_FREQUENCY = violation(
    "dimming-frequency", "An NCS29001's PWMin has a frequency outside its range"
)
STANDBY_HOLD = violation("standby-hold", "An NCS29001's STBY is high for less than 50 ms")
FLASH_LEFT_ON = warning("flash-left-on", "A flash stays on for too long")

# The supply
BATTERY_EMPTY = warning("battery-empty", "The run takes more charge than the battery holds")
BATTERY_SAG = warning("battery-sag", "The LEDs' current pulls the battery below the chip's range")
LEVEL_LOST = warning(
    "level-lost", "A brown-out cleared the chip's level, and it was not sent again"
)

# The power stage
CURRENT_LIMIT = violation(
    "current-limit", "The switch's peak current reaches the NCS29001's limit, or CS its maximum"
)
FEEDBACK_VOLTAGE = violation("feedback-voltage", "FBP or FBN is outside its range")
FUSE = violation("fuse", "The fuse is missing, does not carry the running current, or blows")
JUNCTION_TEMPERATURE = violation("junction-temperature", "The die is hotter than its rating")
LOAD_CURRENT = violation("load-current", "An NCP5008's mean LED current passes 75 mA")
OUTPUT_VOLTAGE = violation("output-voltage", "The output is outside the chip's range")
OVER_TEMPERATURE = violation("over-temperature", "The die reaches its thermal shutdown")
OVER_VOLTAGE = violation("over-voltage", "An NCS29001's over-voltage protection trips")
OVP_PIN = violation("ovp-pin", "An NCS29001's OVP pin passes its maximum")
PEAK_CURRENT = violation("peak-current", "An NCP5008's inductor current passes 400 mA")
SHORT_CIRCUIT = violation("short-circuit", "The output is shorted, or seems so to the chip")
SUPPLY = violation("supply", "A supply is outside the chip's range")
UNDERVOLTAGE = violation(
    "undervoltage", "An NCS29001 is told to run while VIN is below its lockout"
)

# The parts' ratings
BALLAST_POWER = violation("ballast-power", "A string's resistor takes more than its rated power")
CAPACITOR_VOLTAGE = violation(
    "capacitor-voltage", "The output capacitor sees more than its rated voltage"
)
CLAMP_POWER = violation("clamp-power", "The clamp takes more than its rated power")
DIMMING_MOSFET_CURRENT = violation(
    "dimming-mosfet-current", "The dimming MOSFET carries more than its rated current"
)
DIMMING_MOSFET_VOLTAGE = violation(
    "dimming-mosfet-voltage", "The dimming MOSFET blocks more than its rated voltage"
)
DIODE_CURRENT = violation("diode-current", "The diode carries more than its rated current")
DIODE_VOLTAGE = violation("diode-voltage", "The diode blocks more than its rated voltage")
INDUCTOR_CURRENT = violation("inductor-current", "The inductor carries more than its rated current")
INDUCTOR_SATURATION = violation("inductor-saturation", "The inductor's peak current saturates it")
LED_CURRENT = violation(
    "led-current", "An LED carries more than its rated current, or far more than was set"
)
LED_PULSE_CURRENT = violation(
    "led-pulse-current", "An LED carries more than its rated pulse current"
)
MOSFET_CURRENT = violation(
    "mosfet-current", "The switching MOSFET carries more than its rated current"
)
MOSFET_POWER = violation("mosfet-power", "The switching MOSFET loses more than its rated power")
MOSFET_VOLTAGE = violation(
    "mosfet-voltage", "The switching MOSFET blocks more than its rated voltage"
)
