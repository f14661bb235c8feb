"""Runs a program, makes the trouble that its steps call for, and records what the chip did."""

import contextlib
import io
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from host_sim import Bench, FirmwareError, Pwm

from . import firmware

DAC_LEVELS = 91
_LONGEST_RUN = 12
_AFTERMATH = 0.4  # long enough for any flash


@dataclass
class History:
    lines: list = field(default_factory=list)  # (seconds, words) that were printed, or "trouble"
    levels: list = field(default_factory=list)  # (seconds, the chip's level, the LEDs' charge)
    violations: list = field(default_factory=list)
    error: FirmwareError | None = None
    seconds: float = 0


def run(program, image=None, drivers=None, sabotage=""):
    """`drivers` is another `ledboost` folder to use; `sabotage` is code that runs first."""
    chips, devices = firmware.tables(program)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "main.py")
        path.write_text(sabotage + firmware.source(program))
        if drivers:
            shutil.copytree(drivers, Path(folder, "lib", "ledboost"))
        bench = Bench.build(program.platform, chips, devices=devices, image=image)
        recorder = _Recorder(bench, program, chips["chip"]["pins"])
        with contextlib.redirect_stdout(recorder), bench:
            bench.start_firmware(path)
            while bench.time < recorder.stop_at:
                try:
                    bench.run(0.05)
                except FirmwareError as error:
                    recorder.crashed(error)
            recorder.history.violations = list(bench.violations)
            recorder.history.seconds = bench.time
            recorder.stop()
    return recorder.history


class _Recorder(io.TextIOBase):
    def __init__(self, bench, program, pins):
        self.history = History()
        self.stop_at = _LONGEST_RUN
        self._bench, self._program, self._chip = bench, program, bench["chip"]
        self._pins = {name: bench.pin(gpio) for name, gpio in pins.items() if gpio != "gnd"}
        self._text = ""
        self._step = None
        self._boots = 0
        self._charge = 0.0
        self._recording = True
        self._chip.watch(self._solved)
        for name in self._pins.keys() - {"sda", "scl"}:
            self._pins[name].watch(lambda _: self._changing())

    def write(self, text):
        *lines, self._text = (self._text + text).split("\n")
        for line in lines:
            if self._recording and line.strip():
                self._heard(line.split())
        return len(text)

    def crashed(self, error):
        self.history.error = self.history.error or error
        self._heard(["end"])

    def stop(self):
        self._recording = False

    def _heard(self, words):
        bench = self._bench
        if self._boots > 1:  # after a reset, only the new driver's first state matters
            if words[0] == "says":
                self.history.lines.append((bench.time, words))
                self.stop_at = bench.time
                self.stop()
            if words[0] != "looking":
                return
        self.history.lines.append((bench.time, words))
        if words[0] == "ready":
            self._boots += 1
        elif words[0] == "step":
            self._begin(int(words[1]))
        elif words[0] in ("done", "failed"):
            self._step = None
            if not bench.emulator:
                bench.fail_i2c(count=0)
        elif words[0] == "end":
            self.stop_at = min(self.stop_at, bench.time + _AFTERMATH)

    def _begin(self, number):
        bench, self._step = self._bench, number
        what, amount = self._program.steps[number].trouble or (None, 0)
        if what == "bus error" and not bench.emulator:
            bench.fail_i2c(count=amount)
        elif what and what != "bus error":
            bench.at(bench.time + amount, lambda: self._strike(number, what))

    def _strike(self, number, what):
        if self._step != number:
            return
        bench = self._bench
        self.history.lines.append((bench.time, ["trouble", what]))
        if what.startswith("SIG"):
            bench.send_signal(what)
        else:
            bench.reset() if what == "reset" else bench.soft_reset()
        if what == "SIGTERM":
            self.stop_at = bench.time + _AFTERMATH

    def _solved(self, start, end, totals):
        self._charge += totals.led_charge
        self._changing()

    def _changing(self):
        """The chip is about to take a change, so look as soon as it has."""
        clock = self._bench.clock
        clock.call_at(clock.now, self._sample)

    def _sample(self):
        levels, level = self.history.levels, self._level()
        if self._recording and not (levels and levels[-1][1] == level):
            levels.append((self._bench.time, level, self._charge))

    def _level(self):
        """The driver's level that the pins and the chip's logic amount to."""
        kind, settings = self._program.kind, self._chip.settings
        if kind in ("backlight", "flash"):
            return settings[f"{kind}_register"] & 0x7F
        if kind in ("ncs29001", "precharge"):
            duty = settings["dimming_duty"] if settings["mode"] == "run" else 0
            return duty and max(1, round(duty * 1000) - 29)
        if self._chip.logic.state == "off":
            return 0
        if kind == "dac":
            return DAC_LEVELS - round((self._pins["dac"].volts or 0) / 3.3 * 255)
        if kind == "switch":
            return 1
        if settings["mode"] == "remote":
            return settings["level"] + (100 if kind == "wide" else 0)
        cs = self._pins["cs"].signal
        low = 1 - cs.duty if isinstance(cs, Pwm) else 1
        return max(1, round(low * 100) if kind == "wide" else round(low * 1000) - 9)
