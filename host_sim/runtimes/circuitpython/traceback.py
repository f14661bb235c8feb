"""`traceback`, which gives only an exception's last line."""

import traceback
from typing import IO

from ..runtime import Members, Runtime


def format_exception(
    error: BaseException, /, value: BaseException | None = None, *_: object, **__: object
) -> list[str]:
    return traceback.format_exception_only(value or error)


def print_exception(
    error: BaseException,
    /,
    value: BaseException | None = None,
    *_: object,
    file: IO[str] | None = None,
    **__: object,
) -> None:
    print(*format_exception(error, value), sep="", end="", file=file)


def members(runtime: Runtime) -> Members:
    return {"print_exception": print_exception, "format_exception": format_exception}
