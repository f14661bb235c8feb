"""Troubles with the choice of GPIOs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from host_sim import rules
from host_sim.board import Board, Mcu
from host_sim.firmware import read_source
from host_sim.values import InputError

from ..part_kit.limits.finding import Finding, Kind
from ..parts import family_of

_SOFTWARE_BUSES = ("SoftI2C", "bitbangio")


@dataclass(frozen=True)
class _Use:
    chip: str | None  # None for an input or a device
    pin: str
    gpio: int
    kind: str  # as a PinRole's or an Input's, or "maybe-pwm" where the firmware decides
    shared: bool = False
    device: str | None = None  # the name of a [devices] table
    address: int | None = None  # on an I2C bus

    @property
    def owner(self) -> str:
        return self.chip or (f"devices.{self.device}" if self.device else "")

    def __str__(self) -> str:
        return f"{self.owner}.{self.pin}" if self.owner else f"the input {self.pin}"

    def trouble(self, rule: str, about: str, remedy: str, kind: Kind = "wiring") -> Finding:
        return Finding(rule, about, remedy, kind, chip=self.chip)


def pin_findings(board: Board) -> Iterator[Finding]:
    mcu, uses = board.target.mcu, list(_uses(board))
    yield from _used_twice(uses)
    for use in uses:
        yield from _unfit(use, mcu)
    yield from _pwm_slices(uses, mcu)
    yield from _i2c(uses, board)


def free_gpio(board: Board) -> int:
    """One that nothing uses, and that has no drawback."""
    mcu, used = board.target.mcu, {use.gpio for use in _uses(board)}
    free = mcu.gpios - mcu.strapping - set(mcu.reserved) - mcu.input_only - used
    if not free:
        raise InputError("every GPIO is in use")
    return min(free, key=lambda gpio: (gpio < 2, gpio))  # 0 and 1 are often the console's


def _uses(board: Board) -> Iterator[_Use]:
    for name, spec in board.chips.items():
        dimmable = family_of(spec).limits.dimmable_pins(spec)
        for pin, gpio in spec.pins.items():
            if isinstance(gpio, int):
                role = spec.PINS[pin]
                kind = "maybe-pwm" if pin in dimmable else role.kind
                yield _Use(
                    name, pin, gpio, kind, role.shared, address=getattr(spec, "ADDRESS", None)
                )
    for name, device in board.devices.items():
        for pin, gpio in device.pins.items():
            yield _Use(None, pin, gpio, pin, shared=True, device=name, address=device.address)
    for name, source in board.inputs.items():
        yield _Use(None, name, source.pin, source.kind)


def _used_twice(uses: list[_Use]) -> Iterator[Finding]:
    by_gpio = defaultdict(list)
    for use in uses:
        by_gpio[use.gpio].append(use)
    for gpio, (first, *others) in by_gpio.items():
        if not all(first.shared and use.shared and use.pin == first.pin for use in others):
            yield others[-1].trouble(
                rules.PIN_USED_TWICE,
                f"GPIO {gpio} is used by {' and '.join(map(str, (first, *others)))}",
                "Give each a GPIO of its own.",
            )


def _unfit(use: _Use, mcu: Mcu) -> Iterator[Finding]:
    gpio, here = use.gpio, f"{use} is on GPIO {use.gpio}"
    free = mcu.gpios - mcu.strapping - set(mcu.reserved)
    move = f"Move it to one of GPIO {_listed(free - mcu.input_only)}."
    if gpio in mcu.input_only and use.owner:
        yield use.trouble(
            rules.INPUT_ONLY_PIN, f"{here}, which is input-only on the {mcu.name}", move
        )
    elif gpio in mcu.input_only and use.kind == "button":
        about = f"{here}, which is input-only and has no pull-up or pull-down"
        yield use.trouble(rules.INPUT_ONLY_PIN, about, "Fit a 10 kohm pull resistor.", "advice")
    if gpio in mcu.strapping:
        about = f"{here}, a strapping pin: its level at reset decides how the {mcu.name} boots"
        yield use.trouble(rules.STRAPPING_PIN, about, move, "advice")
    if taken := mcu.reserved.get(gpio):
        # Another board may free the rest, but nothing runs without its flash.
        kind: Kind = "wiring" if taken == "the flash" else "advice"
        yield use.trouble(
            rules.RESERVED_PIN, f"{here}, which usual boards use for {taken}", move, kind
        )
    for needs, name, able in (("analog", "ADC", mcu.adc), ("dac", "DAC", mcu.dac)):
        if use.kind == needs and gpio not in able:
            remedy = f"The {mcu.name} has none: use an external one, or another platform."
            remedy = f"Move it to one of GPIO {_listed(able & free)}." if able else remedy
            yield use.trouble(
                rules.ADC_PIN if name == "ADC" else rules.DAC_PIN,
                f"{here}, which has no {name}",
                remedy,
            )


def _pwm_slices(uses: list[_Use], mcu: Mcu) -> Iterator[Finding]:
    dimming = {use.gpio: use for use in uses if use.kind in ("pwm", "maybe-pwm")}
    for a, b in combinations(dimming.values(), 2):
        first, second = mcu.pwm_slice(a.gpio), mcu.pwm_slice(b.gpio)
        if first and second and first[0] == second[0]:
            about = f"{a} on GPIO {a.gpio} and {b} on GPIO {b.gpio} share PWM slice {first[0]}"
            if first == second:
                about += " and its channel, so they cannot have different duties"
            else:
                about += ", so they have one frequency, and releasing one stops the other"
            yield b.trouble(
                rules.PWM_SLICE,
                about,
                f"Move one to another slice: GPIO n is on slice n // 2 % {mcu.pwm_slices}.",
                "wiring" if first == second and a.kind == b.kind == "pwm" else "advice",
            )


def _i2c(uses: list[_Use], board: Board) -> Iterator[Finding]:
    clocks = {use.owner: use.gpio for use in uses if use.kind == "scl"}
    buses = defaultdict(list)
    for use in uses:
        if use.kind == "sda" and use.owner in clocks:
            buses[use.gpio, clocks[use.owner]].append(use)
    controllers: dict[int, _Use] = {}
    mcu = board.target.mcu
    if not mcu.i2c and len(buses) > mcu.i2c_controllers:
        about = f"the board has {len(buses)} I2C buses, and the {mcu.name} {mcu.i2c_controllers}"
        remedy = "Share a bus, or use a bit-banged one in the firmware."
        yield [*buses.values()][-1][0].trouble(rules.I2C_PINS, about, remedy, _bus_kind(board))
    for (sda, scl), on_bus in buses.items():
        for a, b in combinations(on_bus, 2):
            if a.address == b.address:
                about = f"{a.owner} and {b.owner} both answer at {a.address:#04x} on one I2C bus"
                remedy = "The NCP5608's address is fixed: move the other one, or give each a bus."
                yield (b if b.chip else a).trouble(rules.I2C_ADDRESS, about, remedy)
        use, number = on_bus[0], mcu.i2c_bus(sda, scl)
        if number is None:
            yield _no_controller(use, sda, scl, board)
        elif mcu.i2c and (other := controllers.setdefault(number, use)) != use:
            about = f"{other.owner} and {use.owner} both need I2C controller {number} on other pins"
            yield use.trouble(rules.I2C_PINS, about, _bus_remedy(mcu), _bus_kind(board))


def _no_controller(use: _Use, sda: int, scl: int, board: Board) -> Finding:
    mcu = board.target.mcu
    about = f"no I2C controller of the {mcu.name} has SDA on GPIO {sda} and SCL on GPIO {scl}"
    swap = "They fit the other way round. " if mcu.i2c_bus(scl, sda) is not None else ""
    return use.trouble(rules.I2C_PINS, about, swap + _bus_remedy(mcu), _bus_kind(board))


def _bus_remedy(mcu: Mcu) -> str:
    taken = set(mcu.reserved)
    choices = (
        f"bus {number} has SDA on {_listed(sda - taken)} and SCL on {_listed(scl - taken)}"
        for number, (sda, scl) in mcu.i2c.items()
        if sda - taken
    )
    return f"Use a controller's pins ({'; '.join(choices)}), or a bit-banged bus in the firmware."


def _bus_kind(board: Board) -> Kind:
    """Any pins will do for a bit-banged bus, and only the firmware shows whether it is one."""
    try:
        source = read_source(board.firmware) if board.firmware else ""
    except InputError:
        source = ""
    return "advice" if any(name in source for name in _SOFTWARE_BUSES) else "wiring"


def _listed(gpios: frozenset[int]) -> str:
    """Such as "2, 4-7"."""
    firsts = sorted(gpio for gpio in gpios if gpio - 1 not in gpios)
    lasts = sorted(gpio for gpio in gpios if gpio + 1 not in gpios)
    return ", ".join(f"{a}-{b}" if a < b else str(a) for a, b in zip(firsts, lasts, strict=True))
