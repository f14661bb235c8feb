"""`microcontroller`."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import Any

from ...mcu.pwm import rp2_can_make
from ...mcu.restart import Restart
from ...values.errors import NotSimulated
from ..buffers import view
from ..fake import Fake, Functions, call
from ..numbers import integer
from ..runtime import Members, Runtime, new_module
from ..unsimulated import explain
from .board import pin_class, pins
from .watchdog import watchdog_timer

_DIE_CELSIUS = 27.0  # assumed


class ResetReason(Enum):
    POWER_ON = auto()
    BROWNOUT = auto()
    SOFTWARE = auto()
    DEEP_SLEEP_ALARM = auto()
    RESET_PIN = auto()
    WATCHDOG = auto()
    UNKNOWN = auto()
    RESCUE_DEBUG = auto()


class RunMode(Enum):
    NORMAL = auto()
    SAFE_MODE = auto()
    UF2 = auto()
    BOOTLOADER = auto()


class Microcontroller(Functions):
    @call("microcontroller.delay_us")
    def delay_us(self, delay: int, /) -> None:
        self._core.sleep(integer(delay) * 1000)

    @call("microcontroller.disable_interrupts")
    def disable_interrupts(self) -> None:
        self._core.masked = True

    @call("microcontroller.enable_interrupts")
    def enable_interrupts(self) -> None:
        self._core.masked = False

    @call("microcontroller.reset")
    def reset(self) -> None:
        self._system.call(Restart("hard", "software"))

    def on_next_reset(self, run_mode: RunMode) -> None:
        if run_mode is not RunMode.NORMAL:
            raise NotSimulated(explain(f"a reset into {run_mode}"))


class Processor(Fake):
    voltage = None

    @property
    def temperature(self) -> float | None:
        return _DIE_CELSIUS if self._core.mcu.calibrated_thermometer else None

    @property
    def uid(self) -> bytearray:
        return bytearray(self._core.mcu.unique_id)

    @property
    def frequency(self) -> int:
        return self._system.cpu_hz

    @frequency.setter
    @call("Processor.frequency")
    def frequency(self, hertz: int) -> None:
        if speeds := self._core.mcu.cpu_speeds_mhz:
            made = max((mhz for mhz in speeds if mhz * 1e6 <= integer(hertz)), default=0) * 1000
        else:
            made = hertz // 1000 if rp2_can_make(integer(hertz)) else 0
        if not made:
            raise ValueError("Invalid frequency")
        self._system.set_cpu_hz(made * 1000, f"Setting cpu.frequency to {hertz}")

    @property
    def reset_reason(self) -> ResetReason:
        last, on_esp32 = self._system.last_reset, self._core.mcu.port == "esp32"
        if last is None or (last.cause == "pin" and on_esp32):
            return ResetReason.POWER_ON
        if last.kind == "deep-sleep" and on_esp32:
            return ResetReason.DEEP_SLEEP_ALARM
        reasons = {"pin": ResetReason.RESET_PIN, "watchdog": ResetReason.WATCHDOG}
        return reasons.get(last.cause, ResetReason.SOFTWARE)


class Nvm:
    """`microcontroller.nvm`."""

    def __init__(self, size: int, blank: int) -> None:
        self._cells = bytearray([blank]) * size

    def __len__(self) -> int:
        return len(self._cells)

    def __iter__(self) -> Iterator[int]:
        return iter(self._cells)

    def __getitem__(self, index: Any) -> object:
        return self._cells[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        if isinstance(index, slice) and len(view(value)) != len(self._cells[index]):
            raise ValueError("Slice and value different lengths.")
        self._cells[index] = value


def members(runtime: Runtime) -> Members:
    processor = runtime.bind(Processor, "microcontroller.Processor")
    cpu, by_name = processor(), {f"GPIO{gpio}": pin for gpio, pin in runtime.once(pins).items()}
    return {
        **Microcontroller(runtime).members(),
        **{"Processor": processor, "cpu": cpu, "cpus": (cpu, cpu)},
        **{"ResetReason": ResetReason, "RunMode": RunMode},
        **{"Pin": runtime.once(pin_class), "pin": new_module("microcontroller.pin", by_name)},
        "nvm": Nvm(runtime.mcu.nvm_bytes, runtime.mcu.nvm_blank),
        "watchdog": runtime.once(watchdog_timer),
    }
