"""What the parts around an NCP5008/9 go through at its brightest, each at its worst corner."""

import math
from dataclasses import dataclass

from host_sim.chips.ncp5008 import Drive, Spec
from host_sim.steady import steady_losses
from host_sim.values import SolverMissing

from ...part_kit.limits.variation import supply_range, variant
from .protection import worst
from .running import V_OUT
from .tolerances import readings, settings

_OVERSHOOT = 1.2  # assumed: of the inductor's peak past its threshold, with the tolerances


@dataclass(frozen=True)
class Stresses:
    peak: float  # in the inductor, as is the next
    rms: float
    battery: float  # the mean current
    load: float
    crest: float  # of the output's voltage
    inductor_watts: float
    diode_watts: float
    clamp_watts: float  # with a string open
    shorted: float  # the battery's current with the output shorted

    @property
    def diode_rms(self) -> float:
        return self.rms * math.sqrt(min(1.0, self.load / self.battery)) if self.battery else 0.0


def stresses(spec: Spec) -> Stresses:
    top = settings(spec)[0][1]
    try:
        return _simulated(spec, top)
    except SolverMissing:
        return _bounded(spec, top)


def _simulated(spec: Spec, top: Drive) -> Stresses:
    at_peak, at_load = (worst(spec, top, stress) for stress in ("inductor_peak", "led_current"))
    clamped = worst(spec, top, "clamp_power", "open-led") if spec.clamp.value else None
    flat = variant(spec, {"vbat": supply_range(spec)[0]})
    return Stresses(
        peak=at_peak.stresses["inductor_peak"],
        rms=at_peak.stresses["inductor_rms"],
        battery=at_peak.state["supply_current"],
        load=at_load.state["led_current"],
        crest=at_load.crest,
        inductor_watts=steady_losses(at_peak.spec, top).get("inductor", 0.0),
        diode_watts=steady_losses(at_load.spec, top).get("diode", 0.0),
        clamp_watts=clamped.stresses["clamp_power"] if clamped else 0.0,
        shorted=readings(flat, top, "output-short")["supply_current"],
    )


def _bounded(spec: Spec, top: Drive) -> Stresses:
    """Without the solver: a triangle of current, all of whose power reaches the output."""
    low, high = supply_range(spec)
    valley, peak = (
        _OVERSHOOT * each for each in top.thresholds(variant(spec, {"photo_current": 0}))
    )
    mean = (valley + peak) / 2
    rms = math.hypot(mean, (peak - mean) / math.sqrt(3))
    load = mean * min(1.0, high / (spec.leds.series * spec.leds.vf))
    ohms = spec.model.r_sense + spec.inductor.resistance + spec.diode.resistance
    return Stresses(
        peak=peak,
        rms=rms,
        battery=mean,
        load=load,
        crest=V_OUT,
        inductor_watts=rms**2 * spec.inductor.resistance,
        diode_watts=load * spec.diode.volts(peak, spec.ambient),
        clamp_watts=mean * high,
        shorted=max(0.0, low - spec.diode.vf) / ohms,
    )
