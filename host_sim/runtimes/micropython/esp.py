"""`esp`."""

from ..fake import Functions
from ..runtime import Members, Runtime
from ..unsimulated import unsimulated

_FLASH_BYTES = 4 << 20


class EspModule(Functions):
    LOG_NONE, LOG_ERROR, LOG_WARNING, LOG_INFO, LOG_DEBUG, LOG_VERBOSE = range(6)

    def osdebug(self, uart_no: int | None, level: int = LOG_INFO, /) -> None:
        """The system's own log is not simulated, so there is nothing to silence."""

    def flash_size(self) -> int:
        return _FLASH_BYTES


def members(runtime: Runtime) -> Members:
    raw = "flash_erase flash_read flash_user_start flash_write gpio_matrix_in gpio_matrix_out"
    return {**unsimulated("esp", raw), **EspModule(runtime).members()}
