"""A MicroPython board on a serial port, through mpremote."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import serial
from mpremote.transport import TransportError, TransportExecError

from host_sim.board import PLATFORMS, Board
from host_sim.program import Module, compile_module
from host_sim.values import InputError

from .install import STAGING, write_checked
from .serial_link import Link

_SPARE_BLOCKS = 2  # littlefs may need a new pair of them to rename a file
_MARK = "# ledboost deploy was cut off. Running this file completes it.\n"

# One rename makes this script main.py, and from then on the new program is certain: if the power
# fails during the other renames, the next start carries on with them. It must not look before
# it acts: after a cut in mid-rename, littlefs can overlook files until something is written.
_FINISHER = """\
def finish(moves, stale):
    import os
    def attempt(action, *paths):
        try:
            action(*paths)
        except OSError as error:
            if error.args[0] != 2:  # ENOENT: done already
                raise
    for path in stale:
        attempt(os.remove, path)
    for path in moves:
        attempt(os.rename, {staging!r} + "/" + path, path)
finish({moves!r}, {stale!r})
del finish
if __name__ == "__main__":
    exec(open("main.py").read())
"""

_TIDY = f"""\
import os
def remove(path):
    if os.stat(path)[0] & 0x4000:
        for name in os.listdir(path):
            remove(path + "/" + name)
        os.rmdir(path)
    else:
        os.remove(path)
if "main.py" in os.listdir():
    with open("main.py", "rb") as f:
        script = f.read({len(_MARK)})
        script = script + f.read() if script == {_MARK.encode()!r} else b""
    exec(script, {{"__name__": "deploy"}})
if {STAGING!r} in os.listdir():
    remove({STAGING!r})
"""

_FIND_DRIVERS = """\
try:
    import ledboost
    print(ledboost.__path__)
except ImportError:
    pass
"""


class SerialBoard:
    def __init__(self, transport: Any) -> None:
        self._transport = transport
        transport.exec("import os, sys")
        self.runtime, self.platform, mpy = transport.eval(
            "(sys.implementation.name, sys.platform, getattr(sys.implementation, '_mpy', 0))"
        )
        described = transport.eval("getattr(sys.implementation, '_machine', '')")
        self.processor = described.rpartition(" with ")[2]  # such as ESP32S3
        self._mpy_version = mpy & 0xFF

    def require(self, board: Board, port: str) -> None:
        """Refuse a board that is not the board file's kind."""
        if self.runtime != "micropython":
            raise InputError(
                f"{port} runs {self.runtime}, and this firmware is for MicroPython. "
                'For CircuitPython, start from a board with platform = "pico-circuitpython"'
            )
        # The same GPIO numbers can be another processor's flash or console pins.
        if other := _other_processor(board, self.platform, self.processor):
            raise InputError(
                f"the board on {port} is an {other}, and the board file says "
                f'platform = "{board.platform}". Use another port, or change platform and pins'
            )

    def compiled(self, module: Module) -> bytes | None:
        return compile_module(module, self._mpy_version)

    def is_folder(self, path: str) -> bool:
        return bool(self._mode(path) & 0x4000)

    def digest(self, path: str) -> bytes | None:
        mode = self._mode(path)
        if mode & 0x4000:
            raise InputError(f"{path} on the board is a folder. Rename or remove it")
        return bytes(self._transport.fs_hashfile(path, "sha256")) if mode else None

    def make_folder(self, path: str) -> None:
        self._transport.fs_mkdir(path)

    def write(self, path: str, data: bytes) -> None:
        self._transport.fs_writefile(path, data)

    def commit(self, moves: list[str], stale: list[str]) -> None:
        script = _MARK + _FINISHER.format(staging=STAGING, moves=moves, stale=stale)
        finisher = f"{STAGING}/deploy.finish"
        write_checked(self, finisher, script.encode())
        if self._transport.eval("os.statvfs(os.getcwd())[3]") < _SPARE_BLOCKS:
            raise OSError(errno.ENOSPC, finisher)
        self._transport.exec(f"os.rename({finisher!r}, 'main.py')")
        self.tidy()

    def tidy(self) -> None:
        """Complete a commit that has begun, and remove what is left of the staging folder."""
        self._transport.exec(_TIDY)

    def drivers_folder(self) -> str:
        """Where `import ledboost` leads, from the top of the filesystem; empty if nowhere."""
        top = self._transport.eval("os.getcwd()").rstrip("/") + "/"
        return str(self._transport.exec(_FIND_DRIVERS).decode().strip().removeprefix(top))

    def _mode(self, path: str) -> int:
        try:
            return int(self._transport.eval(f"os.stat({path!r})[0]"))
        except TransportExecError:
            return 0


@contextmanager
def connect(port: str) -> Iterator[SerialBoard]:
    """Stops the board's program; whichever program it has afterwards is started."""
    link = Link(port)
    try:
        board = greet(link, port)
        try:
            board.tidy()
            yield board
        except BaseException:
            # The conversation may have broken off in mid-sentence, with a file still open.
            with suppress(TransportError, OSError):
                link.take_over()
                board.tidy()
            raise
        finally:
            link.restart()
    except (TransportError, OSError) as error:
        raise InputError(_explain(error, port)) from None
    finally:
        link.close()


def greet(link: Link, port: str) -> SerialBoard:
    try:
        link.take_over()
        return SerialBoard(link.transport)
    except TransportError:
        raise InputError(
            f"no MicroPython prompt on {port}. Check that the board has MicroPython installed, "
            "and that its program lets Ctrl-C through"
        ) from None


def _other_processor(board: Board, port: str, processor: str) -> str | None:
    """What the board says that it is, if we know that to be something else."""
    known = {target.mcu.name.replace("-", ""): target.mcu for target in PLATFORMS.values()}
    mcu = board.target.mcu
    if port in ("rp2", "esp32") and port != mcu.port:
        return port
    said = known.get(processor.replace("-", ""))
    return said.name if said and said.name != mcu.name else None


def _explain(error: Exception, port: str) -> str:
    code = getattr(error, "errno", None)
    lost = isinstance(error, TransportError | serial.SerialException)
    if code in (errno.ENOSPC, errno.EACCES) and not lost:  # a full FAT denies a new folder
        return (
            f"the disk of the board on {port} is full, so the old program was left in place. "
            "The new files need room beside the old ones: remove some with `mpremote rm`"
        )
    if isinstance(error, TransportExecError):
        return f"the board on {port} failed with {str(error).strip().splitlines()[-1]}"
    if not lost:
        return f"cannot write to the board on {port}: {os.strerror(code) if code else error}"
    return (
        f"lost the connection to {port}. The board has its old program or the new one, whole; "
        "plug it in and deploy again"
    )
