"""`framebuf`, byte for byte against MicroPython's unix port."""

import random

import pytest

from tests.host_sim.runtimes.rig import on

from .real import both

pytestmark = on("pico")
BITS = {
    **{"MONO_VLSB": 1, "MONO_HLSB": 1, "MONO_HMSB": 1},
    **{"GS2_HMSB": 2, "GS4_HMSB": 4, "GS8": 8, "RGB565": 16},
}
HEAD = """
from array import array
from binascii import hexlify
from framebuf import *
"""


def frame(rng, layout, largest):
    """The arguments of a FrameBuffer full of noise, with room to spare."""
    width, height = rng.randint(1, largest), rng.randint(1, largest)
    stride = width + rng.choice([0, 0, 1, 5])
    noise = rng.randbytes((stride + 8) * (height + 8) * BITS[layout] // 8 + 1)
    return f"bytearray({noise!r}), {width}, {height}, {layout}, {stride}"


def drawing(rng):
    x, y, w, h = (rng.randint(-6, 26) for _ in range(4))
    c = rng.choice([0, 0, 1, 2, 256, -1, rng.getrandbits(20)])
    solid = rng.random() < 0.5
    corners = [rng.randint(-12, 24) for _ in range(rng.randint(0, 13))]
    string = "".join(rng.choices("Ag~ 09\x7f\t\0\xe9", k=3))
    source = frame(rng, rng.choice(list(BITS)), 9)
    grey = frame(rng, rng.choice(["MONO_HLSB", "MONO_VLSB", "GS2_HMSB"]), 9)
    palette = f"bytearray({rng.randbytes(8)!r}), 4, 1, {rng.choice(['RGB565', 'GS4_HMSB'])}"
    key = rng.choice([-1, 0, 1, 3])
    return rng.choice(
        [
            f"fill_rect({x}, {y}, {w}, {h}, {c})",
            f"rect({x}, {y}, {w}, {h}, {c}, {solid})",
            f"hline({x}, {y}, {w}, {c})",
            f"vline({x}, {y}, {h}, {c})",
            f"pixel({x}, {y}, {c})",
            f"pixel({x}, {y})",
            f"line({x}, {y}, {w}, {h}, {c})",
            f"ellipse({x}, {y}, {abs(w) // 2}, {abs(h) // 2}, {c}, {solid}, {rng.getrandbits(5)})",
            f"ellipse({x}, {y}, {w % 3}, {h % 3}, {c}, {solid})",
            f"poly({x // 3}, {y // 3}, array('h', {corners}), {c}, {solid})",
            f"text({string!r}, {x}, {y}, {c})",
            f"scroll({x // 2 - 4}, {y // 2 - 4})",
            f"blit(FrameBuffer({source}), {x}, {y}, {key})",
            f"blit(({grey}), {x}, {y}, {key}, FrameBuffer({palette}))",
            f"blit(f, {x // 3}, {y // 3}, {key})",
        ]
    )


def program(layout, seed, frames):
    rng, lines = random.Random(seed), [HEAD]
    for _ in range(frames):
        lines.append(f"made = ({frame(rng, layout, 24)}); f = FrameBuffer(*made)")
        for draw in [*(drawing(rng) for _ in range(25)), f"fill({rng.getrandbits(17)})"]:
            lines.append(f"print({ascii(draw[:60])}, f.{draw}, hexlify(made[0]))")
    return "\n".join(lines)


@pytest.mark.parametrize("layout", BITS)
def test_drawing(bench, tmp_path, capsys, layout):
    ours, real = both(bench, tmp_path, capsys, program(layout, layout, 4))
    assert ours == real


@pytest.mark.slow
@pytest.mark.parametrize("layout", BITS)
@pytest.mark.parametrize("seed", range(2))
def test_much_more_drawing(bench, tmp_path, capsys, layout, seed):
    ours, real = both(bench, tmp_path, capsys, program(layout, f"{layout}{seed}", 25))
    assert ours == real


def test_every_character_and_constant(bench, tmp_path, capsys):
    source = """
        import framebuf
        data = bytearray(8 * 128)
        framebuf.FrameBuffer1(data, 8 * 128, 8).text("".join(map(chr, range(1, 129))), 0, 0)
        print(list(data))
        names = sorted(name for name in dir(framebuf) if name.isupper())
        print([(name, getattr(framebuf, name)) for name in names])
    """
    ours, real = both(bench, tmp_path, capsys, source)
    assert ours == real


def test_the_same_calls_are_refused(bench, tmp_path, capsys):
    source = """
        from framebuf import FrameBuffer, RGB565

        def outcome(action):
            try:
                action()
            except Exception as error:
                return type(error).__name__

        for layout in range(8):
            for shape in (9, 3, layout), (5, 9, layout, 11), (5, 2, layout, 4), (0, 2, layout):
                made = [outcome(lambda: FrameBuffer(bytearray(n), *shape)) for n in range(190)]
                print(made.count("ValueError"))
        f = FrameBuffer(bytearray(8), 2, 2, RGB565)
        print(outcome(lambda: FrameBuffer(bytes(8), 2, 2, RGB565)))
        print(outcome(lambda: f.pixel(0.0, 0, 1)), outcome(lambda: f.line(0, 0, 1.5, 1, 1)))
        print(outcome(lambda: f.text(12, 0, 0)), outcome(lambda: f.text("a", 0, 0, c=1)))
        print(outcome(lambda: f.poly(0, 0, [0, 0, 1, 1], 1)), outcome(lambda: f.blit(3, 0, 0)))
        print(outcome(lambda: f.blit((b"ab", 1), 0, 0)), outcome(lambda: f.fill(None)))
    """
    ours, real = both(bench, tmp_path, capsys, source)
    assert ours == real


def test_a_driver_may_use_any_name_and_override_any_method(bench, tmp_path, capsys):
    source = """
        import framebuf

        class Panel(framebuf.FrameBuffer):
            def __init__(self):
                self.data = bytearray(8)
                super().__init__(self.data, 8, 8, framebuf.MONO_VLSB)
                self.width = self._width = self.buffer = self._buffer = self.stride = None

            def pixel(self, *args):
                print("pixel")

            fill_rect = hline = vline = pixel

        panel = Panel()
        panel.rect(0, 0, 8, 8, 1)
        panel.line(0, 0, 7, 7, 1)
        print(list(panel.data))
    """
    ours, real = both(bench, tmp_path, capsys, source)
    assert ours == real
