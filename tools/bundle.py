"""Writes the drivers as a zip with the layout of a CircuitPython bundle, which circup installs."""

import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]


def write_bundle(folder: Path) -> Path:
    about: dict[str, str] = {}
    exec((ROOT / "drivers/ledboost/__init__.py").read_text(), about)
    name = f"ledboost-py-{about['__version__']}"
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(folder / f"{name}.zip", "w", zipfile.ZIP_DEFLATED) as bundle:
        for source in sorted((ROOT / "drivers/ledboost").glob("*.py")):
            if not source.name.startswith("_pi_"):
                bundle.write(source, f"{name}/lib/ledboost/{source.name}")
        for example in sorted(ROOT.glob("boards/circuitpython-*/code.py")):
            chip = example.parent.name.removeprefix("circuitpython-")
            bundle.write(example, f"{name}/examples/ledboost/{chip}_simpletest.py")
        bundle.writestr(f"{name}/requirements/ledboost/requirements.txt", "")
    return folder / f"{name}.zip"


if __name__ == "__main__":
    print(write_bundle(Path(sys.argv[1])))
