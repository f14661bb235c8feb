"""A light as a folder, shaped like a device of Linux's backlight class.

sysfs hands each write to its driver. These are ordinary files, so the folder learns of a write
from inotify, and has to tell a finished one from one that is under way.
"""

import re
from collections.abc import Callable
from pathlib import Path

from inotify_simple import INotify, flags

from host_sim.values import InputError

from . import files
from .backlight import MAX_BRIGHTNESS, POWER_DOWN, Backlight, to_steps
from .log import Log, quoted
from .loop import Loop, Timer

SETTLE_SECONDS = 0.1  # a spoiled file is put right once it has been left alone for this long
_HIGHEST = {"bl_power": POWER_DOWN, "brightness": MAX_BRIGHTNESS}  # of the writable files
_READINGS = ("max_brightness", "led_current", "actual_brightness")
_WRITABLE, _READ_ONLY = 0o664, 0o444
_NUMBER = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:(\d+)|0[xX]([0-9a-fA-F]+))\s*\0?")
_BEGUN = flags.MODIFY | flags.CREATE
_SWAPPED = flags.MOVED_TO | flags.MOVED_FROM | flags.DELETE
_LOST = flags.DELETE_SELF | flags.MOVE_SELF


def check_folder(path: Path) -> None:
    """Refuse a place that is taken by something of the user's."""
    ours = files.read(path / "max_brightness") == _line(MAX_BRIGHTNESS)
    if path.is_symlink() or (path.exists() and not path.is_dir()):
        raise InputError(f"{path} is in the way of the light's folder. Choose another --dir")
    for name in (*_HIGHEST, *_READINGS):
        if not ours and (path / name).exists():
            raise InputError(f"{path / name} is not the service's own file. Choose another --dir")


class Folder:
    """`make_parent` is called before the folder is made, which is again if it is removed."""

    def __init__(
        self, path: Path, light: Backlight, loop: Loop, log: Log, make_parent: Callable[[], object]
    ) -> None:
        self.path = path
        self._light, self._loop, self._log = light, loop, log
        self._make_parent = make_parent
        self._readings = {"max_brightness": str(MAX_BRIGHTNESS)}
        self._holds: dict[str, int] = {}  # what each writable file is known to hold
        self._written: dict[str, bool] = {}  # files to read, oldest first -> the writer has closed
        self._complained: set[str] = set()
        self._closes = 0
        self._inotify = INotify()
        self._again = Timer(loop, self._read)
        self._settle = Timer(loop, self._put_right)
        self._watch = -1

    def open(self) -> None:
        self._make()
        self._loop.watch(self._inotify.fileno(), self._read)
        self._light.watchers.append(self._report)

    def close(self) -> None:
        """The files stay, with the permissions that the user gave them, and say that it is dark."""
        self._loop.unwatch(self._inotify.fileno())
        self._inotify.close()
        if "actual_brightness" in self._readings:
            self.show_reading("actual_brightness", "0")

    def show_reading(self, name: str, text: str) -> None:
        if self._readings.get(name) != text:
            self._readings[name] = text
            if self._watch >= 0:
                self._guarded(lambda: files.replace(self.path / name, _line(text), _READ_ONLY))

    def _make(self) -> None:
        self._make_parent()
        self.path.mkdir(exist_ok=True)
        check_folder(self.path)
        self._watch = self._inotify.add_watch(
            self.path, _BEGUN | flags.CLOSE_WRITE | _SWAPPED | _LOST | flags.DONT_FOLLOW
        )
        self._readings["actual_brightness"] = str(to_steps(self._light.shown.brightness))
        self._mend_readings("max_brightness", "led_current")
        self._write_back()
        self._mend_readings("actual_brightness")  # last: a lit light's folder is ready

    def _mend_readings(self, *names: str) -> None:
        for name in names:
            if name not in self._readings:
                (self.path / name).unlink(missing_ok=True)  # an earlier simulation left it
            elif files.read(self.path / name) != (line := _line(self._readings[name])):
                files.replace(self.path / name, line, _READ_ONLY)

    def _report(self) -> None:
        self._guarded(self._write_back)
        self.show_reading("actual_brightness", str(to_steps(self._light.shown.brightness)))

    def _take_events(self) -> set[str]:
        """Returns the writable files whose contents have changed since it was last called."""
        changed: set[str] = set()
        for _, mask, _, name in self._inotify.read(timeout=0):
            if mask & flags.Q_OVERFLOW:
                self._written = dict.fromkeys(_HIGHEST, True)
                changed.update(_HIGHEST)
            elif name in _HIGHEST and mask & flags.CLOSE_WRITE:
                if name in self._written:
                    self._written[name] = True
                    self._closes += 1
            elif name in _HIGHEST:
                self._written.pop(name, None)
                self._written[name] = bool(mask & _SWAPPED)
                self._complained.discard(name)
                changed.add(name)
            elif mask & _LOST or (name in _READINGS and not mask & flags.MOVED_TO):
                self._settle.set(SETTLE_SECONDS)
        return changed

    def _read(self) -> None:
        self._take_events()
        found = {name: files.read(self.path / name) for name in self._written}
        closed = dict(self._written)
        overwritten = self._take_events()  # what was read of these may be half of a later write
        taken = 0
        for name, data in found.items():
            if name in overwritten:
                continue
            # A program may keep the file open, and then a line's end is the only sign.
            whole = data is not None and (closed[name] or data.endswith(b"\n"))
            if data and whole and (value := _number(data, _HIGHEST[name])) is not None:
                self._take(name, value)
                taken += 1
            elif data and whole:
                self._complain(name, data)
        self._light.count_requests(max(0, self._closes - taken))
        self._closes = 0
        if overwritten or any(closed.get(name) != now for name, now in self._written.items()):
            self._again.set(0)
        if self._written:
            self._settle.set(SETTLE_SECONDS)

    def _take(self, name: str, value: int) -> None:
        del self._written[name]
        self._holds[name] = value
        setting = self._light.setting
        if name == "brightness":
            self._light.request(setting._replace(brightness=value / MAX_BRIGHTNESS))
        else:
            self._light.request(setting._replace(bl_power=value))

    def _complain(self, name: str, data: bytes | None) -> None:
        if name in self._complained:
            return
        self._complained.add(name)
        if data is None:
            problem = "it was removed, or is no longer a plain file"
        elif self._written[name] or data.endswith(b"\n"):
            problem = f"{quoted(data)} is not a whole number from 0 to {_HIGHEST[name]}"
        else:
            problem = "it is half written, and is read when its writer closes it or ends the line"
        self._log(f"{self._light.name}/{name}", f"ignored: {problem}")

    def _put_right(self) -> None:
        before = dict(self._written)
        if self._take_events() or before != self._written or self._again.due <= self._loop.now():
            self._read()
            self._settle.set(SETTLE_SECONDS)
            return
        for name, closed in before.items():
            data = files.read(self.path / name)
            self._complain(name, data)
            if closed or data is None:
                del self._written[name]
                self._holds.pop(name, None)
        self._guarded(self._make)

    def _write_back(self) -> None:
        """Make the writable files agree with the setting, unless a write to one is under way."""
        setting = self._light.setting
        values = {"bl_power": setting.bl_power, "brightness": to_steps(setting.brightness)}
        for name, value in values.items():
            if self._holds.get(name) != value and name not in self._written:
                self._write(name, value)
                if self._written:
                    self._again.set(0)

    def _write(self, name: str, value: int) -> None:
        path, line = self.path / name, _line(value)
        try:
            with files.held(path) as fd:
                if name in self._take_events():
                    return
                files.overwrite(fd, line)
        except OSError:
            files.replace(path, line, _WRITABLE)
        self._take_events()
        if files.read(path) == line:  # so those events were our own
            self._written.pop(name, None)
            self._holds[name] = value

    def _guarded(self, write: Callable[[], object]) -> None:
        """A full disk must not take the light with it."""
        try:
            write()
        except (OSError, InputError) as error:
            self._log(f"{self._light.name}/", f"cannot keep the folder up to date: {error}")


def _line(value: object) -> bytes:
    return f"{value}\n".encode()


def _number(data: bytes, highest: int) -> int | None:
    if len(data) > files.MAX_BYTES or not (match := _NUMBER.fullmatch(data)):
        return None
    value = int(match[1]) if match[1] else int(match[2], 16)
    return value if value <= highest else None
