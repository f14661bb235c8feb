import subprocess
import sys

from host_sim.chips import parts
from ledboost_tools.parts import family_of


def test_every_part_has_a_family_whose_example_is_its_own_request():
    for spec in parts().values():
        design = family_of(spec).design
        assert type(design.EXAMPLE) is design.Request


def test_a_driver_is_reached_without_numpy_or_the_solver():
    program = (
        "import sys\n"
        "from host_sim.chips import parts\n"
        "from ledboost_tools.parts import family_of\n"
        "[family_of(spec).driver for spec in parts().values()]\n"
        "print([name for name in ('numpy', 'host_sim.solver._native') if name in sys.modules])"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("[]\n", "")
