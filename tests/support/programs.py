"""Outside programs that tests need: missing ones skip on a user's machine and fail in CI."""

import os
import shutil
import signal
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def unavailable(reason):
    if os.environ.get("CI"):
        pytest.fail(f"{reason}; CI must have it")
    pytest.skip(reason)


def need(program):
    """The path of a program in this environment's bin folder or on PATH."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    return shutil.which(program, path=path) or unavailable(f"{program} is not installed")


def hear_signals():
    """For `preexec_fn`: a shell's background job, and nohup, pass some signals on as ignored."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)
