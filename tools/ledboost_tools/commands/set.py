"""`ledboost set`: set the brightness of a real chip on a Raspberry Pi."""

import argparse
import re
import time
from contextlib import suppress

from host_sim.chips import ChipSpec
from host_sim.circuit import checked
from host_sim.values import InputError

from ..hardware.pi.change import FADE, Change, parse_change
from ..hardware.pi.header import claim, remedies
from ..hardware.pi.memory import can_remember, recall, remember
from ..hardware.pi.signals import stop_signals_interrupt
from ..hardware.pi.wired import Shown, Wired
from ..parts import family_of
from ..service.client import ask
from .get import add_light_arguments, chosen_chip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "If `ledboost serve` is running, it makes the change. Otherwise, a chip that latches its "
        "setting stays lit after the command exits. For one that is dimmed by PWM the command "
        "keeps running, and switches it off on Ctrl-C or SIGTERM."
    )
    # Before Python 3.14, argparse takes -10% for an option, and has no public way to say otherwise.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add_light_arguments(parser)
    add = parser.add_argument
    add(
        "brightness",
        metavar="BRIGHTNESS",
        help="perceptual: 40%%, 0.4, on or off; or a step: +10%%, -10%%, 10%%+ or 10%%-",
    )
    add("--fade", metavar="S", default=0, help="take this many seconds to get there")


def run(args: argparse.Namespace) -> int:
    spec = chosen_chip(args, "set")
    change = parse_change(args.brightness)
    fade = checked("--fade", args.fade, FADE)
    if shown := ask(args.dir, args.chip, spec, change, fade):
        print(_describe(args.chip, shown))
        return 0
    if change.relative and not can_remember():
        raise InputError(
            "a step needs the present brightness, and the chip cannot be asked. No `ledboost "
            "serve` is running, and there is no $XDG_RUNTIME_DIR in which `set` could have noted "
            "it. Start the service, or give a brightness such as 40%"
        )
    with remedies(spec), claim(spec), stop_signals_interrupt():
        wired = family_of(spec).driver.open_light(spec)
        drive = _set_and_leave if wired.latches else _set_and_hold
        drive(wired, spec, args.chip, change, fade)
    return 0


def _set_and_leave(wired: Wired, spec: ChipSpec, name: str, change: Change, fade: float) -> None:
    """No `deinit()`, which would switch the chip off. An interrupted fade stays where it is."""
    start = recall(spec) or 0.0
    try:
        _go(wired, start, change.applied_to(start), fade)
    finally:
        remember(spec, wired.light.brightness)
    print(_describe(name, wired.shown))


def _set_and_hold(wired: Wired, spec: ChipSpec, name: str, change: Change, fade: float) -> None:
    brightness = change.applied_to(0)
    try:
        with suppress(KeyboardInterrupt):
            _go(wired, 0, brightness, fade)
            if brightness:
                remember(spec, brightness)
                print(f"{_describe(name, wired.shown)}. Ctrl-C switches it off.", flush=True)
                while True:
                    time.sleep(1)
    finally:
        wired.driver.deinit()
        remember(spec, 0.0)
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


def _describe(name: str, shown: Shown) -> str:
    if not shown.level:
        return f"{name}: off"
    return f"{name}: {shown.brightness * 100:.4g} %, level {shown.level} of {shown.max_level}"
