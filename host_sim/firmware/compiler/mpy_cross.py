"""Asks `mpy-cross`, where it is installed, for what our own checks miss, such as viper's types."""

import os
import re
import subprocess
from functools import lru_cache

_COMPLAINT = re.compile(r"line (\d+)[^\n]*\n(SyntaxError|IndentationError|ViperTypeError): (.*)")


@lru_cache(maxsize=128)
def _complaint(source: str) -> re.Match[str] | None:
    try:
        from mpy_cross import mpy_cross

        # Viper's rules are the same for every processor, but an assembler's are not.
        command = [mpy_cross, "-march=armv7emdp", "-o", os.devnull, "-"]
        done = subprocess.run(command, input=source.encode(errors="replace"), capture_output=True)
    except (ImportError, OSError):
        return None
    return _COMPLAINT.search(done.stderr.decode(errors="replace"))


def check_with_mpy_cross(source: str, filename: str) -> None:
    if "micropython.asm_" not in source and (found := _complaint(source)):
        line, kind, message = found.groups()
        text = f"{kind}: {message}" if kind == "ViperTypeError" else message
        raise SyntaxError(text.strip(), (filename, int(line), None, None))
