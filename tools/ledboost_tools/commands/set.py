"""`ledboost set`: set the brightness of a real chip on a Raspberry Pi."""

import argparse
import time
from contextlib import suppress

from host_sim.board import load_board
from host_sim.chips import ChipSpec
from host_sim.circuit import checked
from host_sim.values import InputError, Key, parse_quantity, unknown

from ..hardware.pi.header import claim, remedies, require_pi
from ..hardware.pi.memory import recall, remember
from ..hardware.pi.signals import stop_signals_interrupt
from ..hardware.pi.wired import Wired
from ..parts import part_module
from . import BOARD_HELP

_FADE = Key("length of a fade", "s", 0, 86_400)
_WORDS = {"off": 0.0, "on": 1.0}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "A chip that latches its setting stays lit after the command exits. For one that is dimmed "
        "by PWM the command keeps running, and switches it off on Ctrl-C or SIGTERM."
    )
    add = parser.add_argument
    add("board", metavar="BOARD", help=BOARD_HELP)
    add("chip", metavar="CHIP", help="the chip's name in the board file")
    add("brightness", metavar="BRIGHTNESS", help="perceptual: 40%%, 0.4, on or off")
    add("--fade", metavar="S", default=0, help="take this many seconds to get there")


def run(args: argparse.Namespace) -> int:
    board = load_board(args.board)
    if args.chip not in board.chips:
        raise InputError(unknown("chip", args.chip, board.chips))
    brightness = _brightness(args.brightness)
    fade = checked("--fade", args.fade, _FADE)
    require_pi(board, "set")
    spec = board.chips[args.chip]
    family = part_module(spec.FAMILY, "driver")
    if family is None:
        raise InputError(f"`set` cannot drive an {spec.part}")
    with remedies(spec), claim(spec), stop_signals_interrupt():
        wired: Wired = family.open_light(spec)
        drive = _set_and_leave if wired.latches else _set_and_hold
        drive(wired, spec, args.chip, brightness, fade)
    return 0


def _brightness(text: str) -> float:
    word = text.strip().lower()
    with suppress(InputError):
        if 0 <= (value := _WORDS[word] if word in _WORDS else parse_quantity(word, "")) <= 1:
            return value
    raise InputError(f"BRIGHTNESS: {text[:40]!r} is not 0% to 100%, 0 to 1, on or off")


def _set_and_leave(wired: Wired, spec: ChipSpec, name: str, brightness: float, fade: float) -> None:
    """No `deinit()`, which would switch the chip off. An interrupted fade stays where it is."""
    try:
        _go(wired, recall(spec), brightness, fade)
    finally:
        remember(spec, wired.light.brightness)
    print(_describe(wired, name))


def _set_and_hold(wired: Wired, spec: ChipSpec, name: str, brightness: float, fade: float) -> None:
    try:
        with suppress(KeyboardInterrupt):
            _go(wired, 0, brightness, fade)
            if brightness:
                print(f"{_describe(wired, name)}. Ctrl-C switches it off.", flush=True)
                while True:
                    time.sleep(1)
    finally:
        wired.driver.deinit()
    with suppress(OSError):  # after SIGHUP there is no terminal
        print(f"{name}: off", flush=True)


def _go(wired: Wired, start: float, brightness: float, fade: float) -> None:
    if fade:
        from ledboost.effects import Animator

        wired.light.brightness = start
        animator = Animator(wired.light)
        animator.fade_to(brightness, fade)
        animator.wait()
    else:
        wired.light.brightness = brightness


def _describe(wired: Wired, name: str) -> str:
    light = wired.light
    if not light.level:
        return f"{name}: off"
    return f"{name}: {light.brightness * 100:.4g} %, level {light.level} of {light.max_level}"
