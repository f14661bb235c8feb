"""The board file as its user wrote it, and the same with fitted values."""

import os
import re
import tomllib
from collections.abc import Mapping, MutableMapping
from pathlib import Path
from typing import Any

from host_sim.board import Board, board_from_dict, read_board_text
from host_sim.values import InputError, Setting, format_quantity

# As `design` writes it, after a key or an inline table.
_ASSUMED = re.compile(r"(?m)^\s*(\w+)\s*=\s*(\{)?.*#\s*assumed: ([\w, ]+)")
_HEADING = "# Fitted by `ledboost bringup` to this board's readings:"
_DIGITS = 4


def marked_as_assumed(board: Board) -> set[str]:
    found = _ASSUMED.findall(read_board_text(board.path)) if board.path else []
    return {
        f"{table}.{name}" if inline else name
        for table, inline, names in found
        for name in re.findall(r"\w+", names)
    }


def with_fitted(board: Board, fitted: Mapping[str, list[Setting]], path: Path) -> str:
    """The text to write to `path`. `fitted` has each chip's new values."""
    import tomlkit

    assert board.path
    document: Any = tomlkit.parse(read_board_text(board.path))
    notes = []
    for chip, settings in fitted.items():
        for setting in settings:
            _put(document["chips"][chip], setting)
            notes.append(f"#   {tomlkit.key(chip).as_string()}: {setting.name} = {_toml(setting)}")
    if board.firmware and "firmware" in document:
        if path.resolve().parent != board.path.resolve().parent:
            moved = os.path.relpath(board.firmware.resolve(), path.resolve().parent)
            document["firmware"] = Path(moved).as_posix()
    text = "\n".join([tomlkit.dumps(document).rstrip("\n"), *["", _HEADING] * bool(notes), *notes])
    _confirm(text, fitted)
    return text + "\n"


def _put(chip: MutableMapping[str, Any], setting: Setting) -> None:
    import tomlkit

    table, _, name = setting.name.rpartition(".")
    value = tomlkit.value(_toml(setting))
    if not table:
        chip[name] = value
    elif isinstance(chip.get(table), Mapping):
        chip[table][name] = value
    else:
        inline = tomlkit.inline_table()
        inline.update({"value": chip[table].unwrap()} if table in chip else {})
        inline[name] = value
        chip[table] = inline
    holder = chip[table] if table else chip
    inline_parent = isinstance(chip, tomlkit.items.InlineTable)
    if not inline_parent:  # a comment cannot stand inside braces
        _mark(
            holder if table and isinstance(holder, tomlkit.items.InlineTable) else holder[name],
            name,
        )


def _mark(item: Any, name: str) -> None:
    """The user's own words stay. The key only moves from "assumed:" to "fitted:"."""
    lists: dict[str, list[str]] = {"assumed": [], "fitted": []}
    comment = item.trivia.comment
    for word, names in re.findall(r"#\s*(assumed|fitted): (\w+(?:, \w+)*)\s*(?=#|$)", comment):
        lists[word] += [each for each in names.split(", ") if each != name]
    own = re.sub(r"#\s*(assumed|fitted): \w+(?:, \w+)*\s*(?=#|$)", "", comment).strip()
    lists["fitted"].append(name)
    marks = [f"# {word}: {', '.join(names)}" for word, names in lists.items() if names]
    item.trivia.comment_ws, item.trivia.comment = "  ", "  ".join(filter(None, [own, *marks]))


def _toml(setting: Setting) -> str:
    text = format_quantity(setting.value, setting.key.unit, _DIGITS)
    return f'"{text}"' if setting.key.unit else text


def _confirm(text: str, fitted: Mapping[str, list[Setting]]) -> None:
    try:
        chips = board_from_dict(tomllib.loads(text)).chips
        for chip, settings in fitted.items():
            read = {each.name: each.value for each in chips[chip].settings()}
            if any(abs(read[s.name] - s.value) > 1e-3 * abs(s.value) for s in settings):
                raise ValueError("a value was lost")
    except ValueError as error:
        raise InputError(
            f"--write: the fitted values do not go into this board file ({error}), so nothing was "
            "written. Run it without --write, and copy them in by hand"
        ) from None
