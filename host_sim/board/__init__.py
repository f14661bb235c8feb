"""Board files: finding, decoding and checking them."""

from .bundled import bundled_boards
from .file import MAX_BYTES, load_board, locate_board, read_board_text, read_toml
from .mcu import ESP32, ESP32_C3, ESP32_S3, PLATFORMS, RASPBERRY_PI, RP2040, RP2350, Mcu, Target
from .model import Board, BusDevice, ChipEvent, Input, InputEvent, McuEvent
from .parse import RUN_SECONDS, board_from_dict
from .platform_names import find_platform
from .reset import PinInReset, advised_resistors, light_in_reset, pins_in_reset

__all__ = [
    "find_platform",
    "Board",
    "BusDevice",
    "ChipEvent",
    "ESP32",
    "ESP32_C3",
    "ESP32_S3",
    "Input",
    "InputEvent",
    "MAX_BYTES",
    "Mcu",
    "McuEvent",
    "PLATFORMS",
    "PinInReset",
    "RASPBERRY_PI",
    "RP2040",
    "RP2350",
    "RUN_SECONDS",
    "Target",
    "advised_resistors",
    "board_from_dict",
    "bundled_boards",
    "light_in_reset",
    "load_board",
    "locate_board",
    "read_board_text",
    "read_toml",
    "pins_in_reset",
]
