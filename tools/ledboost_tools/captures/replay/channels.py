"""Which channel of a capture is which pin of which chip."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from host_sim.board import Board, board_from_dict
from host_sim.chips import ChipSpec, parts
from host_sim.values import InputError, unknown

from ...parts import family_of
from ..vcd_dialect import channel_names, chip_labels

_TIES = {"gnd": 0, "low": 0, "high": 1}
_MOST_LISTED = 40


class MissingChannel(InputError):
    """No channel is named for one of the pins of `spec`."""

    def __init__(self, message: str, spec: ChipSpec) -> None:
        super().__init__(message)
        self.spec = spec


@dataclass
class Probes:
    """`board` has only the chips that the capture shows."""

    board: Board
    channels: dict[int, int] = field(default_factory=dict)  # GPIO -> channel
    ties: dict[int, int] = field(default_factory=dict)  # GPIO -> the level given by --map
    left_out: list[str] = field(default_factory=list)

    def has(self, gpio: int) -> bool:
        return gpio in self.channels or gpio in self.ties


def gpios(spec: ChipSpec) -> dict[str, int]:
    return {pin: where for pin, where in spec.pins.items() if isinstance(where, int)}


def probe_part(part: str, names: Sequence[str], maps: Sequence[str]) -> Probes:
    """For a lone chip, on a board that stands in for the user's."""
    pins = [pin for pin, role in parts()[part].PINS.items() if role.kind != "dac"]
    name = part.lower()
    table = {"part": part, "pins": {pin: gpio for gpio, pin in enumerate(pins)}}
    board = board_from_dict({"platform": "pico", "chips": {name: table}})
    probes, spec = _match(board, names, maps, by_gpio=False), board.chips[name]
    found = {pin: gpio for pin, gpio in gpios(spec).items() if probes.has(gpio)}
    for pin in family_of(spec).capture.needed(found):
        if pin not in found:
            raise _missing(pin, spec, pin, names)
    probes.board = replace(board, chips={name: replace(spec, pins=found)})
    return probes


def probe_board(board: Board, names: Sequence[str], maps: Sequence[str]) -> Probes:
    probes = _match(board, names, maps, by_gpio=True)
    shown = {
        name: spec
        for name, spec in board.chips.items()
        if any(spec.PINS[pin].required and probes.has(n) for pin, n in gpios(spec).items())
    }
    for name, spec in (shown or board.chips).items():
        for pin, gpio in gpios(spec).items():
            if not probes.has(gpio) and spec.PINS[pin].kind != "dac":
                raise _missing(f"{name}.{pin}" if len(board.chips) > 1 else pin, spec, pin, names)
    probes.left_out = [name for name in board.chips if name not in shown]
    probes.board = replace(board, chips=shown)
    return probes


def _match(board: Board, names: Sequence[str], maps: Sequence[str], by_gpio: bool) -> Probes:
    probes = Probes(board)
    for text in maps:
        _apply_map(probes, text, names)
    mapped = set(probes.channels.values())
    free = {channel: name for channel, name in enumerate(names) if channel not in mapped}
    written, labels = channel_names(board), chip_labels(board)
    for chip, spec in board.chips.items():
        for pin, gpio in gpios(spec).items():
            if probes.has(gpio):
                continue
            usual = (pin, *family_of(spec).capture.NAMES.get(pin, ()))
            own = {f"{owner}{word}" for owner in (chip, labels[chip]) for word in usual}
            numbered = {f"{prefix}{gpio}" for prefix in ("gp", "gpio", "io") if by_gpio}
            # A bare CS says nothing on a board that has two.
            plain = usual if len(_gpios_called(board, pin)) == 1 else ()
            tiers = (
                [c for c, name in free.items() if _bare(name) in map(_bare, own)],
                [c for c, name in free.items() if _bare(name) == _bare(written[f"GPIO{gpio}"])],
                [c for c, name in free.items() if _bare(name) in (*plain, *numbered)],
                [c for c, name in free.items() if _words(name) & {*plain, *numbered}],
            )
            found = next(filter(None, tiers), [])
            if len(found) > 1:
                raise _ambiguous(f"{chip}.{pin}" if len(board.chips) > 1 else pin, found, names)
            if found:
                probes.channels[gpio] = found[0]
                del free[found[0]]
    return probes


def _apply_map(probes: Probes, text: str, names: Sequence[str]) -> None:
    board = probes.board
    # A chip's or a channel's name may itself hold an equals sign.
    splits = [(text[: m.start()].strip(), text[m.end() :].strip()) for m in re.finditer("=", text)]
    if not splits:
        raise InputError(f"--map {text}: expected PIN=CHANNEL, such as sda=D0")
    pin, channel = next((s for s in splits if _gpios_called(board, s[0])), splits[0])
    targets = _gpios_called(board, pin)
    if len(targets) != 1:
        full = [f"{chip}.{name}" for chip, spec in board.chips.items() for name in gpios(spec)]
        if targets:
            fitting = ", ".join(name for name in full if name.endswith(f".{pin.lower()}"))
            raise InputError(f"--map {text}: {pin} is ambiguous. Choose from: {fitting}")
        choices = full if len(board.chips) > 1 else [name.rpartition(".")[2] for name in full]
        raise InputError(f"--map {text}: {unknown('pin', pin, choices)}")
    (gpio,) = targets
    if probes.has(gpio):
        raise InputError(f"--map {text}: {pin} is mapped twice")
    tiers = (
        [c for c, name in enumerate(names) if name == channel],
        [c for c, name in enumerate(names) if name.casefold() == channel.casefold()],
        [c for c, name in enumerate(names) if channel == f"#{c}"],
        [c for c, name in enumerate(names) if _bare(channel) == _bare(name) != ""],
        [c for c, name in enumerate(names) if channel.casefold() in _words(name)],
    )
    found = next(filter(None, tiers), [])
    if channel.lower() in _TIES and not tiers[1]:
        probes.ties[gpio] = _TIES[channel.lower()]
    elif len(found) > 1:
        raise _ambiguous(pin, found, names)
    elif not found:
        raise InputError(f"--map {text}: no such channel. The capture has: {_listed(names)}")
    elif found[0] in probes.channels.values():
        raise InputError(f"--map {text}: that channel is already mapped to another pin")
    else:
        probes.channels[gpio] = found[0]


def _gpios_called(board: Board, text: str) -> set[int]:
    return {
        gpio
        for chip, spec in board.chips.items()
        for pin, gpio in gpios(spec).items()
        for word in (pin, *family_of(spec).capture.NAMES.get(pin, ()))
        if text.casefold() in (word, f"{chip}.{word}".casefold())
    }


def _bare(name: str) -> str:
    """Without case or punctuation, so that /CS, CS# and cs are one name."""
    return re.sub(r"[\W_]", "", name.casefold())


def _words(name: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", name.casefold()))


def _listed(names: Sequence[str]) -> str:
    shown = ", ".join(repr(name[:64]) for name in names[:_MOST_LISTED]) or "no logic channels"
    return shown + (", ..." if len(names) > _MOST_LISTED else "")


def _ambiguous(label: str, found: list[int], names: Sequence[str]) -> InputError:
    choices = ", ".join(f"{names[c][:64]!r} (#{c})" for c in found[:_MOST_LISTED])
    return InputError(
        f"{label} is ambiguous: it may be {choices}. Choose with --map {label}=CHANNEL"
    )


def _missing(label: str, spec: ChipSpec, pin: str, names: Sequence[str]) -> InputError:
    tie = f", or {label}=low or {label}=high if it never moved" if spec.PINS[pin].ties else ""
    return MissingChannel(
        f"no channel is named for {label}. Give --map {label}=CHANNEL{tie}. "
        f"The capture has: {_listed(names)}",
        spec,
    )
