"""The passive parts around a chip, as a board file gives them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from ..values.errors import BoardError
from ..values.schema import Table, flag, quantity
from .junction import ROOM, Line

FUSE_BLOWS_AT = 2.0  # times its rating, as direct current; assumed
_SECONDS_PER_HOUR = 3600
_MOST_CORE_LOSS = 0.25  # of the energy that the ripple stores
# Assumed, as for a ferrite core: the share of its inductance that is left at i_sat, and far above.
_LEFT_AT_I_SAT, _LEFT_SATURATED = 0.7, 0.05
# Assumed: a Zener diode's rated power, 0.5 W unless given, takes its junction from 25 to 150 C.
_RATED_RISE, _USUAL_WATTS = 125.0, 0.5
_HOTTEST = 400.0  # C; no junction survives it, and it keeps a runaway within the solver's range
_HEATING_ROUNDS = 12  # each leaves about a tenth of the error


@dataclass(frozen=True, kw_only=True)
class Inductor(Table):
    value: float = quantity(22e-6, "H", 100e-9, 10e-3, "inductance")
    resistance: float = quantity(0.71, "ohm", 0, 100, "winding resistance")
    i_sat: float | None = quantity(None, "A", 1e-3, 1e3, "saturation current")
    i_max: float | None = quantity(None, "A", 1e-3, 1e3, "rated RMS current")
    core_loss: float = quantity(0, "W", 0, 100, "core loss")
    core_ripple: float | None = quantity(None, "A", 1e-3, 1e3, "the ripple at which that holds")
    core_frequency: float | None = quantity(None, "Hz", 1e3, 1e8, "and the frequency")

    def core_joules(self, ripple: float, frequency: float) -> float:
        """Lost in each cycle, for each square ampere of peak-to-peak ripple.

        The arguments are the circuit's own, and stand in for conditions that were not given.
        """
        exercise = (self.core_ripple or ripple) ** 2 * (self.core_frequency or frequency)
        joules = self.core_loss / exercise if exercise > 0 else 0.0
        return min(joules, _MOST_CORE_LOSS * self.value / 2)

    def henries(self, current: float) -> float:
        """The incremental inductance, which falls as the core saturates."""
        if self.i_sat is None:
            return self.value
        core = 1 - _LEFT_SATURATED
        steepness = core / (_LEFT_AT_I_SAT - _LEFT_SATURATED) - 1
        return self.value * (_LEFT_SATURATED + core / (1 + steepness * (current / self.i_sat) ** 4))


@dataclass(frozen=True, kw_only=True)
class Capacitor(Table):
    """What is known of the output capacitor besides its value."""

    v_max: float | None = quantity(None, "V", 1, 10e3, "rated voltage")
    loses: float = quantity(0, "", 0, 0.95, "share of c_out that a ceramic loses under bias")
    at: float | None = quantity(None, "V", 1, 10e3, "that bias; left out, the working voltage")

    def under_bias(self, farads: float, volts: float) -> float:
        """A ceramic's capacitance falls as 1 / (1 + k v^2); the one figure sets k (assumed)."""
        return self.at_volts(farads, volts, volts) if self.at else farads * (1 - self.loses)

    def at_volts(self, farads: float, volts: float, working: float) -> float:
        """The same curve, on the way to the voltage at which the capacitor works."""
        bias = volts / (self.at or max(working, 1.0))
        return farads / (1 + self.loses / (1 - self.loses) * bias**2)


@dataclass(frozen=True, kw_only=True)
class InputCapacitor(Capacitor):
    """Across the supply, on the board."""

    value: float = quantity(10e-6, "F", 10e-9, 0.1, "input capacitor")
    esr: float = quantity(5e-3, "ohm", 0, 100, "its series resistance", assumed=True)
    loses: float = quantity(0, "", 0, 0.95, "share of its value that a ceramic loses under bias")


@dataclass(frozen=True, kw_only=True)
class Damper(Table):
    """An electrolytic capacitor beside the input's ceramic, whose resistance damps the ring."""

    value: float | None = quantity(
        None, "F", 100e-9, 0.1, "its capacitance; left out, none is fitted"
    )
    resistance: float = quantity(0.5, "ohm", 1e-3, 100, "its ESR, and any resistor", assumed=True)


@dataclass(frozen=True, kw_only=True)
class Battery(Table):
    """What is behind the supply's voltage, which is that with no load."""

    resistance: float = quantity(0, "ohm", 0, 100, "internal resistance")
    capacity: float | None = quantity(None, "Ah", 1e-4, 1e3, "charge that it holds")
    load: float = quantity(0, "A", 0, 10, "steady current that the rest of the board takes from it")

    def updated(self, values: Mapping[str, Any]) -> Self:
        capacity = values.get("capacity")
        if isinstance(capacity, int | float) or str(capacity).strip()[-1:].isdigit():
            raise BoardError('capacity: give its unit, as in "1200 mAh" or "2.5 Ah"')
        return super().updated(values)

    def volts(self, open_circuit: float, current: float) -> float:
        """At its terminals, while the light takes `current`."""
        return max(0.0, open_circuit - self.resistance * (current + self.load))

    def life(self, current: float) -> float | None:
        """In seconds, if the light takes `current` on average; None if nothing drains it."""
        amps = current + self.load
        return self.capacity * _SECONDS_PER_HOUR / amps if self.capacity and amps > 0 else None


@dataclass(frozen=True, kw_only=True)
class Lead(Table):
    """The wires from the supply to the board, there and back. The defaults are for about 1 m."""

    inductance: float = quantity(1e-6, "H", 1e-9, 1e-3, "of the supply's wires", assumed=True)
    resistance: float = quantity(0.05, "ohm", 0, 100, "of wires and connector", assumed=True)


@dataclass(frozen=True, kw_only=True)
class Clamp(Table):
    """A Zener diode across the output, whose voltage rises as it warms, or a shunt regulator."""

    value: float | None = quantity(None, "V", 2, 300, "Zener voltage; left out, none is fitted")
    at: float = quantity(5e-3, "A", 1e-6, 1, "the current at which that holds")
    resistance: float = quantity(10, "ohm", 0.01, 1e3, "slope resistance")
    p_max: float | None = quantity(None, "W", 1e-3, 100, "rated power")
    shunt: bool = flag("it is a shunt regulator, such as a TL431, whose voltage does not drift")
    tempco: float = quantity(
        7.5e-4, "", -1e-3, 2e-3, "share by which its voltage rises for each degree", assumed=True
    )
    theta_ja: float | None = quantity(None, "C/W", 0, 2000, "junction to air, as it is mounted")
    thermal_tau: float = quantity(5, "s", 1e-3, 1e3, "thermal time constant", assumed=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.value is None and self.p_max is not None:
            raise BoardError("value: missing; give the Zener voltage of the clamp")
        if self.value is not None and self.value <= self.at * self.resistance:
            raise BoardError(
                f"resistance: {self.resistance:g} ohm would make the clamp conduct at 0 V; "
                f"it must be below value / at, {self.value / self.at:.4g} ohm"
            )

    @property
    def line(self) -> Line | None:
        """At 25 C."""
        return self.line_at(ROOM)

    @property
    def drifts(self) -> bool:
        return self.value is not None and not self.shunt and self.tempco != 0

    @property
    def thermal_resistance(self) -> float:
        if self.theta_ja is not None:
            return self.theta_ja
        return _RATED_RISE / (self.p_max or _USUAL_WATTS)

    def line_at(self, ambient: float, watts: float = 0.0) -> Line | None:
        """Once it has warmed through with that power in it; None if there is no clamp."""
        if self.value is None:
            return None
        junction = min(ambient + self.thermal_resistance * watts, _HOTTEST)
        drift = self.value * self.tempco * (junction - ROOM) if self.drifts else 0.0
        return Line(max(0.0, self.value + drift - self.at * self.resistance), self.resistance)

    def volts(self, current: float, ambient: float = ROOM) -> float:
        """Across a fitted clamp that has long carried `current`."""
        volts = 0.0
        for _ in range(_HEATING_ROUNDS):
            line = self.line_at(ambient, volts * current)
            assert line
            volts = line.knee + line.resistance * current
        return volts


@dataclass(frozen=True, kw_only=True)
class Tolerance(Table):
    """Either side of nominal, as fractions. Only `ledboost check` reads them."""

    resistor: float = quantity(0.01, "", 0, 0.5, "of the resistors", assumed=True)
    inductor: float = quantity(0.1, "", 0, 0.5, "of the inductance", assumed=True)
    capacitor: float = quantity(0.1, "", 0, 0.8, "of the capacitors", assumed=True)
    led_vf: float = quantity(0.03, "", 0, 0.3, "of the LEDs' forward voltage", assumed=True)
