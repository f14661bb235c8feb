"""Setting a real chip's level, through its driver on a MicroPython board or on this Pi."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from typing import Any

from host_sim.board import Board
from host_sim.values import InputError

from ..hardware.pi.header import claim, remedies
from ..part_kit.bringup.trial import Condition
from . import firmware
from .light import Light

Run = Callable[[str], object]  # runs Python beside the driver; raises OSError if that fails


class NoAnswer(Exception):
    """The driver could not reach its chip. The argument says what to do."""


class Control:
    def __init__(self, light: Light, board: Board, run: Run) -> None:
        self._call = light.family.driver(light.spec)
        self._making = firmware.making(light, self._call, board.target) if self._call else ""
        self._run, self._made, self._part = run, False, light.spec.part

    def hold_dark(self) -> None:
        """Whatever the MCU's own program left. A chip on I2C answers only once it has power."""
        on_i2c = self._call and "sda" in self._call.pins
        with suppress(NoAnswer) if on_i2c else nullcontext():
            self.show(Condition())

    def show(self, condition: Condition) -> None:
        if not self._call:
            return  # its pins are tied
        try:
            if not self._made:
                self._run(self._making)
                self._made = True
            self._run(firmware.setting(self._call, condition))
        except OSError as error:
            raise NoAnswer(
                f"the {self._part}'s driver failed ({error}). Check the chip's supply, its ground "
                "and its wires to the MCU"
            ) from None

    def darken(self) -> None:
        if not (self._call and self._made):
            return
        for tries_left in (1, 0):
            try:
                self._run(firmware.setting(self._call, Condition()))
                return
            except OSError as error:
                if not tries_left:
                    raise NoAnswer(
                        f"THE LIGHT MAY STILL BE ON, as the board did not answer ({error}). "
                        "Switch its supply off now"
                    ) from None

    def close(self) -> None:
        """It frees the pins for the next chip's driver, which may share one."""
        if self._made:
            with suppress(OSError):
                self._run("chip.deinit()")


@contextmanager
def over_serial(board: Board, lights: Mapping[str, Light], port: str) -> Iterator[Run]:
    from ..hardware.deploy.serial_prompt import prompt

    if board.target.runtime != "micropython":
        raise InputError(
            f'--port is for MicroPython, and this board has platform = "{board.platform}". Leave '
            "it out, and the steps say what to type at the prompt"
        )
    calls = filter(None, (light.family.driver(light.spec) for light in lights.values()))
    with prompt(port, board, [f"ledboost.{call.module}" for call in calls]) as run:
        yield run


@contextmanager
def on_this_pi(board: Board) -> Iterator[Run]:
    names: dict[str, Any] = {}
    with ExitStack() as stack:
        for spec in board.chips.values():
            stack.enter_context(claim(spec, exclusive=True))

        def run(source: str) -> None:
            try:
                with remedies(spec):
                    exec(source, names)  # our own lines, which hold only numbers from the file
            except InputError as error:
                raise OSError(str(error)) from None

        yield run
