"""Runs one circuit in ngspice and in the solver, and compares the two."""

from dataclasses import dataclass

import numpy as np
import pytest

from host_sim.board import board_from_dict
from host_sim.chips import make_stage
from host_sim.power import readings
from host_sim.power.stage import Totals
from host_sim.values.errors import SolverMissing
from host_sim.wires.clock import to_ns
from ledboost_tools.parts import family_of
from tests.support.programs import need, unavailable
from tools.benchmarks._ngspice import run_ngspice

SLICES = 20


@dataclass
class Result:
    """Readings over the final window, and the start-up as means over equal slices of the run."""

    readings: dict
    led_current: np.ndarray
    v_out: np.ndarray
    drawn: np.ndarray  # the charge that has left the supply by the end of each slice
    valley: float = 0.0  # the least inductor current in the window; from ngspice only


def both(chip, request, seconds=None):
    spec = board_from_dict({"platform": "esp32", "chips": {"x": chip}}).chips["x"]
    # The netlist leaves out the chip's own supply current.
    spec = spec.updated({"model": {"i_running": 0, "i_standby": 0}})
    part = family_of(spec).spice
    drive = part.drive_for(spec, request)
    netlist = part.netlist(spec, drive)
    seconds = seconds or netlist.seconds
    solved = _solver(spec, drive, seconds, netlist.window(seconds))
    return _ngspice(netlist, seconds), solved


def assert_agree(spice, solved, tolerance):
    for name in ("led_current", "v_out", "inductor_peak", "switching_frequency"):
        # The floor is for a reading of nothing, where ngspice has its leakage.
        expected = pytest.approx(spice.readings[name], rel=tolerance, abs=1e-6)
        assert solved.readings[name] == expected, name
    assert solved.v_out == pytest.approx(spice.v_out, rel=tolerance)
    # A current that starts from nothing is measured against its own largest value.
    for name, floor in (("led_current", 1e-6), ("drawn", 1e-9)):
        wave = getattr(spice, name)
        error = tolerance * max(wave) + floor
        assert getattr(solved, name) == pytest.approx(wave, abs=error), name


def _ngspice(netlist, seconds):
    run = run_ngspice(need("ngspice"), netlist.text("x", seconds), waves=True)
    time = run.waves["time"]

    def slices(name):
        wave = run.waves[name]
        area = np.concatenate([[0], np.cumsum(np.diff(time) * (wave[1:] + wave[:-1]) / 2)])
        edges = np.linspace(0, seconds, SLICES + 1)
        return np.diff(np.interp(edges, time, area)) / np.diff(edges)

    valley = run.waves["i(l1)"][time > seconds - netlist.window(seconds)].min()
    drawn = np.cumsum(slices("i(l1)")) * seconds / SLICES
    return Result(run.readings, slices("i(vled)"), slices("v(out)"), drawn, valley)


def _solver(spec, drive, seconds, window):
    def started():
        try:
            stage = make_stage(spec)
        except SolverMissing:
            unavailable("the C solver is not built")
        stage.set_drive(drive)
        return stage

    stage = started()
    spans: list[Totals] = [stage.advance(to_ns(seconds * (n + 1) / SLICES)) for n in range(SLICES)]
    stage = started()
    stage.advance(to_ns(seconds - window))
    return Result(
        readings.read(stage.advance(to_ns(seconds)), stage),
        np.array([span.led_charge / span.seconds for span in spans]),
        np.array([span.v_out_integral / span.seconds for span in spans]),
        np.cumsum([span.supply_charge for span in spans]),
    )
