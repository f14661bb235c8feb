"""The example boards that ship with the package."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


def bundled_boards() -> dict[str, Path]:
    """Name -> board file."""
    in_wheel = _PACKAGE / "bundled"
    folder = in_wheel if in_wheel.is_dir() else _PACKAGE.parent / "boards"
    return {path.parent.name: path for path in sorted(folder.glob("*/board.toml"))}
