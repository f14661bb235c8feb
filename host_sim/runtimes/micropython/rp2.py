"""`rp2`."""

from ..runtime import Members, Runtime
from ..unsimulated import unsimulated
from .network import Names

_PIO = "PIO StateMachine asm_pio asm_pio_encode PIOASMError DMA Flash"


def members(runtime: Runtime) -> Members:
    radio = {"country": Names(runtime).country} if runtime.mcu.wireless else {}
    return {**unsimulated("rp2", _PIO), "bootsel_button": lambda: 0, **radio}
