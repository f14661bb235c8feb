"""`storage`. No computer is plugged in, so a remount is always allowed."""

from types import SimpleNamespace

from ..fake import Functions
from ..runtime import Members, Runtime
from ..shared.file_system import FileSystem
from ..unsimulated import unsimulated


class Storage(Functions):
    @property
    def _files(self) -> FileSystem:
        return self._runtime.once(FileSystem)

    def remount(
        self,
        mount_path: str,
        readonly: bool = False,
        *,
        disable_concurrent_write_protection: bool = False,
    ) -> None:
        self._files.read_only = bool(readonly)

    def getmount(self, mount_path: str) -> SimpleNamespace:
        return SimpleNamespace(label="CIRCUITPY", readonly=self._files.read_only)

    def disable_usb_drive(self) -> None:
        self._files.read_only = False

    def enable_usb_drive(self) -> None:
        self._files.read_only = True


def members(runtime: Runtime) -> Members:
    cards = unsimulated("storage", "VfsFat erase_filesystem mount umount")
    return {**Storage(runtime).members(), **cards}
