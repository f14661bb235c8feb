"""The board's language. MicroPython's unix port says what is right, in both directions."""

import subprocess

import pytest

from host_sim.firmware.importer import board
from tests.host_sim.runtimes.rig import CIRCUITPYTHON, PI, on
from tests.support.programs import need

RUNS = {
    "annotations": """
        def f(a: Missing, *b: list[int] | None) -> Nowhere:
            c: Unknown = a
            d: AlsoUnknown
            return c
        class A:
            x: Thing = 1
        y: Thing
        print(f(1), A.x)
    """,
    "const": """
        class A:
            WIDTH = const(8)
            _HALF = const(WIDTH // 2)
            def half(self): return _HALF
        def f():
            PAIR = const((1, "a"))
        print(WIDTH, A.WIDTH, A().half(), hasattr(A, "_HALF"), PAIR, f"{WIDTH}")
    """,
    "text as bytes": """
        data, word = bytearray(b"ab"), "é"
        data += word
        data.extend("!")
        print(data, b"a" + word, "OK" in b"OK\\r\\n", b"ab".startswith("a"), b"%s%d" % ("a", 1))
        print(b"{}".format(1), bytes(memoryview("ab")), b"é", "é".encode("ascii"))
    """,
    "numbers that do not fit": """
        import array, struct
        cells, wide = bytearray([256, -1, 0]), array.array("h", [0x18000])
        cells[2] = 0x1234
        cells[1] += 2
        cells.append(-2)
        wide[0] -= 1
        print(cells, list(wide), struct.pack(">BHb2sB", 300, -1, 200, "abc"))
        print(struct.unpack("<H", b"abc"), int.from_bytes(b"\\xff\\x01", "big", True))
        print((5).to_bytes(2, 1), [i for i in range(3)])
        for i in range(5 / 2): print(i)
    """,
    "private names and __del__": """
        __LIMIT = 3
        class A:
            def __init__(self): self.__x = __LIMIT
            def __del__(self): print("never")
        class B(A):
            def x(self): return self.__x
        print(B().x(), A().__x, A.__name__)
    """,
    "loose syntax": 'd = {"k": 1}\nif d:\n\tprint(f"{d["k"]}")\n        print("\\d", 1 is 1)',
    "a dict emptied in its own loop": "d = {1: 2, 3: 4}\nfor k in d:\n del d[k]\nprint(d)",
    "small modules": """
        import ujson, ure, ubinascii, uhashlib, uio, ucollections, uerrno, usys
        print(ujson.loads(b'{"a": [1, ",]",],}'), ujson.dumps([b"x", "é"]))
        print(ure.match(r"\\d{2}", "12"), ure.search("b+", b"abbc").group(0))
        print(ubinascii.hexlify(uhashlib.sha256("a").digest()[:2], ":"), uerrno.ETIMEDOUT)
        stream = uio.BytesIO()
        stream.write("text", 2)
        print(stream.getvalue(), list(ucollections.deque((1, 2, 3), 2, 0)), usys.byteorder)
        try: raise OSError(5)
        except OSError as error: print(error.errno)
    """,
    "viper": """
        import array, uctypes
        @micropython.viper
        def fill(words: ptr16, source, n: int) -> int:
            octets = ptr8(source)
            total = 0
            for i in range(n):
                words[i] = octets[i] * 0x1001
                total += octets[i] << 24
            return total
        @micropython.viper
        def poke(address: ptr8) -> uint:
            address[1] = -1
            address[0] += 250
            return uint(ptr8(address)[1])
        @micropython.native
        def twice(x): return 2 * x
        words, data = array.array("H", [0, 0]), bytearray(b"\\x11\\x22\\x33")
        print(fill(words, data, 2), list(words), poke(uctypes.addressof(data) + 1), data, twice(2))
    """,
    "generators are coroutines": """
        import asyncio
        def old():
            yield from asyncio.sleep(0)
            await asyncio.sleep_ms(1)
            return 1
        class Ticks:
            left = 2
            def __iter__(self):
                yield from old()
                return 2
            def __aiter__(self): return self
            async def __anext__(self):
                self.left -= 1
                if self.left < 0: raise StopAsyncIteration
                return self.left
        async def own_sleep():
            asyncio.core._task_queue.push(asyncio.core.cur_task)
            yield
        async def main():
            print(await old(), await Ticks(), await own_sleep(), type(own_sleep()) is type(old()))
            lock = asyncio.Lock()
            try:
                async with lock:
                    async for left in Ticks(): print(left, lock.locked())
                    else: raise KeyError
            except KeyError:
                print(lock.locked(), await asyncio.gather(old(), old()))
        asyncio.run(main())
    """,
    "a stream in asyncio": """
        import asyncio, io
        class Port(io.IOBase):
            parts = [b"c\\n", b"ab"]
            def ioctl(self, request, flags): return flags
            def readline(self): return self.parts.pop()
        print(asyncio.run(asyncio.StreamReader(Port()).readline()))
    """,
    "imports": """
        import sys
        sys.path.append(__file__[:-7] + "extra")
        from parts import Button
        import far
        print(Button, far.__name__, "parts.button" in sys.modules)
        del sys.modules["far"]
        import far
        exec("X = const(2)\\ndef f(a: Missing): return X")
        print(f(0))
    """,
    "a long elif": "x = 399\nif x < 0: pass\n"
    + "".join(f"elif x == {n}: print({n})\n" for n in range(400)),
}
BESIDE = {
    "parts/__init__": """
        def __getattr__(name):
            return getattr(__import__("button", None, None, True, 1), name)
    """,
    "parts/button": "Button = 'button'",
    "extra/far": "print('far')",
}
FAILS = [
    *(f"import {name}" for name in "dataclasses typing enum pathlib numpy threading".split()),
    "from __future__ import annotations",
    "from collections import defaultdict",
    "import os.path",
    "match x:\n case 1: pass",
    "[*x, 3]",
    "{**{}}",
    "def f(a, /): pass",
    "with (open('a') as b): pass",
    "try: pass\nexcept* OSError: pass",
    "@x[0]\ndef f(): pass",
    "@micropython.fast\ndef f(): pass",
    "A = const(len('abc'))",
    "A = const('a' + 'b')",
    "A = const(1); A = 2",
    "A = const(1); dict(A=2)",
    "await x",
    "def f():\n async with x: pass",
    "FileNotFoundError",
    "format(1)",
    "import os; os.path",
    "import random; random.shuffle(x)",
    "import re; re.findall('a', 'a')",
    "import asyncio; asyncio.Queue",
    "'7'.zfill(3)",
    "(7).bit_length()",
    "bytearray(1).pop()",
    "'a b'.split(sep=' ')",
    "import json; json.dumps(x, indent=2)",
    "b'abcd'[::-1]",
    "print(1, flush=True)",
    "import struct; struct.pack('?', 1)",
    "import collections; collections.deque()",
    "bytearray(480 * 320 * 2)",
    "[0] * 100_000",
    "[(n, n) for n in range(20_000)]",
    "[[0] * 320 for _ in range(240)]",
    "def f(n): return n and f(n - 1)\nf(90_000)",
]


def real(path):
    command = [need("micropython"), "-X", "heapsize=240K", path]
    return subprocess.run(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", timeout=60
    )


@on("pico")
@pytest.mark.parametrize("source", RUNS.values(), ids=RUNS)
def test_what_micropython_runs_prints_the_same(printed, tmp_path, source):
    ours, theirs = printed(source, **BESIDE), real(tmp_path / "main.py")
    assert theirs.returncode == 0
    assert ours == theirs.stdout.splitlines() != []


@on("pico")
@pytest.mark.parametrize("source", FAILS)
def test_what_micropython_refuses_fails_at_the_same_line(bench, write, monkeypatch, source):
    monkeypatch.setattr(board, "check_with_mpy_cross", lambda *_: None)
    path = write(f"x = [1]\n{source}")
    error = bench.run_firmware(path, 1)
    *places, complaint = real(path).stdout.splitlines()
    assert error.message.partition(":")[0] == complaint.partition(":")[0]
    assert f"line {error.line}" in [place for place in places if "main.py" in place][-1]


@on("pico")
def test_mpy_cross_has_the_last_word(bench, write):
    need("mpy-cross")
    error = bench.run_firmware(write("@micropython.viper\ndef f(a):\n x = 1\n x = a"), 1)
    assert error.line == 4 and "ViperTypeError" in error.message


@on("pico")
def test_where_the_board_is_narrower_than_the_unix_port(printed):
    source = """
        import struct, sys
        @micropython.viper
        def shift(x: int) -> int: return (x << 31) >> 31
        @micropython.viper
        def below_zero() -> uint: return uint(0) - uint(1)
        print(shift(1), below_zero(), struct.calcsize("l"), sys.maxsize, (-2).to_bytes(2, "big"))
    """
    assert printed(source) == [f"-1 {2**32 - 1} 4 {2**31 - 1} b'\\xff\\xfe'"]


@on("pico")
def test_an_assembler_function_is_refused_only_when_it_is_called(bench, write):
    error = bench.run_firmware(write("@micropython.asm_thumb\ndef f(r0):\n mov(r0, 1)\nf(0)"), 1)
    assert error.line == 4 and "--image" in error.message


@on(*CIRCUITPYTHON)
@pytest.mark.parametrize(
    ("source", "kind"),
    [
        ("import typing", "ImportError"),
        ("import ustruct", "ImportError"),
        ("import _thread", "ImportError"),
        ("x = [*'ab']", "SyntaxError"),
        ("@micropython.native\ndef f(): pass", "SyntaxError"),
        ("bytearray(1)[0] = 256", "ValueError"),
        ("import struct; struct.pack('B', 256)", "OverflowError"),
        ("bytearray(480 * 320 * 2)", "MemoryError"),
    ],
)
def test_circuitpython_fails_too(bench, write, source, kind):
    error = bench.run_firmware(write(source), 1)
    assert (error.line, error.message.partition(":")[0]) == (1, kind)


@on("pico-circuitpython")
def test_circuitpython_has_its_own_extras(bench, printed):
    source = """
        from __future__ import annotations
        import warnings
        from adafruit_bus_device.i2c_device import I2CDevice
        def f(x: Missing): return x.bit_length()
        print(f(5), TimeoutError.__name__, flush=True)
        warnings.warn("too late")
    """
    assert printed(source) == ["3 TimeoutError"]
    assert [w.message for w in bench.warnings if w.rule == "firmware-warning"] == ["too late"]


@on(PI)
def test_a_pi_keeps_all_of_cpython(printed):
    source = """
        import argparse, pathlib, typing
        from concurrent.futures import ThreadPoolExecutor
        from shapes import Point
        match [*Point(1).__dict__.values(), "7".zfill(2)]:
            case [1, text]:
                print(text, len(bytearray(10**6)), argparse.ArgumentParser().parse_args())
        print(ThreadPoolExecutor().submit(typing.get_type_hints, Point).result())
    """
    shapes = """
        from __future__ import annotations
        import dataclasses
        @dataclasses.dataclass
        class Point:
            x: int
    """
    assert printed(source, shapes=shapes) == ["07 1000000 Namespace()", "{'x': <class 'int'>}"]


@on("pico", "pico-circuitpython")
def test_a_library_that_is_only_compiled_points_to_the_image(bench, write):
    path = write(
        "import asyncio, ledboost\nimport panel",
        **{"lib/panel.mpy": "M", "lib/asyncio/__init__.mpy": "M", "lib/ledboost/__init__.mpy": "M"},
    )
    error = bench.run_firmware(path, 1)
    assert error.line == 2 and "panel.mpy" in error.message and "--image" in error.message


@on("pico")
def test_a_long_program_is_compiled_in_pieces_and_keeps_its_lines(bench, write):
    text = "text = '''\n" + "not python\n" * 4000 + "'''\n"
    source = "A = const(2)\n" + f"x = '{'-' * 100}'\n" * 400 + text + "A / 0"
    error = bench.run_firmware(write(source), 1)
    assert (error.line, error.message) == (4404, "ZeroDivisionError: division by zero")


@on("pico", PI)
def test_a_long_table_is_read_whole_and_one_in_a_string_is_left(printed):
    table = "[" + "0x10, -1.5,\n" * 1500 + "3]"
    source = f"a = {table}\nb = '''={table}'''\nprint(len(a), sum(a), b[:6])"
    assert printed(source) == ["3001 21753.0 =[0x10"]


@on("pico")
def test_a_file_too_large_for_the_board_to_compile_is_a_warning(bench, printed):
    assert printed("print(len([" + "1," * 2000 + "]))\nif 0: x = [" + "1," * 62_000 + "]") == [
        "2000"
    ]
    assert [w.message[:7] for w in bench.warnings if w.rule == "too-large"] == ["main.py"]


@on("pico")
@pytest.mark.parametrize(
    ("attempt", "warns"),
    [("import cryptolib", True), ("import typing", False), ("import board", False)],
)
def test_only_what_the_board_would_not_raise_is_a_warning(bench, printed, attempt, warns):
    printed(f"for _ in range(3):\n try: {attempt}\n except Exception: pass")
    found = [w.message for w in bench.warnings if w.rule == "not-simulated"]
    assert ["main.py, line 2" in message for message in found] == [True] * warns


@on("pico")
def test_an_error_that_ends_the_program_is_no_warning_as_well(bench, write):
    assert bench.run_firmware(write("try: import cryptolib\nfinally: pass"), 1).line == 1
    assert "not-simulated" not in [warning.rule for warning in bench.warnings]


@pytest.mark.parametrize(
    ("bench", "name"), [("pico", "machine"), ("pico", "rp2"), ("esp32", "gc")], indirect=["bench"]
)
@pytest.mark.bench(chips={"keys": {"part": "NCP5608", "pins": {"sda": 4, "scl": 5}}})
def test_the_script_has_the_modules_that_the_ports_own_boot_left(bench, write, name):
    error = bench.run_firmware(write(f"{name}.__name__\nimport other", other=name), 1)
    assert error.file.endswith("other.py") and error.message.startswith("NameError")


@on("pico", "pico-circuitpython")
def test_mktime_carries_a_month_that_is_out_of_range(printed):
    source = "import time\nprint(time.localtime(time.mktime((2025, 14, 0, 0, 0, 0, 0, 0, 0)))[:3])"
    assert printed(source) == ["(2026, 1, 31)"]
