"""A board's `re`: small, and not fussy about str or bytes."""

import re
from functools import partial
from typing import Any

from ..runtime import Members, Runtime

_BRACE = re.compile(r"(\\.)|[{}]", re.DOTALL)


class Pattern:
    """There is no `{2}` in a board's patterns: a brace stands for itself."""

    def __init__(self, pattern: Any, flags: int = 0, /) -> None:
        text = pattern if isinstance(pattern, str) else bytes(pattern).decode("latin-1")
        self._text = _BRACE.sub(lambda found: found[1] or "\\" + found[0], text)
        if re.search(r"(?<![\\\[])\(\?[=!<P]", self._text):
            raise ValueError("regex too complex")
        self._for("")

    def match(self, subject: object, /, *span: int) -> object:
        return self._for(subject).match(subject, *span)

    def search(self, subject: object, /, *span: int) -> object:
        return self._for(subject).search(subject, *span)

    def split(self, subject: object, most: int = 0, /) -> object:
        return self._for(subject).split(subject, most)

    def sub(
        self, replacement: object, subject: object, count: int = 0, flags: int = 0, /
    ) -> object:
        return self._for(subject).sub(replacement, subject, count)

    def _for(self, subject: object) -> re.Pattern[Any]:
        text: Any = self._text if isinstance(subject, str) else self._text.encode("latin-1")
        try:
            return re.compile(text, re.ASCII | re.DOTALL)
        except re.error:
            raise ValueError("error in regex") from None


def _on_pattern(name: str, pattern: object, /, *args: object) -> object:
    return getattr(pattern if isinstance(pattern, Pattern) else Pattern(pattern), name)(*args)


def members(runtime: Runtime) -> Members:
    return {"compile": Pattern, **{n: partial(_on_pattern, n) for n in ("match", "search", "sub")}}
