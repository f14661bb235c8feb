"""Cases that run on the host's fakes and, unchanged, on a real MicroPython.

A case is a function of a `rig.Rig`. Nothing here may import pytest or host_sim.
"""


def cases(module):
    return sorted(name for name in dir(module) if name.startswith("case_"))
