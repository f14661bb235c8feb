"""A recording, played into a circuit's nets."""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import dropwhile
from operator import attrgetter, itemgetter

from host_sim.board import ChipEvent
from host_sim.chips import Capture
from host_sim.circuit import Circuit
from host_sim.wires import Net

from ...parts import family_of
from ..reader import Change, Reader
from ..recording import Recording
from ..vcd_dialect import Pulled
from .bus import Monitor, Transfer
from .channels import Probes, gpios
from .levels import check_levels, levels_by_channel, threshold_notes
from .too_short import note_cut_commands, warn_if_too_short
from .trains import join_pulses
from .undecoded import warn_of_undecoded

# Where edges share a sample, the order that a working bus would have had: SDA moves while SCL is
# low, and CLOCK rises while CS is low. Pin -> the places of its falling and its rising edge.
_ORDER = {"scl": (0, 4), "clock": (1, 2)}
_USUAL_ORDER = (1, 3)
_OVERRULING_OHMS = 1e-6


class Player:
    """`notes` are what the reader of the result should know of how it was reached."""

    def __init__(self, reader: Reader, probes: Probes, electrical: bool) -> None:
        board, known_board = probes.board, electrical
        self._reader, self._probes, self._simulated = reader, probes, reader.simulated
        self._pins = {n: pin for spec in board.chips.values() for pin, n in gpios(spec).items()}
        self.notes = [
            f"{name} is left out: no channel is named for it." for name in probes.left_out
        ]
        for name, spec in board.chips.items():
            for pin, gpio in gpios(spec).items():
                if spec.PINS[pin].kind == "dac" and not reader.simulated:
                    electrical = False
                    self.notes.append(f"No currents: a capture does not show {name}'s DAC voltage.")
                    probes.channels.pop(gpio, None)
        self.electrical = electrical
        reader.pins = levels_by_channel(probes, known_board)
        self.channels = {n: c for n, c in probes.channels.items() if n in self._pins}
        self.recording = recording = Recording(reader, set(self.channels.values()))
        self.thresholds = dict(reader.thresholds)
        self.notes += reader.notes
        self.notes += [note for c in sorted(self.channels.values()) for note in reader.notes_on(c)]
        self.notes += threshold_notes(reader)
        self.notes += [
            f"{reader.names[channel]!r} has spans with no level, where its last one was kept."
            for channel in sorted(reader.gaps)
        ]

        first = dict(probes.ties)
        if reader.simulated:
            events = [
                e for e in board.events if not isinstance(e, ChipEvent) or e.chip in board.chips
            ]
            board = replace(board, events=tuple(events))
        else:
            if board.events:
                self.notes.append(
                    "The board file's events are left out: they are not the capture's."
                )
            board = replace(board, events=(), inputs={}, devices={})
            for gpio, channel in self.channels.items():
                if isinstance(level := recording.first.get(channel), int):
                    first[gpio] = level
        capture = Capture(recording.resolution, reader.simulated, electrical)
        self.circuit = circuit = Circuit(board, capture=capture, first_levels=first)
        wired = [gpios(spec) for spec in board.chips.values()]
        buses = sorted({(pins["sda"], pins["scl"]) for pins in wired if "sda" in pins})
        self.monitors = [Monitor(circuit.pin(a), circuit.pin(b), circuit.clock) for a, b in buses]

    def play(self) -> None:
        nets = {channel: self.circuit.pin(gpio) for gpio, channel in self.channels.items()}
        clock, end = self.circuit.clock, self.recording.end
        changes = self.recording.changes if self._simulated else self._in_order(self._joined())
        if self._simulated:
            self._power_up(nets)
        with self.circuit.measuring(end):
            for time, channel, signal in changes:
                if time < clock.due:
                    clock.now = time
                else:
                    clock.advance_to(time)
                net = nets[channel]
                if isinstance(signal, Pulled):
                    _let_go(net, signal)
                elif signal != net.signal or self._simulated:
                    net.force(signal)
            clock.advance_to(end)
        for monitor in self.monitors:
            monitor.finish()
        warn_of_undecoded(self.circuit, self._reader, self._probes)
        check_levels(self.circuit, self._reader, self._probes)
        if not self._simulated:
            warn_if_too_short(self.circuit, self.recording, self._probes)
            note_cut_commands(self.circuit, any(monitor.busy for monitor in self.monitors))

    def transfers(self) -> Iterable[Transfer]:
        return heapq.merge(*(m.transfers for m in self.monitors), key=attrgetter("time"))

    def _power_up(self, nets: dict[int, Net]) -> None:
        with self.circuit.booting(tell=self.electrical):
            for time, channel, signal in self.recording.changes:
                if time:
                    break
                if isinstance(signal, Pulled):
                    _let_go(nets[channel], signal)

    def _joined(self) -> Iterable[Change]:
        """The changes after the first sample, with PWM recognised where a chip takes it."""
        recording = self.recording
        low = {n for n, level in self._probes.ties.items() if not level}
        low |= {n for n, channel in self.channels.items() if channel not in recording.ever_high}
        dimmed = set()
        for spec in self.circuit.board.chips.values():
            held_low = [pin for pin, where in spec.pins.items() if where == "gnd" or where in low]
            wired = (spec.pins[pin] for pin in family_of(spec).capture.dimmed(held_low))
            dimmed |= {self.channels[n] for n in wired if n in self.channels}

        def of(channels: set[int]) -> Iterator[Change]:
            return (change for change in recording.changes if change[1] in channels)

        changes: Iterable[Change] = recording.changes
        if dimmed:
            trains = [join_pulses(of({c}), recording.resolution, recording.end) for c in dimmed]
            changes = heapq.merge(
                of({*self.channels.values()} - dimmed), *trains, key=itemgetter(0)
            )
        return dropwhile(lambda change: not change[0] and change[2] in (0, 1), changes)

    def _in_order(self, changes: Iterable[Change]) -> Iterator[Change]:
        order = {c: _ORDER.get(self._pins[n], _USUAL_ORDER) for n, c in self.channels.items()}

        def place(change: Change) -> int:
            return order[change[1]][change[2] != 0]

        # A change is held back until the next shows whether it has its sample to itself.
        stream = iter(changes)
        held = next(stream, None)
        if held is None:
            return
        sample: dict[int, Change] = {}
        for change in stream:
            if change[0] == held[0]:
                sample[held[1]] = held
            elif sample:
                yield from sorted({**sample, held[1]: held}.values(), key=place)
                sample = {}
            else:
                yield held
            held = change
        yield from sorted({**sample, held[1]: held}.values(), key=place)


def _let_go(net: Net, held: Pulled) -> None:
    net.pull("capture", held.volts, _OVERRULING_OHMS)
    net.force(None)
