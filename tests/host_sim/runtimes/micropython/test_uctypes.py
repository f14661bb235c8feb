"""`uctypes`, against MicroPython's unix port. That has 64-bit pointers, where a board has 32."""

import random
import tracemalloc

import pytest

from host_sim import NotSimulated
from tests.host_sim.runtimes.rig import on

from .real import both

pytestmark = on("pico")
WIDTHS = {f"{sign}INT{8 * size}": size for sign in ("U", "") for size in (1, 2, 4, 8)}
WIDTHS |= {"FLOAT32": 4, "FLOAT64": 8}


def value(rng, kind):
    return rng.randint(-4000, 4000) / 8 if "FLOAT" in kind else rng.randint(-(2**29), 2**29)


def fields(rng, depth):
    """The text of a descriptor, and the path and a value of each scalar in it."""
    text, scalars = [], []
    for name in "abcd"[: rng.randint(1, 4)]:
        kind, offset, count = rng.choice(list(WIDTHS)), 8 * rng.randint(0, 3), rng.randint(1, 3)
        shape = rng.choice(["scalar", "bits", "array", "struct", "structs"][: 5 if depth else 3])
        if shape == "scalar":
            field, found = f"{offset} | {kind}", [("", value(rng, kind))]
        elif shape == "bits":
            bits = rng.choice([8, 16, 32])
            position = rng.randrange(bits - 1)
            length = rng.randint(1, min(bits - position, 30))
            field = f"{offset} | BFUINT{bits} | {position} << BF_POS | {length} << BF_LEN"
            found = [("", value(rng, "INT"))]
        elif shape == "array":
            number = rng.getrandbits(8) if kind == "UINT8" else value(rng, kind)
            field, found = f"({offset} | ARRAY, {count} | {kind})", [(f"[{count - 1}]", number)]
        else:
            inner, found = fields(rng, depth - 1)
            field = f"({offset}, {inner})"
            if shape == "structs":
                field = f"({offset} | ARRAY, {count}, {inner})"
                found = [(f"[{count - 1}]{path}", number) for path, number in found]
        text.append(f"({name!r}, {field})")
        scalars += [(f".{name}{path}", number) for path, number in found]
    return f"OrderedDict([{', '.join(text)}])", scalars


@pytest.mark.parametrize("layout", ["NATIVE", "LITTLE_ENDIAN", "BIG_ENDIAN"])
def test_structures(bench, tmp_path, capsys, layout):
    rng = random.Random(layout)
    lines = ["from collections import OrderedDict", "from uctypes import *"]
    for _ in range(40):
        descriptor, scalars = fields(rng, 2)
        lines.append(f"d = {descriptor}; data = bytearray(b'\\xa5' * sizeof(d, {layout}))")
        lines.append(f"s = struct(addressof(data), d, {layout}); print(sizeof(s), sizeof(d))")
        lines += [f"s{path} = {number}; print(s{path})" for path, number in scalars]
        lines.append("print(list(data), list(bytes(s)) == list(data))")
    ours, real = both(bench, tmp_path, capsys, "\n".join(lines))
    assert ours == real


def test_constants_addresses_and_errors(bench, tmp_path, capsys):
    source = """
        import framebuf, uctypes
        from array import array
        from uctypes import *

        names = sorted(n for n in dir(uctypes) if n.isupper() and n not in ("LONG", "ULONG"))
        print([(name, getattr(uctypes, name)) for name in names])
        data = bytearray(range(16))
        print(addressof(memoryview(data)[5:]) - addressof(data), bytes_at(addressof(data) + 2, 3))
        bytearray_at(addressof(data) + 1, 2)[1] = 99
        print(list(data), list(bytes_at(addressof(array("h", [-2, 3])), 4)))

        glyph = memoryview(b"head\\x80\\x01")[4:]
        frame = framebuf.FrameBuffer(bytearray_at(addressof(glyph), 2), 8, 2, framebuf.MONO_HLSB)
        print(frame.pixel(0, 0), frame.pixel(7, 1), frame.pixel(1, 0))

        s = struct(addressof(data), {"a": (ARRAY, 2 | UINT16), "b": (0, {"c": UINT8})})
        for action in (
            lambda: s.z, lambda: s.a[2], lambda: s[0], lambda: s.a.x, lambda: sizeof(UINT8),
            lambda: setattr(s, "b", 1), lambda: setattr(s.b, "c", 1.5), lambda: sizeof(s, NATIVE),
        ):
            try:
                print(action())
            except Exception as error:
                print(type(error).__name__)
    """
    ours, real = both(bench, tmp_path, capsys, source)
    assert ours == real


def test_a_pointer_has_four_bytes(bench):
    import uctypes

    words, holder = bytearray([1, 0, 2, 1]), bytearray(4)
    descriptor = {"raw": uctypes.UINT32, "to": (uctypes.PTR, uctypes.UINT16)}
    pointer = uctypes.struct(uctypes.addressof(holder), descriptor)
    pointer.raw = uctypes.addressof(words)
    assert (uctypes.sizeof(pointer), pointer.to[1], int(pointer.to)) == (4, 0x102, pointer.raw)


def test_a_register_can_be_described_and_not_read(bench):
    import uctypes

    timer = uctypes.struct(0x4005_4000, {"low": 0x28 | uctypes.UINT32})
    with pytest.raises(NotSimulated, match="0x40054028.*not simulated"):
        timer.low  # noqa: B018


def test_taking_addresses_keeps_no_garbage(bench):
    import uctypes

    kept = bytearray(b"kept")
    address = uctypes.addressof(kept)
    tracemalloc.start()
    for _ in range(2000):
        uctypes.addressof(bytearray(10_000))
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert most < 2_000_000
    assert uctypes.bytes_at(address, 4) == b"kept"
