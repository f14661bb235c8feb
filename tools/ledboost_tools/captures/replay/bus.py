"""Everything that is said on an I2C bus, to any device."""

from collections import Counter
from dataclasses import dataclass, field

from host_sim.wires import Clock, Net, Signal

from ..disk_list import DiskList


@dataclass
class Transfer:
    time: float  # of the start or repeated start
    address: int
    read: bool
    ack: bool | None = None  # of the address; None if the transfer ended before its ninth clock
    data: list[int] = field(default_factory=list)


class Monitor:
    """Only listens. A start that no whole address follows is not a transfer."""

    def __init__(self, sda: Net, scl: Net, clock: Clock) -> None:
        self.transfers: DiskList[Transfer] = DiskList()
        self.counts: Counter[int] = Counter()  # by address
        self.refused: Counter[int] = Counter()
        self._clock = clock
        self._sda_high, self._scl_high = sda.signal == 1, scl.signal == 1
        self._start: float | None = None
        self._transfer: Transfer | None = None
        self._bits = self._byte = 0
        sda.watch(self._on_sda)
        scl.watch(self._on_scl)

    @property
    def busy(self) -> bool:
        """Whether there has been a start and no stop since."""
        return self._start is not None

    def finish(self) -> None:
        if transfer := self._transfer:
            self.transfers.append(transfer)
            self.counts[transfer.address] += 1
            self.refused[transfer.address] += transfer.ack is False
        self._transfer = None

    def _on_sda(self, signal: Signal) -> None:
        was_high, self._sda_high = self._sda_high, signal == 1
        if self._scl_high and was_high != self._sda_high:
            self.finish()
            self._start = self._clock.seconds if was_high else None
            self._bits = self._byte = 0

    def _on_scl(self, signal: Signal) -> None:
        self._scl_high = signal == 1
        if not self._scl_high or self._start is None:
            return
        self._bits += 1
        self._byte = byte = self._byte << 1 | self._sda_high
        if self._bits < 8:
            return
        if self._transfer is None:
            self._transfer = Transfer(self._start, byte >> 1, bool(byte & 1))
        elif self._bits == 8:
            self._transfer.data.append(byte)
        else:
            if not self._transfer.data:
                self._transfer.ack = not self._sda_high
            self._bits = self._byte = 0
