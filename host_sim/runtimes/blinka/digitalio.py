"""Blinka's `digitalio` on a Raspberry Pi, as the worst of 9.1 and 10.0."""

from ..fake import call
from ..runtime import Members, Runtime
from ..shared.adafruit import DIGITALIO_ENUMS, PULL_VOLTS, Direction, DriveMode, Managed, Pull
from .microcontroller import pad_of

_OUTPUT = Direction.OUTPUT  # looking up an enum member is slow beside a pin write


class DigitalInOut(Managed):
    _direction: Direction

    @call("DigitalInOut")
    def __init__(self, pin: object) -> None:
        self._pad = pad_of(pin)
        self._live = True
        self._to_input(None)

    @call("DigitalInOut.deinit")
    def deinit(self) -> None:
        self._live = False  # and the pin stays driven

    def switch_to_output(
        self, value: object = False, drive_mode: DriveMode = DriveMode.PUSH_PULL
    ) -> None:
        self.direction = Direction.OUTPUT
        self.value = value
        self.drive_mode = drive_mode

    @call("DigitalInOut.switch_to_input")
    def switch_to_input(self, pull: Pull | None = None) -> None:
        self._to_input(pull)

    @property
    def direction(self) -> Direction:
        return self._direction

    @direction.setter
    @call("DigitalInOut.direction")
    def direction(self, direction: Direction) -> None:
        self._check()
        if direction is Direction.OUTPUT:
            self._direction = direction
            self._pad.as_output(0)
        elif direction is Direction.INPUT:
            self._to_input(None)
        else:
            raise AttributeError("Not a Direction")

    @property
    @call("DigitalInOut.value")
    def value(self) -> bool:
        self._check()
        return bool(self._pad.read())

    @value.setter
    def value(self, value: object) -> None:
        if not (self._live and self._direction is _OUTPUT):
            self._check(Direction.OUTPUT)
        self._core.write("DigitalInOut.value", self._pad, value)

    @property
    def pull(self) -> Pull | None:
        self._check(Direction.INPUT)
        return self._pull

    @pull.setter
    @call("DigitalInOut.pull")
    def pull(self, pull: Pull | None) -> None:
        self._check(Direction.INPUT)
        self._to_input(pull)

    @property
    def drive_mode(self) -> DriveMode:
        self._check(Direction.OUTPUT)
        return DriveMode.PUSH_PULL

    @drive_mode.setter
    def drive_mode(self, mode: DriveMode) -> None:
        self._check(Direction.OUTPUT)
        if mode is DriveMode.OPEN_DRAIN:
            raise AttributeError("type object 'Pin' has no attribute 'OPEN_DRAIN'")

    def _check(self, direction: Direction | None = None) -> None:
        if not self._live:
            raise AttributeError("the pin has been deinitialized")
        if direction and direction is not self._direction:
            raise AttributeError(f"Not an {'output' if direction is Direction.OUTPUT else 'input'}")

    def _to_input(self, pull: Pull | None) -> None:
        self._check()
        if pull not in PULL_VOLTS:
            raise AttributeError("Not a Pull")
        self._direction, self._pull = Direction.INPUT, pull
        self._pad.pull(PULL_VOLTS[pull])
        self._pad.as_input()


def members(runtime: Runtime) -> Members:
    return {**runtime.classes("digitalio", DigitalInOut), **DIGITALIO_ENUMS}
