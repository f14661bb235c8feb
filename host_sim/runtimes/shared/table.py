"""The standard modules that MicroPython and CircuitPython both have."""

from ...board import Mcu
from ..runtime import OVERLAY, PROGRAM, Module
from . import (
    array,
    asyncio,
    binascii,
    collections,
    errno,
    gc,
    hashlib,
    io,
    json,
    math,
    os,
    random,
    re,
    struct,
    sys,
)


def on_rp2(mcu: Mcu) -> bool:
    return mcu.port == "rp2"


def on_esp32(mcu: Mcu) -> bool:
    return mcu.port == "esp32"


def with_radio(mcu: Mcu) -> bool:
    return mcu.wireless


STANDARD = (
    Module("array", array.members, PROGRAM),
    Module("asyncio", asyncio.members, PROGRAM | OVERLAY),
    Module("binascii", binascii.members, PROGRAM),
    Module("collections", collections.members, PROGRAM),
    Module("errno", errno.members, PROGRAM),
    Module("gc", gc.members, PROGRAM | OVERLAY),
    Module("hashlib", hashlib.members, PROGRAM),
    Module("io", io.members, PROGRAM),
    Module("json", json.members, PROGRAM),
    Module("math", math.members, PROGRAM),
    Module("os", os.members, PROGRAM),
    Module("os", os.overlay, OVERLAY),
    Module("random", random.members, PROGRAM),
    Module("random", random.overlay, OVERLAY),
    Module("re", re.members, PROGRAM),
    Module("struct", struct.members, PROGRAM),
    Module("sys", sys.members, PROGRAM),
    Module("sys", sys.overlay, OVERLAY),
)
