"""A firmware's failure, told by the user's own files and lines."""

import traceback
from collections.abc import Container

_MAX_FRAMES = 12


class FirmwareError(Exception):
    """Why the firmware ended badly. `file` and `line` are the user's own; `time` is in seconds."""

    def __init__(self, message: str, time: float, frames: list[traceback.FrameSummary]) -> None:
        super().__init__(message)
        self.message = message
        self.time = time
        self.file = frames[-1].filename if frames else None
        self.line = frames[-1].lineno if frames else None
        self._frames = frames[-_MAX_FRAMES:]

    def __str__(self) -> str:
        places = [
            f'  File "{frame.filename}", line {frame.lineno}, in {frame.name}\n    {frame.line}\n'
            for frame in self._frames
        ]
        return "".join(places) + self.message


def own_frames(error: BaseException, files: Container[str]) -> list[traceback.FrameSummary]:
    """Those of an exception's frames that are in the user's `files`."""
    return [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in files]


def explain(
    error: BaseException, time: float, files: Container[str], advice: str = ""
) -> FirmwareError:
    frames, text = own_frames(error, files), str(error)
    if isinstance(error, SyntaxError) and error.filename and error.filename in files:
        frames.append(traceback.FrameSummary(error.filename, error.lineno, "<module>"))
        text = error.msg
    message = f"{type(error).__name__}: {text}" if text else type(error).__name__
    failure = FirmwareError(message + advice, time, frames)
    failure.__cause__ = error
    return failure
