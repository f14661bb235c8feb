"""Plugging a supply in: its leads ring with the input capacitor, and the inductor with the output.

    supply -- lead --+-- inductor -- diode --+-- output
                     +---- bypass diode -----+
               c_in, damper                c_out

The chip is off and the capacitors start empty. The LEDs are left out, which errs on the high side.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

from .components import Capacitor, Damper, Inductor, InputCapacitor, Lead
from .junction import Line

BYPASS_DIODE = Line(0.8, 0.03)  # assumed: a 1 to 3 A silicon rectifier
_STEPS_PER_RADIAN = 20
_MOST_STEPS = 20_000
_TIME_CONSTANTS = 4  # after which a circuit that does not ring has charged


@dataclass(frozen=True)
class BoostPath:
    """What a boost converter puts between its input and its output while the switch is open."""

    inductor: Inductor
    r_sense: float
    diode: Line
    c_out: float
    capacitor: Capacitor
    v_working: float  # the output at which `capacitor.loses` holds, unless it says otherwise
    esr: float = 0.0
    bypass: Line | None = None


@dataclass(frozen=True)
class Inrush:
    """The highest voltages and currents. Without a boost converter, those past the input are 0."""

    v_in: float  # on the input capacitor
    v_out: float
    lead_peak: float
    inductor_peak: float  # also that of the converter's diode
    bypass_peak: float
    i_squared_t: float  # in the lead, and so in a fuse
    saturates: bool  # the inductor passes its i_sat


@lru_cache(maxsize=256)
def inrush(
    volts: float, lead: Lead, c_in: InputCapacitor, damper: Damper, path: BoostPath | None
) -> Inrush:
    """For a stiff supply of `volts`."""
    ladder = _Ladder(volts, lead, c_in, damper, path)
    seconds = left = ladder.duration
    v_in = v_out = lead_peak = inductor_peak = bypass_peak = i_squared_t = 0.0
    while left > 0:
        left -= (step := ladder.step(seconds / _MOST_STEPS, seconds / _STEPS_PER_RADIAN**2))
        v_in, v_out = max(v_in, ladder.v_in), max(v_out, ladder.v_out)
        lead_peak = max(lead_peak, ladder.i_lead)
        inductor_peak = max(inductor_peak, ladder.i_inductor)
        bypass_peak = max(bypass_peak, ladder.i_bypass)
        i_squared_t += ladder.i_lead**2 * step
    saturates = bool(path and inductor_peak > (path.inductor.i_sat or math.inf))
    return Inrush(
        max(v_in, volts), v_out, lead_peak, inductor_peak, bypass_peak, i_squared_t, saturates
    )


class _Ladder:
    """Integrates by the implicit midpoint rule, which is stable and does not damp a ring.

    The public voltages and currents are those in the middle of the latest step.
    """

    def __init__(
        self, volts: float, lead: Lead, c_in: InputCapacitor, damper: Damper, path: BoostPath | None
    ) -> None:
        self._volts, self._lead, self._c_in, self._path = volts, lead, c_in, path
        self._damper, self._v_damper = damper, 0.0
        self.v_in = self.v_out = self.i_lead = self.i_inductor = self.i_bypass = 0.0
        # At the end of the latest step: the two currents, and the voltages inside the ESRs.
        self._i_lead = self._i_inductor = self._v_c_in = self._v_c_out = 0.0
        # Half of that step's change in the last three, which foretells the middle of the next.
        self._trend = (0.0, 0.0, 0.0)

    @property
    def duration(self) -> float:
        """Long enough for the highest crests, and for most of the heat."""
        lead, path = self._lead, self._path
        henries, farads, ohms = lead.inductance, self._c_in.value, lead.resistance + self._c_in.esr
        charging = ohms * farads
        if damping := self._damper.value:
            farads += damping
            charging += (lead.resistance + self._damper.resistance) * damping
        ringing = min(henries / max(ohms, 1e-9), 10 * math.pi * math.sqrt(henries * farads))
        if path:
            henries, farads = henries + path.inductor.value, farads + path.c_out
            ohms += path.inductor.resistance + path.r_sense + path.diode.resistance + path.esr
            charging += ohms * path.c_out
        period = 2 * math.pi * math.sqrt(henries * farads)
        return max(period, _TIME_CONSTANTS * max(charging, ringing))

    def step(self, shortest: float, longest: float) -> float:
        """Returns how long the step was."""
        lead, c_in, path = self._lead, self._c_in, self._path
        more_current, more_in, more_out = self._trend
        farads_in = c_in.at_volts(c_in.value, self._v_c_in + more_in, self._volts)
        radian = math.sqrt(lead.inductance * farads_in)
        if path:
            henries = path.inductor.henries(self._i_inductor + more_current)
            farads_out = path.capacitor.at_volts(
                path.c_out, self._v_c_out + more_out, path.v_working
            )
            radian = min(radian, math.sqrt(henries / (1 / farads_in + 1 / farads_out)))
        half = max(shortest, min(longest, radian / _STEPS_PER_RADIAN)) / 2

        # Over half a step, each branch is a source behind a resistance.
        r_lead = lead.resistance + lead.inductance / half
        v_lead = self._volts + self._i_lead * lead.inductance / half
        r_c_in = c_in.esr + half / farads_in
        damping = self._damper.value
        r_damper = self._damper.resistance + half / damping if damping else math.inf
        r_in = 1 / (1 / r_lead + 1 / r_c_in + 1 / r_damper)
        v_open = r_in * (v_lead / r_lead + self._v_c_in / r_c_in + self._v_damper / r_damper)
        gain_out = 0.0
        if path:
            r_out = path.esr + half / farads_out
            self._conduct(path, v_open - self._v_c_out, r_in + r_out, henries / half)
            self.v_out = self._v_c_out + r_out * (self.i_inductor + self.i_bypass)
            gain_out = (self.i_inductor + self.i_bypass) * half / farads_out
        passed_on = self.i_inductor + self.i_bypass
        self.v_in = v_open - r_in * passed_on
        self.i_lead = (v_lead - self.v_in) / r_lead

        if damping:
            self._v_damper += 2 * half / damping * (self.v_in - self._v_damper) / r_damper
        gain_in = (self.v_in - self._v_c_in) / r_c_in * half / farads_in
        self._trend = (self.i_inductor - self._i_inductor, gain_in, gain_out)
        self._i_lead = 2 * self.i_lead - self._i_lead
        self._i_inductor = max(0.0, 2 * self.i_inductor - self._i_inductor)
        self._v_c_in += 2 * gain_in
        self._v_c_out += 2 * gain_out
        return 2 * half

    def _conduct(self, path: BoostPath, volts: float, ohms: float, reactance: float) -> None:
        """Share among the two diodes what a source of `volts` behind `ohms` drives through them."""
        r_main = path.inductor.resistance + path.r_sense + path.diode.resistance + reactance
        v_main = path.diode.knee - self._i_inductor * reactance
        self.i_inductor, self.i_bypass = max(0.0, (volts - v_main) / (ohms + r_main)), 0.0
        if path.bypass and volts - ohms * self.i_inductor > path.bypass.knee:
            knee, r_bypass = path.bypass
            across = (volts / ohms + knee / r_bypass + v_main / r_main) / (
                1 / ohms + 1 / r_bypass + 1 / r_main
            )
            self.i_inductor = max(0.0, (across - v_main) / r_main)
            self.i_bypass = (volts - ohms * self.i_inductor - knee) / (ohms + r_bypass)
