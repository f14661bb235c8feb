"""A board's `binascii`, which takes text as well as bytes."""

import binascii
from collections.abc import Callable
from functools import partial

from ..buffers import view
from ..runtime import Members, Runtime


def _on_buffer(
    function: Callable[..., object], data: object, /, *args: object, **keywords: object
) -> object:
    return function(view(data), *args, **keywords)


def members(runtime: Runtime) -> Members:
    names = ("a2b_base64", "b2a_base64", "crc32", "hexlify", "unhexlify")
    return {name: partial(_on_buffer, getattr(binascii, name)) for name in names}
