"""From a name or a path to a board."""

import re
import tomllib
from os import PathLike
from pathlib import Path

from ..values.encoding import read_text
from ..values.errors import BoardError, InputError
from ..values.schema import unknown
from .bundled import bundled_boards
from .model import Board
from .parse import board_from_dict

MAX_BYTES = 1_000_000
# tomllib takes quadratic time and memory over a very long dotted key.
_MAX_LINE = 2_000


def locate_board(board: str | PathLike[str]) -> Path:
    """A board file, its folder, or the name of a bundled board. What is on disk comes first."""
    path = Path(board)
    inside = path / "board.toml"
    bundled = bundled_boards()
    if inside.is_file():
        return inside
    if path.suffix.lower() == ".py" and path.is_file():
        raise BoardError(
            f"{path} is a program, not a board file. Give the board.toml that describes its "
            "wiring; `ledboost new` makes one to start from"
        )
    if path.exists() and not path.is_dir():
        return path
    if str(board) in bundled:
        return bundled[str(board)]
    if path.is_dir():
        raise BoardError(f"{path} is a folder with no board.toml in it")
    if path.suffix or len(path.parts) > 1:
        raise BoardError(f"{path}: no such board file")
    raise BoardError(f"no such file or folder, and {unknown('bundled board', board, bundled)}")


def load_board(board: str | PathLike[str]) -> Board:
    path = locate_board(board)
    try:
        return board_from_dict(read_toml(path), path)
    except InputError as error:
        raise BoardError(f"{path}: {error}") from None


def read_toml(path: Path, max_bytes: int = MAX_BYTES) -> dict[str, object]:
    """A file as people save it. An error's message leaves the path out."""
    return _parse(read_board_text(path, max_bytes))


def read_board_text(path: Path, max_bytes: int = MAX_BYTES) -> str:
    # Text pasted from a web page brings non-breaking spaces, which TOML does not allow.
    return read_text(path, max_bytes).lstrip("\ufeff").rstrip("\x1a").replace("\xa0", " ")


def _parse(text: str) -> dict[str, object]:
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        if len(line) > _MAX_LINE:
            raise BoardError(f"line {number} has more than {_MAX_LINE:,} characters")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise BoardError("its tables are nested too deeply") from None
    except ValueError as error:
        place = re.search(r"line (\d+)", str(error))
        line = lines[int(place[1]) - 1].strip()[:120] if place else ""
        raise BoardError(f"not valid TOML: {error}{_advice(line)}") from None


def _advice(line: str) -> str:
    if not line:
        return ""
    advice = f"\n  {line!r}"
    if re.search("[\u201c\u201d\u2018\u2019]", line):
        return advice + '\n  Use straight quotes, ", in place of curly ones.'
    if re.search(r"=\s*([A-Za-z]|[\d.,]+ ?[A-Za-z\u00b5\u03bc\u03a9%]|\d+,\d)", line):
        return advice + '\n  Text and quantities with units go in quotes, such as "22 uH".'
    return advice
