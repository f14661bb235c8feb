"""The pins that a program has chosen to wake an ESP32. They last until a hard reset."""

from ...runtime import Runtime

SLEEP, DEEPSLEEP = 2, 4


class WakeSources:
    def __init__(self, runtime: Runtime) -> None:
        runtime.at_hard_reset(self.reset)
        self.reset()

    def reset(self) -> None:
        self.ext0: int | None = None
        self.ext0_depths = 0
        self.ext1: list[int] = []
        self.gpios: list[int] = []
        self.ext0_level = self.ext1_level = self.gpio_level = 0
        self.touch = False
