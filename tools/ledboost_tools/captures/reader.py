"""What every format's reader gives."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from host_sim.values import InputError, guess_encoding
from host_sim.wires import Signal

from ..part_kit.pin_levels import PinLevels

if TYPE_CHECKING:
    from .threshold import Threshold

Change = tuple[int, int, Signal]  # ns from the first sample, channel, what it carries from then on
MOST_CHANNELS = 1_024
LEAST_RATE, MOST_RATE = 1, 1e12
_RATE = re.compile(r"(\d{1,13}(?:\.\d{1,12})?) ?([kmg]?)(?:hz)?", re.ASCII)


class Reader(ABC):
    """A file whose header has been read. Anything wrong with it raises `InputError`."""

    def __init__(self, path: Path, rate: float | None, threshold: float | None = None) -> None:
        self.path = path
        self.rate = rate  # samples a second, where known
        self.given_threshold = threshold  # V, for every analogue channel
        self.thresholds: dict[int, Threshold] = {}  # of the analogue channels that have been read
        self.pins: dict[int, PinLevels] = {}  # by channel; set before the channel is read
        self.widest_step = 0  # ns between two samples with an edge between them, where uneven
        self.names: list[str] = []  # of the channels
        self.notes: list[str] = []  # what had to be taken for granted
        self.simulated = False  # written by `ledboost sim`: from power-up, exact and in order
        self.end = 0  # ns; known once `changes` is exhausted
        self.gaps: set[int] = set()  # channels that at some time had no known level

    @abstractmethod
    def changes(self, wanted: Collection[int]) -> Iterator[Change]:
        """The first levels of the wanted channels, then their changes in order of time."""

    def has_more_changes(self, wanted: Collection[int], most: int) -> bool:
        """Whether `changes` would give more than `most`, in a format that can tell quickly."""
        return False

    def in_volts(self, channel: int) -> bool:
        """Whether an analogue channel's numbers are a voltage."""
        return True

    def notes_on(self, channel: int) -> list[str]:
        """What had to be taken for granted about one channel."""
        return []

    def find_threshold(self, channel: int, blocks: Iterable[Any]) -> None:
        """From all of an analogue channel's samples."""
        import numpy as np  # slow to import

        from .threshold import find_threshold

        arrays = (np.asarray(block, np.float64) for block in blocks)
        pin = self.pins.get(channel)
        self.thresholds[channel] = find_threshold(arrays, self.given_threshold, pin)


def open_text(path: Path) -> TextIO:
    with path.open("rb") as stream:
        encoding = guess_encoding(stream.read(65_536))
    return path.open(encoding=encoding, errors="replace")


def read_rate(text: str) -> float:
    """A sample rate as sigrok writes it, such as "24 MHz"."""
    match = _RATE.fullmatch(text.strip().lower())
    rate = float(f"{match[1]}e{3 * ' kmg'.index(match[2] or ' ')}") if match else 0.0
    if not LEAST_RATE <= rate <= MOST_RATE:
        raise InputError(f"the sample rate {text[:40]!r} is not valid. Give it with --samplerate")
    return rate


def no_rate(besides: str = "") -> InputError:
    return InputError(
        f"{besides}the file does not say how fast it was sampled. Give --samplerate, as 24MHz"
    )
