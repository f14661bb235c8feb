"""`subprocess` on a Pi, on which other programs are not run."""

import io
import subprocess

from ... import rules
from ...host.confinement import Confinement
from ..runtime import Runtime
from .socket import Closable, do_nothing


class Command(Closable):
    """`subprocess.Popen`: the command is taken to succeed and print nothing."""

    returncode = pid = 0
    kill = terminate = send_signal = do_nothing

    def __init__(self, args: object, *_: object, **options: object) -> None:
        self.args = args
        text = any(options.get(key) for key in ("text", "encoding", "universal_newlines"))
        self.stdin, self.stdout, self.stderr = (
            (io.StringIO() if text else io.BytesIO())
            if options.get(name) == subprocess.PIPE
            else None
            for name in ("stdin", "stdout", "stderr")
        )
        self._core.circuit.log.warning(
            "firmware",
            rules.NOT_SIMULATED,
            f"The program ran the command {args!r}. Commands are not simulated, so it was taken "
            "to succeed and print nothing; try that part on the Pi.",
        )

    def communicate(self, *_: object, **__: object) -> tuple[object, object]:
        return self.stdout and self.stdout.read(), self.stderr and self.stderr.read()

    def wait(self, timeout: float | None = None) -> int:
        return self.returncode

    poll = wait


def confinement(runtime: Runtime) -> Confinement:
    return Confinement(runtime.scratch, runtime.bind(Command, "subprocess.Popen"))
