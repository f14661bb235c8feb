"""`ntptime`, which gets an answer once the board has joined a network."""

from ...mcu.calendar import YEAR_2000
from ...wires.clock import NS
from ..fake import Functions, call
from ..runtime import Members, Runtime
from ..shared.radio import Station
from .socket import Resolver

_HOST = "pool.ntp.org"


class NtpTime(Functions):
    host, timeout = _HOST, 1

    @call("ntptime.time")
    def time(self) -> int:
        epoch = 0 if self._core.mcu.port == "rp2" else YEAR_2000
        return self._ask() // NS - epoch

    @call("ntptime.settime")
    def settime(self) -> None:
        self._system.calendar.now_ns = self._ask()

    def _ask(self) -> int:
        Resolver(self._runtime).getaddrinfo(_HOST, 0)
        return self._runtime.once(Station).unix_ns


def members(runtime: Runtime) -> Members:
    return NtpTime(runtime).members()
