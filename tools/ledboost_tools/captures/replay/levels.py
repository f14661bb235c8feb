"""Checks the volts in a capture against the logic levels and the rating of each pin."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from host_sim import rules
from host_sim.circuit import Circuit
from host_sim.values import format_quantity
from host_sim.wires import ChipLog

from ...part_kit.pin_levels import PinLevels
from ...parts import family_of
from ..reader import Reader
from .channels import Probes, gpios

if TYPE_CHECKING:
    from ..threshold import Threshold

_ACCURACY = 0.1  # V, of an oscilloscope's reading; assumed
_PROBE = "Check the probe's attenuation setting"


def levels_by_channel(probes: Probes, known_board: bool) -> dict[int, PinLevels]:
    """Where there is a level shifter, the probe may be on either side of it."""
    return {
        probes.channels[gpio]: family_of(spec).capture.levels(
            spec, known_board and not spec.level_shifter
        )
        for spec in probes.board.chips.values()
        for gpio in gpios(spec).values()
        if gpio in probes.channels
    }


def threshold_notes(reader: Reader) -> Iterator[str]:
    for channel, found in reader.thresholds.items():
        name, unit = repr(reader.names[channel]), " V" * reader.in_volts(channel)
        low = f"{'below ' * found.clipped_low}{found.low:.3g}{unit}"
        high = f"{'over ' * found.clipped_high}{found.high:.3g}{unit}"
        swing = f"stays near {high}" if low == high else f"moves between {low} and {high}"
        yield (
            f"{name} {swing}. Its threshold is {found.volts:.3g}{unit}, with "
            f"{found.hysteresis:.2g}{unit} of hysteresis on each side."
        )
        if count := found.out_of_range:
            yield f"{name} has {count:,} sample{'s' * (count > 1)} marked as out of range."
    if reader.given_threshold is not None and not reader.thresholds:
        yield "--threshold was not used: none of these channels is analogue."


def check_levels(circuit: Circuit, reader: Reader, probes: Probes) -> None:
    """A threshold finds edges in a signal that the chip would not see, or would not survive."""
    for name, spec in circuit.board.chips.items():
        log = ChipLog(circuit.log, name)
        for pin, gpio in gpios(spec).items():
            channel = probes.channels.get(gpio, -1)
            if channel in reader.thresholds and reader.in_volts(channel):
                found, levels = reader.thresholds[channel], reader.pins[channel]
                _check_rating(log, pin, found, levels)
                _check_swing(log, pin, found, levels)


def _check_rating(log: ChipLog, pin: str, found: Threshold, levels: PinLevels) -> None:
    rated = f"{_volts(levels.least)} to {_volts(levels.rating)}"
    least, most = levels.least - _ACCURACY, levels.rating + _ACCURACY
    if found.held > most:
        log.violation(
            rules.LOGIC_LEVEL,
            f"{pin} reaches {_volts(found.held)}, and the pin is rated for {rated}. {_PROBE} and "
            "the channel's unit; if they are right, switch off and find what drives the pin.",
            0,
        )
    elif found.low < least:
        log.violation(
            rules.LOGIC_LEVEL,
            f"{pin} falls to {_volts(found.low)}, and the pin is rated for {rated}. Check that the "
            "channel is DC-coupled and the probe is on the chip's ground; if they are, switch off "
            "and find what drives the pin.",
            0,
        )
    elif found.most > most or found.least < least:
        spike = _volts(found.most if found.most > most else found.least)
        log.doubt(
            f"cannot tell whether {pin} stays within its rating, {rated}: it has spikes to "
            f"{spike}, which a long ground lead on the probe can also cause"
        )
    elif found.out_of_range:
        log.doubt(
            f"cannot tell whether {pin} stays within its rating, {rated}: some samples are "
            "outside the oscilloscope's range"
        )


def _check_swing(log: ChipLog, pin: str, found: Threshold, levels: PinLevels) -> None:
    moves = found.high > found.low
    meant_high = moves or found.high > found.volts
    if meant_high and found.high < levels.high and not found.clipped_high:
        log.warning(
            rules.WEAK_HIGH,
            f"{pin} rises only to {_volts(found.high)}, and the chip needs {_volts(levels.high)} "
            f"for a logic high. {_PROBE}; if that is right, add a level shifter.",
            0,
        )
    meant_low = moves or found.low <= found.volts
    if meant_low and found.low > levels.low and not found.clipped_low:
        log.warning(
            rules.WEAK_LOW,
            f"{pin} falls only to {_volts(found.low)}, and the chip needs {_volts(levels.low)} or "
            f"less for a logic low. {_PROBE} and its ground; if they are right, look for a "
            "pull-up that is too strong, or a resistor in series with the pin.",
            0,
        )


def _volts(volts: float) -> str:
    from ..threshold import FARTHEST

    return format_quantity(volts, "V", 3) + " or beyond" * (abs(volts) >= FARTHEST)
