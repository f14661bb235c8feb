"""The parts between the MCU and a chip's logic pins: pull resistors and level shifters."""

from host_sim.chips import ChipSpec
from host_sim.wires import LOGIC_VOLTS

from ..sizing.parts_list import Part, rating
from . import elements
from .builder import Builder
from .footprints import SOT_23
from .model import GROUND, LOGIC_RAIL, LogicLine, Pin, gpio_net

_SHIFTER_OHMS = 10e3
_IN_RESET = "keeps the LEDs dark while no program drives the pin"
_SHIFTER = (
    f"BSS138 or the like, one on each line from {LOGIC_VOLTS} V to the chip's level; "
    "it passes a released pin"
)


def add_logic_line(
    circuit: Builder,
    spec: ChipSpec,
    pin: str,
    rail: str = LOGIC_RAIL,
    volts: float = LOGIC_VOLTS,
    *,
    bus_ohms: float | None = None,
) -> str | None:
    """Returns the net at the chip, or None if the pin is open.

    A pull-up, or a tie to "high", ends on `rail`, which has at most `volts`. A bus has `bus_ohms`
    to that rail unless the board file gives a pull-up.
    """
    where, name = spec.pins.get(pin), pin.upper()
    at_mcu = gpio_net(where) if isinstance(where, int) else None
    shifted = spec.level_shifter and at_mcu is not None and rail != LOGIC_RAIL
    net: str | None
    if at_mcu:
        net = name if shifted else at_mcu
    elif where:
        net = rail if where == "high" else GROUND
    else:
        net = name if pin in spec.pull_up or pin in spec.pull_down else None
    keys = (f"{pin} pull-up", f"{pin} pull-down", f"{pin} shifter", f"{pin} MCU's pull-up")
    line = circuit.lines[pin] = LogicLine(
        net and circuit.net(net), at_mcu, circuit.net(rail), *keys
    )
    if net is None:
        return None
    circuit.alias(pin, net)

    def pull(reference: str, description: str, ohms: float, note: str) -> elements.Branch:
        return elements.resistor(reference, description, ohms, volts / ohms, note)

    up, usual = spec.pull_up.get(pin), bus_ohms or _SHIFTER_OHMS
    note = "" if bus_ohms else _IN_RESET
    if not up and (shifted or bus_ohms):
        up, note = usual, "of the level shifter" if shifted else "assumed; unless the bus has them"
    if up and net != rail:
        circuit.between(line.pull_up, net, rail, pull(f"R_{name}", "pull-up", up, note))
    if (down := spec.pull_down.get(pin)) and net != GROUND:
        reference = f"R_{name}_DOWN" if up else f"R_{name}"
        circuit.between(line.pull_down, net, GROUND, pull(reference, "pull-down", down, _IN_RESET))
    if at_mcu and shifted:
        branch = pull(f"R_{name}_MCU", "pull-up", usual, "of the level shifter, on the MCU's side")
        circuit.between(line.mcu_pull_up, at_mcu, LOGIC_RAIL, branch)
        part = Part("U2", "level shifter", voltage=rating(volts), note=_SHIFTER, footprint=SOT_23)
        pins = Pin(1, "G", LOGIC_RAIL, "input"), Pin(2, "S", at_mcu), Pin(3, "D", net)
        circuit.device("mosfet", part, "BSS138", pins, key=line.shifter, prefix="Q")
    return net
