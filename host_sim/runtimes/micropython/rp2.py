"""`rp2`."""

from collections.abc import Callable
from typing import Any

from ..fake import Fake, call
from ..runtime import Members, Runtime
from ..shared.pio import refuse_lights
from ..unsimulated import unsimulated
from .machine.pin import gpio_of
from .network import Names

_OUTPUTS = ("out", "set", "sideset")


def asm_pio(**settings: object) -> Callable[[object], list[object]]:
    """The program is not assembled. It keeps only how many pins of each kind it drives."""
    inits = (settings.get(f"{kind}_init") for kind in _OUTPUTS)
    counts = [len(init) if isinstance(init, tuple | list) else 1 for init in inits]
    return lambda _: [*counts]


class StateMachine(Fake):
    _active = False

    def __init__(self, id: int, *program: Any, **settings: Any) -> None:
        self.init(*program, **settings)

    @call("StateMachine.init")
    def init(self, program: Any = (1, 1, 1), /, *_: object, **settings: Any) -> None:
        for kind, count in zip(_OUTPUTS, settings.get("prog", program), strict=False):
            if (base := settings.get(f"{kind}_base")) is not None:
                first = gpio_of(self._core, base)
                refuse_lights(self._core, range(first, first + count))

    @call("StateMachine.active")
    def active(self, *value: object) -> bool:
        self._active = bool(value[0]) if value else self._active
        return self._active

    @call("StateMachine")
    def _nothing(self, *_: object, **__: object) -> int:
        return 0

    restart = exec = get = put = rx_fifo = tx_fifo = irq = _nothing


class PIO(Fake):
    IN_LOW, IN_HIGH, OUT_LOW, OUT_HIGH = range(4)
    SHIFT_LEFT, SHIFT_RIGHT = range(2)
    JOIN_NONE, JOIN_TX, JOIN_RX = range(3)
    IRQ_SM0, IRQ_SM1, IRQ_SM2, IRQ_SM3 = 0x100, 0x200, 0x400, 0x800

    def _nothing(self, *_: object, **__: object) -> None:
        pass

    __init__ = add_program = remove_program = irq = gpio_base = _nothing

    def state_machine(self, *args: Any, **settings: Any) -> StateMachine:
        return self._runtime.bind(StateMachine, "rp2.StateMachine")(*args, **settings)


def members(runtime: Runtime) -> Members:
    return {
        **runtime.classes("rp2", PIO, StateMachine),
        **{"asm_pio": asm_pio, "asm_pio_encode": lambda *_, **__: 0},
        **{"PIOASMError": type("PIOASMError", (Exception,), {}), "bootsel_button": lambda: 0},
        **unsimulated("rp2", "DMA Flash"),
        **({"country": Names(runtime).country} if runtime.mcu.wireless else {}),
    }
