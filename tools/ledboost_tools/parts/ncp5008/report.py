"""The NCP5008/9 on the report page."""

from dataclasses import replace

from host_sim.chips.ncp5008 import Drive, Spec
from host_sim.steady import steady_state

from ...part_kit.drawing.charts import Chart, efficiency, over_supplies

START_SECONDS = 2e-3
_LEVELS = range(1, 8)


def brightest(spec: Spec) -> Drive:
    return Drive(local=True) if spec.pins.get("local") == "gnd" else Drive(level=_LEVELS[-1])


def charts(spec: Spec) -> list[Chart]:
    top = brightest(spec)
    if top.local:
        # Lifting R1's far end, as a DAC does, is the same as fitting a larger R1.
        drives = [replace(top, dac_volts=spec.model.v_ref * (1 - n / 7)) for n in _LEVELS]
        caption = "Steady state, with Iref from a seventh of this board's up to all of it."
    else:
        drives, caption = [Drive(level=n) for n in _LEVELS], "Steady state at levels 1 to 7."
    curves = [
        (name, [steady_state(circuit, drive) for drive in drives])
        for name, circuit in over_supplies(spec, 3.0, 4.2)
    ]
    return [efficiency(curves, caption)]
