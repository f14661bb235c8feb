"""digitalio.DigitalInOut."""

from ..fake import call
from ..runtime import Members, Runtime
from ..shared.adafruit import DIGITALIO_ENUMS, PULL_VOLTS, Direction, DriveMode, Pull
from ..shared.claims import Claimant, deinit
from ..unsimulated import unsimulated


class DigitalInOut(Claimant):
    deinit = deinit("DigitalInOut")

    @call("DigitalInOut")
    def __init__(self, pin: object) -> None:
        self._claim(self._free_pad(pin))
        self._to_input(None)

    @call("DigitalInOut.switch_to_output")
    def switch_to_output(
        self, value: object = False, drive_mode: DriveMode = DriveMode.PUSH_PULL
    ) -> None:
        self._to_output(value, drive_mode)

    @call("DigitalInOut.switch_to_input")
    def switch_to_input(self, pull: Pull | None = None) -> None:
        self._to_input(pull)

    @property
    @call("DigitalInOut.direction")
    def direction(self) -> Direction:
        return Direction.OUTPUT if self._pad.output else Direction.INPUT

    @direction.setter
    @call("DigitalInOut.direction")
    def direction(self, direction: Direction) -> None:
        if direction is Direction.OUTPUT:
            self._to_output(False, DriveMode.PUSH_PULL)
        elif direction is Direction.INPUT:
            self._to_input(None)
        else:
            raise ValueError("Invalid direction")

    @property
    @call("DigitalInOut.value")
    def value(self) -> bool:
        return bool(self._pad.read())

    @value.setter
    def value(self, value: object) -> None:
        pads = self._pads
        if not (pads and pads[0].output):
            self._check_live()
            raise AttributeError("Cannot set value when direction is input.")
        self._core.write("DigitalInOut.value", pads[0], value)

    @property
    @call("DigitalInOut.drive_mode")
    def drive_mode(self) -> DriveMode:
        self._check_output()
        return DriveMode.OPEN_DRAIN if self._pad.open_drain else DriveMode.PUSH_PULL

    @drive_mode.setter
    @call("DigitalInOut.drive_mode")
    def drive_mode(self, mode: DriveMode) -> None:
        self._check_output()
        self._to_output(self._pad.latch, mode)

    @property
    @call("DigitalInOut.pull")
    def pull(self) -> Pull | None:
        self._check_input()
        return self._pull

    @pull.setter
    @call("DigitalInOut.pull")
    def pull(self, pull: Pull | None) -> None:
        self._check_input()
        self._to_input(pull)

    def _check_output(self) -> None:
        if not self._pad.output:
            raise AttributeError("Drive mode not used when direction is input.")

    def _check_input(self) -> None:
        if self._pad.output:
            raise AttributeError("Pull not used when direction is output.")

    def _to_output(self, value: object, mode: DriveMode) -> None:
        if self._pad.gpio in self._core.mcu.input_only:
            raise ValueError("Pin is input only")
        self._pad.pull(None)
        self._pad.as_output(int(bool(value)), open_drain=mode is DriveMode.OPEN_DRAIN)

    def _to_input(self, pull: Pull | None) -> None:
        if pull not in PULL_VOLTS:
            raise TypeError(f"pull must be of type Pull or None, not {type(pull).__name__}")
        if pull and self._pad.gpio in self._core.mcu.input_only:
            raise ValueError("Invalid pull")
        self._pull = pull
        self._pad.pull(PULL_VOLTS[pull])
        self._pad.as_input()


def members(runtime: Runtime) -> Members:
    lacking = unsimulated("digitalio", "DigitalInOutProtocol")
    return {**runtime.classes("digitalio", DigitalInOut), **DIGITALIO_ENUMS, **lacking}
