"""`keypad`. The board file's buttons press `Keys`; no key of a matrix or a register is pressed."""

from collections import deque
from collections.abc import Sequence

from ...mcu.pad import DOWN, UP
from ...wires.clock import Alarm, to_ns
from ..fake import Fake, call
from ..numbers import within
from ..runtime import Members, Runtime
from .claims import OnPins, deinit
from .ticks import ticks_ms

_TICK_NS = 976_563  # the scanner counts 1024ths of a second


class Event:
    key_number = 0
    pressed = True
    timestamp: int | None = None

    def __init__(
        self, key_number: int = 0, pressed: bool = True, timestamp: int | None = None
    ) -> None:
        self.key_number, self.pressed, self.timestamp = key_number, bool(pressed), timestamp

    @property
    def released(self) -> bool:
        return not self.pressed

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Event) and hash(self) == hash(other)

    def __hash__(self) -> int:
        return self.pressed << 15 | self.key_number

    def __repr__(self) -> str:
        return f"<Event: key_number {self.key_number} {'pressed' if self.pressed else 'released'}>"


class EventQueue(Fake):
    overflowed = False

    def __init__(self, size: int, /) -> None:
        self._events: deque[Event] = deque(maxlen=size)

    @call("EventQueue.get")
    def get(self) -> Event | None:
        return self._events.popleft() if self._events else None

    def get_into(self, event: Event) -> bool:
        found = self.get()
        if found:
            vars(event).update(vars(found))
        return found is not None

    @call("EventQueue.clear")
    def clear(self) -> None:
        self._events.clear()
        self.overflowed = False

    @call("EventQueue.__len__")
    def __len__(self) -> int:
        return len(self._events)

    def __bool__(self) -> bool:
        return len(self) > 0

    def _record(self, event: Event) -> None:
        if len(self._events) == self._events.maxlen:
            self.overflowed = True
        else:
            self._events.append(event)


class _Scanner(OnPins):
    deinit = deinit("keypad")
    _queue_class: type[EventQueue]

    @property
    def events(self) -> EventQueue:
        self._check_live()
        return self._events

    @property
    def key_count(self) -> int:
        return self._key_count

    @call("keypad.reset")
    def reset(self) -> None:
        self._check_live()
        self._restart()

    def _restart(self) -> None:
        pass

    def _begin(self, pins: Sequence[object], key_count: int, max_events: int) -> None:
        if len(set(pins)) < len(pins):
            raise ValueError("pins contains duplicate pins")
        self._events = self._queue_class(within("max_events", max_events, 1, 1 << 30))
        self._key_count = key_count
        self._open("a pin of a keypad", *pins)


class Keys(_Scanner):
    """It scans on the board's own schedule, and leaves out the scans that can find no change."""

    _next_scan: Alarm | None = None

    @call("Keys")
    def __init__(
        self,
        pins: Sequence[object],
        *,
        value_when_pressed: bool,
        pull: bool = True,
        interval: float = 0.02,
        max_events: int = 64,
        debounce_threshold: int = 1,
    ) -> None:
        self._threshold = within("debounce_threshold", debounce_threshold, 1, 127)
        self._begin(pins, len(pins), max_events)
        self._pressed_level = int(bool(value_when_pressed))
        self._interval = max(to_ns(interval) // _TICK_NS, 1) * _TICK_NS
        self._listen((DOWN if value_when_pressed else UP) if pull else None, self._plan)
        self._restart()

    def _restart(self) -> None:
        self._counts = [-self._threshold] * len(self._pads)  # positive while a key is down
        self._origin = self._core.clock.now
        self._scan()

    def _plan(self, _: object = None) -> None:
        clock = self._core.clock
        if self._next_scan is None:
            wait = self._interval - (clock.now - self._origin) % self._interval
            self._next_scan = clock.call_at(clock.now + wait, self._scan)

    def _scan(self) -> None:
        self._cancel()
        for number, pad in enumerate(self._pads):
            step = 1 if pad.read() == self._pressed_level else -1
            if self._counts[number] != step * self._threshold:
                self._counts[number] += step
                self._plan()
            if not self._counts[number]:
                self._counts[number] = step * self._threshold
                self._events._record(Event(number, step > 0, ticks_ms(self._core)))

    def _cancel(self) -> None:
        if self._next_scan:
            self._next_scan.cancel()
        self._next_scan = None

    def _release(self) -> None:
        self._cancel()
        super()._release()


class KeyMatrix(_Scanner):
    @call("KeyMatrix")
    def __init__(
        self,
        row_pins: Sequence[object],
        column_pins: Sequence[object],
        columns_to_anodes: bool = True,
        interval: float = 0.02,
        max_events: int = 64,
        debounce_threshold: int = 1,
    ) -> None:
        self._begin([*row_pins, *column_pins], len(row_pins) * len(column_pins), max_events)
        self._columns = len(column_pins)

    def key_number_to_row_column(self, key_number: int) -> tuple[int, int]:
        return divmod(within("key_number", key_number, 0, self.key_count - 1), self._columns)

    def row_column_to_key_number(self, row: int, column: int) -> int:
        within("row", row, 0, self.key_count // self._columns - 1)
        return row * self._columns + within("column", column, 0, self._columns - 1)


class ShiftRegisterKeys(_Scanner):
    @call("ShiftRegisterKeys")
    def __init__(
        self,
        *,
        clock: object,
        data: object,
        latch: object,
        value_to_latch: bool = True,
        key_count: int | Sequence[int],
        value_when_pressed: bool,
        interval: float = 0.02,
        max_events: int = 64,
        debounce_threshold: int = 1,
    ) -> None:
        pins = [clock, latch, *(data if isinstance(data, Sequence) else [data])]
        count = sum(key_count) if isinstance(key_count, Sequence) else key_count
        self._begin(pins, count, max_events)


def members(runtime: Runtime) -> Members:
    queue = runtime.bind(EventQueue, "keypad.EventQueue")
    scanners = runtime.classes("keypad", Keys, KeyMatrix, ShiftRegisterKeys, _queue_class=queue)
    return {**scanners, "Event": Event, "EventQueue": queue}
