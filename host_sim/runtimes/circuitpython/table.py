"""Every module that a CircuitPython program can import."""

from ..runtime import OVERLAY, PROGRAM, Module, Refused, subset
from ..shared import atexit, keypad, micropython, neopixel_write, pulseio, rainbowio, select, ssl
from ..shared.table import STANDARD, on_esp32, on_rp2, with_radio
from . import (
    adafruit_pixelbuf,
    alarm,
    analogio,
    bitbangio,
    board,
    busio,
    countio,
    digitalio,
    microcontroller,
    onewireio,
    pwmio,
    rotaryio,
    rtc,
    socketpool,
    storage,
    supervisor,
    time,
    touchio,
    traceback,
    warnings,
    watchdog,
    wifi,
)

TABLE = (
    *STANDARD,
    Module("__future__", lambda _: {"annotations": True}, PROGRAM),
    Module("adafruit_pixelbuf", adafruit_pixelbuf.members),
    Module("alarm", alarm.members, when=lambda mcu: mcu.sleep_memory_bytes),
    Module("analogio", analogio.members),
    Module("atexit", atexit.members, OVERLAY),
    Module("bitbangio", bitbangio.members),
    Module("board", board.members),
    Module("busio", busio.members),
    Module("countio", countio.members),
    Module("digitalio", digitalio.members),
    Module("ipaddress", subset("ipaddress", "IPv4Address ip_address"), PROGRAM),
    Module("keypad", keypad.members),
    Module("microcontroller", microcontroller.members),
    Module("micropython", micropython.members),
    Module("neopixel_write", neopixel_write.members),
    Module("onewireio", onewireio.members),
    Module("pulseio", pulseio.members),
    Module("pwmio", pwmio.members),
    Module("rainbowio", rainbowio.members),
    Module("rotaryio", rotaryio.members),
    Module("rtc", rtc.members),
    Module("select", select.members, PROGRAM),
    Module("socketpool", socketpool.members, when=with_radio),
    Module("ssl", ssl.members, PROGRAM, when=with_radio),
    Module("storage", storage.members),
    Module("supervisor", supervisor.members),
    Module("time", time.members, OVERLAY),
    Module("touchio", touchio.members),
    Module("traceback", traceback.members, PROGRAM),
    Module("warnings", warnings.members, PROGRAM),
    Module("watchdog", watchdog.members),
    Module("wifi", wifi.members, when=with_radio),
    Module("zlib", subset("zlib", "decompress"), PROGRAM),
    Refused(
        """
        _bleio _pixelmap aesio analogbufio audiobusio audiocore audiomixer audiomp3 bitmaptools
        bitops busdisplay codeop displayio epaperdisplay fontio fourwire framebufferio getpass gifio
        i2cdisplaybus i2ctarget jpegio keypad_demux locale lvfontio memorymap msgpack nvm
        paralleldisplaybus qrio rgbmatrix sdcardio sharpdisplay synthio terminalio
        tilepalettemapper ulab usb vectorio
        """
    ),
    Refused("audioio", when=lambda mcu: mcu.dac),
    Refused("audiopwmio floppyio imagecapture picodvi rp2pio usb_host usb_video", when=on_rp2),
    Refused("canio espidf espnow espulp frequencyio mdns", when=on_esp32),
    Refused("usb_cdc usb_hid usb_midi", when=lambda mcu: mcu.native_usb),
)
