"""Whether an NCP5008/9 circuit survives each fault. The chip has no protection of its own."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import partial

from host_sim import rules
from host_sim.chips.ncp5008 import Drive, Spec

from ...part_kit.limits.finding import Finding
from ...part_kit.limits.strings import ONE_OPEN
from ...part_kit.limits.sweep import Sweep
from .running import solve, stress_limits


@dataclass(frozen=True)
class _Fault:
    words: str
    telling: str  # the measure that is shown even when it holds
    effect: str


_FAULTS = {
    "open-led": _Fault(
        "an open string",
        "output voltage",
        "The clamp then takes the converter's whole output, and a Zener diode's voltage rises as "
        "it warms.",
    ),
    "one-string-open": _Fault("one string open", "output voltage", ONE_OPEN),
    "short-led": _Fault(
        "a shorted LED",
        "load current",
        "A shorter string takes more current, and one below the battery conducts even in shutdown.",
    ),
    "output-short": _Fault(
        "the output shorted",
        "inductor peak",
        "Even shutdown leaves the battery connected through the chip, so no circuit avoids this. A "
        "fuse keeps it from starting a fire, but may not save the chip.",
    ),
}
_UNCLAMPED = Finding(
    rules.OUTPUT_VOLTAGE,
    "an open string destroys the chip, which has no over-voltage protection",
    "",
    "fault",
    fault="open-led",
)
_UNFUSED = Finding(
    rules.FUSE,
    "nothing stops the battery from feeding a shorted output through the chip",
    "",
    "fault",
    fault="output-short",
)


def fault_findings(sweep: Sweep[Spec], drive: Drive, known: Collection[str]) -> Iterator[Finding]:
    """`known` names the rules that are in trouble without any fault."""
    spec = sweep.spec
    for name, fault in _FAULTS.items():
        if name == "open-led" and not spec.clamp.value:
            yield _UNCLAMPED
            continue
        if name == "one-string-open" and spec.leds.parallel == 1:
            continue
        found = list(sweep.worst(partial(_under, name, drive)))
        telling = next(each for each in found if each.about == fault.telling)
        troubles = [each for each in found if each.status != "ok" and each.rule not in known]
        # After a short, the rest follows from the one current.
        if name.endswith("short") or (name == "short-led" and telling.status != "ok"):
            troubles = troubles[:1] if telling.status == "ok" else []
        for each in dict.fromkeys([telling, *troubles]):
            yield replace(
                each,
                rule=each.name,
                about=f"{each.about} with {fault.words}",
                remedy=f"{fault.effect} {each.remedy * bool(each.rating_key)}".strip(),
                kind="fault",
                fault=name,
                unavoidable=name == "output-short",
            )
    if not spec.fuse:
        yield _UNFUSED


def _under(fault: str, drive: Drive, spec: Spec) -> Iterator[Finding]:
    if fault == "output-short":  # what counts is the current until the fuse opens
        spec = replace(spec, fuse=None)
    return stress_limits(solve(spec, drive, fault))
