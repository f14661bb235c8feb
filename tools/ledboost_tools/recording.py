"""The files that a run can leave behind: VCD, CSV and the report."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TextIO

from host_sim.circuit import Circuit
from host_sim.trace import Trace


@contextmanager
def recording(
    circuit: Circuit, seconds: float, streams: Mapping[str, TextIO], title: str
) -> Iterator[None]:
    """Trace the run inside the block, then fill the streams named "vcd", "csv" and "report"."""
    trace = Trace(circuit, seconds)
    vcd = None
    if "vcd" in streams:
        from .vcd import VcdWriter

        vcd = VcdWriter(circuit, streams["vcd"], trace)
    yield
    trace.finish()
    if vcd:
        vcd.finish()
    if "csv" in streams:
        from .csv_export import write_csv

        write_csv(streams["csv"], trace)
    if "report" in streams:
        from .report import write_report

        write_report(streams["report"], circuit, trace, title=title)
