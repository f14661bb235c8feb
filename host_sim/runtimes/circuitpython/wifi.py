"""`wifi`. The radio works, and the board file says whether an access point is in range."""

from collections.abc import Iterator
from enum import Enum
from ipaddress import IPv4Address
from types import SimpleNamespace

from ..fake import Fake, call
from ..runtime import Members, Runtime
from ..shared.radio import ADDRESSES, JOIN_NS, SEARCH_NS, Station

AuthMode = Enum("AuthMode", "OPEN WEP WPA WPA2 WPA3 PSK ENTERPRISE")
PowerManagement = Enum("PowerManagement", "MIN MAX NONE UNKNOWN")


class Radio(Fake):
    enabled, ap_active = True, False
    hostname, tx_power, power_management = "circuitpython", 20.0, PowerManagement.MIN
    mac_address = mac_address_ap = b"\x02\0\0\x50\x08\0"
    ap_info = ipv4_address = ipv4_gateway = ipv4_subnet = ipv4_dns = None
    addresses = addresses_ap = dns = stations_ap = ()

    @property
    def connected(self) -> bool:
        return self._runtime.once(Station).joined

    @property
    def ipv4_address_ap(self) -> IPv4Address | None:
        return IPv4Address("192.168.4.1") if self.ap_active else None

    ipv4_gateway_ap = ipv4_address_ap

    @call("Radio.connect")
    def connect(self, ssid: object, password: object = b"", **options: object) -> None:
        if not isinstance(ssid, str | bytes | bytearray):
            raise TypeError("object with buffer protocol required")
        station = self._runtime.once(Station)
        station.join()
        self._core.sleep(JOIN_NS if station.in_range else SEARCH_NS)
        if not station.joined:
            raise ConnectionError("No network with that ssid")
        names = ("ipv4_address", "ipv4_subnet", "ipv4_gateway", "ipv4_dns")
        vars(self).update(zip(names, map(IPv4Address, ADDRESSES), strict=True))
        vars(self)["ap_info"] = SimpleNamespace(ssid=ssid, rssi=-50, channel=1, bssid=bytes(6))

    @call("Radio.start_scanning_networks")
    def start_scanning_networks(self, **channels: int) -> Iterator[object]:
        self._core.sleep(SEARCH_NS)
        return iter(())

    @call("Radio.start_ap")
    def start_ap(self, ssid: object, password: object = b"", **options: object) -> None:
        self.ap_active = True

    @call("Radio.stop_ap")
    def stop_ap(self) -> None:
        self.ap_active = False

    @call("Radio")
    def _agree(self, *_: object, **__: object) -> None:
        pass

    start_station = stop_station = stop_scanning_networks = ping = _agree
    start_dhcp = stop_dhcp = start_dhcp_ap = stop_dhcp_ap = _agree
    set_ipv4_address = set_ipv4_address_ap = _agree


def members(runtime: Runtime) -> Members:
    radio = runtime.bind(Radio, "wifi.Radio")()
    runtime.on_reset.append(lambda _: vars(radio).clear())
    enums = {"AuthMode": AuthMode, "PowerManagement": PowerManagement}
    return {"radio": radio, "Radio": type(radio), **enums}
