"""The functions of `os` that signal or end the simulated process."""

import os

from ...host.overlay import InProgram
from ..fake import Functions, call
from ..runtime import Members, Runtime
from .process import Process


class Os(Functions):
    @call("os.kill")
    def kill(self, pid: int, signal: int, /) -> None:
        if pid in (0, os.getpid()):
            if signal:
                self._runtime.once(Process).send(signal)
        elif self._core.on_restart and not self._core.paused:
            raise ProcessLookupError(3, "No such process")
        else:
            os.kill(pid, signal)  # a test's own child


def members(runtime: Runtime) -> Members:
    kill, end = Os(runtime).kill, runtime.once(Process).kill
    return {
        "kill": kill,
        "killpg": InProgram(lambda _, signal: kill(0, signal)),
        "_exit": InProgram(lambda status: end("os._exit()")),
        "abort": InProgram(lambda: end("SIGABRT")),
    }
