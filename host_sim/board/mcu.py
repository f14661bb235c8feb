"""Every fact about each MCU, and the platforms that a board file can name."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..wires.signals import LOGIC_VOLTS
from .errno import LINUX, NEWLIB

_KB = 1024


@dataclass(frozen=True)
class Ledc:
    """An ESP32's PWM peripheral."""

    channels: int
    timers: int
    most_bits: int
    oscillator_hz: int  # the clock of a PWM that runs in light sleep
    one_clock: bool  # every timer has the clock that the first one chose


@dataclass(frozen=True, kw_only=True)
class Mcu:
    name: str
    port: str  # the family, by MicroPython's name for it: "rp2", "esp32" or "linux"
    product: str = ""  # the usual board, as `os.uname()` names it
    unique_id: bytes = b""  # made up, and of the real one's length
    cpu_hz: int  # as MicroPython starts it
    cpu_speeds_mhz: tuple[int, ...] = ()  # empty: whatever the PLL can make
    heap_bytes: int = 200_000  # assumed, and on the generous side
    flash_bytes: Mapping[str, int] = field(default_factory=dict)  # of each runtime's file system
    nvm_bytes: int = 0  # of CircuitPython's `microcontroller.nvm`
    nvm_blank: int = 0
    sleep_memory_bytes: int = 0  # 0: CircuitPython is built without `alarm`
    longest_watchdog_ms: int | None = None
    native_usb: bool = False
    calibrated_thermometer: bool = True

    gpios: frozenset[int]
    adc: frozenset[int] = frozenset()
    adc_bits: range = range(12, 13)
    dac: frozenset[int] = frozenset()
    touch: frozenset[int] = frozenset()
    touch_falls: bool = False  # a finger lowers the reading
    input_only: frozenset[int] = frozenset()
    strapping: frozenset[int] = frozenset()
    # Pins that exist and are taken on the usual boards, with what takes them.
    reserved: Mapping[int, str] = field(default_factory=dict)
    # Bus number -> (SDA pins, SCL pins). Empty: any pin can be routed to the controller.
    i2c: Mapping[int, tuple[frozenset[int], frozenset[int]]] = field(default_factory=dict)
    i2c_controllers: int = 2
    # The pins that MicroPython takes for each controller when the program names none.
    i2c_pins: Mapping[int, tuple[int, int]] = field(default_factory=dict)  # SCL, SDA
    spi_pins: Mapping[int, tuple[int, int, int]] = field(default_factory=dict)  # SCK, MOSI, MISO
    uart_pins: Mapping[int, tuple[int, int]] = field(default_factory=dict)  # TX, RX
    uart_on_flow_pins: bool = False  # the pins of CTS and RTS can be TX and RX too
    pwm_slices: int = 0  # 0: PWM outputs are not tied to pin numbers
    # MicroPython walks its table of channels as if it were one of slices, so stops only these.
    slices_stopped_by_soft_reset: int = 0
    ledc: Ledc | None = None
    pulse_counter: bool = False
    timers: int = 0  # that `machine.Timer` can name by number
    wireless: bool = False
    # In reset, and until firmware sets them up, the other pins float.
    pulled_up: frozenset[int] = frozenset()
    pulled_down: frozenset[int] = frozenset()
    pull_ohms: tuple[float, float, float]  # least, typical and most
    fitted_pull_ups: Mapping[int, float] = field(default_factory=dict)  # GPIO -> ohms, for good
    always_on: frozenset[int] = frozenset()  # pads that keep their power in an ESP32's deep sleep
    isolates_pads_in_light_sleep: bool = False  # as ESP-IDF does, against static discharge
    ext_wake: bool = False  # ext0, ext1, touch and the ULP can end a sleep; without it, GPIOs do
    ext1_needs_all_low: bool = False  # it became "any low" on the later chips

    def pwm_slice(self, gpio: int) -> tuple[int, int] | None:
        """The slice and channel behind a pin. Both channels of a slice share one frequency."""
        return (gpio // 2 % self.pwm_slices, gpio % 2) if self.pwm_slices else None

    def i2c_bus(self, sda: int, scl: int) -> int | None:
        """The hardware bus that reaches these pins, if one does."""
        if not self.i2c:
            return 0
        return next((n for n, pins in self.i2c.items() if sda in pins[0] and scl in pins[1]), None)

    def spi_bus(self, gpio: int, role: str) -> int | None:
        """The controller of an RP2040 or RP2350 whose SCK, MOSI or MISO a pin can be."""
        return gpio // 8 % 2 if ("MISO", "CS", "SCK", "MOSI")[gpio % 4] == role else None

    def uart_bus(self, gpio: int, role: str) -> int | None:
        """The controller of an RP2040 or RP2350 whose TX, RX, CTS or RTS a pin can be."""
        roles = ("TX", "RX", "CTS", "RTS")
        fits = roles[gpio % 4] == role or (self.uart_on_flow_pins and roles[gpio % 2] == role)
        return (gpio + 4) // 8 % 2 if fits else None

    def reset_pull(self, gpio: int) -> float | None:
        """The voltage to which a pin is pulled in reset; None if it floats."""
        if gpio in self.pulled_up:
            return LOGIC_VOLTS
        return 0.0 if gpio in self.pulled_down else None


RP2040 = Mcu(
    name="RP2040",
    port="rp2",
    product="Raspberry Pi Pico",
    unique_id=b"ledboost",
    cpu_hz=125_000_000,
    heap_bytes=245_000,
    flash_bytes={"micropython": 1408 * _KB, "circuitpython": 1024 * _KB},
    nvm_bytes=4 * _KB,
    nvm_blank=0xFF,
    sleep_memory_bytes=256,
    longest_watchdog_ms=8388,
    native_usb=True,
    gpios=frozenset(range(30)),
    adc=frozenset(range(26, 30)),
    reserved={23: "the regulator's mode", 24: "VBUS sensing", 25: "the LED", 29: "VSYS sensing"},
    i2c={
        0: (frozenset(range(0, 30, 4)), frozenset(range(1, 30, 4))),
        1: (frozenset(range(2, 30, 4)), frozenset(range(3, 30, 4))),
    },
    i2c_pins={0: (5, 4), 1: (7, 6)},
    spi_pins={0: (18, 19, 16), 1: (10, 11, 8)},
    uart_pins={0: (0, 1), 1: (4, 5)},
    pwm_slices=8,
    slices_stopped_by_soft_reset=4,
    pulled_down=frozenset(range(30)),
    pull_ohms=(50e3, 65e3, 80e3),
)
RP2040_W = replace(
    RP2040,
    product="Raspberry Pi Pico W",
    heap_bytes=200_000,
    flash_bytes={**RP2040.flash_bytes, "micropython": 848 * _KB},
    reserved=dict.fromkeys((23, 24, 25, 29), "the radio"),
    wireless=True,
)
# Its four further slices reach only the pins of the larger package.
RP2350 = replace(
    RP2040,
    name="RP2350",
    product="Raspberry Pi Pico2",
    cpu_hz=150_000_000,
    heap_bytes=490_000,
    flash_bytes=dict.fromkeys(RP2040.flash_bytes, 3072 * _KB),
    sleep_memory_bytes=0,
    uart_on_flow_pins=True,
    slices_stopped_by_soft_reset=6,
    pull_ohms=(36e3, 65e3, 113e3),
)
_ESPRESSIF = Mcu(
    name="",
    port="esp32",
    unique_id=b"ledbst",
    cpu_hz=160_000_000,
    cpu_speeds_mhz=(20, 40, 80, 160, 240),
    flash_bytes=dict.fromkeys(("micropython", "circuitpython"), 2048 * _KB),  # assumed
    nvm_bytes=8 * _KB,
    sleep_memory_bytes=4 * _KB,
    gpios=frozenset(),
    i2c_pins={0: (9, 8), 1: (9, 8)},
    pulse_counter=True,
    timers=4,
    wireless=True,
    pull_ohms=(30e3, 45e3, 80e3),  # only the typical value is published: the rest is assumed
    isolates_pads_in_light_sleep=True,
    ext_wake=True,
)
_ESP32_ANALOGUE = frozenset({0, 2, 4, 12, 13, 14, 15, 25, 26, 27, *range(32, 40)})
ESP32 = replace(
    _ESPRESSIF,
    name="ESP32",
    product="Generic ESP32 module",
    calibrated_thermometer=False,
    gpios=frozenset(range(40)) - {24, 28, 29, 30, 31},
    adc=_ESP32_ANALOGUE,
    adc_bits=range(9, 13),
    dac=frozenset({25, 26}),
    touch=frozenset({0, 2, 4, 12, 13, 14, 15, 27, 32, 33}),
    touch_falls=True,
    input_only=frozenset(range(34, 40)),
    strapping=frozenset({0, 2, 5, 12, 15}),
    reserved={1: "the console", 3: "the console", **dict.fromkeys(range(6, 12), "the flash")},
    i2c_pins={0: (18, 19), 1: (25, 26)},
    spi_pins={1: (14, 13, 12), 2: (18, 23, 19)},
    uart_pins={0: (1, 3), 1: (10, 9), 2: (17, 16)},
    ledc=Ledc(channels=16, timers=8, most_bits=16, oscillator_hz=8_500_000, one_clock=False),
    pulled_up=frozenset({0, 1, 3, *range(5, 12), 14, 15}),
    pulled_down=frozenset({2, 4, 12, 13}),
    always_on=_ESP32_ANALOGUE,
    isolates_pads_in_light_sleep=False,
    ext1_needs_all_low=True,
)
ESP32_S3 = replace(
    _ESPRESSIF,
    name="ESP32-S3",
    product="Generic ESP32S3 module",
    heap_bytes=8_300_000,  # it is taken to have 8 MB of PSRAM, and the others none
    native_usb=True,
    gpios=frozenset({*range(22), *range(33, 49)}),
    adc=frozenset(range(1, 21)),
    touch=frozenset(range(1, 15)),
    strapping=frozenset({0, 3, 45, 46}),
    reserved={
        **dict.fromkeys((19, 20), "USB"),
        **dict.fromkeys(range(33, 38), "octal PSRAM"),
        **dict.fromkeys((43, 44), "the console"),
    },
    spi_pins={1: (12, 11, 13), 2: (36, 35, 37)},
    uart_pins={0: (43, 44), 1: (10, 9), 2: (17, 16)},
    ledc=Ledc(channels=8, timers=4, most_bits=13, oscillator_hz=17_500_000, one_clock=True),
    pulled_up=frozenset({0, 20, 39, 43, 44}),
    pulled_down=frozenset({45, 46}),
    always_on=frozenset(range(22)),
)
ESP32_C3 = replace(
    _ESPRESSIF,
    name="ESP32-C3",
    product="Generic ESP32C3 module",
    cpu_speeds_mhz=(20, 40, 80, 160),
    gpios=frozenset({*range(14), 20, 21}),  # MicroPython keeps 18 and 19 for USB
    adc=frozenset(range(6)),
    strapping=frozenset({2, 8, 9}),
    reserved={**dict.fromkeys((11, 12, 13), "the flash"), **dict.fromkeys((20, 21), "the console")},
    i2c_controllers=1,
    spi_pins={1: (6, 7, 2)},
    uart_pins={0: (21, 20), 1: (10, 9)},
    ledc=Ledc(channels=6, timers=4, most_bits=13, oscillator_hz=17_500_000, one_clock=True),
    pulse_counter=False,
    timers=2,
    pulled_up=frozenset({6, 9, 12, 13, 20, 21}),
    always_on=frozenset(range(6)),
    ext_wake=False,
)
RASPBERRY_PI = Mcu(
    name="Raspberry Pi",
    port="linux",
    cpu_hz=2_400_000_000,
    gpios=frozenset(range(28)),
    reserved=dict.fromkeys((0, 1), "the HAT EEPROM"),
    i2c={1: (frozenset({2}), frozenset({3})), 0: (frozenset({0}), frozenset({1}))},
    pulled_up=frozenset(range(9)),
    pulled_down=frozenset(range(9, 28)),
    pull_ohms=(33e3, 50e3, 86e3),  # assumed, to span the Pi's several processors
    fitted_pull_ups={2: 1.8e3, 3: 1.8e3},
)

# From a soft reset to the program's first line, in seconds; all assumed.
_RELOAD_SECONDS = {"micropython": 0.02, "circuitpython": 0.05, "blinka": 0.5}


@dataclass(frozen=True)
class Target:
    """A runtime on a processor."""

    runtime: str  # "micropython", "circuitpython" or "blinka"
    mcu: Mcu
    boot_seconds: float  # from a reset to the program's first line

    @property
    def entry_point(self) -> str:
        """The firmware's usual file name."""
        return "code.py" if self.runtime == "circuitpython" else "main.py"

    @property
    def errno(self) -> Mapping[str, int]:
        """The number of each error on this board, by its name."""
        return NEWLIB if self.runtime == "circuitpython" or self.mcu.port == "esp32" else LINUX

    @property
    def reload_seconds(self) -> float:
        return _RELOAD_SECONDS[self.runtime]

    @property
    def safe_mode_seconds(self) -> float:
        """The end of the boot, in which CircuitPython has let the pins go and awaits a button."""
        return 1.0 if self.runtime == "circuitpython" else 0.0

    @property
    def events(self) -> tuple[str, ...]:
        """What a board file's events can do to the MCU."""
        signals = ("SIGTERM", "SIGHUP", "SIGKILL") if self.runtime == "blinka" else ()
        return ("reset", "soft-reset", "SIGINT", *signals)

    def idle_pull(self, gpio: int) -> float | None:
        """Like `Mcu.reset_pull`, for a pin that the runtime has up and the program does not use."""
        if self.runtime != "circuitpython":
            return self.mcu.reset_pull(gpio)
        pulls_up = self.mcu.port == "esp32" and gpio not in self.mcu.input_only
        return LOGIC_VOLTS if pulls_up else None


# The RP2040's boot times are those of an emulated Pico. The others are assumed.
PLATFORMS = {
    "pico": Target("micropython", RP2040, 0.165),
    "pico-w": Target("micropython", RP2040_W, 0.165),
    "pico2": Target("micropython", RP2350, 0.165),
    "esp32": Target("micropython", ESP32, 0.5),
    "esp32-s3": Target("micropython", ESP32_S3, 0.5),
    "esp32-c3": Target("micropython", ESP32_C3, 0.5),
    "pico-circuitpython": Target("circuitpython", RP2040, 1.2),
    "pico2-circuitpython": Target("circuitpython", RP2350, 1.2),
    "esp32-circuitpython": Target("circuitpython", ESP32, 1.5),
    "esp32-s3-circuitpython": Target("circuitpython", ESP32_S3, 1.5),
    "raspberry-pi": Target("blinka", RASPBERRY_PI, 20.0),
}
