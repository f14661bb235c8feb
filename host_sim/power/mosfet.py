"""The MOSFETs beside a controller, by their SPICE models or their datasheets' figures."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import ClassVar

from ..values.errors import BoardError, InputError
from ..values.schema import quantity
from .junction import Junction
from .modelled import Modelled
from .spice import SpiceModel, parse_model
from .vdmos import TANH_SHARE, Vdmos

# Where datasheets usually measure the resistance and the charges.
_TEST_GATE, _TEST_DRAIN = 10.0, 100.0
_MILLER_SHARE = 1 / 3  # of the gate charge; assumed, as are the next three
_CGD_SWING = 10.0  # largest gate-drain capacitance / smallest
_CGD_SHARE = 0.5  # the most that it takes of the output capacitance
_OWN_GATE_OHMS = 2.0
_LEAST_OHMS = 1e-4
_LEAST_CHARGE = 1e-11  # coulombs on the drain at 10 V, which is 1 pF
_MINOR = ("lambda", "ksubthres", "is", "n", "rb", "tt")
_OXIDE = 3.453e-11  # F/m


@dataclass(frozen=True, kw_only=True)
class Switch(Modelled):
    """An N-channel MOSFET that switches so seldom that only its resistance matters."""

    KINDS: ClassVar[tuple[str, ...]] = ("VDMOS", "NMOS")
    REPLACED: ClassVar[tuple[str, ...]] = ("resistance",)

    resistance: float | None = quantity(None, "ohm", 0, 100, "on resistance at 10 V of drive")
    v_max: float | None = quantity(None, "V", 1, 10e3, "rated drain voltage")
    i_max: float | None = quantity(None, "A", 1e-3, 1e4, "rated drain current")

    @property
    def rated_volts(self) -> float | None:
        """By the key, or else by the note on an LTspice model."""
        return self.v_max or (_parsed(self.spice).v_max if self.spice else None)

    def doubts(self) -> tuple[str, ...]:
        if self.spice is None or _parsed(self.spice).drain_charge(_TEST_GATE) > _LEAST_CHARGE:
            return super().doubts()
        core = (
            "The model has next to no output capacitance, so it looks like the core of a "
            "subcircuit, which leaves out most of the part's resistance too. Paste the whole "
            "subcircuit, from .subckt to .ends."
        )
        return (*super().doubts(), core)

    def _figures(self) -> dict[str, float]:
        return {"resistance": _parsed(self.spice).resistance(_TEST_GATE)}


@dataclass(frozen=True, kw_only=True)
class Mosfet(Switch):
    """The switch of a boost converter. The defaults are typical of a 150 V, 0.1 ohm part."""

    REPLACED = ("resistance", "threshold", "q_gate", "q_gd", "capacitance", "capacitance_at")

    threshold: float = quantity(3, "V", 0, 7, "gate threshold", assumed=True)
    q_gate: float = quantity(17e-9, "coulomb", 0, 2e-6, "gate charge at 10 V", assumed=True)
    q_gd: float | None = quantity(
        None, "coulomb", 0, 2e-6, "its gate-drain part; left out, a third is assumed"
    )
    capacitance: float = quantity(150e-12, "F", 0, 100e-9, "output capacitance", assumed=True)
    capacitance_at: float = quantity(25, "V", 0, 1e3, "the drain voltage at which that holds")
    r_gate: float = quantity(0, "ohm", 0, 1e3, "resistor in series with the gate")
    p_max: float | None = quantity(None, "W", 1e-3, 1e3, "the power it can shed as it is mounted")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.spice is None and (self.q_gd or 0) > self.q_gate:
            raise BoardError("q_gd: is a part of the gate charge, so it must not be above q_gate")

    def device(self, resistance: float) -> Vdmos:
        """`resistance` stands in for the key of that name, where it is left out."""
        if self.spice is not None:
            model = _parsed(self.spice)
        else:
            model = self._fitted(resistance if self.resistance is None else self.resistance)
        return replace(model, rg=model.rg + self.r_gate)

    def gate_charge(self, v_gate: float, v_drain: float) -> float:
        """For one pulse. A datasheet's figure is taken whole, as it holds for a high drain."""
        if self.spice is None:
            return self.q_gate * v_gate / _TEST_GATE
        return _parsed(self.spice).gate_charge(v_gate, v_drain)

    def _fitted(self, ohms: float) -> Vdmos:
        """A model that gives the figures back."""
        ohms = max(ohms, _LEAST_OHMS)
        q_gd = _MILLER_SHARE * self.q_gate if self.q_gd is None else self.q_gd
        no_body, at = Junction(0.0), self.capacitance_at
        # The gate-drain capacitance is a constant plus a hump near 0 V, here 1 F high.
        hump = Vdmos(cgdmax=1.0, body=no_body).miller_charge(_TEST_DRAIN)
        cgdmin = min(q_gd / (_TEST_DRAIN + (_CGD_SWING - 1) * hump), _CGD_SHARE * self.capacitance)
        swing = (q_gd - cgdmin * _TEST_DRAIN) / hump
        c_gd = cgdmin + swing * TANH_SHARE * (math.pi / 2 - math.atan(at))
        gate = Vdmos(cgdmin=cgdmin, cgdmax=cgdmin + swing, body=no_body)
        return replace(
            gate,
            vto=self.threshold,
            kp=1 / ohms,
            rd=ohms * (1 - 1 / (_TEST_GATE - self.threshold)),
            rg=_OWN_GATE_OHMS,
            cgs=max(0.0, self.q_gate - gate.gate_charge(_TEST_GATE, _TEST_DRAIN)) / _TEST_GATE,
            body=Junction(max(0.0, self.capacitance - c_gd) / Junction(1.0).farads(at)),
        )

    def _figures(self) -> dict[str, float]:
        model, at, step = _parsed(self.spice), self.capacitance_at, 1e-3
        return {
            **super()._figures(),
            "threshold": model.vto,
            "q_gate": model.gate_charge(_TEST_GATE, _TEST_DRAIN),
            "q_gd": model.miller_charge(_TEST_DRAIN),
            "capacitance": (model.drain_charge(at + step) - model.drain_charge(at)) / step,
        }


@lru_cache(maxsize=64)
def _parsed(text: str) -> Vdmos:
    model = parse_model(text, Switch.KINDS)
    if "pchan" in model.flags:
        raise InputError("this is a P-channel MOSFET, and the chip drives an N-channel one")
    shared = Vdmos(
        vto=model.number("vto", 0, 0, 7, "vt0", "vth0"),
        theta=model.number("theta", 0, 0, 100),
        rd=model.number("rd", 0, 0, 100),
        rs=model.number("rs", 0, 0, 100),
        rg=model.number("rg", 0, 0, 1e3),
        body=Junction(0.0),
        v_max=model.number("vds", 0, 0, 1e30, "bv") or None,
        minor=tuple((n, model.number(n, 0, 0, 1e3)) for n in _MINOR if n in model),
    )
    return _vertical(model, shared) if model.kind == "VDMOS" else _lateral(model, shared)


def _vertical(model: SpiceModel, shared: Vdmos) -> Vdmos:
    cgdmin = model.number("cgdmin", 0, 0, 100e-9)
    return replace(
        shared,
        kp=model.number("kp", 1, 1e-3, 1e5),
        mtriode=model.number("mtriode", 1, 1e-3, 1e3),
        cgs=model.number("cgs", 0, 0, 100e-9),
        cgdmin=cgdmin,
        cgdmax=max(cgdmin, model.number("cgdmax", 0, 0, 100e-9)),
        a=model.number("a", 1, 1e-3, 1e3),
        body=_body(model, model.number("cjo", 0, 0, 100e-9, "cj0")),
    )


def _lateral(model: SpiceModel, shared: Vdmos) -> Vdmos:
    """Levels 1 to 3, in which PSpice's libraries give power MOSFETs with their W and L."""
    model.number("level", 1, 1, 3)
    width, length = (model.number(name, 100e-6, 1e-9, 1e3) for name in ("w", "l"))
    oxide = _OXIDE / model.number("tox", math.inf, 1e-10, 1)
    mobility = 1e-4 * model.number("uo", 600, 1, 1e5, "u0")
    kp = model.number("kp", oxide * mobility or 2e-5, 0, 1e5) * width / length
    if kp < 1e-3:
        raise InputError(
            "this NMOS model conducts next to nothing: add the W and L from its instance line"
        )
    c_gd = width * model.number("cgdo", 0, 0, 1)
    return replace(
        shared,
        kp=kp,
        cgs=width * (model.number("cgso", 0, 0, 1) + oxide * length),
        cgdmin=c_gd,
        cgdmax=c_gd,
        body=_body(model, model.number("cbd", 0, 0, 100e-9)),
    )


def _body(model: SpiceModel, farads: float) -> Junction:
    grading = min(model.number("m", 0.5, 0, 10, "mj"), 0.9)
    return Junction(farads, model.number("vj", 0.8, 0.01, 100, "pb"), grading)
