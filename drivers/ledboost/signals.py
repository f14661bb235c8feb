"""One line that makes a program end dark, on a Raspberry Pi and under CircuitPython."""

from ._signals import at_exit, at_signals

if False:
    from typing import Any


def end_dark(*drivers: "Any") -> None:
    """Call each driver's `deinit()` when the program ends, or when SIGTERM or SIGHUP ends it.

    The program's own signal handlers go on working. Under MicroPython this does nothing.
    """
    for driver in drivers:
        if not hasattr(driver, "deinit"):
            raise TypeError("end_dark takes drivers, not %r" % (driver,))
    darkeners = [driver.deinit for driver in drivers]
    at_exit(darkeners)
    at_signals(object(), darkeners, if_fatal=True)
