"""From the text of a diode's model to its parameters."""

from functools import lru_cache

from ..junction import DiodeModel, Junction, Line
from .reader import parse_model


@lru_cache(maxsize=64)
def diode_model(text: str) -> DiodeModel:
    model = parse_model(text, ("D",))
    number = model.number
    straight = "vfwd" in model or "ron" in model
    return DiodeModel(
        saturation=number("is", 1e-14, 1e-100, 1, "js"),
        ideality=number("n", 1, 0.01, 500),
        resistance=number("rs", 0, 0, 1e3),
        high_injection=number("ikf", 0, 0, 1e30, "ik"),
        recombination=number("isr", 0, 0, 1),
        recombination_ideality=number("nr", 2, 0.1, 500),
        band_gap=number("eg", 0, 0, 100) if "eg" in model else None,
        exponent=number("xti", 3, -1e4, 1e5),
        measured_at=number("tnom", 27, -60, 200, "tref", "t_measured"),
        junction=Junction(
            number("cjo", 0, 0, 100e-9, "cj0", "cj"),
            number("vj", 1, 0.01, 100, "pb"),
            min(number("m", 0.5, 0, 10, "mj"), 0.9),  # as ngspice limits them
            min(number("fc", 0.5, 0, 1), 0.95),
        ),
        transit_time=number("tt", 0, 0, 100e-6),
        line=Line(number("vfwd", 0, 0, 100), number("ron", 1, 0, 1e3)) if straight else None,
        v_max=number("vpk", 0, 0, 1e30, "bv") or None,
        i_max=number("iave", 0, 0, 1e30) or None,
    )
