"""A board's Wi-Fi station. It joins only if the board file says `wifi = true`."""

import struct
from collections.abc import Iterator

from ... import rules
from ...mcu.calendar import YEAR_2025
from ...wires.clock import NS
from ...wires.log import Violation
from ..runtime import Runtime

SEARCH_NS = 2_500_000_000  # for an access point, through all the channels; assumed
JOIN_NS = 500_000_000  # assumed
ADDRESSES = ("192.0.2.10", "255.255.255.0", "192.0.2.1", "192.0.2.1")  # reserved for examples
SERVER = "192.0.2.123"  # which every name resolves to
NTP_PORT = 123
REMEDY = "Add wifi = true at the top of the board file, so that the join succeeds."
_NOON = YEAR_2025 + 12 * 3600  # what NTP says at the start of the run
_NTP_EPOCH = 2_208_988_800  # seconds from 1900 to 1970
_LEAST_PAUSE_NS = 500_000_000


class Station:
    def __init__(self, runtime: Runtime) -> None:
        self._circuit, self._clock = runtime.core.circuit, runtime.core.clock
        self.in_range = self._circuit.board.wifi
        self.since: int | None = None  # when the program asked to join
        self._asked: list[int] = []  # the first and the last two times that it found no network
        runtime.at_hard_reset(self.leave)
        self._circuit.late_warnings.append(self._warn_if_waiting)

    @property
    def joined(self) -> bool:
        if self.since is None:
            return False
        if not self.in_range:
            self._asked[1:] = [*self._asked[1:][-1:], self._clock.now]
        return self.in_range and self._clock.now >= self.since + JOIN_NS

    @property
    def was_refused(self) -> bool:
        return bool(self._asked)

    @property
    def unix_ns(self) -> int:
        """The time that NTP gives."""
        return _NOON * NS + self._clock.now

    def join(self) -> None:
        if self.since is None or not self.in_range:
            self.since = self._clock.now
        if self.in_range:
            self._circuit.log.note("firmware", "joins a Wi-Fi network, on which only NTP answers")
        else:
            self._asked = self._asked or [self._clock.now]
            self._circuit.log.note("firmware", "looks for a Wi-Fi access point, and finds none")

    def leave(self) -> None:
        self.since = None

    def ntp_reply(self) -> bytes:
        seconds, ns = divmod(self.unix_ns, NS)
        stamp = struct.pack("!II", seconds + _NTP_EPOCH, (ns << 32) // NS)
        return b"\x24\x01\x06" + bytes(13) + stamp * 4  # version 4, a server, stratum 1

    def _warn_if_waiting(self) -> Iterator[Violation]:
        if not self._asked:
            return
        *_, before, last = self._asked[:1] + self._asked
        polling = self._clock.now - last <= max(2 * (last - before), _LEAST_PAUSE_NS)
        if polling or not any(chip.logic.took_effect for chip in self._circuit.chips.values()):
            message = f"The program is waiting for a Wi-Fi network, and there is none. {REMEDY}"
            yield Violation(self._asked[0] / NS, "firmware", rules.NO_NETWORK, message)
