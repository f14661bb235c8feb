"""The MCU's connector, and the board file's inputs and devices."""

from collections.abc import Sequence
from itertools import count

from host_sim.board import Board

from ..part_kit.circuit.builder import Builder
from ..part_kit.circuit.elements import Element
from ..part_kit.circuit.model import GROUND, LOGIC_RAIL, Component, Pin, Subcircuit, gpio_net
from ..part_kit.sizing.parts_list import Part
from ..terminal.layout import printable

CONNECTOR = "J_MCU"
RAIL_PIN = "3V3"
# By GPIO, the number of its pin on the MCU's own board. An ESP32's boards have no one layout.
_PICO_PINS = dict(
    enumerate((1, 2, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17, 19, 20, 21, 22, 24, 25, 26, 27, 29))
) | {26: 31, 27: 32, 28: 34}
_PI_PINS = dict(
    enumerate((27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40))
) | {22: 15, 23: 16, 24: 18, 25: 22, 26: 37, 27: 13}
_BOARDS = {"rp2": ("Pico", _PICO_PINS), "linux": ("Raspberry Pi", _PI_PINS)}


def describe_mcu(board: Board, of_the_lights: Sequence[Component]) -> Subcircuit:
    """Its designators follow those of the lights."""
    circuit, taken = Builder(), {component.designator for component in of_the_lights}
    connectors = (name for n in count(1) if (name := f"J{n}") not in taken)
    own = next(connectors)
    gpios = [pin for spec in board.chips.values() for pin in spec.pins.values()]
    powered = any(pin.net == LOGIC_RAIL for each in of_the_lights for pin in each.pins)

    for n, (name, source) in enumerate(board.inputs.items(), 1):
        gpios.append(source.pin)
        net, shown = gpio_net(source.pin), printable(name)
        if source.kind == "button":
            powered |= bool(source.pressed_level)
            part = Part(f"SW_IN{n}", "push button", note=f"the input {shown}")
            far = LOGIC_RAIL if source.pressed_level else GROUND
            circuit.between(part.reference, net, far, [Element("button", part, shown)], prefix="SW")
        else:
            part = Part(f"J_IN{n}", "analogue input's connector", note=f"the input {shown}")
            _header(circuit, part, shown, {"IN": net}, next(connectors))
            powered = True
    for n, (name, device) in enumerate(board.devices.items(), 1):
        gpios += device.pins.values()
        note = f"the device {printable(name)}, at {device.address:#04x}; it has its own pull-ups"
        part = Part(f"J_I2C{n}", "I2C device's connector", note=note)
        signals = {pin.upper(): gpio_net(gpio) for pin, gpio in device.pins.items()}
        _header(circuit, part, printable(name), signals, next(connectors))
        powered = True

    mcu = board.target.mcu
    title, positions = _BOARDS.get(mcu.port, (mcu.name, {}))
    signals = {
        gpio_net(gpio) + (f" (pin {positions[gpio]})" if gpio in positions else ""): gpio_net(gpio)
        for gpio in dict.fromkeys(gpios)
        if isinstance(gpio, int)
    }
    part = Part(CONNECTOR, "MCU's connector", note=f"to the {title}")
    _header(circuit, part, f"to {title}", signals, own, powered)
    return circuit.finished()


def _header(
    circuit: Builder,
    part: Part,
    value: str,
    signals: dict[str, str],
    designator: str,
    powered: bool = True,
) -> None:
    nets = ({RAIL_PIN: LOGIC_RAIL} if powered else {}) | signals | {GROUND: GROUND}
    pins = [Pin(number, name, net) for number, (name, net) in enumerate(nets.items(), 1)]
    circuit.device("header", part, value, pins, prefix=designator)
