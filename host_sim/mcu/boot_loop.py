"""Notices a board that resets itself again and again."""

from collections.abc import Iterator

from .. import rules
from ..circuit.circuit import Circuit
from ..values.quantities import format_quantity
from ..wires.log import Violation

_FEWEST = 4  # resets in a row
_LONGEST_LIFE = 10.0  # s; a program that runs for longer between them may mean to


class BootLoop:
    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._first = self._last = 0.0
        self._count = 0
        circuit.late_warnings.append(self._warn)

    def restarted(self) -> None:
        """By the program or its watchdog."""
        now = self._circuit.time
        if not self._count or now - self._last > _LONGEST_LIFE:
            self._first, self._count = now, 0
        self._last = now
        self._count += 1

    def _warn(self) -> Iterator[Violation]:
        if self._count < _FEWEST:
            return
        period = (self._last - self._first) / (self._count - 1)
        if self._circuit.time - self._last <= 2 * period:
            message = (
                f"The board has reset itself {self._count:,} times, about every "
                f"{format_quantity(period, 's')}, and goes on doing so. If the program resets "
                "after an exception, print that exception first to see the cause."
            )
            yield Violation(self._first, "firmware", rules.BOOT_LOOP, message)
