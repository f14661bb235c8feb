"""The warnings about what a program does with its microcontroller."""

from .rule import warning

BOOT_LOOP = warning("boot-loop", "The board resets itself again and again")
BUS_STUCK = warning("bus-stuck", "A part holds SDA low, because a transfer was cut short")
ENDLESS_SLEEP = warning(
    "endless-sleep", "A Pico sleeps with no time limit while a timer or an interrupt is waiting"
)
FIRMWARE_WARNING = warning("firmware-warning", "The program called `warnings.warn`")
NO_DEVICE = warning("no-device", "Nothing answered at an I2C address, or a whole bus is empty")
NO_NETWORK = warning("no-network", "The program waits for a Wi-Fi network, and there is none")
NOT_SIMULATED = warning(
    "not-simulated", "The program hid an error about something that is not simulated"
)
NOT_STARTED = warning(
    "not-started", "The run ended before the firmware image had started the program"
)
PIN_TAKEN = warning("pin-taken", "A peripheral took a pin that the board file gives to a light")
PWM_ALIAS = warning("pwm-alias", "A PWM on the pin 16 away changed a light's duty")
PWM_FREQUENCY = warning(
    "pwm-frequency", "Another pin or the CPU's clock moved a light's PWM frequency"
)
PWM_NO_FREQUENCY = warning(
    "pwm-no-frequency", "A Pico's PWM has a duty and no frequency, so it never starts"
)
PWM_SLEEP = warning("pwm-sleep", "A sleep froze a dimmed light")
PWM_STOPPED = warning("pwm-stopped", "Stopping a PWM left a light brighter, or might have")
RESET_LEVEL = warning(
    "reset-level", "A reset, a sleep or the program's end leaves a light brighter, or might"
)
TOO_LARGE = warning("too-large", "The board would run out of memory while compiling a file")
UNUSED_SETTING = warning("unused-setting", "The program set a name that no driver has")
WATCHDOG = warning("watchdog", "The watchdog reset the board")
