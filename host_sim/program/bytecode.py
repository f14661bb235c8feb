"""Compiling modules to .mpy, which a board imports faster and in less memory."""

import re
import subprocess
import tempfile
from pathlib import Path

from ..values import InputError
from .finder import Module


def compile_module(module: Module, version: int) -> bytes | None:
    """None if the mpy-cross at hand cannot make .mpy files of that version, or of this module."""
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "in.py"), Path(folder, "out.mpy")
        source.write_bytes(module.source)
        try:
            import mpy_cross

            # -s names the file in tracebacks, and keeps the temporary path out of the result.
            name = module.path.removeprefix("lib/")
            process = mpy_cross.run("-s", name, "-o", result, source, stderr=subprocess.PIPE)
        except (ImportError, OSError):
            return None
        complaint = process.communicate()[1].decode(errors="replace").strip()
        if "invalid arch" in complaint:
            return None  # it has native or viper code, which the board compiles for its own CPU
        if process.returncode:
            line = re.search(r", line \d+", complaint)
            raise InputError(
                f"{module.origin}{line[0] if line else ''}: MicroPython cannot compile this: "
                + complaint.rpartition("\n")[2]
            )
        compiled = result.read_bytes()
    # Without native code, only the major version in the header has to match.
    return compiled if compiled[1] == version else None
