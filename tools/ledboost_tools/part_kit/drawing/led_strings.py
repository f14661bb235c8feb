"""Strings of LEDs side by side. A long one winds down and up again."""

import math
from collections.abc import Iterator, Sequence

from ..circuit.model import Component
from .sheet import DOWN, UP, Point
from .sketch import LENGTH, Sketch, column_width
from .track import Track

_LEAST_ROWS = 8
_MARGIN = 1.5  # between the strings' ends and the wires that join them


def strings_height(sketch: Sketch) -> float:
    """From the anodes' track to the wire that joins the cathodes."""
    tallest = max(_columns(sketch, sketch.circuit.groups["LED"].branches[0]), key=_length)
    return _length(tallest) + 2 * _MARGIN


def draw_strings(sketch: Sketch, track: Track) -> Point:
    """They hang from the track. Returns the right end of the wire that joins the cathodes."""
    group = sketch.circuit.groups["LED"]
    top, floor = track.end.y + _MARGIN, track.end.y + strings_height(sketch)
    ends = []
    for branch in group.branches:
        net, at = group.start, track.tap(room=0)
        for n, column in enumerate(_columns(sketch, branch)):
            heading, start, stop = (
                (UP, floor - _MARGIN, top) if n % 2 else (DOWN, top, floor - _MARGIN)
            )
            sketch.wire(at, pin := Point(track.free, start))
            net, at = sketch.chain(column, net, pin, heading)
            sketch.wire(at, at := Point(at.x, stop))
            track.free += column_width(column)
        sketch.wire(at, end := Point(at.x, floor))
        ends.append(end)
    sketch.wire(ends[0], ends[-1])
    return ends[-1]


def _columns(sketch: Sketch, branch: Sequence[Component]) -> Iterator[Sequence[Component]]:
    """An odd number, so that the string ends at the bottom."""
    parts = len(branch) * len(sketch.circuit.groups["LED"].branches)
    rows = max(_LEAST_ROWS, math.ceil(math.sqrt(2 * parts)))
    count = math.ceil(len(branch) / (rows + 1)) | 1
    for n in range(count):
        yield branch[len(branch) * n // count : len(branch) * (n + 1) // count]


def _length(column: Sequence[Component]) -> float:
    gaps = sum(bool(a.rating or b.rating) for a, b in zip(column, column[1:], strict=False))
    return LENGTH * len(column) + 0.5 * gaps
