"""Board files: finding, decoding and checking them."""

from .bundled import bundled_boards
from .file import load_board, locate_board
from .model import Board, ChipEvent, Input, InputEvent
from .parse import board_from_dict

__all__ = [
    "Board",
    "ChipEvent",
    "Input",
    "InputEvent",
    "board_from_dict",
    "bundled_boards",
    "load_board",
    "locate_board",
]
