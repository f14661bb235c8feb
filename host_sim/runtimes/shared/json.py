"""A board's `json`, which takes bytes as well as text, and a trailing comma."""

import json
import re
from typing import Any

from ..buffers import view
from ..fake import Functions
from ..runtime import Members, Runtime

_TRAILING_COMMA = re.compile(r'("(?:\\.|[^"\\])*")|,(?=\s*[\]}])')


class Json(Functions):
    def dumps(self, obj: Any, /, *, separators: Any = None) -> str:
        return json.dumps(obj, separators=separators, ensure_ascii=False, default=_plain)

    def dump(self, obj: Any, stream: Any, /, *, separators: Any = None) -> None:
        stream.write(self.dumps(obj, separators=separators))

    def loads(self, text: object, /) -> object:
        try:
            tidy = _TRAILING_COMMA.sub(r"\1", bytes(view(text)).decode())
            return json.loads(tidy, strict=False)
        except ValueError:
            raise ValueError("syntax error in JSON") from None

    def load(self, stream: Any, /) -> object:
        return self.loads(stream.read())


def _plain(value: object) -> str:
    return value.decode("latin-1") if isinstance(value, bytes) else repr(value)


def members(runtime: Runtime) -> Members:
    return Json(runtime).members()
