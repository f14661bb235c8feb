"""The pins that a design takes on each platform, and firmware that lights its LEDs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from host_sim.board import Target
from host_sim.chips import ChipSpec

_PICO = {"digital": (2, 3, 6), "pwm": (8,), "sda": (4,), "scl": (5,)}
# By processor and kind of pin: GPIOs with no trouble of their own.
_GPIOS: dict[str, Mapping[str, tuple[int, ...]]] = {
    "RP2040": _PICO,
    "RP2350": _PICO,
    "ESP32": {"digital": (18, 19, 23), "pwm": (27,), "sda": (21,), "scl": (22,), "dac": (25,)},
    "ESP32-S3": {"digital": (4, 5, 6), "pwm": (7,), "sda": (8,), "scl": (9,)},
    "ESP32-C3": {"digital": (3, 4, 7), "pwm": (10,), "sda": (4,), "scl": (5,)},
    "Raspberry Pi": {"digital": (17, 27, 22), "pwm": (18,), "sda": (2,), "scl": (3,)},
}
_PREFIXES = {"rp2": "GP", "esp32": "IO", "linux": "D"}  # of a pin's name in the `board` module


@dataclass(frozen=True)
class Program:
    """How a chip's driver is made, after its pins or bus, and what is then done with `chip`."""

    options: Mapping[str, float]
    statements: Sequence[str]
    seconds: float  # long enough for the LED current to settle
    driver: tuple[str, str] | None = None  # module and class, if not those named as the chip is
    purpose: str = "Lights the LEDs at {current} each, and keeps them lit."


def assign_pins(spec: type[ChipSpec], names: Sequence[str], target: Target) -> dict[str, int]:
    free = {kind: iter(gpios) for kind, gpios in _GPIOS[target.mcu.name].items()}
    return {name: next(free[spec.PINS[name].kind]) for name in names}


def source(spec: ChipSpec, target: Target, program: Program, current: str) -> str:
    gpios = {name: gpio for name, gpio in spec.pins.items() if isinstance(gpio, int)}
    imports, arguments = wiring(gpios, target)
    options = (f"{name}={_literal(value)}" for name, value in program.options.items())
    module, driver = program.driver or (spec.FAMILY, spec.part)
    on_a_pi = target.runtime == "blinka"
    lines = [
        f'"""{program.purpose.format(current=current)}"""',
        "",
        "import time",
        "",
        *imports,
        "",
        f"from ledboost.{module} import {driver}",
        *["from ledboost.signals import end_dark"] * on_a_pi,
        "",
        *(f"{name} = {value}" for name, value in arguments.items()),
        "",
        f"with {driver}({', '.join([*arguments, *options])}) as chip:",
        *["    end_dark(chip)  # also when a signal ends the program"] * on_a_pi,
        *(f"    {statement}" for statement in program.statements),
        "    while True:",
        "        time.sleep(1)",
    ]
    return "\n".join(lines) + "\n"


def _literal(value: float) -> str:
    return str(value) if isinstance(value, bool) else f"{value:_}"


def wiring(gpios: Mapping[str, int], target: Target) -> tuple[list[str], dict[str, str]]:
    """The imports, and the driver's positional arguments by name."""
    if target.runtime == "micropython":
        pins = {name: f"Pin({gpio})" for name, gpio in gpios.items()}
        if "sda" not in pins:
            return ["from machine import Pin"], pins
        number = target.mcu.i2c_bus(gpios["sda"], gpios["scl"])
        bus = f"I2C({number}, sda={pins['sda']}, scl={pins['scl']}, freq=100_000)"
        return ["from machine import I2C, Pin"], {"i2c": bus}
    pins = {name: f"board.{_PREFIXES[target.mcu.port]}{gpio}" for name, gpio in gpios.items()}
    if "sda" not in pins:
        return ["import board"], pins
    return ["import board", "import busio"], {"i2c": f"busio.I2C({pins['scl']}, {pins['sda']})"}
