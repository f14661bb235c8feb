"""Wires: who drives each, what pulls it, and who is told when it changes."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .. import rules
from .clock import Clock
from .log import Log
from .signals import LOGIC_VOLTS, Analog, Pwm, Signal, describe

PinEvent = tuple[int, "Net", Signal]
_HISTORY = 256
_FORCED = "capture"


class Net:
    """One wire. `signal` is what it carries now.

    Undriven, it rests where its resistors put it: at 0 or 1, or at an `Analog` voltage if that is
    between the thresholds of a chip on it.
    """

    __slots__ = (
        "_clock", "_drivers", "_log", "_muted", "_pulls", "_remember", "_resting", "_thresholds",
        "_was_driven", "_watchers", "name", "signal",
    )  # fmt: skip

    def __init__(self, name: str, clock: Clock, log: Log, history: deque[PinEvent]) -> None:
        self.name = name
        self.signal: Signal = None
        self._clock = clock
        self._log = log
        self._remember = history.append
        self._muted = False
        self._drivers: dict[str, Signal] = {}
        self._was_driven = False
        self._pulls: dict[str, tuple[float, float]] = {}
        self._thresholds: dict[str, tuple[float, float]] = {}
        self._resting: Signal = None
        self._watchers: tuple[Callable[[Signal], None], ...] = ()

    def __repr__(self) -> str:
        return f"<{self.name}: {describe(self.signal)}>"

    def watch(self, watcher: Callable[[Signal], None]) -> None:
        """Call `watcher(signal)` after every change."""
        self._watchers += (watcher,)

    def unwatch(self, watcher: Callable[[Signal], None]) -> None:
        self._watchers = tuple(other for other in self._watchers if other != watcher)

    def drive(self, source: str, signal: Signal) -> None:
        """Drive the net in the name of `source`; None lets go, as an open drain does."""
        drivers = self._drivers
        if signal is None:
            self._was_driven |= drivers.pop(source, None) is not None
            signal = self._resolve() if drivers else self._resting
        else:
            drivers[source] = signal
            if len(drivers) > 1:
                signal = self._resolve()
        if signal != self.signal:
            self.signal = signal
            if not self._muted:  # `_announce`, less one Python call
                self._remember((self._clock.now, self, signal))
                for watcher in self._watchers:
                    watcher(signal)

    def force(self, signal: Signal) -> None:
        """Set what a capture saw on the wire; it overrules the models' own drivers."""
        self.drive(_FORCED, signal)

    def pull(
        self,
        source: str,
        volts: float | None,
        ohms: float = 50e3,
        thresholds: tuple[float, float] | None = None,
    ) -> None:
        """Connect a resistor to `volts`; None removes it.

        `thresholds` are the highest low and the lowest high that `source` is sure to read.
        """
        if volts is None:
            self._pulls.pop(source, None)
        else:
            self._pulls[source] = (volts, ohms)
        if thresholds:
            self._thresholds[source] = thresholds
        self._resting = self._rest()
        self.drive("", None)

    def connected(self, source: str) -> tuple[Signal, tuple[float, float] | None]:
        """What `source` drives, and the volts and ohms of its resistor."""
        return self._drivers.get(source), self._pulls.get(source)

    @property
    def driven(self) -> bool:
        return bool(self._drivers)

    @property
    def ever_driven(self) -> bool:
        return self._was_driven or self.driven

    @property
    def level(self) -> int | None:
        """What a logic input reads at this instant; None if the net floats."""
        signal = self.signal
        if isinstance(signal, Pwm):
            return signal.level_at(self._clock.now)
        if isinstance(signal, Analog):
            return int(signal.volts > LOGIC_VOLTS / 2)
        return signal

    @property
    def volts(self) -> float | None:
        """What a voltmeter reads: the mean of a pulse train; None if the net floats."""
        signal = self.signal
        if not self._drivers:
            return self._pulled_volts()
        if isinstance(signal, Analog):
            return signal.volts
        return LOGIC_VOLTS * (signal.duty if isinstance(signal, Pwm) else signal or 0)

    def _pulled_volts(self) -> float | None:
        if not self._pulls:
            return None
        pulls = self._pulls.values()
        return sum(volts / ohms for volts, ohms in pulls) / sum(1 / ohms for _, ohms in pulls)

    def _rest(self) -> Signal:
        volts = self._pulled_volts()
        if volts is None:
            return None
        lows, highs = zip(*self._thresholds.values() or [(LOGIC_VOLTS / 2,) * 2], strict=True)
        return 0 if volts <= min(lows) else 1 if volts >= max(highs) else Analog(volts)

    def _announce(self) -> None:
        self._remember((self._clock.now, self, self.signal))
        for watcher in self._watchers:
            watcher(self.signal)

    def _resolve(self) -> Signal:
        drivers = self._drivers
        if _FORCED in drivers:
            return drivers[_FORCED]
        signals = set(drivers.values())
        if len(signals) == 1:
            return signals.pop()
        fight = " and ".join(f"{who} drives it {describe(what)}" for who, what in drivers.items())
        self._log.violation(
            self.name,
            rules.CONTENTION,
            f"{fight}. Let only one of them drive the net, or use open-drain outputs.",
        )
        return 0


class Wiring:
    """All the nets of a board, made on first use, and their latest changes."""

    def __init__(self, clock: Clock, log: Log) -> None:
        self.history: deque[PinEvent] = deque(maxlen=_HISTORY)
        self._clock = clock
        self._log = log
        self._nets: dict[str, Net] = {}
        self._watchers: list[Callable[[Net], None]] = []

    def __iter__(self) -> Iterator[Net]:
        return iter(list(self._nets.values()))

    def gpio(self, number: int) -> Net:
        return self.named(f"GPIO{number}")

    def named(self, name: str) -> Net:
        net = self._nets.get(name)
        if net is None:
            net = self._nets[name] = Net(name, self._clock, self._log, self.history)
            for watcher in self._watchers:
                watcher(net)
        return net

    @contextmanager
    def together(self) -> Iterator[None]:
        """The block's changes happen in one instant: watchers hear of them when all are made.

        They hear in the order in which the nets were made, which is that of each chip's pins.
        """
        before = {net: net.signal for net in self if not net._muted}
        for net in before:
            net._muted = True
        try:
            yield
        finally:
            for net in before:
                net._muted = False
        for net, signal in [(net, net.signal) for net in before if net.signal != before[net]]:
            if net.signal == signal:  # or a watcher has changed it again, and that was announced
                net._announce()

    def for_each(self, watcher: Callable[[Net], None]) -> None:
        """Call `watcher(net)` for every net, those made later included."""
        self._watchers.append(watcher)
        for net in self:
            watcher(net)
