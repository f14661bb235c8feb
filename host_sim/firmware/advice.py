"""What to do about an error that is the simulator's, and that a board might not raise."""

from traceback import walk_tb

from ..runtimes.runtime import Runtime
from ..runtimes.shared.radio import REMEDY, Station
from ..runtimes.stand_ins import offer
from ..values.errors import NotSimulated
from .compiler.timing import SPEND

_IMAGE = "`ledboost sim BOARD --image FILE.uf2` runs the real runtime on an emulated RP2040."


def advice_for(error: BaseException, runtime: Runtime) -> str:
    """Sentences to follow the error's own text, which fit this board. Often there are none."""
    if isinstance(error, NotSimulated):
        return f". {_IMAGE}" if runtime.mcu.name == "RP2040" else ""
    if isinstance(error, OSError | RuntimeError) and runtime.once(Station).was_refused:
        return f". The program had looked for a Wi-Fi network, and there is none. {REMEDY}"
    if runtime.core.circuit.board.stand_ins and not isinstance(error, ImportError | SyntaxError):
        # A library may check what a stand-in has told it.
        frames = [frame for frame, _ in walk_tb(error.__traceback__) if SPEND in frame.f_builtins]
        module = frames[-1].f_globals["__name__"] if frames else "__main__"
        if module.partition(".")[0] not in ("__main__", "ledboost"):
            return f". A stand-in may have misled {module}. {offer(module)}"
    return ""
