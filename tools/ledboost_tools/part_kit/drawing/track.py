"""A wire that runs to the right, with parts in it and parts that hang from it."""

import math

from ..circuit.model import GROUND
from .sheet import DOWN, HALF, PIN, RIGHT, UP, Box, Point, width_of
from .sketch import LENGTH, Sketch, column_width, legend_width, other_net

_ROW = 5.0  # from one level branch to the next


class Track:
    """Each step leaves room for its legend. A part that the circuit lacks is passed over."""

    def __init__(self, sketch: Sketch, start: Point) -> None:
        self.sketch = sketch
        self.end = start  # of the wire so far
        self.free = start.x  # nothing may be put left of this

    @classmethod
    def from_connector(cls, sketch: Sketch, key: str, y: float) -> "Track":
        """It starts at a supply's connector, on the left edge of the sheet."""
        box = Box(0, y - 1, 2.5, y + 3)
        pins = sketch.block(key, box, right={"+": y, "-": y + 2})
        sketch.wire(pins["-"], below := pins["-"].moved(0, 1))
        sketch.ground(below)
        track = cls(sketch, pins["+"])
        track.free = math.ceil(max(box.right + PIN + 2, legend_width(sketch.circuit.one(key)) + 1))
        return track

    def tap(self, x: float = -math.inf, room: float = 2.0) -> Point:
        """Extend the wire to the next free place from `x` on, and keep `room` right of it."""
        point = Point(max(x, self.free), self.end.y)
        self.sketch.wire(self.end, point)
        self.end, self.free = point, point.x + room
        return point

    def join(self, point: Point) -> None:
        """End at a pin on this track's own height."""
        self.sketch.wire(self.end, point)
        self.end = point

    def label(self, name: str) -> None:
        self.name(self.sketch.circuit.net(name))

    def name(self, net: str) -> None:
        width = math.ceil(width_of(net))
        if net in self.sketch.circuit.rails:
            x = self.free + width // 2 * (self.free > self.end.x)
            self.sketch.name(net, self.tap(x, width // 2 + 1.5))
        else:
            self.sketch.name(net, self.tap(room=width + 1.5))

    def series(self, key: str) -> None:
        """In the wire. Branches after the first go below it."""
        if key not in self.sketch:
            return
        group = self.sketch.circuit.groups[key]
        pitch = max(LENGTH + 1, math.ceil(legend_width(*group.branches[0])) + 1)
        start = self.tap()
        end = start.moved(pitch * len(group.branches[0]))
        for row, branch in enumerate(group.branches):
            net, at = group.start, start.moved(0, row * _ROW)
            self.sketch.wire(start, at)
            for n, component in enumerate(branch):
                pin = Point(start.x + (n + 0.5) * pitch - HALF, at.y)
                self.sketch.wire(at, pin)
                at = self.sketch.part(component, net, pin, RIGHT)
                net = other_net(component, net)
            self.sketch.wire(at, Point(end.x, at.y), end)
        self.end, self.free = end, end.x + 1 + (len(group.branches) > 1)

    def shunt(self, *keys: str) -> None:
        """Each branch hangs down to ground, or stands up to the rail on which it ends."""
        for key in filter(self.sketch.__contains__, keys):
            group = self.sketch.circuit.groups[key]
            for branch in group.branches:
                far = group.start
                for component in branch:
                    far = other_net(component, far)
                heading = DOWN if far == GROUND else UP
                top = self.tap(room=column_width(branch))
                self.sketch.wire(top, pin := top.towards(heading, 1))
                self.sketch.name(
                    far or GROUND, self.sketch.chain(branch, group.start, pin, heading)[1]
                )

    def drop(self, key: str, to: float = -math.inf) -> Point:
        """Hang a group of one branch from the wire. Returns its end, taken down to `to`."""
        (branch,) = self.sketch.circuit.groups[key].branches
        top = self.tap(room=column_width(branch))
        self.sketch.wire(top, pin := top.moved(0, 1))
        end = self.sketch.down(key, pin)
        self.sketch.wire(end, below := Point(end.x, max(to, end.y + 1)))
        return below


def height(sketch: Sketch, *keys: str) -> float:
    """From a track to the far side of the ground symbol of its longest branch among these."""
    groups = (sketch.circuit.groups[key] for key in keys if key in sketch)
    longest = max((len(branch) for group in groups for branch in group.branches), default=0)
    return math.ceil(2 + longest * (LENGTH + 0.5)) if longest else 0
