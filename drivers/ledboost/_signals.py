"""Darkens lights when the program ends: at its exit, and on CPython at SIGTERM and SIGHUP too.

MicroPython has neither, and there this does nothing.
"""

import sys

if False:
    from typing import Callable, Iterable

    from ._light import Light

    Darken = Callable[[], None]


class Ending:
    """How far the program has got with ending, which decides how long to wait for a bus."""

    in_handler = False
    last_try = False


def flash_guards(light: "Light") -> "list[Darken]":
    """The list of what ends a flash on `light`, which is called if the program ends.

    Only the main thread may set a signal's handler, and another may light the flash. So this is
    first called when the driver or the effect is made, and the handlers stay until `deinit()`.
    """
    state = light._state
    if state.guards is None:
        state.guards = []
        at_exit(state.guards)
        light._undo.append(lambda: at_signals(state, None))
    at_signals(state, state.guards)
    return state.guards


def at_exit(darkeners: "list[Darken]") -> None:
    if sys.implementation.name != "micropython":
        try:
            from atexit import register
        except ImportError:  # the smallest builds of CircuitPython
            return
        register(darken_finally, darkeners)


def at_signals(owner: object, darkeners: "list[Darken] | None", if_fatal: bool = False) -> None:
    if sys.implementation.name == "cpython":
        from ._pi_signals import intercept

        intercept(owner, darkeners, if_fatal)


def darken(lists: "Iterable[list[Darken]]") -> "OSError | None":
    failure = None
    for darkeners in list(lists):
        for action in darkeners[:]:
            try:
                action()
            except OSError as error:
                failure = error
    return failure


def darken_finally(*lists: "list[Darken]") -> None:
    Ending.last_try = True
    try:
        failure = darken(lists)
    finally:
        Ending.last_try = False
    if failure:
        raise failure
