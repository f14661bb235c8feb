"""Threads take turns on virtual time."""

import _thread
import concurrent.futures
import queue
import threading
import time

import pytest
from pytest import approx

from tests.host_sim.runtimes.rig import MICROPYTHON, PI, on, record, run


@on(*MICROPYTHON, PI)
def test_a_thread_runs_while_the_test_lets_time_pass(bench):
    seen = []

    def tick(seconds):
        for _ in range(3):
            time.sleep(seconds)
            seen.append(bench.time)

    _thread.start_new_thread(tick, (0.25,))
    bench.run(0.6)
    assert seen == approx([0.25, 0.5], abs=0.001)
    assert bench.time == approx(0.6, abs=0.001)


@on("pico")
def test_a_pico_has_one_core_to_spare(bench):
    _thread.start_new_thread(time.sleep, (0.1,))
    with pytest.raises(OSError, match="core1 in use"):
        _thread.start_new_thread(print, ())
    bench.run(0.2)
    _thread.start_new_thread(time.sleep, (0.1,))


@on("esp32")
def test_threads_that_never_wait_share_the_time_and_a_lock_keeps_them_apart(bench):
    lock, turns = _thread.allocate_lock(), []

    def busy(name):
        while True:
            with lock:
                turns.append(name)
                for _ in range(300):
                    time.ticks_us()
                turns.append(name)

    for name in "ab":
        _thread.start_new_thread(busy, (name,))
    bench.run(0.03)
    assert "".join(turns).startswith("aabbaabbaabb")
    assert bench.time == approx(0.03, abs=0.003)


@on(*MICROPYTHON)
def test_a_reset_ends_a_thread_without_its_clean_up(bench):
    from machine import Pin

    pin = Pin(18, Pin.OUT, value=1)

    def hold():
        try:
            time.sleep(0.5)
        finally:
            pin.off()

    _thread.start_new_thread(hold, ())
    bench.run(0.1)
    bench.soft_reset()
    bench.run(1)
    assert bench.pin(18).signal == 1


@on(PI)
def test_a_timer_rings_unless_it_is_cancelled(bench):
    seen = []
    timers = [threading.Timer(at, lambda: seen.append(bench.time)) for at in (0.1, 0.2, 3600)]
    for timer in timers:
        timer.start()
    timers[1].cancel()
    timers[2].join()
    assert seen == approx([0.1, 3600], abs=0.001)
    assert threading.active_count() == 1


@on(PI)
def test_a_queue_and_an_event(bench):
    items, stop, got = queue.Queue(1), threading.Event(), []

    class Maker(threading.Thread):
        def run(self):
            while not stop.wait(1):
                items.put(threading.current_thread().name)

    maker = Maker(name="maker")
    maker.start()
    with pytest.raises(queue.Empty):
        items.get(timeout=0.5)
    got += items.get(), items.get()
    stop.set()
    maker.join()
    assert (got, bench.time) == (["maker"] * 2, approx(2, abs=0.001))


@on(PI)
def test_a_condition_a_barrier_and_a_pool(bench):
    changed, barrier, state = threading.Condition(), threading.Barrier(2), threading.local()
    state.name, done = "main", []

    def work(seconds):
        time.sleep(seconds)
        barrier.wait()
        with changed:
            done.append(hasattr(state, "name"))
            changed.notify_all()
        return bench.time

    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        times = pool.map(work, (1, 3))
        with changed:
            assert not changed.wait(2)
            assert changed.wait_for(lambda: len(done) == 2)
        assert list(times) == approx([3, 3], abs=0.001)
    assert done == [False, False]


@on(PI)
def test_a_deadlock_in_a_test_is_an_error_and_no_hang(bench):
    with pytest.raises(RuntimeError, match="never end"):
        threading.Event().wait()


@on(*MICROPYTHON)
def test_a_programs_thread_outlives_the_script_and_its_exception_fails_the_run(bench, tmp_path):
    source = """\
        import _thread, time
        from machine import Pin
        def blink(pin):
            for _ in range(3):
                time.sleep_ms(100)
                pin(not pin())
            1 / 0
        _thread.start_new_thread(blink, (Pin(18, Pin.OUT),))
    """
    changes = record(bench, 18)
    assert run(bench, tmp_path, source).line == 7
    assert [time / 1e9 for time, _ in changes[-3:]] == approx([0.1, 0.2, 0.3], abs=0.001)
