"""The parts of the service, put together."""

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from host_sim.board import Board

from .backlight import Backlight
from .control import Control
from .dimmer import Dimmer
from .folder import Folder, check_folder
from .log import Log
from .loop import Loop
from .saved import Saver, saved_brightness


@dataclass(frozen=True)
class Service:
    lights: Mapping[str, Backlight]
    folders: Mapping[str, Folder]


@contextmanager
def serving(
    board: Board,
    chips: AbstractContextManager[Mapping[str, Dimmer]],
    directory: Path,
    state: Path,
    loop: Loop,
    log: Log,
    readings: Mapping[str, str] | None = None,
) -> Iterator[Service]:
    """The lights are on, and answer while `loop` runs. They are dark when the block has ended.

    `readings` are further read-only files of each folder, with what they hold at first.
    """
    with ExitStack() as stack:
        # Every refusal comes before `chips` is entered, because a new driver darkens its chip.
        control = Control(directory, board.chips, loop, log)
        control.open()
        stack.callback(control.close)
        for name in board.chips:
            check_folder(directory / name)
        once_dark = stack.enter_context(ExitStack())
        folders = {}
        for name, dimmer in stack.enter_context(chips).items():
            saved = state / f"{name}.saved"
            start = saved_brightness(saved, name, log)
            light = control.lights[name] = Backlight(name, dimmer, start, loop, log)
            once_dark.callback(Saver(saved, light, loop, log).close)
            folder = folders[name] = Folder(directory / name, light, loop, log, control.open)
            once_dark.callback(folder.close)
            for reading, text in (readings or {}).items():
                folder.show_reading(reading, text)
            folder.open()
        yield Service(control.lights, folders)
