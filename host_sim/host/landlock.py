"""Has Linux itself refuse a thread's writes and TCP, which also stops code written in C.

Landlock cannot be undone, and holds only for the thread that asks for it.
"""

import ctypes
import os
import struct
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from threading import Thread
from typing import TypeVar

T = TypeVar("T")
_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_NO_NEW_PRIVS = 38
_PATH_BENEATH = _ASK_VERSION = 1
_WRITE_FILE, _REMOVE_AND_MAKE, _REFER, _TRUNCATE = 1 << 1, 0x1FF0, 1 << 13, 1 << 14
_TCP = 0b11  # bind and connect
_STOP_TRIES, _STOP_SECONDS = 40, 0.05


def version() -> int:
    """0 where the kernel has no Landlock. Before version 2, no file could change its folder."""
    found = _syscall(_CREATE_RULESET, 0, 0, _ASK_VERSION) if sys.platform == "linux" else 0
    return found if found >= 2 else 0


def confined(action: Callable[[], T], interrupt: Callable[[], object]) -> T:
    """Runs `action` where it can write only to a new temporary folder. Ctrl-C calls `interrupt`."""
    if not version():
        return action()
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            _restrict(folder)
            outcome.set_result(action())
        except BaseException as error:
            outcome.set_exception(error)

    with tempfile.TemporaryDirectory(prefix="ledboost-copy-", ignore_cleanup_errors=True) as folder:
        usual, tempfile.tempdir = tempfile.tempdir, folder
        thread = Thread(target=run, daemon=True)
        try:
            thread.start()
            return outcome.result()
        finally:
            for _ in range(_STOP_TRIES):
                if not outcome.done():
                    interrupt()
                    thread.join(_STOP_SECONDS)
            tempfile.tempdir = usual


def _restrict(folder: str) -> None:
    known = version()
    to_files = _WRITE_FILE | (_TRUNCATE if known >= 3 else 0)
    changes = to_files | _REMOVE_AND_MAKE | _REFER
    handled = struct.pack("QQ", changes, _TCP) if known >= 4 else struct.pack("Q", changes)
    ruleset = _syscall(_CREATE_RULESET, handled, len(handled), 0)
    if ruleset < 0:
        return  # the audit hook is still there
    try:
        for path, allowed in (folder, changes), (os.devnull, to_files):
            with suppress(OSError):
                place = os.open(path, os.O_PATH)
                _syscall(_ADD_RULE, ruleset, _PATH_BENEATH, struct.pack("=Qi", allowed, place), 0)
                os.close(place)
        ctypes.CDLL(None).prctl(_NO_NEW_PRIVS, *map(ctypes.c_ulong, (1, 0, 0, 0)))
        _syscall(_RESTRICT_SELF, ruleset, 0)
    finally:
        os.close(ruleset)


def _syscall(*arguments: int | bytes) -> int:
    words = (ctypes.c_long(each) if isinstance(each, int) else each for each in arguments)
    return int(ctypes.CDLL(None).syscall(*words))
