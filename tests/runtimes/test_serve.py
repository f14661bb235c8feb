"""The service in a process of its own, on the real Blinka."""

import sys

import pytest

from .blinka import run_blinka
from .host import GUEST
from .test_set import Pi


@pytest.mark.skipif(sys.platform != "linux", reason="the service runs only on Linux")
@pytest.mark.parametrize("chip", ["remote", "local", "i2c", "pwm"])
def test_it_dims_with_no_gap_in_the_light_and_ends_dark(tmp_path, chip):
    pi = Pi(tmp_path, chip)
    states = pi.sample(lambda lamp: lamp.state, [0.5 + n / 2000 for n in range(4800)])
    currents = pi.sample(lambda lamp: lamp.led_current, [0.9, 1.9, 2.9])
    done = run_blinka(pi.kernel, GUEST / "serve.py", pi.file, "160", "220")
    assert done.status == 0, done.output
    assert set(states) == {"on"}
    assert currents[0] > 1.1 * currents[2] > 1.3 * currents[1] > 0
    pi.circuit.clock.advance(10**8)
    assert pi.lamp.state == "off" and not pi.circuit.violations
