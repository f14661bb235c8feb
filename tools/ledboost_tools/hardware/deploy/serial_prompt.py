"""Running lines at a MicroPython board's prompt, with our drivers in its memory.

Nothing is written to the board's files.
"""

import io
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, redirect_stdout
from pathlib import Path

from mpremote.transport import TransportError, TransportExecError

from host_sim.board import Board
from host_sim.program import find_program
from host_sim.values import InputError

from .serial_board import greet
from .serial_link import Link

_MOUNT = """\
import io, os, sys
class Memory:
    files = {}
    def mount(self, *_):
        pass
    def umount(self):
        pass
    def stat(self, path):
        if path not in self.files and path != "/ledboost":
            raise OSError(2)
        return (0x8000 if path in self.files else 0x4000,) + (0,) * 9
    def open(self, path, mode):
        return io.BytesIO(self.files[path])
os.mount(Memory(), "/.ledboost")
sys.path.insert(0, "/.ledboost")
for name in [name for name in sys.modules if name.startswith("ledboost")]:
    del sys.modules[name]
"""


@contextmanager
def prompt(port: str, board: Board, drivers: Sequence[str]) -> Iterator[Callable[[str], None]]:
    """The board's own program is stopped, and stays so: it might light a faulty board."""
    with closing(Link(port)) as link:
        device = greet(link, port)
        device.require(board, port)
        in_step = True

        def run(source: str) -> None:
            """Raises OSError if the lines fail, or the board does not answer."""
            nonlocal in_step
            try:
                if not in_step:  # Ctrl-C cut the last exchange short
                    with redirect_stdout(io.StringIO()):
                        link.transport.enter_raw_repl(soft_reset=False)
                in_step = False
                link.transport.exec(source)
                in_step = True
            except TransportExecError as error:
                in_step = True
                raise OSError(str(error).strip().splitlines()[-1]) from None
            except TransportError as error:
                raise OSError(str(error)) from None

        try:
            run(_MOUNT)
            with tempfile.TemporaryDirectory() as folder:
                (main := Path(folder, "main.py")).write_text(
                    "".join(f"import {d}\n" for d in drivers)
                )
                modules = find_program(main, "main.py").modules
            for module in modules:
                if module.is_driver and not Path(module.path).name.startswith("_pi_"):
                    path, compiled = module.path.removeprefix("lib"), device.compiled(module)
                    path = path.removesuffix("py") + "mpy" if compiled else path
                    run(f"Memory.files[{path!r}] = {compiled or module.source!r}")
        except OSError as error:
            raise InputError(f"cannot load the drivers into the board on {port}: {error}") from None
        yield run
