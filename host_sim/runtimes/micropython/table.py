"""Every module that a MicroPython program can import."""

from ..runtime import OVERLAY, PROGRAM, Module, Refused, subset
from ..shared import select, ssl, thread
from ..shared.table import STANDARD, on_esp32, on_rp2, with_radio
from . import (
    dht,
    ds18x20,
    esp,
    esp32,
    framebuf,
    machine,
    micropython,
    mip,
    neopixel,
    network,
    ntptime,
    onewire,
    platform,
    requests,
    rp2,
    socket,
    time,
    uctypes,
    umqtt,
)

_NO_RADIO = ImportError(
    "no module named 'network': this board has no radio. platform = \"pico-w\" has one",
    name="network",
)

TABLE = (
    *STANDARD,
    Module("_thread", thread.members, PROGRAM | OVERLAY),
    Module("cmath", subset("cmath", "cos e exp log log10 phase pi polar rect sin sqrt"), PROGRAM),
    Module("dht", dht.members),
    Module("ds18x20", ds18x20.members),
    Module("esp", esp.members, when=on_esp32),
    Module("esp32", esp32.members, when=on_esp32),
    Module("framebuf", framebuf.members),
    Module("heapq", subset("heapq", "heapify heappop heappush"), PROGRAM),
    Module("machine", machine.members, alias="umachine"),
    Module("micropython", micropython.members),
    Module("mip", mip.members, when=with_radio),
    Module("neopixel", neopixel.members),
    Module("network", network.members, when=with_radio),
    Module("ntptime", ntptime.members, when=with_radio),
    Module("onewire", onewire.members),
    Module("platform", platform.members, PROGRAM),
    Module("requests", requests.members, PROGRAM, when=with_radio, alias="urequests"),
    Module("rp2", rp2.members, when=on_rp2),
    Module("select", select.members, PROGRAM, alias="uselect"),
    Module("socket", socket.members, PROGRAM, when=with_radio, alias="usocket"),
    Module("ssl", ssl.members, PROGRAM, when=with_radio, alias="ussl"),
    Module("time", time.members, OVERLAY),
    Module("tls", ssl.members, when=with_radio),
    Module("uctypes", uctypes.members),
    Module("umqtt", umqtt.members, when=on_esp32),
    Refused("_onewire bluetooth cryptolib deflate ubluetooth ucryptolib vfs webrepl"),
    Refused("_rp2", when=on_rp2),
    Refused("aioble lwip", when=lambda mcu: on_rp2(mcu) and mcu.wireless),
    Refused("aioespnow apa106 btree espnow flashbdev inisetup upysh", when=on_esp32),
    Refused("network", error=_NO_RADIO),
    Refused("webrepl_setup websocket", when=with_radio),
)
