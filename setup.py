"""What setup.cfg cannot say: packages under several roots, and the optional C solver."""

import sys
from glob import glob

from setuptools import Extension, find_packages, setup

SOLVER = "host_sim/solver/csrc"
FLAGS = ["-O3", "-Wall", "-Wextra", "-fvisibility=hidden"]

setup(
    packages=[
        *find_packages("drivers"),
        *find_packages(include=["host_sim*"]),
        *find_packages("tools", include=["ledboost_tools*"]),
        "host_sim.bundled",
    ],
    ext_modules=[
        Extension(
            "host_sim.solver._native",
            sources=sorted(glob(f"{SOLVER}/*.c")),
            depends=sorted(glob(f"{SOLVER}/*.h")),
            define_macros=[("Py_LIMITED_API", "0x030B0000")],
            extra_compile_args=[] if sys.platform == "win32" else FLAGS,
            py_limited_api=True,
            # Without a compiler the drivers and the logic models still install.
            optional=True,
        )
    ],
)
