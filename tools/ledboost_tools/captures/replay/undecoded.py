"""Warnings about a replay that told nothing, with the channels that would have told something."""

import shlex
from dataclasses import replace
from itertools import islice

from host_sim import rules
from host_sim.chips import Chip, ChipSpec
from host_sim.circuit import KEPT_CHANGES, Circuit, find_wiring
from host_sim.values import InputError
from host_sim.wires import Signal

from ...parts import family_of
from ..reader import Reader
from .channels import Probes, gpios

_MOST_CHANNELS = 32
_MOST_CHANGES = 100_000  # that are read in search of the other channels' first ones


def warn_of_undecoded(circuit: Circuit, reader: Reader, probes: Probes) -> None:
    idle = [chip for chip in circuit.chips.values() if not chip.logic.took_effect]
    histories = _first_changes(reader, set(probes.channels.values())) if idle else {}
    for chip in idle:
        _warn(circuit, chip, reader, probes, histories)


def suggest_mapping(spec: ChipSpec, reader: Reader) -> str:
    """For channels with names such as CH1: a sentence with the options that decode, or nothing."""
    histories = _first_changes(reader, set())
    end = max([reader.end, *(history[-1][0] for history in histories.values())])
    needed = {pin: spec.pins[pin] for pin in family_of(spec).capture.needed(()) if pin in spec.pins}
    ties = {pin: where for pin, where in spec.pins.items() if isinstance(where, str)}
    fit = find_wiring(replace(spec, pins=needed | ties), histories, [], [*histories], end)
    return f". It decodes with {_as_options(reader, fit)}" if fit else ""


def _warn(
    circuit: Circuit,
    chip: Chip,
    reader: Reader,
    probes: Probes,
    histories: dict[int, list[tuple[int, Signal]]],
) -> None:
    mapped = {p: probes.channels[n] for p, n in gpios(chip.spec).items() if n in probes.channels}
    moved = [channel for channel in mapped.values() if len(histories.get(channel, ())) > 1]
    others = [channel for channel in histories if channel not in probes.channels.values()]
    # Where a whole frame was understood, the channels that carried it are the right ones.
    understood = chip.state != "unknown" and bool(moved)
    used = moved if understood else []
    spares = [channel for channel in (*mapped.values(), *others) if channel in histories]
    spares = [channel for channel in spares if channel not in used]
    fit = find_wiring(chip.spec, histories, used, spares, circuit.clock.now)
    if fit and fit != mapped:
        owner = f"{chip.name}." if len(circuit.chips) > 1 else ""
        swapped = "The channels look swapped. " if {*fit.values()} == {*mapped.values()} else ""
        remedy = f"{swapped}It decodes with {_as_options(reader, fit, owner)}"
    elif understood or any(v.chip == chip.name for v in circuit.violations):
        return
    elif moved:
        remedy = (
            "Its pins move, but they carry nothing that is meant for it. Check the probes, and "
            "record from before the firmware sets the light."
        )
    else:
        sliced = ", or give a --threshold between their levels" if reader.thresholds else ""
        remedy = f"Its pins never move. Check the probes and the trigger{sliced}."
    circuit.log.warning(chip.name, rules.NOTHING_DECODED, f"Nothing was decoded. {remedy}")


def _first_changes(reader: Reader, own: set[int]) -> dict[int, list[tuple[int, Signal]]]:
    """Of every channel; or, if one of the others cannot be read, of the chips' own."""
    histories: dict[int, list[tuple[int, Signal]]] = {}
    for wanted in (own | set(range(len(reader.names))[:_MOST_CHANNELS]), own):
        histories.clear()
        try:
            for time, channel, signal in islice(reader.changes(wanted), _MOST_CHANGES):
                if len(history := histories.setdefault(channel, [])) < KEPT_CHANGES:
                    history.append((time, signal))
            break
        except InputError:
            continue
    return histories


def _as_options(reader: Reader, fit: dict[str, int], owner: str = "") -> str:
    maps = (f"{owner}{pin}={_name(reader, channel)}" for pin, channel in fit.items())
    return " ".join(f"--map {shlex.quote(each)}" for each in maps)


def _name(reader: Reader, channel: int) -> str:
    name = reader.names[channel]
    return name if reader.names.count(name) == 1 and name.isprintable() else f"#{channel}"
