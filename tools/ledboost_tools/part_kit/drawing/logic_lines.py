"""The lines from the MCU to a chip's logic pins, each in a row of its own."""

from collections.abc import Iterable

from ..circuit.model import GROUND, LOGIC_RAIL, LogicLine
from .sheet import RIGHT, Point
from .sketch import PORTS, Sketch
from .track import Track, height

_ABOVE_THE_FIRST = 7.0  # the top of the MCU's connector needs this


def draw_logic_lines(
    sketch: Sketch, pins: Iterable[str], top: float
) -> tuple[dict[str, Track], float]:
    """The rows start below `top`. Returns each pin's track, and the y below which all is free."""
    tracks: dict[str, Track] = {}
    for pin in pins:
        line = sketch.circuit.lines[pin]
        above, below = _room(sketch, line)
        y = top + max(above, 0 if tracks else _ABOVE_THE_FIRST)
        tracks[pin], top = _draw(sketch, line, y), y + below
    return tracks, top


def _room(sketch: Sketch, line: LogicLine) -> tuple[float, float]:
    pulled_up = height(sketch, line.pull_up, line.mcu_pull_up)
    above = pulled_up + 1 if pulled_up else 3 if line.net == line.rail else 2
    below = 3 if line.shifter in sketch else 2 if line.net == GROUND else 1
    return above, max(below, height(sketch, line.pull_down))


def _draw(sketch: Sketch, line: LogicLine, y: float) -> Track:
    track = Track(sketch, Point(PORTS, y))
    if line.gpio_net:
        sketch.ports[line.gpio_net] = track.end
        track.name(line.gpio_net)
    elif line.net:
        track.end = Point(PORTS + 4, y)
        sketch.name(line.net, track.end)
        track.free = track.end.x + 5
    if line.shifter in sketch:
        track.shunt(line.mcu_pull_up)
        source = track.tap(room=5)
        pins = sketch.transistor(line.shifter, source.moved(2), RIGHT)
        sketch.wire(pins["G"], above := pins["G"].moved(0, -1.5))
        sketch.name(LOGIC_RAIL, above)
        track.end = pins["D"]
        track.name(line.net or "")
    track.shunt(line.pull_up, line.pull_down)
    return track


def join(sketch: Sketch, pin: str, track: Track, end: Point) -> None:
    """An open pin gets no wire."""
    if sketch.circuit.lines[pin].net:
        track.join(end)
