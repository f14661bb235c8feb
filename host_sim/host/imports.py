"""The platform's modules in `sys.modules`, and everything put back afterwards."""

import sys
from collections.abc import Callable, Iterator, Mapping
from importlib.machinery import PathFinder
from types import ModuleType

from ..values.errors import NotSimulated
from .callers import is_firmware

# Blinka installs these on the host, where they would look for real hardware.
_BLINKA = frozenset(
    "analogio bitbangio board busio digitalio keypad microcontroller micropython neopixel_write "
    "onewireio pulseio pwmio rainbowio usb_hid".split()
)
_HARDWARE = _BLINKA | {"machine", "supervisor"}


class Imports:
    """`refusal` gives the error for a module that cannot be imported on the platform."""

    def __init__(
        self,
        platform: str,
        modules: Mapping[str, ModuleType],
        refusal: Callable[[str], Exception | None],
    ) -> None:
        self._platform, self._modules, self._refusal = platform, modules, refusal
        self._hidden: dict[str, ModuleType] = {}
        self._before: set[str] = set()
        self._rebound: list[tuple[dict[str, object], str, object, object]] = []

    def apply(self, replacements: Mapping[int, object]) -> None:
        """`replacements` go into firmware that did `from time import sleep` before the bench."""
        self._hidden = {name: sys.modules.pop(name) for name in self._platform_names()}
        for _, module in _firmware_modules():
            scope = vars(module)
            for name, value in list(scope.items()):
                if id(value) in replacements:
                    scope[name] = replacements[id(value)]
                    self._rebound.append((scope, name, value, scope[name]))
        sys.modules.update(self._modules)
        self._before = set(sys.modules)
        sys.meta_path.insert(0, self)

    def remove(self) -> None:
        if self in sys.meta_path:
            sys.meta_path.remove(self)
        self.forget_firmware()
        for name in self._platform_names():
            del sys.modules[name]
        sys.modules.update(self._hidden)
        for scope, name, value, fake in self._rebound:
            if scope.get(name) is fake:
                scope[name] = value

    def forget_firmware(self) -> None:
        """Drop the modules first imported in this bench, since they hold its objects.

        The drivers stay: they look for the platform each time one is constructed.
        """
        for name, module in _firmware_modules():
            if name not in self._before and name.partition(".")[0] != "ledboost":
                del sys.modules[name]
                parent, _, leaf = name.rpartition(".")
                if getattr(sys.modules.get(parent), "__dict__", {}).get(leaf) is module:
                    delattr(sys.modules[parent], leaf)

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if error := self._refusal(name):
            # A test may have the host's own module of a name that is merely not simulated.
            if (
                not isinstance(error, NotSimulated)
                or name in _BLINKA
                or not PathFinder.find_spec(name)
            ):
                raise error
        if name in _HARDWARE:
            raise ModuleNotFoundError(f"no module named {name!r} on {self._platform}", name=name)

    def _platform_names(self) -> list[str]:
        names = _HARDWARE | self._modules.keys()
        return [name for name in list(sys.modules) if name.partition(".")[0] in names]


def _firmware_modules() -> Iterator[tuple[str, ModuleType]]:
    for name, module in list(sys.modules.items()):
        # Not getattr or isinstance, which would wake modules that load on first use.
        if type(module) is ModuleType:
            file = vars(module).get("__file__") or ("<stdin>" if name == "__main__" else "")
            if isinstance(file, str) and file.endswith((".py", ">")) and is_firmware(file):
                yield name, module
