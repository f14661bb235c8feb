"""The private names of asyncio that the simulator stands on. A new Python may drop any of them."""

import asyncio
import inspect


def test_the_running_loop_can_be_swapped_for_a_thread():
    loop = asyncio.new_event_loop()
    asyncio._set_running_loop(loop)
    try:
        assert asyncio._get_running_loop() is asyncio.get_running_loop() is loop
    finally:
        asyncio._set_running_loop(None)
        loop.close()


def test_a_loop_waits_in_its_selector_and_queues_its_callbacks():
    turn = inspect.getsource(asyncio.BaseEventLoop._run_once)
    for name in ("self._selector.select(", "self._process_events(", "self._ready"):
        assert name in turn
    assert "self._write_to_self()" in inspect.getsource(asyncio.BaseEventLoop.call_soon_threadsafe)


def test_a_future_knows_whether_its_error_was_retrieved():
    loop = asyncio.new_event_loop()
    future = loop.create_future()
    future.set_exception(KeyError())
    assert future._log_traceback
    future.exception()
    assert not future._log_traceback
    loop.close()
