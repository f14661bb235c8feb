"""The Pi's pins and I2C buses, and the remedy for each way in which they refuse."""

import errno
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from host_sim.board import RASPBERRY_PI, Board
from host_sim.chips import ChipSpec
from host_sim.values import InputError

_NOT_A_PI = (
    "this computer is not a Raspberry Pi, so it has no pins to drive. "
    "Run this on the Pi; `ledboost sim` runs a board here"
)
_NO_ANSWER = (errno.EIO, errno.ENXIO, errno.ETIMEDOUT, 121)  # 121 is Linux's EREMOTEIO
_I2C_DEVICE = "/dev/i2c-{}"

Pins = Callable[[int], Any]  # from a GPIO's number to what a driver takes for it


def require_pi(board: Board, command: str) -> None:
    """Refuse a board file that is written for another platform."""
    if board.target.runtime != "blinka":
        raise InputError(
            f"`{command}` drives a Raspberry Pi's own pins, and this board has platform = "
            f'"{board.platform}". Use `ledboost deploy`, or a board with platform = "raspberry-pi"'
        )


def is_pi() -> bool:
    """Whether this computer is a Raspberry Pi, by Blinka's judgement."""
    try:
        import board
    except NotImplementedError:
        return False
    # Other computers have a D17 too, wired to something else.
    return str(board.board_id).startswith("RASPBERRY_PI")


def gpio(spec: ChipSpec, name: str) -> int:
    """The GPIO on a pin that the driver cannot do without."""
    number = spec.pins.get(name)
    if not isinstance(number, int):
        raise InputError(f"pins.{name} is not on a GPIO, and the {spec.part}'s driver needs it")
    return number


def pin(number: int) -> Any:
    if not is_pi():
        raise InputError(_NOT_A_PI)
    import board

    return getattr(board, f"D{number}")


def i2c(sda: int, scl: int) -> Any:
    bus = RASPBERRY_PI.i2c_bus(sda, scl)
    if bus is None:
        raise InputError(f"the Pi has no I2C bus on GPIO {sda} and {scl}. Use sda = 2, scl = 3")
    pins = pin(scl), pin(sda)
    import busio

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # that Linux, not Python, sets the bus speed
            return busio.I2C(*pins)
    except ValueError:
        remedy = (
            "Run `sudo raspi-config nonint do_i2c 0`"
            if bus == 1
            else "Add dtparam=i2c_vc=on to /boot/firmware/config.txt and reboot"
        )
        raise InputError(f"the I2C bus /dev/i2c-{bus} is not enabled. {remedy}") from None


@contextmanager
def claim(spec: ChipSpec, *, exclusive: bool = False) -> Iterator[None]:
    """Lock an I2C chip's bus against an `exclusive` owner, or as one.

    Linux gives a GPIO to one program at a time, but lets any number of them open an I2C bus. The
    lock is advisory, so the bus's other devices and their programs do not notice it.
    """
    sda, scl = spec.pins.get("sda"), spec.pins.get("scl")
    bus = RASPBERRY_PI.i2c_bus(sda, scl) if isinstance(sda, int) and isinstance(scl, int) else None
    with ExitStack() as release:
        if bus is not None and sys.platform == "linux":
            import fcntl

            with suppress(FileNotFoundError, PermissionError):  # opening the driver will tell
                device = os.open(_I2C_DEVICE.format(bus), os.O_RDONLY)
                release.callback(os.close, device)
                kind = fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH
                try:
                    fcntl.flock(device, kind | fcntl.LOCK_NB)
                except BlockingIOError:
                    raise InputError(
                        f"the {spec.part} is in use by another program, such as `ledboost serve`. "
                        "Stop that first, or reach the service with its --dir"
                    ) from None
        yield


@contextmanager
def remedies(spec: ChipSpec) -> Iterator[None]:
    on_i2c = any(role.kind == "sda" for role in spec.PINS.values())
    try:
        yield
    except PermissionError as error:
        group = "i2c" if on_i2c else "gpio"
        raise InputError(
            f"no permission to use the Pi's {group.upper()} ({error}). "
            f"Run `sudo usermod -aG {group} $USER`, then log out and in again"
        ) from None
    except OSError as error:
        if error.errno == errno.EBUSY:
            raise InputError(
                "a pin is in use by another program, such as `ledboost serve` or an earlier "
                "`ledboost set`, or by the kernel. "
                "Stop that first; `gpioinfo` shows what holds each pin"
            ) from None
        if on_i2c and error.errno in _NO_ANSWER:
            raise InputError(
                f"the {spec.part} does not answer ({error}). Check its supply, ground, SDA and "
                "SCL; `i2cdetect` should list it"
            ) from None
        raise InputError(f"cannot drive the {spec.part}: {error}") from None
    except ValueError as error:
        raise InputError(str(error)) from None  # the driver's, about a value in the board file
    except (ImportError, RuntimeError) as error:
        # Blinka's own messages name the package that it lacks.
        raise InputError(f"Blinka cannot drive the {spec.part}: {error}") from None
