"""The modules that differ from the host's for a Pi's program. It can import the host's others."""

from ..runtime import OVERLAY, Module, Refused
from ..shared import atexit, keypad, micropython, neopixel_write, pulseio, rainbowio, random, thread
from . import (
    asyncio,
    bitbangio,
    board,
    busio,
    concurrent_futures,
    digitalio,
    microcontroller,
    os,
    pwmio,
    queue,
    signal,
    socket,
    threading,
    time,
)

TABLE = (
    Module("_thread", thread.members, OVERLAY),
    Module("asyncio", asyncio.members, OVERLAY),
    Module("atexit", atexit.members, OVERLAY),
    Module("bitbangio", bitbangio.members),
    Module("board", board.members),
    Module("busio", busio.members),
    Module("concurrent.futures", concurrent_futures.members, OVERLAY),
    Module("digitalio", digitalio.members),
    Module("keypad", keypad.members),
    Module("microcontroller", microcontroller.members),
    Module("micropython", micropython.members),
    Module("neopixel_write", neopixel_write.members),
    Module("os", os.members, OVERLAY),
    Module("pulseio", pulseio.members),
    Module("pwmio", pwmio.members),
    Module("queue", queue.members, OVERLAY),
    Module("rainbowio", rainbowio.members),
    Module("random", random.overlay, OVERLAY),
    Module("signal", signal.members, OVERLAY),
    Module("socket", socket.members, OVERLAY),
    Module("sys", lambda runtime: {"platform": runtime.sys_platform}, OVERLAY),
    Module("threading", threading.members, OVERLAY),
    Module("time", time.members, OVERLAY),
    Refused("analogio", error=NotImplementedError("analogio not supported for this board.")),
    # The host's own would reach real hardware.
    Refused("RPi gpiod gpiozero lgpio pigpio serial smbus smbus2 spidev"),
    Refused("displayio onewireio rotaryio usb_hid"),
)
