"""The drivers' sizes as .mpy files."""

import ast
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from importlib.util import find_spec, resolve_name
from pathlib import Path

CHIPS = ("ncp5008", "ncp5008_local", "ncp5008_wide", "ncp5008_dac", "ncp5608", "ncs29001")
EFFECTS = ("effects", "limits", "pulse", "idle", "ambient", "signals", "saved", "pin", "bus")
MOST_BYTES = 7000
_PI_ONLY = "ledboost._pi_"
_PEERS = ("adafruit_aw9523", "adafruit_pca9685")
_COUNTED = ("ledboost", "adafruit_register")  # adafruit_bus_device is built into CircuitPython
_BIN = Path(sys.executable).parent


def sources(module: str) -> dict[str, Path]:
    """The module and all that it may import on a board, lazily too, by their paths there."""
    found: dict[str, Path] = {}
    queue = [module]
    while queue:
        name = queue.pop()
        spec = find_spec(name)
        assert spec and spec.origin
        target = name.replace(".", "/") + ("/__init__.py" if spec.parent == name else ".py")
        if target not in found:
            found[target] = Path(spec.origin)
            queue += [spec.parent] if spec.parent else []
            for node in ast.walk(ast.parse(found[target].read_text())):
                if isinstance(node, ast.ImportFrom):
                    imported = resolve_name("." * node.level + (node.module or ""), spec.parent)
                    if imported.startswith(_COUNTED) and not imported.startswith(_PI_ONLY):
                        queue.append(imported)
    return found


def compile_into(folder: Path, modules: Iterable[str]) -> dict[str, int]:
    """Write .mpy files with mpy-cross's default options; return their sizes."""
    sizes = {}
    for target, source in {k: v for name in modules for k, v in sources(name).items()}.items():
        mpy = (folder / target).with_suffix(".mpy")
        mpy.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run([_BIN / "mpy-cross", "-s", target, "-o", mpy, source], check=True)
        sizes[target] = mpy.stat().st_size
    return sizes


def _row(work: str, measured: str, target: str = "", met: bool | None = None) -> None:
    print(f"| {work} | {measured} | {target} | {'' if met is None else 'yes' if met else 'no'} |")


def _sizes(folder: Path) -> None:
    for name in CHIPS:
        size = sum(compile_into(folder, [f"ledboost.{name}"]).values())
        work = f"`{name}` and its imports, .mpy"
        _row(work, f"{size:,} B", f"{MOST_BYTES:,} B", size <= MOST_BYTES)
    for name in _PEERS:
        size = sum(compile_into(folder, [name]).values()) if find_spec(name) else 0
        _row(f"`{name}` and adafruit_register, .mpy", f"{size:,} B" if size else "not installed")
    driver = sources("ledboost.ncp5008")
    for name in EFFECTS:
        sizes = compile_into(folder, [f"ledboost.{name}"])
        size = sum(size for target, size in sizes.items() if target not in driver)
        work = f"`{name}` and its imports beyond a driver's, .mpy"
        _row(work, f"{size:,} B", f"{MOST_BYTES:,} B", size <= MOST_BYTES)


def main() -> None:
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        _sizes(Path(name))


if __name__ == "__main__":
    main()
