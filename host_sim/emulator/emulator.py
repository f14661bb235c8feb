"""An image on an emulated microcontroller, as the bench handles it."""

from functools import partial
from importlib.util import find_spec
from pathlib import Path

from .. import rules
from ..board import McuEvent
from ..circuit.circuit import Circuit
from ..firmware import FirmwareError
from ..mcu.boot_loop import BootLoop
from ..program import find_program
from ..values.errors import InputError
from ..wires.clock import to_ns
from .console import Console
from .drive import files_of, write_drive
from .image import Image, read_image
from .machine import Crash, Machine

_RUNTIMES = {"micropython": "MicroPython", "circuitpython": "CircuitPython"}
_PLATFORMS = {"micropython": "pico", "circuitpython": "pico-circuitpython"}
_NO_RADIO = (
    "The program uses Wi-Fi, and the emulated Pico has no radio, so it cannot join a network. Run "
    "it without --image, with wifi = true at the top of the board file."
)
_CTRL_C, _CTRL_D = b"\x03", b"\x04"


class Emulator:
    """`skip_idle` is off only where the skipping itself is tested or measured."""

    def __init__(
        self, circuit: Circuit, path: Path, uptime_ns: int = 0, skip_idle: bool = True
    ) -> None:
        self.image = read_image(path)
        _check_fit(self.image, circuit)
        self.machine = _build_machine(circuit, self.image, uptime_ns, skip_idle)
        self.error: FirmwareError | None = None  # the first since the program was started
        self._circuit = circuit
        self._console = Console(circuit, interpreter=self.image.runtime is not None)
        self._started = self._reset_wanted = self._from_outside = False
        self._boot_loop = BootLoop(circuit)
        self.machine.on_output = self._receive
        self.machine.on_reset = self._restarted
        self._receive(b"")
        actions = {"reset": self.hard_reset, "soft-reset": self.soft_reset}
        for event in circuit.board.events:
            if isinstance(event, McuEvent):
                action = actions.get(event.action, partial(self.send_signal, event.action))
                circuit.clock.call_at(to_ns(event.at), action)

    def start(self, firmware: Path | None) -> None:
        """Put the program on the flash, and reset the board if it is already running."""
        image = self.image
        if image.runtime:
            files = {}
            if firmware:
                entry_point = self._circuit.board.target.entry_point
                program = find_program(firmware, entry_point, whole_lib=True)
                files = files_of(image, program)
                self._console.expect(program)
                if program.others & {"network", "wifi"}:
                    self._circuit.log.warning("firmware", rules.NO_NETWORK, _NO_RADIO)
            write_drive(self.machine.flash, image, files)
        if self._started:
            self.hard_reset()
        self._started, self.error = True, None

    @property
    def running(self) -> bool:
        """False once the program has returned, failed or been stopped."""
        return self._console.running

    def stop(self) -> None:
        """End the program where it is. It moves no more pins."""
        self.machine.halt()
        self._console.running = False

    def run_until(self, time: int) -> FirmwareError | None:
        """Returns what went wrong with the firmware meanwhile, if anything did."""
        if not self._started:
            self.start(self._circuit.board.firmware)
        console = self._console
        while self._circuit.clock.now < time:
            try:
                self.machine.run_until(time)
            except Crash as crash:
                console.fail(str(crash))
        console.flush()
        error, console.error = console.error, None
        self.error = self.error or error
        return error

    @property
    def boot_seconds(self) -> float:
        """What a run of the usual length must be given on top. MicroPython's boot is too short."""
        target = self._circuit.board.target
        return target.boot_seconds if self.image.runtime == "circuitpython" else 0.0

    def warn_unless_started(self) -> None:
        if self.boot_seconds and not (self._console.announced or self.error):
            self._circuit.log.warning(
                "firmware",
                rules.NOT_STARTED,
                "The run ended before CircuitPython had started the program, which takes at "
                f"least {self.boot_seconds:g} s from power-up. Run for longer.",
            )

    def sleep(self, duration: int) -> None:
        if error := self.run_until(self._circuit.clock.now + duration):
            raise error

    def hard_reset(self) -> None:
        self._from_outside = True
        self.machine.reset()

    def send_signal(self, name: str) -> None:
        if name != "SIGINT":
            raise InputError(f'a board takes only "SIGINT", which is Ctrl-C, not {name!r}')
        self._console.interrupted = True
        self.machine.type(_CTRL_C)

    def soft_reset(self) -> None:
        """Ctrl-C if the program is running, and Ctrl-D when it has ended."""
        if not self.image.runtime:
            raise InputError(f"{self.image.path.name} has no soft reset; use reset()")
        self._reset_wanted = True
        if self._console.running:
            self.send_signal("SIGINT")
        self._receive(b"")

    def _restarted(self) -> None:
        if not self._from_outside:
            self._boot_loop.restarted()
        self._from_outside = False
        self._console.restart()
        self._receive(b"")

    def _receive(self, data: bytes) -> None:
        self._console.receive(data)
        # CircuitPython's supervisor blinks and waits for seconds in loops that never sleep.
        circuitpython = self.image.runtime == "circuitpython"
        self.machine.trust_waits(circuitpython and self._console.supervising)
        if self._reset_wanted and not self._console.running:
            self._reset_wanted = False
            self.machine.type(_CTRL_D)


def _check_fit(image: Image, circuit: Circuit) -> None:
    board = circuit.board
    wanted = _PLATFORMS.get(image.runtime or "", "pico")
    if board.target.mcu.name != "RP2040":
        raise InputError(
            f'platform = "{board.platform}" has no RP2040, and only that is emulated. '
            f'To boot {image.path.name}, use a board with platform = "{wanted}"'
        )
    if image.runtime and image.runtime != board.target.runtime:
        raise InputError(
            f"{image.path} is {_RUNTIMES[image.runtime]}, and the board file says "
            f'platform = "{board.platform}". Use a {_RUNTIMES[board.target.runtime]} image, '
            f'or a board with platform = "{wanted}"'
        )


def _build_machine(circuit: Circuit, image: Image, uptime_ns: int, skip_idle: bool) -> Machine:
    missing = [name for name in ("rp2040py", "littlefs") if find_spec(name) is None]
    if missing:
        raise InputError(
            f"booting an image needs the emulator, and {missing[0]} is not installed. "
            "Install it with: pip install 'ledboost[emulator]'"
        )
    from .rp2040.chip import build

    return build(circuit, image, uptime_ns, skip_idle)
