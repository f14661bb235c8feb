"""`dht`. The sensor is there, and always reads the same."""

from ..fake import Fake, call
from ..runtime import Members, Runtime
from .machine.pulses import DHT_NS, use_open_drain

_CELSIUS, _HUMIDITY = 20, 50


class DHT(Fake):
    _number: type  # a DHT11 reads whole numbers, and a DHT22 tenths

    def __init__(self, pin: object) -> None:
        self.pin, self._measured = pin, False

    @call("DHT.measure")
    def measure(self) -> None:
        use_open_drain(self._core, self.pin, "the data line of a DHT sensor", DHT_NS)
        self._measured = True

    def temperature(self) -> object:
        return self._number(_CELSIUS * self._measured)

    def humidity(self) -> object:
        return self._number(_HUMIDITY * self._measured)


def members(runtime: Runtime) -> Members:
    return {
        "DHT11": runtime.bind(DHT, "dht.DHT11", _number=int),
        "DHT22": runtime.bind(DHT, "dht.DHT22", _number=float),
    }
