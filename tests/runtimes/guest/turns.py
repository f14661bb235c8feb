"""Real threads that take turns on simulated time: one runs until it sleeps or ends.

It runs on MicroPython as well as CPython.
"""

import _thread


class _Sleeper:
    def __init__(self, seconds, is_main):
        self.left, self.is_main, self.signal = seconds, is_main, None
        self.turn = _thread.allocate_lock()
        self.turn.acquire()


class Turns:
    """`advance(seconds)` lets time pass, and returns the signal that cut it short, if one did."""

    def __init__(self, advance):
        self._advance = advance
        self._main = _thread.get_ident()
        self._sleepers = []

    def stack_size(self, size=0):
        return 0

    def start_new_thread(self, action, arguments):
        def run():
            sleeper.turn.acquire()
            try:
                action(*arguments)
            finally:
                self._hand_over()

        sleeper = _Sleeper(0, False)
        self._sleepers.append(sleeper)
        _thread.start_new_thread(run, ())

    def sleep(self, seconds):
        """Returns the signal that woke the main thread, if one did."""
        if not self._sleepers:
            return self._advance(seconds)
        sleeper = _Sleeper(seconds, _thread.get_ident() == self._main)
        self._sleepers.append(sleeper)
        self._hand_over()
        sleeper.turn.acquire()
        return sleeper.signal

    def join(self):
        while self._sleepers:
            self.sleep(0.005)

    def _hand_over(self):
        woken = min(self._sleepers, key=lambda sleeper: sleeper.left)
        seconds = woken.left
        signal = self._advance(seconds)
        if signal:
            woken = [sleeper for sleeper in self._sleepers if sleeper.is_main][0]
            woken.signal = signal
        else:
            for sleeper in self._sleepers:
                sleeper.left -= seconds
        self._sleepers.remove(woken)
        woken.turn.release()
