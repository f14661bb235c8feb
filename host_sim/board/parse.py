"""From a board file's tables to a `Board`; every error names its key."""

import dataclasses
import difflib
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..chips import find_part, parts
from ..chips.spec import ChipSpec, PinRole
from ..values.errors import BoardError, InputError
from ..values.schema import Key, unknown
from ..wires.i2c import ADDRESSES
from ..wires.signals import LOGIC_VOLTS
from .doubts import doubtful_values
from .mcu import PLATFORMS, Mcu
from .model import Board, BusDevice, ChipEvent, Event, Input, InputEvent, McuEvent
from .pins import read_gpio, read_pins
from .platform_names import find_platform

FORMAT = 1
MAX_CHIPS = 32
MAX_EVENTS = 10_000
MAX_READS = 256
MAX_STAND_INS = 64
_PLAIN_KEYS = ("format", "platform", "firmware", "seconds", "stand_ins", "wifi")
_KEYS = (*_PLAIN_KEYS, "chips", "inputs", "devices", "events")
_BUS_PINS = {
    "sda": PinRole("I2C data", required=True, kind="sda", shared=True),
    "scl": PinRole("I2C clock", required=True, kind="scl", shared=True),
}
_YEAR = 366 * 86_400
RUN_SECONDS = Key("length of a run", "s", 1e-6, _YEAR)
EVENT_TIME = Key("time of an event", "s", 0, _YEAR)
INPUT_VOLTS = Key("voltage on an analogue input", "V", 0, LOGIC_VOLTS)
_WIFI = Key("whether Wi-Fi joins", kind=bool)
_MODULE = re.compile(r"[A-Za-z_]\w{0,63}(\.[A-Za-z_]\w{0,63}){0,7}", re.ASCII)
_NAME = re.compile(r"[^\x00-\x1f\x7f-\x9f\u2028\u2029]{1,64}")


def board_from_dict(data: Mapping[str, Any], path: Path | None = None) -> Board:
    """`data` has the keys of a board file. The firmware is looked for beside `path`."""
    if data.get("format", FORMAT) not in (FORMAT, str(FORMAT)):
        raise BoardError(f"format: this release reads {FORMAT}; for a later one, upgrade ledboost")
    _only(data, "", _KEYS)
    if "platform" not in data:
        raise BoardError(f"platform: missing. Valid: {', '.join(PLATFORMS)}")
    with _key("platform: "):
        platform = find_platform(data["platform"])
    mcu = PLATFORMS[platform].mcu
    tables = _named_tables(data, "chips")
    if not tables:
        raise BoardError('chips: missing. Add a table such as [chips.panel] with part = "NCP5008"')
    with _key("stand_ins: "):
        stand_ins = _stand_ins(data.get("stand_ins", []))
    with _key("wifi: "):
        wifi = _WIFI.read(data.get("wifi", False))
    chips = {name: _chip(table, f"chips.{name}.", mcu) for name, table in tables.items()}
    board = Board(
        platform=platform,
        chips=chips,
        inputs={
            name: _input(table, f"inputs.{name}.", mcu)
            for name, table in _named_tables(data, "inputs").items()
        },
        devices=_devices(_named_tables(data, "devices"), mcu),
        firmware=_firmware(data.get("firmware"), path, PLATFORMS[platform].entry_point),
        seconds=_value(data, "", "seconds", RUN_SECONDS),
        stand_ins=stand_ins,
        wifi=wifi,
        doubts={name: tuple(doubtful_values(chips[name], tables[name])) for name in chips},
        path=path,
        given={name: frozenset(_dotted(table)) for name, table in tables.items()},
    )
    return dataclasses.replace(board, events=_events(data.get("events", []), board))


def _chip(table: Mapping[str, Any], where: str, mcu: Mcu) -> ChipSpec:
    values = dict(table)
    if "part" not in values:
        for name in difflib.get_close_matches("part", values, n=1):
            raise BoardError(f"{where}{name}: {unknown('key', name, ['part'])}")
        raise BoardError(f"{where}part: missing. Valid: {', '.join(parts())}")
    with _key(f"{where}part: "):
        part = find_part(values.pop("part"))
    spec = parts()[part]
    _only(
        values, where, ["part", "pins", *(f.name for f in dataclasses.fields(spec) if f.metadata)]
    )
    with _key(where):
        pins = read_pins(values.pop("pins", {}), spec.PINS, mcu)
        return spec(part=part, pins=pins).updated(values)


def _input(table: Mapping[str, Any], where: str, mcu: Mcu) -> Input:
    kind = _choice(table, where, "kind", ("button", "analog"))
    _only(table, where, ("kind", "pin", "to" if kind == "button" else "volts"))
    with _key(f"{where}pin: "):
        pin = read_gpio(table.get("pin", "missing"), mcu)
    high = "to" in table and _choice(table, where, "to", ("gnd", "3v3")) == "3v3"
    return Input(kind, pin, int(high), _value(table, where, "volts", INPUT_VOLTS) or 0.0)


def _devices(tables: Mapping[str, Mapping[str, Any]], mcu: Mcu) -> dict[str, BusDevice]:
    devices: dict[str, BusDevice] = {}
    for name, table in tables.items():
        device = _device(table, f"devices.{name}.", mcu)
        for other, earlier in devices.items():
            if (earlier.address, earlier.pins) == (device.address, device.pins):
                raise BoardError(
                    f"devices.{name}.address: {other} has 0x{device.address:02X} on the same "
                    "pins. Each device on a bus needs an address of its own"
                )
        devices[name] = device
    return devices


def _device(table: Mapping[str, Any], where: str, mcu: Mcu) -> BusDevice:
    _only(table, where, ("kind", "address", "pins", "reads"))
    kind = _choice(table, where, "kind", ("i2c",))
    with _key(f"{where}address: "):
        address = _address(table.get("address"))
    with _key(where):
        pins = read_pins(table.get("pins", {}), _BUS_PINS, mcu)
    if pins["sda"] == pins["scl"]:
        raise BoardError(f"{where}pins: sda and scl are both GPIO{pins['sda']}. Each needs its own")
    with _key(f"{where}reads: "):
        reads = _reads(table.get("reads", []))
    return BusDevice(kind, address, {pin: int(gpio) for pin, gpio in pins.items()}, reads)


def _address(value: object) -> int:
    valid = f"Valid: a 7-bit address, 0x{ADDRESSES[0]:02X} to 0x{ADDRESSES[-1]:02X}, such as 0x3C"
    if value is None:
        raise BoardError(f"missing. {valid}")
    address = _byte(value)
    if address is None:
        raise BoardError(f"{str(value)[:40]!r} is not an address. {valid}")
    if address not in ADDRESSES:
        # Displays are often marked with the whole first byte, 0x78 for 0x3C.
        hint = f". If it includes the read/write bit, write 0x{address >> 1:02X}"
        raise BoardError(
            f"0x{address:02X} is out of range. {valid}{hint if address >> 1 in ADDRESSES else ''}"
        )
    return address


def _reads(value: object) -> bytes:
    values = list(value) if isinstance(value, list | tuple | bytes) else [value]
    if len(values) > MAX_READS:
        raise BoardError(f"a device may have at most {MAX_READS} bytes")
    reads = bytearray()
    for each in values:
        byte = _byte(each)
        if byte is None:
            raise BoardError(
                f"{str(each)[:40]!r} is not a byte. Valid: 0 to 255, as in [0x01, 0x2C]"
            )
        reads.append(byte)
    return bytes(reads) or b"\0"


def _byte(value: object) -> int | None:
    """From 60, 0x3C, or either in quotes."""
    try:
        number = int(str(value)[:40], 0)
    except ValueError:
        return None
    return number if 0 <= number <= 0xFF else None


def _events(tables: object, board: Board) -> tuple[Event, ...]:
    if not isinstance(tables, list) or not all(isinstance(table, Mapping) for table in tables):
        raise BoardError("events: write each event under a line [[events]], with two brackets")
    if len(tables) > MAX_EVENTS:
        raise BoardError(f"events: a board may have at most {MAX_EVENTS:,}")
    numbered = [
        (f"events[{number}].", _event(table, f"events[{number}].", board))
        for number, table in enumerate(tables, 1)
    ]
    numbered.sort(key=lambda pair: pair[1].at)
    specs = dict(board.chips)  # as each event finds them, so that none can fail in mid-run
    for where, event in numbered:
        if isinstance(event, ChipEvent) and event.values:
            with _key(f"{where}set."):
                specs[event.chip] = specs[event.chip].updated(event.values)
    return tuple(event for _, event in numbered)


def _event(table: Mapping[str, Any], where: str, board: Board) -> Event:
    _only(table, where, ("at", "chip", "fault", "set", "input", "press", "volts", "mcu"))
    at = _value(table, where, "at", EVENT_TIME)
    if at is None:
        raise BoardError(f'{where}at: missing. Give the time, such as "0.5 s"')
    if "mcu" in table:
        _only(table, where, ("at", "mcu"))
        actions = {action.lower(): action for action in board.target.events}
        given = actions.get(str(table["mcu"]).strip().lower(), table["mcu"])
        return McuEvent(at, _choice({"mcu": given}, where, "mcu", board.target.events))
    if "input" in table:
        name = _choice(table, where, "input", board.inputs)
        action = "press" if board.inputs[name].kind == "button" else "volts"
        _only(table, where, ("at", "input", action))
        if action not in table:
            raise BoardError(
                f"{where}{action}: missing, for the {board.inputs[name].kind} {name!r}"
            )
        press = _value(table, where, "press", RUN_SECONDS)
        return InputEvent(at, name, press, _value(table, where, "volts", INPUT_VOLTS))
    _only(table, where, ("at", "chip", "fault", "set"))
    only_chip = next(iter(board.chips)) if len(board.chips) == 1 and "chip" not in table else None
    name = only_chip or _choice(table, where, "chip", board.chips)
    if ("fault" in table) == ("set" in table):
        raise BoardError(f"{where}fault: an event has either fault or set")
    if "fault" in table:
        return ChipEvent(
            at, name, _choice(table, where, "fault", (*board.chips[name].FAULTS, "none"))
        )
    if not isinstance(table["set"], Mapping) or not table["set"]:
        raise BoardError(f"{where}set: expected a table such as {{ ambient = 85 }}")
    return ChipEvent(at, name, values=table["set"])


def _firmware(name: object, path: Path | None, usual: str) -> Path | None:
    folder = path.parent if path else Path()
    if name is None:
        return folder / usual if path and (folder / usual).is_file() else None
    if not isinstance(name, str) or not name.isprintable() or not 0 < len(name) <= 255:
        raise BoardError(f'firmware: expected a file name, such as "{usual}"')
    return folder / name.replace("\\", "/")


def _stand_ins(value: object) -> tuple[str, ...]:
    example = 'as in stand_ins = ["picographics", "lvgl"]'
    names = [value] if isinstance(value, str) else value
    if not isinstance(names, list | tuple):
        raise BoardError(f"expected a list of modules' names, {example}")
    if len(names) > MAX_STAND_INS:
        raise BoardError(f"a board may have at most {MAX_STAND_INS}")
    for name in names:
        if not isinstance(name, str) or not _MODULE.fullmatch(name.strip()):
            raise BoardError(
                f"{str(name)[:80]!r} is not a module's name. Write each as imported, {example}"
            )
        module, _, ending = name.strip().rpartition(".")
        if module and ending in ("py", "mpy"):
            raise BoardError(f'{name!r} is a file\'s name. Write it as it is imported: "{module}"')
        if name.strip().partition(".")[0] == "ledboost":
            raise BoardError(f"{name!r} drives the light, so it cannot be a stand-in")
    return tuple(dict.fromkeys(name.strip() for name in names))


def _named_tables(data: Mapping[str, Any], key: str) -> Mapping[str, Mapping[str, Any]]:
    tables = data.get(key, {})
    if not isinstance(tables, Mapping) or not all(isinstance(t, Mapping) for t in tables.values()):
        raise BoardError(f"{key}: give each a named table of its own, [{key}.NAME]")
    if len(tables) > MAX_CHIPS:
        raise BoardError(f"{key}: a board may have at most {MAX_CHIPS}")
    for name in tables:
        if not _NAME.fullmatch(name):
            raise BoardError(f"{key}: the name {name[:64]!r} must be 1 to 64 printable characters")
    return tables


def _only(table: Mapping[str, Any], where: str, keys: Iterable[str]) -> None:
    keys = list(keys)
    for name in table:
        if name not in keys:
            if where and name in _PLAIN_KEYS:
                # In TOML, a line added at the end of a file falls into the last table.
                raise BoardError(
                    f"{where}{name}: {name} is a key of the whole board. Move it to the top of "
                    "the file, above the first [table]"
                )
            raise BoardError(f"{where}{name[:64]}: {unknown('key', name, keys)}")


def _choice(table: Mapping[str, Any], where: str, key: str, choices: Iterable[str]) -> str:
    choices = list(choices)
    if key not in table:
        raise BoardError(f"{where}{key}: missing. Valid: {', '.join(choices)}")
    value = table[key]
    for spelling in (value, str(value).strip().lower().replace("_", "-").replace(" ", "-")):
        if spelling in choices:
            return str(spelling)
    raise BoardError(f"{where}{key}: {unknown(key, value, choices)}")


def _value(table: Mapping[str, Any], where: str, name: str, key: Key) -> float | None:
    with _key(f"{where}{name}: "):
        return float(key.read(table[name])) if name in table else None


def _dotted(table: Mapping[str, Any]) -> Iterator[str]:
    for name, value in table.items():
        yield name
        # A plain value may be short for a table's `value`, as in inductor = "22 uH".
        inner = value if isinstance(value, Mapping) else ("value",)
        yield from (f"{name}.{key}" for key in inner)


@contextmanager
def _key(prefix: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise BoardError(f"{prefix}{error}") from None
