"""Where the parts of an NCP5008/9's circuit go on the sheet."""

from ...part_kit.drawing.led_strings import draw_strings
from ...part_kit.drawing.logic_lines import draw_logic_lines, join
from ...part_kit.drawing.sheet import PIN, Box, Point
from ...part_kit.drawing.sketch import PORTS, Sketch, column_width
from ...part_kit.drawing.track import Track, height

_WIDTH = 16.0  # of the chip
_LOGIC = {"cs": "CS", "clock": "CLOCK", "local": "LOCAL"}


def draw(sketch: Sketch) -> None:
    battery = Track.from_connector(sketch, "J1", 0)
    battery.label("SUPPLY")
    battery.series("F1")
    battery.label("VBAT")
    battery.shunt("C1", "C_D")

    lines, bottom = draw_logic_lines(sketch, _LOGIC, height(sketch, "C1", "C_D") + 1)
    left = {_LOGIC[pin]: track for pin, track in lines.items()}
    if on_a_dac := sketch.circuit.has_net("dac"):
        left["IREF"] = _from_the_dac(sketch, bottom := bottom + 4)
    x = max(track.free for track in (battery, *left.values())) + PIN
    box = Box(x, 6, x + _WIDTH, max(bottom + 3, 24))
    second = sketch.circuit.one("U1").pins[1].name  # PHOTO, or NC
    pins = sketch.block(
        "U1",
        box,
        left={name: track.end.y for name, track in left.items()},
        right={"L1": 11, "L2": 15},
        top={"VBIAS": x + 5, "VBAT": x + 11},
        bottom={second: x + 9, "GND": x + 14} | ({} if on_a_dac else {"IREF": x + 2}),
        legend="inside",
    )
    for name in ("VBIAS", "VBAT"):
        sketch.wire(battery.tap(pins[name].x), pins[name])
    for pin, name in _LOGIC.items():
        join(sketch, pin, lines[pin], pins[name])
    sketch.ground(pins["GND"])
    if on_a_dac:
        left["IREF"].join(pins["IREF"])
    else:
        _to_ground(sketch, "R1", "IREF", pins["IREF"])
    if "Q1" in sketch:
        _to_ground(sketch, "Q1", "PHOTO", pins["PHOTO"])
    _power_stage(sketch, pins["L1"], pins["L2"])


def _from_the_dac(sketch: Sketch, y: float) -> Track:
    track = Track(sketch, Point(PORTS, y))
    sketch.ports[sketch.circuit.net("dac")] = track.end
    track.label("dac")
    track.series("R1")
    track.label("IREF")
    return track


def _to_ground(sketch: Sketch, key: str, net: str, pin: Point) -> None:
    sketch.wire(pin, below := pin.moved(0, 1.5))
    sketch.label(net, pin.moved(0, 1))
    sketch.ground(sketch.down(key, below))


def _power_stage(sketch: Sketch, l1: Point, l2: Point) -> None:
    track = Track(sketch, l1)
    track.label("COIL")
    track.series("L1")
    node = track.tap(room=0)
    sketch.wire(l2, Point(node.x, l2.y), node)
    track.label("SW")
    track.series("D1")
    track.series("LED1")
    track.label("VOUT")
    track.shunt("C2")
    if "R_CL1" in sketch:
        _shunt_regulator(sketch, track)
    else:
        track.shunt("D2")
    cathodes = draw_strings(sketch, track)
    sketch.wire(cathodes, below := cathodes.moved(0, 0.5))
    sketch.ground(below)


def _shunt_regulator(sketch: Sketch, output: Track) -> None:
    reference = Track(sketch, output.drop("R_CL1", output.end.y + 6))
    reference.shunt("R_CL2")
    reference.free = max(reference.free - 4, reference.end.x + 1)
    reference.label("CLAMP")
    x, y = max(reference.free + PIN, output.free), reference.end.y
    box = Box(x, y - 3, x + 5, y + 3)
    pins = sketch.block(
        "D2", box, left={"REF": y}, top={"K": x + 3}, bottom={"A": x + 3}, legend="beside"
    )
    reference.join(pins["REF"])
    sketch.wire(
        output.tap(pins["K"].x, room=2 + column_width([sketch.circuit.one("D2")])), pins["K"]
    )
    sketch.ground(pins["A"])
