"""Which pixels MicroPython sets for each shape. Each function returns its work, in pixels."""

from collections.abc import Iterator, Sequence

from .font import dots
from .surface import Surface

Point = tuple[int, int]
_QUADRANTS = {1: (1, -1), 2: (-1, -1), 4: (-1, 1), 8: (1, 1)}  # bit of the mask -> signs of x, y


def line(on: Surface, x1: int, y1: int, x2: int, y2: int, colour: int) -> int:
    """One pixel for each step along the longer axis. A tie is rounded away from the start."""
    across, down = abs(x2 - x1), abs(y2 - y1)
    x_sign, y_sign = 1 if x2 > x1 else -1, 1 if y2 > y1 else -1
    steps = max(across, down, 1)
    for step in range(steps + 1):
        x = (2 * across * step + steps) // (2 * steps)
        y = (2 * down * step + steps) // (2 * steps)
        on.plot(x1 + x_sign * x, y1 + y_sign * y, colour)
    return steps


def ellipse(on: Surface, centre: Point, radii: Point, colour: int, solid: bool, mask: int) -> int:
    (x0, y0), (a, b) = centre, radii
    points = [*_steep_arc(a, b), *((x, y) for y, x in _steep_arc(b, a))] if a or b else [(0, 0)]
    signs = [signs for bit, signs in _QUADRANTS.items() if mask & bit]
    for x_sign, y_sign in signs:
        for x, y in points:
            if solid:
                on.fill(x0 if x_sign > 0 else x0 - x, y0 + y_sign * y, x + 1, 1, colour)
            else:
                on.plot(x0 + x_sign * x, y0 + y_sign * y, colour)
    return len(signs) * len(points) * (4 if solid else 1)


def _steep_arc(a: int, b: int) -> Iterator[Point]:
    """From (a, 0) for as long as y changes faster than x, by the midpoint rule."""
    x, y = a, 0
    while b * b * x >= a * a * y:
        yield x, y
        y += 1
        outside = (b * x) ** 2 + (a * y) ** 2 - (a * b) ** 2
        if 2 * outside > b * b * (2 * x - 1):
            x -= 1


def polygon(on: Surface, origin: Point, corners: Sequence[Point], colour: int, solid: bool) -> int:
    x0, y0 = origin
    # MicroPython goes round backwards, which decides the ties in the lines.
    edges = list(zip([*corners[1:], corners[0]], corners, strict=True))
    if not solid:
        return sum(
            line(on, x0 + xa, y0 + ya, x0 + xb, y0 + yb, colour) for (xa, ya), (xb, yb) in edges
        )
    crossings: dict[int, list[int]] = {}
    for (xa, ya), (xb, yb) in edges:
        for y in range(min(ya, yb), max(ya, yb)):
            # In 32nds of a pixel, and rounded towards zero as C does.
            x = 32 * xa + int(32 * (xb - xa) * (y - ya) / (yb - ya))
            crossings.setdefault(y, []).append(int((x + 16) / 32))
        # The rows above leave out the lower end of each edge, and all of a level one.
        if ya == yb:
            line(on, x0 + xa, y0 + ya, x0 + xb, y0 + yb, colour)
        else:
            on.plot(x0 + (xa if ya > yb else xb), y0 + max(ya, yb), colour)
    for y, found in crossings.items():
        found.sort()
        for left, right in zip(found[::2], found[1::2], strict=True):
            on.fill(x0 + left, y0 + y, right - left + 1, 1, colour)
    return len(crossings) * len(edges)


def text(on: Surface, string: bytes, x0: int, y0: int, colour: int) -> int:
    count = 0
    for index, code in enumerate(string):
        left = x0 + 8 * index
        if -8 < left < on.width:
            for x, y in dots(code):
                on.plot(left + x, y0 + y, colour)
            count += len(dots(code))
    return count


def blit(on: Surface, source: Surface, x: int, y: int, key: int, palette: Surface | None) -> int:
    left, right = max(x, 0), min(x + source.width, on.width)
    rows = range(max(y, 0), min(y + source.height, on.height))
    if left >= right:
        return 0
    # Within one buffer the board reads pixels that it has just written, so go one at a time.
    run = 1 if source.data.obj is on.data.obj else right - left
    for row in rows:
        for start in range(left, right, run):
            colours = source.row(start - x, start - x + run, row - y)
            if palette:
                colours = [palette.get(colour, 0) for colour in colours]
            if key in colours:
                kept = zip(colours, on.row(start, start + run, row), strict=True)
                colours = [old if new == key else new for new, old in kept]
            on.put_row(start, row, colours)
    return len(rows) * (right - left)


def scroll(on: Surface, across: int, down: int) -> int:
    """What is uncovered keeps its old pixels."""
    left, right = max(across, 0), on.width + min(across, 0)
    rows = range(max(down, 0), on.height + min(down, 0))
    if left >= right:
        return 0
    for row in reversed(rows) if down > 0 else rows:
        on.put_row(left, row, on.row(left - across, right - across, row - down))
    return len(rows) * (right - left)
