"""machine.UART. Writing takes its time, and nothing ever arrives."""

from types import SimpleNamespace
from typing import Any, ClassVar

from ....mcu.serial import Uart
from ...buffers import view, writable
from ...fake import Fake, call
from ...numbers import integer
from ...runtime import Members, Runtime
from .pin import gpio_of

_KEEP: Any = -1


class _UART(Fake):
    INV_TX: ClassVar[int]
    _fifo: ClassVar[int]
    _known: ClassVar[dict[int, SimpleNamespace]]  # each controller's settings, until a reset

    @call("UART")
    def __init__(self, id: int, /, *args: Any, **keywords: Any) -> None:
        defaults = self._core.mcu.uart_pins
        if integer(id) not in defaults:
            raise ValueError(f"UART({id}) doesn't exist")
        tx, rx = defaults[id]
        fresh = SimpleNamespace(uart=Uart(self._core), bits=8, parity=None, stop=1, tx=tx, rx=rx)
        vars(fresh).update(txbuf=256, timeout=0, invert=0)
        self._id, self._now = id, self._known.setdefault(id, fresh)
        self._configure(*args, **keywords)

    def __repr__(self) -> str:
        now = self._now
        frame = f"bits={now.bits}, parity={now.parity}, stop={now.stop}"
        return f"UART({self._id}, baudrate={now.uart.baudrate}, {frame}, tx={now.tx}, rx={now.rx})"

    @call("UART.init")
    def init(self, *args: Any, **keywords: Any) -> None:
        self._configure(*args, **keywords)

    @call("UART.deinit")
    def deinit(self) -> None:
        self._now.uart.flush()

    @call("UART.write")
    def write(self, buf: object, /) -> int:
        count = len(view(buf))
        self._now.uart.send(count, self._now.txbuf + self._fifo)
        return count

    @call("UART.flush")
    def flush(self) -> None:
        self._now.uart.flush()

    @call("UART.txdone")
    def txdone(self) -> bool:
        return not self._now.uart.busy

    @call("UART.sendbreak")
    def sendbreak(self) -> None:
        self._now.uart.send(1, 0)

    @call("UART.any")
    def any(self) -> int:
        return 0

    @call("UART.read")
    def read(self, nbytes: int = -1, /) -> None:
        self._time_out()

    @call("UART.readline")
    def readline(self) -> None:
        self._time_out()

    @call("UART.readinto")
    def readinto(self, buf: object, nbytes: int = -1, /) -> None:
        writable(buf)
        self._time_out()

    @call("UART.irq")
    def irq(self, handler: object = None, trigger: int = 0, hard: bool = False) -> SimpleNamespace:
        return SimpleNamespace(flags=lambda: 0, trigger=lambda *_: trigger)

    def _time_out(self) -> None:
        self._core.sleep(self._now.timeout * 1_000_000)

    def _configure(
        self,
        baudrate: int = _KEEP,
        bits: int = _KEEP,
        parity: int | None = _KEEP,
        stop: int = _KEEP,
        *,
        tx: object = None,
        rx: object = None,
        cts: object = None,
        rts: object = None,
        timeout: int = _KEEP,
        timeout_char: int = _KEEP,
        invert: int = _KEEP,
        flow: int = _KEEP,
        txbuf: int = _KEEP,
        rxbuf: int = _KEEP,
    ) -> None:
        core, now = self._core, self._now
        named = {"tx": tx, "rx": rx, "cts": cts, "rts": rts}
        pins = {role: gpio_of(core, pin) for role, pin in named.items() if pin not in (None, _KEEP)}
        for role, gpio in pins.items():
            self._check_pin(role.upper(), gpio)
        numbers = {"bits": bits, "stop": stop, "timeout": timeout, "invert": invert, "txbuf": txbuf}
        vars(now).update(pins, **{name: n for name, n in numbers.items() if integer(n) >= 0})
        if parity != _KEEP:
            now.parity = parity
        if integer(baudrate) > 0:
            now.uart.baudrate = baudrate
        now.uart.set_frame(now.bits, now.parity, now.stop)
        now.uart.connect(core.pad(now.tx), core.pad(now.rx), bool(now.invert & self.INV_TX))

    def _check_pin(self, role: str, gpio: int) -> None:
        raise NotImplementedError


class Rp2UART(_UART):
    INV_TX, INV_RX, CTS, RTS = 1, 2, 1, 2
    IRQ_TXIDLE, IRQ_RXIDLE, IRQ_BREAK = 32, 64, 512
    _fifo = 32

    def _check_pin(self, role: str, gpio: int) -> None:
        if self._core.mcu.uart_bus(gpio, role) != self._id:
            raise ValueError(f"bad {role} pin")


class Esp32UART(_UART):
    INV_RX, INV_CTS, INV_TX, INV_RTS, RTS, CTS = 4, 8, 32, 64, 1, 2
    IRQ_RX, IRQ_BREAK, IRQ_RXIDLE = 1, 2, 4096
    _fifo = 128

    def _check_pin(self, role: str, gpio: int) -> None:
        if role in ("TX", "RTS") and gpio in self._core.mcu.input_only:
            raise OSError(-1, "ESP_FAIL")


def members(runtime: Runtime) -> Members:
    known: dict[int, SimpleNamespace] = {}
    runtime.on_reset.append(lambda _: known.clear())
    uart = Rp2UART if runtime.mcu.port == "rp2" else Esp32UART
    return {"UART": runtime.bind(uart, "machine.UART", _known=known)}
