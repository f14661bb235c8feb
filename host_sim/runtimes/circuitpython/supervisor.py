"""`supervisor`, on a board with no computer attached."""

from enum import Enum, auto
from types import SimpleNamespace

from ...mcu.restart import Restart
from ...mcu.system import SystemController
from ..fake import Functions, call
from ..runtime import Members, Runtime
from ..shared.file_system import FileSystem
from ..shared.settings import Settings
from ..shared.ticks import ticks_ms
from ..unsimulated import Unsimulated, unsimulated

_UNSIMULATED = (
    "Runtime StatusBar get_previous_traceback reset_terminal set_next_code_file "
    "set_usb_identification SafeModeReason"
)


class RunReason(Enum):
    STARTUP = auto()
    AUTO_RELOAD = auto()
    SUPERVISOR_RELOAD = auto()
    REPL_RELOAD = auto()


class _Runtime:
    autoreload = True
    ble_workflow = serial_connected = usb_connected = False
    serial_bytes_available = rgb_status_brightness = 0

    def __init__(self, system: SystemController) -> None:
        self._system = system

    def __getattr__(self, name: str) -> object:
        return getattr(Unsimulated("supervisor.runtime"), name)

    @property
    def run_reason(self) -> RunReason:
        last = self._system.last_restart
        if last is None or last.kind != "soft":
            return RunReason.STARTUP
        return RunReason.REPL_RELOAD if last.cause == "keyboard" else RunReason.SUPERVISOR_RELOAD


class Supervisor(Functions):
    @call("supervisor.ticks_ms")
    def ticks_ms(self) -> int:
        return ticks_ms(self._core)

    @call("supervisor.reload")
    def reload(self) -> None:
        self._system.call(Restart("soft", "software", catchable=True))


def members(runtime: Runtime) -> Members:
    return {
        **Supervisor(runtime).members(),
        **unsimulated("supervisor", _UNSIMULATED),
        "RunReason": RunReason,
        "get_setting": Settings(runtime.once(FileSystem)).get_setting,
        "runtime": _Runtime(runtime.system),
        "status_bar": SimpleNamespace(console=True, display=True),
    }
