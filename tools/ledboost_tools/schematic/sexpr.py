"""The S-expressions of KiCad's files."""

from typing import Any

Node = tuple[Any, ...]  # a keyword, then nodes, numbers, keywords and texts
_GRID_MM = 2.54
_LONGEST_LINE = 120


class Bare(str):
    """A keyword, which has no quotes."""


FONT: Node = ("effects", ("font", ("size", 1.27, 1.27)))


def millimetres(steps: float) -> float:
    return round(steps * _GRID_MM, 4) + 0.0


def written(node: Node, depth: int = 0) -> str:
    head = [node[0], *(_atom(each) for each in node[1:] if not isinstance(each, tuple))]
    parts = [
        written(each, depth + 1) if isinstance(each, tuple) else _atom(each) for each in node[1:]
    ]
    line = f"({' '.join([node[0], *parts])})"
    if len(line) <= _LONGEST_LINE or len(head) == len(node):
        return line
    indent = "\n" + "  " * (depth + 1)
    gaps = (indent if isinstance(each, tuple) else " " for each in node[1:])
    return f"({node[0]}{''.join(gap + part for gap, part in zip(gaps, parts, strict=True))})"


def _atom(value: str | float) -> str:
    if isinstance(value, Bare):
        return value
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return f"{value:.4f}".rstrip("0").rstrip(".")
