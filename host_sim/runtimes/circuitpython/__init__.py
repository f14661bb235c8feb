"""CircuitPython on the Picos and the ESP32s."""

from ...mcu.core import Core
from ...mcu.system import SystemController
from ..runtime import Runtime
from ..shared.claims import Claims, reset_pin
from ..shared.micropython import const
from .table import TABLE


class CircuitPython(Runtime):
    TITLE, VERSION, TABLE = "CircuitPython", (10, 2, 0), TABLE

    def __init__(self, core: Core, system: SystemController) -> None:
        super().__init__(core, system)
        self.builtins = {"const": const}

    @property
    def sys_platform(self) -> str:
        return self.mcu.name if self.mcu.port == "rp2" else "Espressif"

    def booted(self) -> None:
        for pad in self.system.pads():
            if pad.gpio not in self.once(Claims):
                reset_pin(self.core, pad)
                pad.release()
        super().booted()

    def end_program(self) -> None:
        self.once(Claims).release()
        self.core.masked = False
        super().end_program()
