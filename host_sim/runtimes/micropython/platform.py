"""`platform`."""

from ..runtime import Members, Runtime


def members(runtime: Runtime) -> Members:
    return {
        "platform": lambda: "MicroPython-simulated",
        "python_compiler": lambda: "GCC",
        "libc_ver": lambda: ("newlib", ""),
    }
