"""machine.ADC, as an ideal converter."""

from typing import Any

from ....mcu.pad import convert, stretch
from ...fake import Fake, call
from ...numbers import integer
from ...runtime import Members, Runtime
from ...unsimulated import Unsimulated
from .pin import gpio_of

_RP2_FIRST_GPIO = 26
_RP2_SENSOR_VOLTS = 0.706  # at 27 C
_ESP32_FULL_SCALE_VOLTS = (1.1, 1.5, 2.2, 3.3)  # by attenuation (assumed)


class Rp2ADC(Fake):
    CORE_TEMP = 4

    @call("ADC")
    def __init__(self, id: Any, /) -> None:
        self._pad = None
        if id != self.CORE_TEMP:
            gpio = _RP2_FIRST_GPIO + id if id in range(4) else gpio_of(self._core, id)
            if gpio not in self._core.mcu.adc:
                raise ValueError("Pin doesn't have ADC capabilities")
            self._pad = self._core.pad(gpio)
            self._pad.pull(None)
            self._pad.as_input()

    @call("ADC.read_u16")
    def read_u16(self) -> int:
        return stretch(convert(self._pad.net.volts if self._pad else _RP2_SENSOR_VOLTS))


class Esp32ADC(Fake):
    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = range(4)
    block = Unsimulated("ADC.block")

    @call("ADC")
    def __init__(self, id: object, /, *, atten: int = ATTN_11DB) -> None:
        gpio = gpio_of(self._core, id)
        if gpio not in self._core.mcu.adc:
            raise ValueError("invalid pin")
        self._attenuate(atten)
        self._bits = 12
        self._pad = self._core.pad(gpio)
        self._pad.pull(None)
        self._pad.as_input()

    @call("ADC.init")
    def init(self, *, atten: int = ATTN_11DB) -> None:
        self._attenuate(atten)

    @call("ADC.deinit")
    def deinit(self) -> None:
        pass

    @call("ADC.atten")
    def atten(self, atten: int, /) -> None:
        self._attenuate(atten)

    @call("ADC.width")
    def width(self, bits: int, /) -> None:
        if integer(bits) not in self._core.mcu.adc_bits:
            raise ValueError("invalid bit-width")
        self._bits = bits

    @call("ADC.read")
    def read(self) -> int:
        return self._convert() >> (12 - self._bits)

    @call("ADC.read_u16")
    def read_u16(self) -> int:
        return stretch(self._convert())

    @call("ADC.read_uv")
    def read_uv(self) -> int:
        return 1000 * round(self._convert() / 4095 * self._full_scale * 1000)

    def _convert(self) -> int:
        return convert(self._pad.net.volts, self._full_scale)

    def _attenuate(self, atten: int) -> None:
        if integer(atten) not in range(4):
            raise ValueError("invalid attenuation")
        self._full_scale = _ESP32_FULL_SCALE_VOLTS[atten]


def members(runtime: Runtime) -> Members:
    if runtime.mcu.port == "rp2":
        return {"ADC": runtime.bind(Rp2ADC, "machine.ADC")}
    widths = {f"WIDTH_{bits}BIT": bits for bits in runtime.mcu.adc_bits}
    return {"ADC": runtime.bind(Esp32ADC, "machine.ADC", **widths)}
