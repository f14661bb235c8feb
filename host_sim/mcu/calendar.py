"""The time of day, which a program can set."""

from calendar import timegm
from collections.abc import Sequence

from ..wires.clock import NS, Clock

YEAR_2000, YEAR_2021, YEAR_2025 = 946_684_800, 1_609_459_200, 1_735_689_600


def unix_time(fields: Sequence[int]) -> int:
    """A board carries a field that is out of range into the next, where CPython refuses a month."""
    year, month, *rest = fields
    years, month = divmod(month - 1, 12)
    return timegm((year + years, month + 1, *rest))


class Calendar:
    """`start` is the Unix time that it shows at power-up."""

    def __init__(self, clock: Clock, start: int, uptime_ns: int) -> None:
        self._clock, self._start = clock, start * NS
        self._offset = self._start + uptime_ns

    @property
    def now_ns(self) -> int:
        """Since 1970."""
        return self._offset + self._clock.now

    @now_ns.setter
    def now_ns(self, value: int) -> None:
        self._offset = value - self._clock.now

    def reset(self) -> None:
        self.now_ns = self._start
