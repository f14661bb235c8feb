"""Runs a script on the real Blinka and busdevice, over a Raspberry Pi kernel made of nets."""

import errno
import sys

from host_sim.mcu.pad import SOURCE
from host_sim.wires.clock import to_ns
from host_sim.wires.signals import Pwm

from .host import GUEST, run_guest

PI_5 = {
    "BLINKA_FORCEBOARD": "RASPBERRY_PI_5",
    "BLINKA_FORCECHIP": "BCM2XXX",
    "BLINKA_SKIP_DEPENDENCY_CHECK": "1",
}
_SYSCALL_NS = 1_000  # assumed
_HALF_BIT_NS = 5_000  # the Pi's default of 100 kHz
_EREMOTEIO = 121
_PI = SOURCE  # so that a line's bias replaces the pull that a bench gave it in reset


def run_blinka(kernel, script, *args, environment=None, **offer):
    """The script finds `offer` in `link.offer`."""
    command = [sys.executable, GUEST / "run_blinka.py"]
    settings = {**PI_5, "XDG_RUNTIME_DIR": "", **(environment or {})}
    done = run_guest([*command, script, *args], {"kernel": kernel, **offer}, settings)
    if done.status is not None:
        kernel.end_process(killed=done.status < 0)
    return done


class Kernel:
    """What gpiod, the PWM package and SMBus would ask of Linux."""

    def __init__(self, circuit):
        self.refusals = {}  # "gpio" or "i2c-1" -> the errno that opening it gives
        self.opened = []
        self._signals = []
        self.wire_to(circuit)

    def wire_to(self, circuit):
        self.circuit, self._clock, self.claimed = circuit, circuit.clock, set()
        self._pulsed = set()
        self._clock.advance(to_ns(0.01))  # the chips are powered before Linux has started

    def signal_at(self, seconds, number):
        self.circuit.at(seconds, lambda: self._signals.append(number))

    def end_process(self, killed):
        """Blinka's PWMOut drives its pin low as Python exits. A killed one stops where it is."""
        for line in self._pulsed:
            self.drive(line, self.circuit.pin(line).level if killed else 0)
        for line in list(self.claimed):
            self.release(line)

    def now(self):
        self._clock.advance(_SYSCALL_NS)
        return self._clock.now

    def sleep(self, seconds):
        """Returns the signal that cut it short, if one did."""
        end = self._clock.now + _SYSCALL_NS + to_ns(seconds)
        while self._clock.now < end and not self._signals:
            self._clock.advance_to(min(end, self._clock.due))
        return int(self._signals.pop(0)) if self._signals else None

    def open(self, device):
        self.opened.append(device)
        if device in self.refusals:
            raise OSError(self.refusals[device], f"cannot open {device}")

    def claim(self, line):
        if line in self.claimed:
            raise OSError(errno.EBUSY, "Device or resource busy")
        self.claimed.add(line)

    def release(self, line):
        """An output keeps its level, as Raspberry Pi OS has it (persist_gpio_outputs)."""
        self.claimed.discard(line)
        self._pulsed.discard(line)

    def pull(self, line, volts):
        self.circuit.pin(line).pull(_PI, volts)

    def drive(self, line, signal):
        self._clock.advance(_SYSCALL_NS)
        self.circuit.pin(line).drive(_PI, signal)

    def read(self, line):
        self._clock.advance(_SYSCALL_NS)
        return self.circuit.pin(line).level or 0

    def pwm(self, line, frequency, duty):
        self._pulsed.add(line)
        old = self.circuit.pin(line).signal
        origin = old.origin if isinstance(old, Pwm) else self._clock.now
        self.drive(line, Pwm(frequency, duty, origin) if 0 < duty < 1 else int(duty))

    def i2c_write(self, address, data):
        sda, scl = self.circuit.pin(2), self.circuit.pin(3)

        def put(net, high):
            net.drive(_PI, None if high else 0)
            self._clock.advance(_HALF_BIT_NS)

        def clock_bit(bit):
            scl.drive(_PI, 0)
            put(sda, bit)
            put(scl, 1)
            return sda.level

        for net in (sda, scl):
            net.pull("the Pi's board", 3.3, 1800)
        put(sda, 0)
        try:
            for byte in (address << 1, *data):
                for place in range(7, -1, -1):
                    clock_bit(byte >> place & 1)
                if clock_bit(1):
                    raise OSError(_EREMOTEIO, "Remote I/O error")
        finally:
            clock_bit(0)
            put(sda, 1)
