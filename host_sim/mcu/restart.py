"""What stops a program when the MCU resets, sleeps deeply or kills it."""

from .wake import Wake

_NAMES = {
    ("soft", "keyboard"): "soft reset",
    ("soft", "software"): "soft reset",
    ("hard", "pin"): "reset",
    ("hard", "software"): "reset by the program",
    ("hard", "watchdog"): "reset by the watchdog",
    ("deep-sleep", "software"): "deep sleep",
}


class Restart(BaseException):
    """`kind` is "soft", "hard", "deep-sleep" or "kill".

    `cause` is "software", "keyboard", "pin", "watchdog" or the name of a signal. One that is
    `catchable` is an ordinary exception on the board too, so `finally` blocks run. `wake` is what
    the MCU sleeps until before it boots.
    """

    def __init__(
        self, kind: str, cause: str, *, catchable: bool = False, wake: Wake | None = None
    ) -> None:
        super().__init__(_NAMES.get((kind, cause), f"ended by {cause}"))
        self.kind, self.cause, self.catchable, self.wake = kind, cause, catchable, wake

    @property
    def reruns(self) -> bool:
        return self.kind != "kill"

    @property
    def is_hard(self) -> bool:
        """The chip itself is reset, and its peripherals forget their settings."""
        return self.kind in ("hard", "deep-sleep")
