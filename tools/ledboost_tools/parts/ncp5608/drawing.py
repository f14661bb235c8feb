"""Where the parts of an NCP5608's circuit go on the sheet."""

from itertools import groupby

from ...part_kit.drawing.logic_lines import draw_logic_lines
from ...part_kit.drawing.sheet import LEFT, PIN, RIGHT, Box, Point
from ...part_kit.drawing.sketch import PORTS, Sketch
from ...part_kit.drawing.track import Track, height

_WIDTH = 33.0  # of the chip
_TOP = 5.0
_SINKS = {f"LED{n}": _TOP + 9 + 3 * n + 1.0 * (n > 4) for n in range(1, 9)}
_FLYING = ("C1", "C2", "C3")
_FLYING_ROOM = 7.0


def draw(sketch: Sketch) -> None:
    battery = Track.from_connector(sketch, "J1", 0)
    battery.label("VBAT")
    battery.shunt("C_PV", "C_AV", "C_D")
    top = height(sketch, "C_PV", "C_AV") + 1
    if "J2" in sketch:
        Track.from_connector(sketch, "J2", top + 4).label("VBUS")
        top += 10

    lines, y = draw_logic_lines(sketch, ("sda", "scl"), top)
    left = {pin.upper(): track for pin, track in lines.items()}
    left["CCMP"] = Track(sketch, Point(PORTS + 2, y + 2))
    if "C_CCMP" in sketch:
        left["CCMP"].shunt("C_CCMP")
        left["CCMP"].label("CCMP")
    y += 2 + max(2, height(sketch, "C_CCMP"))
    for name, key in (("IREFBK", "R_BK"), ("IREFFL", "R_FL")):
        left[name] = Track(sketch, Point(PORTS + 2, y + 1))
        left[name].shunt(key)
        left[name].label(name)
        y += 1 + height(sketch, key)

    x = max(battery.free - 6, *(track.free for track in left.values())) + PIN
    box = Box(x, _TOP + 2, x + _WIDTH, max(left["IREFFL"].end.y, *_SINKS.values()) + 4)
    flying = {
        key + end: x + 2 + _FLYING_ROOM * n + offset
        for n, key in enumerate(_FLYING)
        for end, offset in (("P", 0), ("N", 4))
    }
    pins = sketch.block(
        "U1",
        box,
        left={name: track.end.y for name, track in left.items()},
        right={"VOUT": _TOP + 5, **_SINKS},
        top={"AVBAT": x + 9, "PVBAT": x + 17},
        bottom=flying | {"AGND": x + 23, "PWRGND": x + 27, "PAD": x + 31},
        legend="inside",
    )
    for name in ("AVBAT", "PVBAT"):
        sketch.wire(battery.tap(pins[name].x), pins[name])
    for name, track in left.items():
        if sketch.circuit.one("U1").pin(name).net:
            track.join(pins[name])
    for name in ("AGND", "PWRGND", "PAD"):
        sketch.ground(pins[name])
    for key in _FLYING:
        _flying_capacitor(sketch, key, pins[f"{key}P"], pins[f"{key}N"])
    _leds(sketch, pins)


def _flying_capacitor(sketch: Sketch, key: str, positive: Point, negative: Point) -> None:
    capacitor = sketch.circuit.one(key)
    start = positive.moved(0.5, 1)
    sketch.wire(positive, positive.moved(0, 1), start)
    end = sketch.part(capacitor, capacitor.pins[0].net, start, RIGHT, legend="below")
    sketch.wire(end, negative.moved(0, 1), negative)


def _leds(sketch: Sketch, pins: dict[str, Point]) -> None:
    """Their anodes hang on one upright wire, right of the sinks."""
    output, chip = Track(sketch, pins["VOUT"]), sketch.circuit.one("U1")
    output.label("VOUT")
    anodes = lowest = output.tap(pins["VOUT"].x + 19, room=4)
    output.shunt("C_OUT")
    for net, joined in groupby(_SINKS, key=lambda name: chip.pin(name).net):
        names = list(joined)
        ends = [pins[name] for name in names]
        if net == sketch.circuit.net("VOUT"):
            for end in ends:
                sketch.wire(end, lowest := Point(anodes.x, end.y))
        elif net:
            first, led = ends[0], sketch.circuit.one(names[0])
            for end in ends[1:]:
                sketch.wire(end, end.moved(1), first.moved(1))
            sketch.name(net, first.moved(1.5))
            lowest = Point(anodes.x, first.y)
            sketch.wire(lowest, anode := lowest.moved(-3.5))
            sketch.wire(sketch.part(led, led.pins[0].net, anode, LEFT, legend="flanking"), first)
    sketch.wire(anodes, lowest)
