"""`esp32`. Nothing ever touches a touch pad, so that source never wakes the board."""

from collections.abc import Iterable
from typing import Any

from ...host.overlay import ABSENT
from ..buffers import view
from ..fake import Fake, Functions, call
from ..numbers import OMITTED, integer
from ..runtime import Members, Runtime
from ..unsimulated import unsimulated
from .machine.pin import gpio_of
from .machine.wake_sources import DEEPSLEEP, SLEEP, WakeSources

_DIE_CELSIUS = 27  # assumed

_NVS_NOT_FOUND, _NVS_KEY_TOO_LONG, _NVS_INVALID_LENGTH = -0x1102, -0x1109, -0x110C
_LONGEST_NVS_KEY = 15


class Esp32Module(Functions):
    WAKEUP_ALL_LOW, WAKEUP_ANY_HIGH = False, True
    HEAP_EXEC, HEAP_DATA = 1, 4

    @property
    def _sources(self) -> WakeSources:
        return self._runtime.once(WakeSources)

    @call("esp32.wake_on_ext0")
    def wake_on_ext0(self, pin: object = OMITTED, level: object = OMITTED) -> None:
        sources = self._sources
        if sources.touch:
            raise ValueError("no resources")
        if pin is not OMITTED:
            sources.ext0 = None if pin is None else self._always_on([pin])[0]
        if level is not OMITTED:
            sources.ext0_level = int(bool(level))
        sources.ext0_depths = SLEEP | DEEPSLEEP

    @call("esp32.wake_on_ext1")
    def wake_on_ext1(self, pins: Iterable[Any] | None = None, level: object = OMITTED) -> None:
        if pins is not None:
            self._sources.ext1 = self._always_on(pins)
        if level is not OMITTED:
            self._sources.ext1_level = int(bool(level))

    @call("esp32.wake_on_gpio")
    def wake_on_gpio(self, pins: Iterable[Any] | None = None, level: object = OMITTED) -> None:
        if self._sources.touch:
            raise ValueError("no resources")
        if pins is not None:
            self._sources.gpios = [gpio_of(self._core, pin) for pin in pins]
        if level is not OMITTED:
            self._sources.gpio_level = int(bool(level))

    @call("esp32.wake_on_touch")
    def wake_on_touch(self, wake: object, /) -> None:
        if self._sources.ext0 is not None or self._sources.gpios:
            raise ValueError("no resources")
        self._sources.touch = bool(wake)

    @call("esp32.gpio_deep_sleep_hold")
    def gpio_deep_sleep_hold(self, enable: object, /) -> None:
        self._system.deep_sleep_hold = bool(enable)

    @call("esp32.raw_temperature")
    def raw_temperature(self) -> int:
        return round(_DIE_CELSIUS * 9 / 5 + 32)

    @call("esp32.mcu_temperature")
    def mcu_temperature(self) -> int:
        return _DIE_CELSIUS

    def _always_on(self, pins: Iterable[Any]) -> list[int]:
        gpios = [gpio_of(self._core, pin) for pin in pins]
        if not self._core.mcu.always_on.issuperset(gpios):
            raise ValueError("invalid pin")
        return gpios


class NVS(Fake):
    """`esp32.NVS`. ESP-IDF writes each value at once, so `commit` has nothing left to do."""

    _spaces: dict[str, dict[str, int | bytes]]

    def __init__(self, namespace: str, /) -> None:
        self._values = self._spaces.setdefault(namespace, {})

    @call("NVS.set_i32")
    def set_i32(self, key: str, value: int, /) -> None:
        self._set(key, integer(value))

    @call("NVS.get_i32")
    def get_i32(self, key: str, /) -> Any:
        return self._get(key, int)

    @call("NVS.set_blob")
    def set_blob(self, key: str, value: object, /) -> None:
        self._set(key, bytes(view(value)))

    @call("NVS.get_blob")
    def get_blob(self, key: str, buffer: object, /) -> int:
        blob = self._get(key, bytes)
        if len(blob) > len(view(buffer)):
            raise OSError(_NVS_INVALID_LENGTH, "ESP_ERR_NVS_INVALID_LENGTH")
        view(buffer)[: len(blob)] = blob
        return len(blob)

    @call("NVS.erase_key")
    def erase_key(self, key: str, /) -> None:
        self._get(key, int | bytes)
        del self._values[key]

    @call("NVS.commit")
    def commit(self) -> None:
        pass

    def _set(self, key: str, value: int | bytes) -> None:
        if len(key) > _LONGEST_NVS_KEY:
            raise OSError(_NVS_KEY_TOO_LONG, "ESP_ERR_NVS_KEY_TOO_LONG")
        self._values[key] = value

    def _get(self, key: str, kind: Any) -> Any:
        if not isinstance(self._values.get(key), kind):
            raise OSError(_NVS_NOT_FOUND, "ESP_ERR_NVS_NOT_FOUND")
        return self._values[key]


def members(runtime: Runtime) -> Members:
    mcu = runtime.mcu
    lacking = ["raw_temperature" if mcu.calibrated_thermometer else "mcu_temperature"]
    if not mcu.ext_wake:
        lacking += "wake_on_ext0 wake_on_ext1 wake_on_touch wake_on_ulp ULP".split()
    if not mcu.pulse_counter:
        lacking.append("PCNT")
    return {
        **unsimulated("esp32", "PCNT Partition RMT ULP idf_heap_info wake_on_ulp"),
        **Esp32Module(runtime).members(),
        **runtime.classes("esp32", NVS, _spaces={}),
        **dict.fromkeys(lacking, ABSENT),
    }
