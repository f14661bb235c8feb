"""The NCS29001 on the report page."""

import numpy as np

from host_sim.chips.ncs29001 import Drive, Spec, boosts
from host_sim.steady import steady_state
from host_sim.values import format_quantity

from ...part_kit.drawing.charts import (
    BLUE,
    GREY,
    ORANGE,
    Chart,
    efficiency,
    new_figure,
    over_supplies,
    stack,
)
from .loop import loop_gain, margins

START_SECONDS = 0.12
_LOADS = (0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0)
_LARGEST_R_FBN = 10e3


def brightest(spec: Spec) -> Drive:
    return Drive(on=True, dim=1)


def charts(spec: Spec) -> list[Chart]:
    resistors = [spec.r_fbn / load for load in _LOADS if spec.r_fbn / load <= _LARGEST_R_FBN]
    curves = [
        (name, [steady_state(circuit.updated({"r_fbn": r}), brightest(spec)) for r in resistors])
        for name, circuit in over_supplies(spec, 0.8 * spec.supply, 1.2 * spec.supply)
    ]
    caption = "Steady state, undimmed, with the current set by R_FBN."
    return [efficiency(curves, caption), *([_bode(spec)] if boosts(spec) else [])]


def _bode(spec: Spec) -> Chart:
    hertz = np.geomspace(0.01, spec.frequency / 2, 150)
    gain = np.array([loop_gain(spec, f) for f in hertz])
    figure = new_figure(380, "frequency (Hz)")
    rows = (
        ("gain (dB)", 20 * np.log10(abs(gain)), BLUE, 0),
        ("phase (°)", np.degrees(np.unwrap(np.angle(gain))), ORANGE, -180),
    )
    axes = stack(figure, [(row[0], 1) for row in rows], gap=0.1)
    guide = {"color": GREY, "width": 1, "dash": "dot"}
    for axis, (name, values, colour, limit) in zip(axes, rows, strict=True):
        figure.add_scatter(x=hertz, y=values, yaxis=axis, name=name, line={"color": colour})
        figure.add_shape(
            type="line", xref="paper", x0=0, x1=1, yref=axis, y0=limit, y1=limit, line=guide
        )
    figure.update_layout(
        xaxis={"type": "log", "exponentformat": "SI", "dtick": 1, "minexponent": 3},
        yaxis2={"dtick": 45},
    )
    found = margins(spec)
    if found.crossover is None:
        verdict = "The gain does not fall through 0 dB below half the switching frequency."
    else:
        x = found.crossover
        figure.add_shape(type="line", x0=x, x1=x, yref="paper", y0=0, y1=1, line=guide)
        verdict = (
            f"Crossover {format_quantity(x, 'Hz', 3)}, phase margin {found.phase_margin:.0f}°."
        )
    basis = "From the datasheet's small-signal model and the assumed gm, r_ea and sense_gain."
    return Chart("Loop gain", f"{verdict} {basis}", figure)
