"""MicroPython on the Picos and the ESP32s."""

from importlib import import_module

from ...mcu.core import Core
from ...mcu.system import SystemController
from ..runtime import Runtime
from ..shared.micropython import const
from .table import TABLE

# These can also be imported as `uarray` and so on.
WITH_A_U = """
    array asyncio binascii collections errno hashlib heapq io json os platform random re struct sys
    time
""".split()


class MicroPython(Runtime):
    TITLE, VERSION, TABLE = "MicroPython", (1, 28, 0), TABLE

    def __init__(self, core: Core, system: SystemController) -> None:
        super().__init__(core, system)
        self.modules |= {f"u{name}": import_module(name) for name in WITH_A_U}
        # The compiler knows these names without an import.
        self.builtins = {
            "const": const,
            "micropython": self.modules["micropython"],
            "ViperTypeError": type("ViperTypeError", (TypeError,), {}),
        }
