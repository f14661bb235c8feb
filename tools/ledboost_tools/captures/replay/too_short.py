"""What to say of a capture that ends before the pins have shown enough to be judged."""

from collections.abc import Sequence

from host_sim import rules
from host_sim.chips import LONGEST_PERIOD_NS, Chip, duration
from host_sim.circuit import Circuit
from host_sim.values import format_quantity
from host_sim.wires import NS

from ..recording import Recording
from .channels import Probes, gpios
from .trains import LEAST_PULSES

_SLOWEST_DIMMING_NS = 10_000_000  # 100 Hz
_ENOUGH = 10  # periods


def warn_if_too_short(circuit: Circuit, recording: Recording, probes: Probes) -> None:
    for chip in circuit.chips.values():
        for pin, gpio in gpios(chip.spec).items():
            if chip.spec.PINS[pin].kind == "pwm" and gpio in probes.channels and _runs(chip):
                edges = recording.last_edges(probes.channels[gpio])
                if seen := _too_few_pulses(pin, edges, recording.end):
                    circuit.log.warning(
                        chip.name,
                        rules.CAPTURE_TOO_SHORT,
                        f"The capture is too short to tell whether the dimming keeps to the "
                        f"chip's limits: {seen}. Record for "
                        f"{duration(_ENOUGH * _SLOWEST_DIMMING_NS)} or more.",
                    )


def note_cut_commands(circuit: Circuit, bus_is_busy: bool) -> None:
    """The last thing that a chip was being told may be the one that matters."""
    for chip in circuit.chips.values():
        pins = gpios(chip.spec)
        selected = "cs" in pins and circuit.pin(pins["cs"]).level == 0
        if (selected and chip.settings["mode"] == "remote") or ("sda" in pins and bus_is_busy):
            what = "frame" if selected else "transfer"
            circuit.log.doubt(
                chip.name, f"cannot tell what came next: the capture ends in the middle of a {what}"
            )


def _runs(chip: Chip) -> bool:
    return chip.settings.get("mode") != "standby"


def _too_few_pulses(pin: str, edges: Sequence[tuple[int, int]], end: int) -> str | None:
    """What there is, if the capture ends in the middle of a train that is too young to judge."""
    start = len(edges) - 1
    while start > 0 and edges[start][0] - edges[start - 1][0] < LONGEST_PERIOD_NS:
        start -= 1
    times = [time for time, _ in edges[start:]]
    if sum(level for _, level in edges[start:]) >= LEAST_PULSES:
        return None
    if len(times) < 3:
        short = end <= (1 + bool(times)) * _SLOWEST_DIMMING_NS
        return f"in its {duration(end)}, {pin} shows no whole period" if short else None
    period = times[-1] - times[-3]
    if end - times[-1] > period:  # the pulses had stopped: they were blinks
        return None
    frequency = format_quantity(NS / max(period, 1), "Hz", 3)
    return f"{pin} shows fewer than {LEAST_PULSES} pulses, which come at about {frequency}"
