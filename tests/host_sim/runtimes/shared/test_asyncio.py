"""asyncio on virtual time."""

import asyncio
import gc
import subprocess
import time

import pytest
from pytest import approx

from tests.host_sim.runtimes.rig import (
    ALL,
    BUTTON,
    CIRCUITPYTHON,
    DAY,
    MICROPYTHON,
    PI,
    on,
    record,
    run,
)
from tests.support.programs import need

BOARDS = [*MICROPYTHON, *CIRCUITPYTHON]
HOST_GC = vars(gc)
LED = """
    import asyncio
    try:
        from machine import Pin
        write = Pin(18, Pin.OUT)
    except ImportError:
        import digitalio, microcontroller
        line = digitalio.DigitalInOut(getattr(microcontroller.pin, "GPIO18", 0) or
                                      microcontroller.pin.D18)
        line.switch_to_output()
        write = lambda value: setattr(line, "value", value)
"""


@on(*ALL)
def test_tasks_interleave_on_time(bench):
    seen = []

    async def tick(name, seconds):
        for _ in range(2):
            await asyncio.sleep(seconds)
            seen.append((name, approx(bench.time, abs=0.002)))
        return name

    async def main():
        return await asyncio.gather(tick("a", 2 * DAY), asyncio.create_task(tick("b", 3 * DAY)))

    assert asyncio.run(main()) == ["a", "b"]
    assert seen == [("a", 2 * DAY), ("b", 3 * DAY), ("a", 4 * DAY), ("b", 6 * DAY)]


@on(*ALL)
def test_a_timeout_cancels(bench):
    async def main():
        with pytest.raises(asyncio.TimeoutError):
            await asyncio.wait_for(asyncio.Event().wait(), 3)

    asyncio.run(main())
    assert bench.time == approx(3, abs=0.002)


@on(*ALL)
def test_yielding_takes_time(bench):
    async def spin():
        while bench.time < 0.01:
            await asyncio.sleep(0)

    asyncio.run(spin())
    assert bench.time == approx(0.01, abs=0.001)


@on(*BOARDS)
def test_a_board_has_one_loop_that_tasks_can_join_before_it_runs(bench):
    seen = []

    async def later():
        await asyncio.sleep_ms(50)
        seen.append(bench.time)

    asyncio.create_task(later())
    asyncio.run(asyncio.sleep_ms(10))
    assert seen == []
    asyncio.get_event_loop().run_until_complete(asyncio.sleep_ms(100))
    assert seen == [approx(0.05, abs=0.002)]
    assert not hasattr(asyncio, "Queue")
    assert hasattr(asyncio, "ThreadSafeFlag") == (bench.board.platform in MICROPYTHON)


@on(PI)
def test_the_pi_has_cpythons_own(bench):
    async def main():
        queue = asyncio.Queue()
        async with asyncio.timeout(5), asyncio.TaskGroup() as group:
            asyncio.get_running_loop().call_later(2, queue.put_nowait, "item")
            item = group.create_task(queue.get())
            await asyncio.to_thread(time.sleep, 1)
        return item.result()

    assert asyncio.run(main()) == "item"
    assert bench.time == approx(2, abs=0.002) and not hasattr(asyncio, "sleep_ms")


@on(*MICROPYTHON, **BUTTON)
def test_an_interrupt_wakes_a_task(bench):
    import uasyncio
    from machine import Pin

    flag = uasyncio.ThreadSafeFlag()
    Pin(14, Pin.IN, Pin.PULL_UP).irq(lambda _: flag.set(), Pin.IRQ_FALLING)
    bench.at(0.25, lambda: bench.press("key"))
    uasyncio.run(uasyncio.wait_for_ms(flag.wait(), 1000))
    assert bench.time == approx(0.25, abs=0.002)
    with pytest.raises(RuntimeError, match="every task is waiting"):
        uasyncio.run(flag.wait())


@on(*ALL)
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("wait", ["await asyncio.sleep(0.3)", "__import__('time').sleep(0.3)"])
def test_the_end_of_the_run_stops_tasks_and_their_clean_up_moves_no_pin(
    bench, tmp_path, wait, caplog
):
    source = f"""{LED}
    async def blink():
        try:
            while True:
                try:
                    write(1)
                    {wait}
                except:
                    pass
        finally:
            write(0)

    async def main():
        await asyncio.gather(blink(), blink())

    asyncio.run(main())
    """
    changes = record(bench, 18)
    assert run(bench, tmp_path, source) is None
    assert bench.time == 1
    HOST_GC["collect"]()
    assert (changes[-1][1], caplog.text) == (1, "")


@on(*BOARDS)
def test_a_task_left_behind_does_nothing_more(bench, tmp_path):
    source = f"""{LED}
    async def stubborn():
        while True:
            try:
                write(1)
                await asyncio.sleep(9)
            except:
                write(0)

    asyncio.create_task(stubborn())
    asyncio.run(asyncio.sleep(0.1))
    """
    changes = record(bench, 18)
    assert run(bench, tmp_path, source) is None
    levels = [level for _, level in changes]
    assert 0 not in levels[levels.index(1) :]


ORDER = """
    import asyncio
    async def worker(name, ms, flag):
        try:
            for turn in range(2):
                await asyncio.sleep_ms(ms)
                print(name, turn)
            flag.set()
            await asyncio.sleep_ms(9000)
        except asyncio.CancelledError:
            print(name, "cancelled")
    async def main():
        flag = asyncio.ThreadSafeFlag()
        tasks = [asyncio.create_task(worker(name, 0, flag)) for name in "ab"]
        await flag.wait()
        try:
            await asyncio.wait_for_ms(asyncio.Event().wait(), 1)
        except asyncio.TimeoutError:
            print("timeout")
        for task in tasks:
            task.cancel()
        print(await asyncio.gather(*tasks))
    asyncio.run(main())
    print([hasattr(asyncio, name) for name in ("Queue", "Lock", "Semaphore", "get_running_loop")])
"""


@on("pico")
def test_tasks_run_in_the_order_that_the_real_micropython_gives(bench, tmp_path, capsys):
    assert run(bench, tmp_path, ORDER) is None
    command = [need("micropython"), tmp_path / "main.py"]
    real = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60)
    assert capsys.readouterr().out == real.stdout != ""


@on(*ALL)
@pytest.mark.parametrize("seconds", [0.5, 5], ids=["main returns", "main runs on"])
def test_an_exception_in_a_task_that_nobody_awaits_fails_the_program(bench, tmp_path, seconds):
    source = f"""
        import asyncio
        async def broken():
            raise KeyError("lost")
        async def main():
            task = asyncio.create_task(broken())
            await asyncio.sleep({seconds})
        asyncio.run(main())
    """
    error = run(bench, tmp_path, source)
    assert (error.line, error.message) == (4, "KeyError: 'lost'")


@on(*ALL)
def test_an_exception_that_is_awaited_later_or_handled_is_no_failure(bench):
    handled = []

    async def broken():
        raise KeyError

    async def main():
        task = asyncio.create_task(broken())
        await asyncio.sleep(1)
        with pytest.raises(KeyError):
            await task
        loop = asyncio.get_event_loop()
        loop.set_exception_handler(lambda _, context: handled.append(context["exception"]))
        asyncio.create_task(broken())
        await asyncio.sleep(1)

    asyncio.run(main())
    assert [type(error) for error in handled] == [KeyError]
    assert bench.platform.background_error is None
