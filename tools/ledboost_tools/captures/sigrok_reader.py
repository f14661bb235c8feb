"""sigrok's session files (.sr): a zip of metadata and raw samples, in the old or the new layout."""

import configparser
import heapq
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import accumulate
from operator import itemgetter
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from host_sim.values import InputError
from host_sim.wires import NS

from .reader import MOST_CHANNELS, Change, Reader, no_rate, read_rate

_MOST_UNPACKED = 1_000_000_000
_MOST_METADATA = 100_000
_MOST_SAMPLE_BYTES = 8
_FLOAT_BYTES = 4
_BLOCK = 1 << 18  # samples
# What zipfile raises depends on which byte of the file is damaged.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)

Edges = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]  # samples, channels and new levels


class SigrokReader(Reader):
    def __init__(self, path: Path, rate: float | None, threshold: float | None = None) -> None:
        super().__init__(path, rate, threshold)
        with self._archive() as archive:
            members = archive.infolist()
            _check_members(members)
            device = _device(archive)
        if not rate and "samplerate" not in device:
            raise no_rate()
        self._rate = self.rate = rate or read_rate(device["samplerate"])
        logic = any(re.fullmatch(r"probe\d+", key) for key in device)
        unit = device.get("unitsize", "") if logic else "1"
        if unit not in map(str, range(1, _MOST_SAMPLE_BYTES + 1)):
            raise InputError(f"unitsize is {unit[:20]!r}, and must be 1 to {_MOST_SAMPLE_BYTES}")
        self._unit = int(unit)
        self._bits = [bit for bit in range(8 * self._unit) if f"probe{bit + 1}" in device]
        self.names = [device[f"probe{bit + 1}"] for bit in self._bits]
        self._chunks = _chunks(members, device.get("capturefile", "logic-1"))
        samples = _count(self._chunks, self._unit)
        self._analog: dict[int, list[zipfile.ZipInfo]] = {}
        for key in [key for key in device if re.fullmatch(r"analog\d{1,4}", key)][:MOST_CHANNELS]:
            if chunks := _chunks(members, f"analog-1-{key.removeprefix('analog')}"):
                self._analog[len(self.names)] = chunks
                self.names.append(device[key])
                samples = max(samples, _count(chunks, _FLOAT_BYTES))
        if not samples:
            raise InputError("it has no logic samples, and no analogue ones")
        self.end = round(samples * NS / self._rate)

    def changes(self, wanted: Collection[int]) -> Iterator[Change]:
        streams = [self._as_changes(edges) for edges in self._edges(wanted)]
        return streams[0] if len(streams) == 1 else heapq.merge(*streams, key=itemgetter(0))

    def has_more_changes(self, wanted: Collection[int], most: int) -> bool:
        counts = (len(samples) for edges in self._edges(wanted) for samples, _, _ in edges)
        return any(total > most for total in accumulate(counts))

    def _as_changes(self, edges: Iterator[Edges]) -> Iterator[Change]:
        for samples, channels, levels in edges:
            times = np.rint(samples * (NS / self._rate)).astype(np.int64)
            yield from zip(times.tolist(), channels.tolist(), levels.tolist(), strict=True)

    def _edges(self, wanted: Collection[int]) -> list[Iterator[Edges]]:
        """One stream for all of the logic channels, and one for each analogue channel."""
        logic = sorted(set(wanted) - self._analog.keys())
        streams = [self._logic_edges(logic)] if logic else []
        return streams + [self._analog_edges(c) for c in sorted(wanted) if c in self._analog]

    def _logic_edges(self, wanted: list[int]) -> Iterator[Edges]:
        channels = np.array(wanted, dtype=np.intp)
        bits = [self._bits[channel] for channel in wanted]
        start, previous = 0, None
        for block in self._blocks(self._chunks, self._unit):
            masks = np.array([1 << bit for bit in bits], dtype=block.dtype)
            mask = np.bitwise_or.reduce(masks)
            block = block & mask
            before = block[:1] ^ mask if previous is None else previous
            flips = block ^ np.concatenate((before, block[:-1]))
            moved = np.flatnonzero(flips != 0)
            rows, columns = np.nonzero(flips[moved, None] & masks)
            samples = moved[rows]
            levels = (block[samples] & masks[columns] != 0).astype(np.uint8)
            yield start + samples, channels[columns], levels
            start, previous = start + len(block), block[-1:]

    def _analog_edges(self, channel: int) -> Iterator[Edges]:
        def volts() -> Iterator[NDArray[Any]]:
            return (raw.view("<f4") for raw in self._blocks(self._analog[channel], _FLOAT_BYTES))

        if channel not in self.thresholds:
            self.find_threshold(channel, volts())
        threshold = self.thresholds[channel]
        start = level = 0
        for block in volts():
            if not start:
                level = threshold.level(block[0], None) or 0
                yield np.array([0]), np.array([channel]), np.array([level])
            samples = threshold.crossings(block, level)
            levels = (level + 1 + np.arange(len(samples))) % 2
            yield start + samples, np.full(len(samples), channel), levels
            start, level = start + len(block), (level + len(samples)) % 2

    def _blocks(self, chunks: list[zipfile.ZipInfo], unit: int) -> Iterator[NDArray[Any]]:
        rest = b""
        width = 1 << (unit - 1).bit_length()
        with self._archive() as archive:
            for chunk in chunks:
                with archive.open(chunk) as stream:
                    while data := stream.read(_BLOCK * unit):
                        data = rest + data
                        whole = len(data) - len(data) % unit
                        rest = data[whole:]
                        raw = np.frombuffer(data, np.uint8, whole).reshape(-1, unit)
                        if width != unit:
                            raw = np.pad(raw, ((0, 0), (0, width - unit)))
                        if whole:
                            yield raw.view(f"<u{width}").ravel()

    @contextmanager
    def _archive(self) -> Iterator[zipfile.ZipFile]:
        with self.path.open("rb") as stream:
            try:
                with zipfile.ZipFile(stream) as archive:
                    yield archive
            except InputError:
                raise
            except _DAMAGE as error:
                raise InputError(f"the zip is cut off or corrupt ({str(error)[:80]})") from None


def _check_members(members: list[zipfile.ZipInfo]) -> None:
    """zipfile unpacks no more of a deflated member than the size that it declares."""
    size = sum(member.file_size for member in members)
    if size > _MOST_UNPACKED:
        raise InputError(
            f"it unpacks to {size:,} bytes, which is too large: the limit is {_MOST_UNPACKED:,}. "
            "Save a shorter part"
        )
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
        raise InputError("the zip is corrupt, or packed in a way that sigrok does not use")


def _device(archive: zipfile.ZipFile) -> dict[str, str]:
    if "metadata" not in archive.namelist():
        raise InputError(
            "this zip is not a sigrok session: it has no metadata. From Saleae Logic or a "
            "spreadsheet, export the data as CSV"
        )
    if archive.getinfo("metadata").file_size > _MOST_METADATA:
        raise InputError(f"the metadata is too large: the limit is {_MOST_METADATA:,} bytes")
    with archive.open("metadata") as stream:
        lines = stream.read(_MOST_METADATA).decode(errors="replace").split("\n")
    parser = configparser.ConfigParser(interpolation=None, strict=False)
    try:
        # Old versions indent some keys, which would make them part of the value above.
        parser.read_file(line.strip() for line in lines)
        return dict(parser["device 1"])
    except (configparser.Error, KeyError):
        raise InputError("the metadata is corrupt: it does not describe [device 1]") from None


def _chunks(members: list[zipfile.ZipInfo], stem: str) -> list[zipfile.ZipInfo]:
    pattern = re.compile(rf"{re.escape(stem)}(?:-([0-9]{{1,9}}))?")
    found = {
        int(m[1] or 1): member for member in members if (m := pattern.fullmatch(member.filename))
    }
    numbers = range(1, len(found) + 1)
    for number in numbers:
        if number not in found:
            raise InputError(f"the file is corrupt: part {number} of the samples is missing")
    return [found[number] for number in numbers]


def _count(chunks: list[zipfile.ZipInfo], unit: int) -> int:
    samples, rest = divmod(sum(chunk.file_size for chunk in chunks), unit)
    if rest:
        raise InputError("the samples are cut off")
    return samples
