"""`warnings`, whose warnings become the run's."""

from ... import rules
from ..runtime import Members, Runtime


def members(runtime: Runtime) -> Members:
    def warn(message: str, category: type = Warning) -> None:
        runtime.core.circuit.log.warning("firmware", rules.FIRMWARE_WARNING, str(message))

    return {"warn": warn, "simplefilter": lambda _: None}
