"""Which code is firmware, going by the file that it came from."""

import os
import sys
from functools import cache
from pathlib import Path

_STDLIB = Path(os.__file__).parent
_SIMULATOR = Path(__file__).parents[1]
_INSTALL_FOLDERS = ("site-packages", "dist-packages")
_BOARD_LIBRARIES = ("adafruit_", "circuitpython_")
_BY_WHOLE_NAME = ("ledboost", "neopixel", "gpiozero", "luma")
_BENEATH_BLINKA = ("adafruit_blinka", "adafruit_platformdetect")


def is_board_library(module: str) -> bool:
    """Is an installed module of this name one that must run on the simulated pins and clock?"""
    top = module.partition(".")[0]
    return top in _BY_WHOLE_NAME or (
        top.startswith(_BOARD_LIBRARIES) and not top.startswith(_BENEATH_BLINKA)
    )


@cache
def is_firmware(file: str) -> bool:
    """The user's own code, the drivers and Adafruit's libraries are; other libraries are not."""
    if file.startswith("<frozen "):
        return False
    path = Path(file)
    if path.is_relative_to(_SIMULATOR):
        return path.is_relative_to(_SIMULATOR / "bundled")
    folders = [index for index, part in enumerate(path.parts[:-1]) if part in _INSTALL_FOLDERS]
    if folders:
        return is_board_library(path.parts[folders[-1] + 1])
    commands = getattr(sys.modules.get("ledboost_tools"), "__path__", ())
    return not any(path.is_relative_to(folder) for folder in (_STDLIB, *commands))
