"""Where the parts of an NCS29001's circuit go on the sheet."""

from ...part_kit.drawing.led_strings import draw_strings, strings_height
from ...part_kit.drawing.logic_lines import draw_logic_lines, join
from ...part_kit.drawing.sheet import PIN, Box, Point
from ...part_kit.drawing.sketch import PORTS, Sketch
from ...part_kit.drawing.track import Track, height

_WIDTH = 17.0  # of the chip
_LOGIC = {"stby": "STBY", "pwm": "PWMin"}
_GATE, _SENSE = 12.0, 18.0  # the heights of those pins


def draw(sketch: Sketch) -> None:
    power = Track.from_connector(sketch, "J1", 0)
    if "F1" in sketch:
        power.label("SUPPLY")
    power.series("F1")
    power.label("VL")
    power.shunt("C_IN", "C_D")

    vin = _vin(sketch)
    lines, y = draw_logic_lines(sketch, _LOGIC, _GATE + height(sketch, "C_VIN") + 1)
    vref, fbp = _reference(sketch, y + 2)
    left = {"VIN": vin, "VREF": vref, "FBP": fbp} | {_LOGIC[pin]: lines[pin] for pin in lines}

    ovp = _SENSE + height(sketch, "R_CS") + 2
    dimming = max(ovp + height(sketch, "R_OVP2") + 2, strings_height(sketch) + 4)
    x = max(track.free for track in left.values()) + PIN
    box = Box(x, _GATE - 2, x + _WIDTH, max(fbp.end.y, dimming + 4) + 4)
    pins = sketch.block(
        "U1",
        box,
        left={name: track.end.y for name, track in left.items()},
        right={"GATE": _GATE, "CS": _SENSE, "OVP": ovp, "PWMout": dimming, "FBN": dimming + 4},
        bottom={"RT": x + 2, "GND": x + 7.5, "PGND": x + 11, "COMP": x + 14.5},
        legend="inside",
    )
    for name in ("VIN", "VREF", "FBP"):
        left[name].join(pins[name])
    for pin, name in _LOGIC.items():
        join(sketch, pin, lines[pin], pins[name])
    _below_the_chip(sketch, pins)

    power.free = max(power.free, box.left + 5)
    supply = power.tap(room=1)
    power.series("L1")
    _switch(sketch, power, pins)
    power.series("D1")
    if "D2" in sketch:
        _bypass(sketch, supply, power.tap(room=1))
    power.label("VOUT")
    power.shunt("C_OUT", "R_BLEED")
    _over_voltage(sketch, power, pins["OVP"])
    _dimming(sketch, draw_strings(sketch, power), pins)


def _vin(sketch: Sketch) -> Track:
    if "J2" in sketch:
        track = Track.from_connector(sketch, "J2", _GATE)
    elif "U3" in sketch:
        box = Box(4, _GATE - 1, 11, _GATE + 3)
        pins = sketch.block("U3", box, left={"IN": _GATE}, right={"OUT": _GATE}, bottom={"GND": 7})
        sketch.wire(pins["IN"], start := pins["IN"].moved(-1))
        sketch.label("VL", start)
        sketch.ground(pins["GND"])
        track = Track(sketch, pins["OUT"])
        track.free += 1
    else:
        track = Track(sketch, Point(PORTS + 1, _GATE))
    track.label("VIN")
    track.shunt("C_VIN")
    return track


def _bypass(sketch: Sketch, supply: Point, output: Point) -> None:
    over = Track(sketch, supply.moved(0, -6))
    sketch.wire(supply, over.end)
    over.free = (supply.x + output.x) // 2 - 4
    over.series("D2")
    sketch.wire(over.tap(output.x), output)


def _reference(sketch: Sketch, y: float) -> tuple[Track, Track]:
    vref = Track(sketch, Point(PORTS + 2, y))
    vref.shunt("C_VREF")
    if "R_FBP1" in sketch:
        fbp = Track(sketch, vref.drop("R_FBP1", y + 6))
        fbp.shunt("R_FBP2")
        fbp.free = max(fbp.free, vref.free)
        fbp.label("FBP")
    else:
        fbp = Track(sketch, Point(vref.free + 1, y + 4))
        sketch.ground(fbp.end)
    vref.label("VREF")
    return vref, fbp


def _below_the_chip(sketch: Sketch, pins: dict[str, Point]) -> None:
    sketch.ground(pins["GND"])
    sketch.ground(pins["PGND"])
    sketch.label("RT", pins["RT"].moved(0, 1))
    sketch.wire(pins["RT"], below := pins["RT"].moved(0, 1.5))
    sketch.ground(sketch.down("R_T", below))

    sketch.label("COMP", pins["COMP"].moved(0, 1))
    sketch.wire(pins["COMP"], below := pins["COMP"].moved(0, 1.5))
    comp = Track(sketch, below)
    if "R_COMP" in sketch:
        Track(sketch, comp.drop("R_COMP")).shunt("C_COMP")
    else:
        comp.shunt("C_COMP")
    comp.free += 1
    comp.shunt("C_BW")


def _switch(sketch: Sketch, power: Track, pins: dict[str, Point]) -> None:
    gate, sense = Track(sketch, pins["GATE"]), Track(sketch, pins["CS"])
    gate.label("GATE")
    gate.series("R_G")
    if "R_SC" in sketch:
        sense.label("CS")
    sense.series("R_SC")
    sense.label("SENSE")
    node = power.tap(max(gate.free + 3, sense.free), room=0.5)
    power.label("SW")
    switch = sketch.transistor("Q1", Point(node.x, _GATE))
    gate.join(switch["G"])
    sketch.wire(node, switch["D"])
    sense.free = node.x
    sense.shunt("R_CS")
    sketch.wire(switch["S"], sense.end)


def _over_voltage(sketch: Sketch, power: Track, pin: Point) -> None:
    middle = power.drop("R_OVP1", pin.y)
    sketch.label("OVP", pin)
    sketch.wire(pin, middle)
    lower = Track(sketch, middle)
    lower.shunt("R_OVP2")
    power.free = max(power.free, lower.free)


def _dimming(sketch: Sketch, cathodes: Point, pins: dict[str, Point]) -> None:
    switch = sketch.transistor("Q2", Point(cathodes.x, pins["PWMout"].y))
    sketch.wire(cathodes, switch["D"])
    sketch.label("LED_K", cathodes.moved(0, 1.5))
    sketch.label("PWMOUT", pins["PWMout"])
    sketch.wire(pins["PWMout"], switch["G"])
    feedback = Track(sketch, pins["FBN"])
    feedback.label("FBN")
    feedback.shunt("D3")
    if "R_FB" in sketch:
        feedback.series("R_FB")
        feedback.label("LED_SENSE")
    feedback.free = cathodes.x
    feedback.shunt("R_FBN")
    sketch.wire(switch["S"], feedback.end)
