"""What a chip sees before the firmware runs."""

from collections.abc import Iterator
from dataclasses import replace

from host_sim import rules
from host_sim.board import Board, PinInReset, light_in_reset, pins_in_reset

from ..part_kit.limits.finding import Finding
from ..part_kit.limits.variation import supply_variation, variant
from ..terminal.layout import show

_LIGHT = {"dark": "do not light", "maybe": "may light", "lit": "light"}  # from best to worst


def reset_findings(board: Board, chip: str) -> Iterator[Finding]:
    """Each has, as its `changes`, the resistor that is worth trying."""
    for pin in _pins(board, chip):
        if not pin.safe:
            cure = {f"{pin.cure.key}.{pin.pin}": pin.cure.ohms} if pin.cure else {}
            effect = "" if cure else "A resistor on the board pulls against it."
            yield Finding(rules.RESET_LEVEL, pin.text, effect, "advice", chip=chip, changes=cure)


def reset_note(board: Board, chip: str) -> str:
    lights = (light_in_reset(each, chip) for each in _at_each_supply(board, chip))
    seen = "".join(f" {replace(pin, pin=pin.pin.upper()).text}." for pin in _pins(board, chip))
    return (
        f"The firmware starts about {show(board.target.boot_seconds, 's')} after a reset. Until "
        f"then the pins {_LIGHT[max(lights, key=list(_LIGHT).index)]} the LEDs.{seen}"
    )


def _pins(board: Board, chip: str) -> list[PinInReset]:
    """Each at the end of the supply range that is worse for it."""
    low, high = (
        [pin for pin in pins_in_reset(each) if pin.chip == chip]
        for each in _at_each_supply(board, chip)
    )
    return [at_low if at_high.safe else at_high for at_low, at_high in zip(low, high, strict=True)]


def _at_each_supply(board: Board, chip: str) -> Iterator[Board]:
    spec = board.chips[chip]
    supply = supply_variation(spec)
    for volts in (supply.low, supply.high):
        yield replace(board, chips={**board.chips, chip: variant(spec, {spec.SUPPLY: volts})})
