"""Runs a design's own firmware on a bench, at its corners and through every fault."""

from dataclasses import replace
from itertools import product

from host_sim import Bench
from host_sim.board import load_board
from ledboost_tools.design import DesignError, design
from ledboost_tools.part_kit.limits.variation import ambient_range, supply_range, variant
from ledboost_tools.parts import family_of


def designed(part, spec, folder):
    """The design and its board; None for a refusal, which must give its reasons."""
    try:
        result = design(part, **spec)
    except DesignError as error:
        assert error.reasons and all(error.reasons)
        return None
    result.write(folder)
    return result, load_board(folder)


def corners(circuit, rng, leanings):
    """Each end of the supply and of the air, with every tolerance at one of its ends.

    A leaning names the ends, "low" or "high", that stress the circuit in one way. The keys that it
    leaves out take either.
    """
    variations = family_of(circuit).tolerances.variations(circuit)
    ends = (sorted(set(supply_range(circuit))), sorted(set(ambient_range(circuit))))
    for volts, air, leaning in product(*ends, leanings):
        values = {
            each.key: getattr(each, leaning.get(each.key) or rng.choice(("low", "high")))
            for each in variations
        }
        yield {circuit.SUPPLY: volts, "ambient": air, **values}


def surprises(result, board, values, *, seconds, protections=()):
    """The violations at one corner of which the design gave no warning or note.

    Each fault lasts `seconds`. `protections` are the rules by which a chip saves itself from one.
    """
    ((name, circuit),) = board.chips.items()
    board = replace(board, chips={name: variant(circuit, values)})
    told = (*result.warnings, *result.unavoidable)
    always = {warning.name for warning in told if not warning.fault}
    found = []
    for fault in ("none", *circuit.FAULTS):
        only_string = fault == "one-string-open" and circuit.leds.parallel == 1
        like = "open-led" if only_string else fault
        if fault != "none" and any(warning.fault == like for warning in told):
            continue
        with Bench(board) as bench:
            assert bench.run_firmware() is None
            bench[name].fault(fault)
            bench.run(seconds)
            excused = always | (set() if fault == "none" else set(protections))
            if fault == "short-led" and _settles_within_its_rating(bench[name]):
                excused |= {"led-current"}
            seen = [*bench.violations, *bench.warnings]
            found += [(fault, v.rule, v.message, values) for v in seen if v.rule not in excused]
    return found


def _settles_within_its_rating(chip):
    """As an LED shorts, the output capacitor empties into the rest. `check` leaves that out."""
    leds = getattr(chip.spec, "leds", None)
    return bool(leds and leds.i_max and chip.led_current <= leds.parallel * leds.i_max)
