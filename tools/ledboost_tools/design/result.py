"""A finished design: as data, as text and as a folder."""

import os
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from host_sim.board import PLATFORMS
from host_sim.values import InputError, Setting

from ..check.text import troubles
from ..exports.safe_writing import refuse_overwrites, replacing
from ..part_kit.limits.finding import Finding
from ..part_kit.sizing.explanation import Figure, LevelTable
from ..part_kit.sizing.parts_list import Part, as_csv, rows
from ..schematic import BoardCircuit, svg
from ..terminal.layout import columns, paragraph, sections
from . import tables


@dataclass(frozen=True)
class Design:
    part: str
    platform: str
    command: str  # the one that makes this design again
    wanted_current: float  # through each LED, as is the next
    led_current: float  # at the middle of the supply range
    figures: Mapping[str, Figure]
    table: LevelTable | None
    parts: tuple[Part, ...]
    notes: tuple[str, ...]
    warnings: tuple[Finding, ...]
    board_file: str
    firmware: str
    _assumed: tuple[Setting, ...]
    layout_rules: tuple[str, ...] = ()
    unavoidable: tuple[Finding, ...] = ()  # the findings that are notes
    _circuit: BoardCircuit | None = None

    @property
    def assumed(self) -> dict[str, float]:
        """The values on which figures rest, though neither you nor the datasheet gave them."""
        return {setting.name: setting.value for setting in self._assumed}

    def write(
        self, folder: str | os.PathLike[str], *, force: bool = False, report: Path | None = None
    ) -> list[Path]:
        """Unless `force`, nothing is written if any of the folder's files is there already."""
        folder = Path(folder)
        files = {
            folder / "board.toml": self.board_file,
            folder / PLATFORMS[self.platform].entry_point: self.firmware,
            folder / "parts.csv": as_csv(self.parts),
            folder / "design.txt": self.as_text() + "\n",
        }
        if self._circuit:
            files[folder / "schematic.svg"] = svg(self._circuit)
        if os.path.lexists(folder) and not folder.is_dir():
            raise InputError(f"cannot write into {folder}: it is not a folder")
        if not force and (taken := [path.name for path in files if os.path.lexists(path)]):
            raise InputError(
                f"{folder} already has {', '.join(taken)}. Choose another folder, or give --force "
                "to overwrite"
            )
        if report:
            refuse_overwrites({"--report": report}, {path.name: path for path in files})
            files[report] = self.as_html()
        folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as drafts:  # none takes its place until all are written
            for path, text in files.items():
                stream = drafts.enter_context(replacing(path))
                stream.write(text)
                stream.flush()
        return list(files)

    def as_json(self) -> dict[str, Any]:
        keys = ("part", "platform", "command", "wanted_current", "led_current", "assumed")
        return {key: getattr(self, key) for key in keys} | {
            "figures": {name: asdict(figure) for name, figure in self.figures.items()},
            "table": self.table and asdict(self.table),
            "parts": [asdict(part) for part in self.parts],
            "notes": list(self.notes),
            "layout_rules": list(self.layout_rules),
            "warnings": [finding.as_json() for finding in self.warnings],
        }

    def as_text(self) -> str:
        head = tables.headline(self.led_current, self.wanted_current)
        figures = list(columns(tables.figure_rows(self.figures, self._assumed)))
        if self._assumed:
            figures.append("Assumed, since neither you nor the datasheet gave them")
            figures += columns(tables.assumed_rows(self._assumed))
        levels = ["Current in each LED, simulated"] if self.table else []
        levels += columns(tables.level_rows(self.table))
        parts = ["Parts, with the least ratings to buy", *columns(rows(self.parts))]
        notes = (paragraph(note, "", "  ") for note in self.notes)
        layout = ["Layout", *map(paragraph, self.layout_rules)]
        return sections(
            [[self.command, head], figures, levels, parts, notes, layout]
            + [troubles(self.warnings)]
        )

    def as_html(self) -> str:
        """One page, which needs no other file."""
        from .report import render  # the plotting library is slow to import

        assert self._circuit
        return render(self, self._circuit, self._assumed)
