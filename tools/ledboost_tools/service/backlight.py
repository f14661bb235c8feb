"""One light's setting, and how it reaches the chip: paced, faded, and sent again."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ..hardware.pi.wired import Shown
from .dimmer import Dimmer
from .log import Log
from .loop import Loop, Timer

MAX_BRIGHTNESS = 255
POWER_ON, POWER_DOWN = 0, 4  # Linux's FB_BLANK_UNBLANK and FB_BLANK_POWERDOWN
FRAME_SECONDS = 0.01  # a light changes at most this often
RESEND_SECONDS = 5.0
_FADE_STEPS = 1000  # no chip has more levels
_FLOOD_PER_SECOND = 200
_FLOOD_LOG_SECONDS = 60.0

Done = Callable[[str | None], None]  # is given what went wrong, if anything did


def to_steps(brightness: float) -> int:
    """From 0 to `MAX_BRIGHTNESS`, where only dark is 0."""
    return max(1, round(brightness * MAX_BRIGHTNESS)) if brightness else 0


class Setting(NamedTuple):
    """As in Linux's backlight class, the brightness is kept while the power is off."""

    brightness: float
    bl_power: int = POWER_ON

    @property
    def target(self) -> float:
        return self.brightness if self.bl_power == POWER_ON else 0.0


class Backlight:
    """`setting` is what was last asked for, and goes back if the chip does not take it.

    `last_lit` is the brightness to come back to. Each of `watchers` is called after any change.
    """

    def __init__(self, name: str, dimmer: Dimmer, start: float, loop: Loop, log: Log) -> None:
        self.name = name
        self.setting = self._taken = Setting(0.0)
        self.last_lit = start
        self.watchers: list[Callable[[], object]] = []
        self._dimmer, self._loop, self._log = dimmer, loop, log
        self._frame = Timer(loop, self._show)
        self._resend = Timer(loop, self._send_again)
        self._next_frame = -math.inf
        self._jump: float | None = None  # to be shown at once, in the next frame
        self._fade_to_start = False
        self._fade_seconds = 0.0
        self._fade_end = -math.inf
        self._waiting: Done | None = None
        self._overtaken: list[Done] = []
        self._unreachable = False
        self._flood = _FloodMeter()
        self.request(Setting(start))
        self._show()

    @property
    def shown(self) -> Shown:
        return self._dimmer.shown

    def request(self, setting: Setting, seconds: float = 0, done: Done | None = None) -> None:
        """Go to `setting` in `seconds`. `done` is called then, or when another takes over."""
        now = self._loop.now()
        self.setting = setting
        if not seconds:
            self._jump = setting.target  # it outlives a fade that follows, which starts from it
        self._fade_to_start = bool(seconds)
        self._fade_seconds, self._fade_end = seconds, now + seconds
        if self._waiting:
            self._overtaken.append(self._waiting)
        self._waiting = done
        self._frame.set(max(0.0, self._next_frame - now))
        self.count_requests(1)

    def count_requests(self, count: int) -> None:
        """A front end also counts those that were overwritten before it could read them."""
        if self._flood.add(count, self._loop.now()):
            self._log(
                self.name,
                f"more than {_FLOOD_PER_SECOND} changes a second are asked for. "
                f"The latest is shown every {FRAME_SECONDS * 1000:g} ms",
            )

    def _show(self) -> None:
        self._frame.cancel()
        self._next_frame = self._loop.now() + FRAME_SECONDS
        left = max(0.0, self._fade_end - self._loop.now())
        problem = None
        try:
            busy = self._step(left)
            self._taken = self.setting
        except OSError as error:
            # One failed step does not end a fade, or a glitch would leave a fade to dark lit.
            busy = self._fade_to_start = left > 0
            problem = self._failed(error) if busy else self._give_up(error)
        if busy:
            interval = min(self._fade_seconds / _FADE_STEPS, left)
            self._frame.set(max(FRAME_SECONDS, interval))
        if self._dimmer.latches and self._resend.due == math.inf:
            self._resend.set(RESEND_SECONDS)
        self.last_lit = self.setting.brightness or self.last_lit
        for watcher in self.watchers:
            watcher()
        self._answer(problem, finished=not busy)

    def _step(self, left: float) -> bool:
        before = self.shown.level
        if self._jump is not None:
            jump, self._jump = self._jump, None
            self._dimmer.fade_to(jump, 0)
        if self._fade_to_start:
            self._fade_to_start = False
            self._dimmer.fade_to(self.setting.target, left)
        busy = self._dimmer.update()
        if self.shown.level != before:
            self._reached()
        return busy

    def _give_up(self, error: OSError) -> str | None:
        shown = self.shown.brightness
        if shown == self.setting.target:  # the driver tries twice to switch off, and still raises
            self._taken = self.setting
            self._log(self.name, f"the bus failed ({error}), but the light is as it was asked")
            return None
        self.setting = self._taken = self._taken if shown == self._taken.target else Setting(shown)
        self._unreachable = False  # so that each refused request is logged
        return self._failed(error)

    def _answer(self, problem: str | None, finished: bool) -> None:
        answered, self._overtaken = self._overtaken, []
        if finished and self._waiting:
            answered.append(self._waiting)
            self._waiting = None
        for done in answered:
            done(problem)

    def _send_again(self) -> None:
        self._resend.set(RESEND_SECONDS)
        self._fade_to_start = self._fade_to_start or (
            self._frame.due != math.inf and self._fade_seconds > 0
        )
        try:
            self._dimmer.resend()
            self._reached()
        except OSError as error:
            self._failed(error)

    def _failed(self, error: OSError) -> str:
        problem = f"the chip does not answer ({error}), so the light stays as it was"
        if not self._unreachable:
            self._log(self.name, f"bus error: {problem}")
        self._unreachable = True
        return problem

    def _reached(self) -> None:
        if self._unreachable:
            self._log(self.name, "the chip answers again")
        self._unreachable = False


class _FloodMeter:
    def __init__(self) -> None:
        self._count = 0
        self._second_ends = self._quiet_until = -math.inf

    def add(self, count: int, now: float) -> bool:
        """True when a flood is to be logged."""
        if now >= self._second_ends:
            self._count, self._second_ends = 0, now + 1
        self._count += count
        if self._count <= _FLOOD_PER_SECOND or now < self._quiet_until:
            return False
        self._quiet_until = now + _FLOOD_LOG_SECONDS
        return True
