"""`board`: the boards that CircuitPython is simulated on, and their pin names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from ..runtime import Members, Runtime
from ..shared.adafruit import Pin
from ..shared.claims import Claimant, one_at_a_time


@dataclass(frozen=True)
class Board:
    id: str
    pins: Mapping[str, int]  # a pin's first name here is the one that it prints
    stemma: tuple[int, int] | None = None  # SCL and SDA of board.STEMMA_I2C()
    uart: tuple[int, int] | None = None  # TX and RX of board.UART()


_ESP32_IO = (*range(20), 21, 22, 23, 25, 26, 27, 32, 33)
BOARDS = {
    "RP2040": Board(
        "raspberry_pi_pico",
        {f"GP{gpio}": gpio for gpio in range(29)}
        | {f"A{number}": 26 + number for number in range(4)}
        | {f"GP{26 + number}_A{number}": 26 + number for number in range(3)}
        | {"SMPS_MODE": 23, "VBUS_SENSE": 24, "LED": 25, "VOLTAGE_MONITOR": 29},
        stemma=(5, 4),
    ),
    "ESP32": Board(
        "espressif_esp32_devkitc_v4_wroom_32e",
        {f"IO{gpio}": gpio for gpio in _ESP32_IO}
        | {f"I{gpio}": gpio for gpio in (34, 35, 36, 39)}
        | {"CLK": 6, "D0": 7, "D1": 8, "D2": 9, "D3": 10, "CMD": 11, "TX": 1, "RX": 3}
        | {"VP": 36, "VN": 39, "BUTTON": 0, "BOOT0": 0},
    ),
    "ESP32-S3": Board(
        "espressif_esp32s3_devkitc_1_n8r2",
        {f"IO{gpio}": gpio for gpio in (*range(22), *range(35, 49))}
        | {"NEOPIXEL": 48, "TX": 43, "RX": 44},
        uart=(43, 44),
    ),
}
BOARDS["RP2350"] = replace(BOARDS["RP2040"], id="raspberry_pi_pico2")


def pin_class(runtime: Runtime) -> type[Pin]:
    return runtime.bind(Pin, "microcontroller.Pin")


def pins(runtime: Runtime) -> dict[int, Pin]:
    """The one object for each GPIO."""
    named = reversed(list(BOARDS[runtime.mcu.name].pins.items()))
    names = {gpio: f"board.{name}" for name, gpio in named}
    return {
        gpio: runtime.once(pin_class)(gpio, names.get(gpio, f"microcontroller.pin.GPIO{gpio}"))
        for gpio in sorted(runtime.mcu.gpios)
    }


def members(runtime: Runtime) -> Members:
    board, by_gpio = BOARDS[runtime.mcu.name], runtime.once(pins)

    def bus(kind: str, gpios: tuple[int, int]) -> Callable[[], Claimant]:
        return one_at_a_time(
            lambda: getattr(runtime.modules["busio"], kind)(*map(by_gpio.get, gpios))
        )

    return {
        "board_id": board.id,
        **{name: by_gpio[gpio] for name, gpio in board.pins.items()},
        **({"STEMMA_I2C": bus("I2C", board.stemma)} if board.stemma else {}),
        **({"UART": bus("UART", board.uart)} if board.uart else {}),
    }
