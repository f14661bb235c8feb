import runpy
from importlib.machinery import PathFinder

import pytest

from tests.host_sim.runtimes.rig import CIRCUITPYTHON, PI, on, run


@on("pico", "esp32-s3")
def test_micropythons_neopixel(bench):
    from machine import Pin
    from neopixel import NeoPixel

    strip = NeoPixel(Pin(14), 100)
    strip.fill((1, 2, 3))
    strip[-1] = (300, 20, 10)  # a board's bytearray keeps the low byte
    assert (strip[0], strip.buf[-3:], len(strip)) == ((1, 2, 3), bytes([20, 44, 10]), 100)
    with pytest.raises(TypeError):
        strip[0] = (0.5, 0, 0)
    start = bench.time
    strip.write()
    assert (bench.time - start, bench.pin(14).signal) == (pytest.approx(3e-3, abs=5e-5), 0)


@on("pico")
def test_a_bitstream_takes_the_time_of_its_ones_and_zeros(bench):
    from machine import Pin, bitstream

    bitstream(Pin(14), 0, (1000, 1000, 5000, 5000), b"\x03" * 1000)
    assert bench.time == pytest.approx(6000 * 2e-6 + 2000 * 10e-6, abs=1e-4)


@on(*CIRCUITPYTHON, PI)
def test_adafruits_neopixel_library(bench, tmp_path, capsys):
    source = """
        import board, neopixel, time
        from rainbowio import colorwheel

        name = [name for name in ("GP18", "IO18", "D18") if hasattr(board, name)][0]
        with neopixel.NeoPixel(getattr(board, name), 500, auto_write=False) as strip:
            strip[1] = colorwheel(85)
            start = time.monotonic_ns()
            strip.show()
            print(tuple(strip[1]), round((time.monotonic_ns() - start) / 1e6))
    """
    assert run(bench, tmp_path, source) is None
    assert capsys.readouterr().out == "(0, 255, 0) 15\n"


@on("pico-circuitpython")
def test_a_boards_pixelbuf_takes_floats_and_gives_tuples(bench):
    from adafruit_pixelbuf import PixelBuf

    strip = PixelBuf(2, byteorder="GRB", brightness=0.5, header=b"\0")
    strip[:] = [(127.5, 256 + 4, 0, 9), float(0x010203)]
    assert (strip[0], strip[1]) == ((127, 4, 0), (1, 2, 3))


@on("pico-circuitpython")
def test_the_colour_wheel_is_blinkas(bench):
    from rainbowio import colorwheel

    blinkas = runpy.run_path(PathFinder.find_spec("rainbowio").origin)["colorwheel"]
    positions = [step / 4 for step in range(2100)]
    assert list(map(colorwheel, positions)) == list(map(blinkas, positions))


@on("pico-circuitpython", "pico2-circuitpython")
def test_a_test_gets_a_fresh_library_in_each_bench(bench):
    import board
    import neopixel

    neopixel.NeoPixel(board.GP14, 8).fill(0x102030)
    assert bench.pin(14).signal == 0
