"""The service's log, which no client can flood."""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

_BURST_LINES = 50
_SECONDS_PER_LINE = 10.0  # once the burst is spent
_QUOTED_BYTES = 40


@dataclass
class _Bucket:
    lines: float
    filled_at: float
    left_out: int = 0


class Log:
    """Writes lines to stderr, which systemd keeps in the journal."""

    def __init__(self, now: Callable[[], float]) -> None:
        self._now = now
        self._buckets: dict[str, _Bucket] = {}

    def __call__(self, subject: str, text: str) -> None:
        """Each subject has its own allowance, so that a noisy one cannot hide another."""
        now = self._now()
        bucket = self._buckets.setdefault(subject, _Bucket(_BURST_LINES, now))
        earned = (now - bucket.filled_at) / _SECONDS_PER_LINE
        bucket.lines, bucket.filled_at = min(_BURST_LINES, bucket.lines + earned), now
        if bucket.lines < 1:
            bucket.left_out += 1
            return
        bucket.lines -= 1
        if bucket.left_out:
            text += f" ({bucket.left_out:,} earlier lines were left out)"
            bucket.left_out = 0
        with suppress(OSError):  # after SIGHUP there is no terminal
            print(f"{subject}: {text}", file=sys.stderr, flush=True)


def quoted(data: bytes) -> str:
    """The start of what a client sent, on one line and with no control characters."""
    return repr(data[:_QUOTED_BYTES])[1:] + ("..." if len(data) > _QUOTED_BYTES else "")
