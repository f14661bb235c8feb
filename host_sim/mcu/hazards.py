"""Pin hazards: warnings that something other than the program's setting changed a light.

The fakes and the emulator share them.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from .. import rules
from ..board.reset import pins_in_reset
from ..chips.inputs import logic_inputs, on_time
from ..circuit.circuit import Circuit
from ..wires.clock import NS
from ..wires.nets import Net
from ..wires.signals import LOGIC_VOLTS, Analog, Pwm, Signal, describe
from .pad import Pad
from .pwm import Channel, Counter

# A program needs a few lines to put right what one call left wrong, and the eye misses that long.
GRACE_NS = 10_000_000
_VISIBLE = 0.005  # of full light
_DETUNED = 0.02


@dataclass(frozen=True)
class Disturbance:
    """Something that moves pins behind a light's back."""

    rule: rules.Rule
    cause: str  # begins a sentence
    remedy: str  # for a pin that is still driven; one that is let go needs a resistor
    when: str = ""  # ends a line in the timeline for each pin that moves
    mendable: bool = False  # the program runs on, and may set the pin itself


_DARK_FIRST = (
    "Switch the light off first, with its pins as plain outputs at their dark levels: the "
    "drivers' off() and deinit() do that."
)
RESET = Disturbance(rules.RESET_LEVEL, "The reset", _DARK_FIRST, "at the reset")
KILL = Disturbance(rules.RESET_LEVEL, "Killing the program", _DARK_FIRST, "at the kill")
EXIT = Disturbance(rules.RESET_LEVEL, "The end of the program", _DARK_FIRST, "as the program ended")
DEEP_SLEEP = Disturbance(rules.RESET_LEVEL, "Deep sleep", _DARK_FIRST, "in deep sleep")
WAKE_UP = Disturbance(rules.RESET_LEVEL, "Waking from deep sleep", _DARK_FIRST, "at the wake-up")
START = Disturbance(rules.RESET_LEVEL, "The runtime's start", _DARK_FIRST, "as the runtime started")


def light_sleep(call: str) -> Disturbance:
    remedy = (
        "Switch the light off before the sleep, and give a bare PWM one period to take its last "
        "duty; or stay awake with time.sleep()."
    )
    return Disturbance(rules.PWM_SLEEP, call, remedy)


def warn_of_watchdog(circuit: Circuit, timeout_ns: int) -> None:
    circuit.log.warning(
        "firmware",
        rules.WATCHDOG,
        f"The watchdog was not fed for {timeout_ns / NS:g} s and reset the board. Feed it more "
        "often, also during effects and sleeps, or give it a longer timeout.",
    )


class PinHazards:
    """`frozen` tells whether a GPIO shows a PWM that stopped in mid-period."""

    def __init__(self, circuit: Circuit, frozen: Callable[[int], bool]) -> None:
        self._circuit, self._frozen = circuit, frozen
        self._board, self._log, self._clock = circuit.board, circuit.log, circuit.clock
        self._pins: dict[int, tuple[str, str]] = {
            gpio: (chip, pin)
            for chip, spec in self._board.chips.items()
            for pin, gpio in spec.pins.items()
            if isinstance(gpio, int)
        }
        self._suspected: set[tuple[int, str]] = set()
        self._detuned: dict[int, Callable[[Signal], None]] = {}  # GPIO -> its watcher

    @contextmanager
    def watching(self, event: Disturbance) -> Iterator[None]:
        """Warn of each light that the block leaves brighter, or might have left brighter."""
        chips = self._board.chips
        before = {chip: (self._signals(chip), self._light(chip)[1]) for chip in chips}
        yield
        for chip, (signals, light) in before.items():
            after = self._signals(chip)
            moved = [pin for pin in after if after[pin] != signals[pin]]
            for pin in moved if event.when else ():
                change = f"went from {describe(signals[pin])} to {describe(after[pin])}"
                self._log.note(chip, f"{self._named(chip, pin)} {change} {event.when}")
            if self._light(chip)[1] > light + _VISIBLE:
                rule, message = self._explain(chip, event, light, moved)
                if event.mendable:
                    self._warn_unless_moved(chip, rule, message)
                else:
                    self._log.warning(chip, rule, message)

    def aliased(self, channel: Channel, gpio: int, old_duty: float) -> None:
        """The duty was just set through the PWM of `gpio`."""
        for pad in self._on(channel):
            if pad.gpio != gpio and channel.duty != old_duty:
                change = f", from {_percent(old_duty)} to {_percent(channel.duty)}"
                self.warn_of_alias(pad.gpio, gpio, change)

    def warn_of_alias(
        self, gpio: int, other: int, change: str = "", time: int | None = None
    ) -> None:
        message = (
            f"The PWM on GPIO{other} set the duty of {self._named(*self._pins[gpio])} too{change}: "
            "pins 16 apart are one PWM channel. Move one of the two to another GPIO."
        )
        self._log.warning(self._pins[gpio][0], rules.PWM_ALIAS, message, time)

    def warn_of_no_frequency(self, gpio: int, time: int) -> None:
        message = (
            f"The PWM on {self._named(*self._pins[gpio])} has a duty and no frequency, so it never "
            "starts. Give it one, as in PWM(pin, freq=200)."
        )
        self._log.warning(self._pins[gpio][0], rules.PWM_NO_FREQUENCY, message, time)

    def warn_if_detuned(
        self, gpio: int, meant: float, actual: float, cause: str, remedy: str, time: int
    ) -> None:
        if _differ(meant, actual):
            message = (
                f"{cause} moved the PWM on {self._named(*self._pins[gpio])} from {meant:.4g} Hz to "
                f"{actual:.4g} Hz. {remedy}"
            )
            self._log.warning(self._pins[gpio][0], rules.PWM_FREQUENCY, message, time)

    def lacks_frequency(self, channel: Channel, still: Callable[[], bool]) -> None:
        def judge(pad: Pad, time: int) -> None:
            if pad.owner is channel and still():
                self.warn_of_no_frequency(pad.gpio, time)

        for pad in self._on(channel):
            self._suspect(pad.gpio, rules.PWM_NO_FREQUENCY, partial(judge, pad))

    def retuned(self, counter: Counter, cause: str, remedy: str) -> None:
        """Warn when a light next pulses at a frequency that its own PWM did not ask for."""
        for channel in counter.channels:
            for pad in self._on(channel):
                self._forget_tuning(pad)
                if _is_detuned(channel):
                    judge = partial(self._judge_tuning, pad, cause, remedy)
                    watcher = self._detuned[pad.gpio] = partial(self._on_detuned, pad, judge)
                    pad.net.watch(watcher)
                    watcher(pad.net.signal)

    def _on_detuned(self, pad: Pad, judge: Callable[[int], None], signal: Signal) -> None:
        if isinstance(signal, Pwm):
            self._suspect(pad.gpio, rules.PWM_FREQUENCY, judge)

    def _judge_tuning(self, pad: Pad, cause: str, remedy: str, time: int) -> None:
        channel = pad.owner
        if not (isinstance(channel, Channel) and _is_detuned(channel)):
            self._forget_tuning(pad)
        elif isinstance(pad.net.signal, Pwm):
            self._forget_tuning(pad)
            actual = channel.counter.frequency
            self.warn_if_detuned(pad.gpio, channel.tuned, actual, cause, remedy, time)

    def _forget_tuning(self, pad: Pad) -> None:
        if watcher := self._detuned.pop(pad.gpio, None):
            pad.net.unwatch(watcher)

    def _suspect(self, gpio: int, rule: str, judge: Callable[[int], None]) -> None:
        """Call `judge` once after the grace, in which the program may have mended the fault."""

        def after_grace(time: int) -> None:
            self._suspected.remove((gpio, rule))
            judge(time)

        if (gpio, rule) not in self._suspected:
            self._suspected.add((gpio, rule))
            self._later(after_grace)

    def _later(self, judge: Callable[[int], None]) -> None:
        now = self._clock.now
        self._clock.call_at(now + GRACE_NS, partial(judge, now))

    def _warn_unless_moved(self, chip: str, rule: str, message: str) -> None:
        """A program that moves a pin has taken it in hand, even if it then moves it back."""
        nets = self._nets(chip).values()
        moves: list[Signal] = []
        note = moves.append
        for net in nets:
            net.watch(note)

        def judge(time: int) -> None:
            for net in nets:
                net.unwatch(note)
            if not moves and self._light(chip)[1]:
                self._log.warning(chip, rule, message, time)

        self._later(judge)

    def _explain(
        self, chip: str, event: Disturbance, light: float, moved: list[str]
    ) -> tuple[str, str]:
        nets = self._nets(chip)
        was = f"at {_percent(light)}" if light else "dark"
        if frozen := [pin for pin in nets if self._is_frozen(chip, pin)]:
            now = self._light(chip, by_chance=False)[1]
            here = f"at {_percent(now)}" if now else "dark, and another instant leaves it fully on"
            return event.rule, (
                f"{event.cause} stopped the PWM on {self._named(chip, frozen[0])} at whichever "
                f"level it had. The light was {was} and is now {here}. {event.remedy}"
            )
        least, most = self._light(chip)
        left = " and ".join(f"{self._named(chip, pin)} {_state(nets[pin])}" for pin in moved)
        result = f"{'is now' if least == most else 'may now be'} at {_percent(most)}"
        text = f"{event.cause} left {left}. The light was {was} and {result}."
        cures = [
            seen.remedy
            for seen in pins_in_reset(self._board)
            if seen.chip == chip and not (seen.safe or nets[seen.pin].driven)
        ]
        if cures:
            return rules.RESET_LEVEL, f"{text} {' '.join(cures)}"
        return event.rule, f"{text} {event.remedy}"

    def _light(self, chip: str, by_chance: bool = True) -> tuple[float, float]:
        """The least and the most. With `by_chance`, a frozen PWM may be at either level."""
        spec = self._board.chips[chip]
        logic = logic_inputs(spec)
        high: dict[str, float | None] = {}
        for pin, net in self._nets(chip).items():
            if by_chance and self._is_frozen(chip, pin):
                high[pin] = None
            elif pin in logic:
                signal = net.signal
                sure = signal if isinstance(signal, int) else net.level if net.driven else None
                high[pin] = signal.duty if isinstance(signal, Pwm) else sure
            else:  # a DAC's pin, which gives no current while it floats
                high[pin] = 1.0 if net.volts is None else net.volts / LOGIC_VOLTS
        return on_time(spec, high)

    def _is_frozen(self, chip: str, pin: str) -> bool:
        gpio = self._board.chips[chip].pins.get(pin)
        return isinstance(gpio, int) and self._frozen(gpio)

    def _nets(self, chip: str) -> Mapping[str, Net]:
        return self._circuit.sockets[chip].pins

    def _signals(self, chip: str) -> dict[str, Signal]:
        return {pin: net.signal for pin, net in self._nets(chip).items()}

    def _on(self, channel: Channel) -> list[Pad]:
        return [pad for pad in channel.pads if pad.owner is channel and pad.gpio in self._pins]

    def _named(self, chip: str, pin: str) -> str:
        return f"{pin} ({self._nets(chip)[pin].name})"


def _is_detuned(channel: Channel) -> bool:
    return bool(channel.tuned and _differ(channel.tuned, channel.counter.frequency))


def _differ(meant: float, actual: float) -> bool:
    return abs(actual / meant - 1) > _DETUNED


def _state(net: Net) -> str:
    adrift = isinstance(net.signal, Analog) and not net.driven
    return f"at no valid level, {describe(net.signal)}" if adrift else describe(net.signal)


def _percent(share: float) -> str:
    return f"{100 * share:.3g} %"
