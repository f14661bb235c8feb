"""The guest interpreter's end of the pipe: the host's objects, usable as if they were here.

It runs on MicroPython as well as CPython. `tests/runtimes/host.py` is the other end.
"""

import builtins
import json
import struct

_pipes = []
_known = {}  # the host's number -> what stands for it here
_callbacks = []


class Remote:
    def __new__(cls, *args, **options):
        return _ask("call", cls, args, options)

    def __init__(self, *args, **options):
        pass

    def __getattr__(self, name):
        value = _ask("getattr", self, name)
        if isinstance(value, Callable):
            object.__setattr__(self, name, value)  # saves a round trip on every later call
        return value

    def __setattr__(self, name, value):
        _ask("setattr", self, name, value)

    def __getitem__(self, key):
        return _ask("getitem", self, key)

    def __repr__(self):
        return _ask("repr", self)


class Callable(Remote):
    def __call__(self, *args, **options):
        return _ask("call", self, args, options)


def connect(read_fd, write_fd):
    """Returns what the host offers."""
    _pipes[:] = [open(read_fd, "rb"), open(write_fd, "wb")]
    return _ask("offer")


def _ask(*request):
    _send(*request)
    while True:
        size = struct.unpack("<I", _read(4))[0]
        kind, *values = _decode(json.loads(_read(size)))
        if kind == "return":
            return values[0]
        if kind == "raise":
            name = next(name for name in values[0] if hasattr(builtins, name))
            raise getattr(builtins, name)(*values[1])
        try:
            result = values[0](*values[1])
        except BaseException as error:
            _send("raise", type(error).__name__, str(error))
        else:
            _send("return", result)


def _read(size):
    data = b""
    while len(data) < size:
        more = _pipes[0].read(size - len(data))
        if not more:
            raise SystemExit("the host has gone")
        data += more
    return data


def _send(*message):
    data = json.dumps(_encode(message)).encode()
    _pipes[1].write(struct.pack("<I", len(data)) + data)
    if hasattr(_pipes[1], "raw"):  # MicroPython's files have no buffer to flush
        _pipes[1].flush()


def _encode(value):
    if value is None or isinstance(value, (bool, int, str)):
        return value
    if isinstance(value, float):
        return ["float", repr(value)]  # JSON has no NaN
    if isinstance(value, (bytes, bytearray, memoryview)):
        return ["bytes", bytes(value).hex()]
    if isinstance(value, (list, tuple)):
        return ["list" if isinstance(value, list) else "tuple", [_encode(v) for v in value]]
    if isinstance(value, dict):
        return ["dict", [_encode(pair) for pair in value.items()]]
    if isinstance(value, Remote) or (isinstance(value, type) and issubclass(value, Remote)):
        return ["object", value._number]
    _callbacks.append(value)
    return ["callback", len(_callbacks) - 1]


def _decode(value):
    if not isinstance(value, list):
        return value
    kind, content = value[:2]
    if kind in ("list", "tuple", "dict"):
        return getattr(builtins, kind)(_decode(item) for item in content)
    if kind == "float":
        return float(content)
    if kind == "bytes":
        return bytes.fromhex(content)
    if kind == "callback":
        return _callbacks[content]
    if content not in _known:
        if kind == "class":
            name, can_be_called, constants = value[2:]
            constants["_number"] = content
            made = type(name, (Callable if can_be_called else Remote,), constants)
        else:
            made = object.__new__(_decode(value[2]))
            object.__setattr__(made, "_number", content)
        _known[content] = made
    return _known[content]
