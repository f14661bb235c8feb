"""`network`. The radio works, and the board file says whether an access point is in range."""

from types import SimpleNamespace
from typing import Any, ClassVar

from ..fake import Fake, Functions, call
from ..numbers import OMITTED
from ..runtime import Members, Runtime
from ..shared.radio import ADDRESSES, SEARCH_NS, Station
from ..unsimulated import unsimulated

_STA, _AP = 0, 1
_NOWHERE = ("0.0.0.0",) * 4
_OWN_NETWORK = ("192.168.4.1", "255.255.255.0", "192.168.4.1", "0.0.0.0")
_STATUSES = "IDLE CONNECTING GOT_IP NO_AP_FOUND WRONG_PASSWORD CONNECT_FAIL".split()
_STATUS = {"rp2": (0, 1, 3, -2, -3, -1), "esp32": (1000, 1001, 1010, 201, 202, 203)}
_ESP32_AUTH = "OPEN WEP WPA_PSK WPA2_PSK WPA_WPA2_PSK WPA2_ENTERPRISE WPA3_PSK WPA2_WPA3_PSK"
_ESP32_CONSTANTS = {
    **{f"AUTH_{name}": number for number, name in enumerate(_ESP32_AUTH.split())},
    **{"STAT_BEACON_TIMEOUT": 200, "STAT_ASSOC_FAIL": 203, "STAT_HANDSHAKE_TIMEOUT": 204},
    **{"MODE_11B": 1, "MODE_11G": 2, "MODE_11N": 4, "MODE_LR": 8},
}
_WLAN_CONSTANTS = {
    "rp2": {
        "PM_NONE": 16,
        "PM_POWERSAVE": 17,
        "PM_PERFORMANCE": 0xA11142,
        "SEC_WPA_WPA2": 0x400006,
    },
    "esp32": {"PM_NONE": 0, "PM_POWERSAVE": 2, "PM_PERFORMANCE": 1, "SEC_WPA_WPA2": 4},
}


class WLAN(Fake):
    IF_STA, IF_AP, SEC_OPEN = _STA, _AP, 0
    _interfaces: ClassVar[dict[int, SimpleNamespace]]  # until a hard reset

    @call("WLAN")
    def __init__(self, interface_id: int = _STA, /) -> None:
        if interface_id not in (_STA, _AP):
            raise ValueError("invalid WLAN interface identifier")
        mac = bytes([2, 0, 0, 0x50, 0x08, interface_id])
        settings = {"mac": mac, "ssid": "", "channel": 1, "txpower": 20, "pm": 0, "hostname": ""}
        fresh = SimpleNamespace(active=False, addresses=None, settings=settings)
        self._is_ap = interface_id == _AP
        self._station = self._runtime.once(Station)
        self._now = self._interfaces.setdefault(interface_id, fresh)

    @call("WLAN.active")
    def active(self, is_active: object = OMITTED, /) -> bool:
        if is_active is not OMITTED:
            self._now.active = bool(is_active)
        return bool(self._now.active)

    def deinit(self) -> None:
        self.active(False)

    @call("WLAN.connect")
    def connect(self, ssid: object = None, key: object = None, /, **options: object) -> None:
        core = self._core
        if core.mcu.port == "esp32" and not self._now.active:
            raise OSError("Wifi Not Started")
        self._now.settings["ssid"] = ssid or ""
        self._station.join()

    @call("WLAN.disconnect")
    def disconnect(self) -> None:
        self._station.leave()

    @call("WLAN.isconnected")
    def isconnected(self) -> bool:
        # The Pico W answers whether the link is up, and the ESP32 whether a station has joined.
        return self._joined or (self._serving and self._core.mcu.port == "rp2")

    @call("WLAN.status")
    def status(self, param: str = OMITTED, /) -> object:
        if param is not OMITTED:
            return [] if param == "stations" else 0
        idle, connecting, got_ip, no_access_point, *_ = _STATUS[self._core.mcu.port]
        if self._joined or self._serving:
            return got_ip
        if self._is_ap or self._station.since is None:
            return idle
        searching = self._core.clock.now < self._station.since + SEARCH_NS
        return connecting if searching else no_access_point

    @call("WLAN.scan")
    def scan(self, **options: object) -> list[object]:
        self._core.sleep(SEARCH_NS)
        return []

    @call("WLAN.ifconfig")
    def ifconfig(self, addresses: Any = OMITTED, /) -> Any:
        if addresses is OMITTED:
            usual = _OWN_NETWORK if self._is_ap else ADDRESSES if self._joined else _NOWHERE
            return self._now.addresses or usual
        self._now.addresses = None if addresses == "dhcp" else tuple(addresses)
        return None

    def ipconfig(self, param: str = OMITTED, /, **settings: object) -> Any:
        address, mask, gateway, _ = self.ifconfig()
        known = {"addr4": (address, mask), "gw4": gateway, "dhcp4": True, "has_dhcp4": False}
        return None if param is OMITTED else _setting(known, param)

    @call("WLAN.config")
    def config(self, param: str = OMITTED, /, **settings: object) -> Any:
        names = {"essid": "ssid", "dhcp_hostname": "hostname"}
        self._now.settings |= {names.get(name, name): value for name, value in settings.items()}
        return None if param is OMITTED else _setting(self._now.settings, names.get(param, param))

    @property
    def _joined(self) -> bool:
        return not self._is_ap and self._station.joined

    @property
    def _serving(self) -> bool:
        return self._is_ap and bool(self._now.active)


def _setting(known: dict[str, object], name: str) -> object:
    if name not in known:
        raise ValueError("unknown config param")
    return known[name]


class Names(Functions):
    def __init__(self, runtime: Runtime) -> None:
        super().__init__(runtime)
        self._names = {"country": "XX", "hostname": "micropython"}

    def country(self, code: str = OMITTED, /) -> str | None:
        return self._name("country", code)

    def hostname(self, name: str = OMITTED, /) -> str | None:
        return self._name("hostname", name)

    def _name(self, which: str, value: str) -> str | None:
        if value is OMITTED:
            return self._names[which]
        self._names[which] = value
        return None


def members(runtime: Runtime) -> Members:
    port = runtime.mcu.port
    interfaces: dict[int, SimpleNamespace] = {}
    runtime.at_hard_reset(interfaces.clear)
    return {
        **Names(runtime).members(),
        **{f"STAT_{name}": code for name, code in zip(_STATUSES, _STATUS[port], strict=True)},
        **{"STA_IF": _STA, "AP_IF": _AP},
        **(_ESP32_CONSTANTS | unsimulated("network", "LAN PPP") if port == "esp32" else {}),
        **runtime.classes("network", WLAN, _interfaces=interfaces, **_WLAN_CONSTANTS[port]),
    }
