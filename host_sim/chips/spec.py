"""What every chip's table in a board file has in common."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from ..power.components import Battery, Damper, InputCapacitor, Lead, Tolerance
from ..power.inrush import BoostPath
from ..power.ratings import Rating
from ..values.errors import BoardError, InputError
from ..values.schema import Key, Table, flag, quantity, table, text, unknown

_RESISTOR = Key("resistor on a pin", "ohm", 100, 10e6)
RESISTOR_SERIES = ("E12", "E24", "E48", "E96", "E192")


@dataclass(frozen=True)
class PinRole:
    """One of a chip's pins that a board file may connect."""

    about: str
    required: bool = False
    ties: tuple[str, ...] = ()  # which of "gnd", "high" and "open" may stand for a GPIO number
    kind: str = "digital"  # or "pwm", "sda", "scl", "dac"
    shared: bool = False  # the same pin of several chips may be on one GPIO


@dataclass(frozen=True, kw_only=True)
class LogicInput:
    """The electrical side of a logic pin."""

    rail: float  # where a `pull_up` resistor ends
    # The highest sure low and the lowest sure high; None where the datasheet gives none.
    thresholds: tuple[float, float] | None = None
    own_rail: float = 0.0
    own_ohms: tuple[float, float, float] | None = None  # its pull-up: least, typical and most
    safe: int | None = None  # the level that it needs while no program drives it
    otherwise: str = ""  # what the other level does


@dataclass(frozen=True, kw_only=True)
class ChipSpec(Table, ABC):
    """A chip and the circuit around it."""

    FAMILY: ClassVar[str]  # the package of this chip in each layer
    PARTS: ClassVar[tuple[str, ...]]
    PINS: ClassVar[Mapping[str, PinRole]]
    FAULTS: ClassVar[tuple[str, ...]]  # besides "none"
    SUPPLY: ClassVar[str]  # the key of the supply that feeds the LEDs
    LOWEST_SUPPLY: ClassVar[float]  # by the datasheet
    PULLED_TO_SUPPLY: ClassVar[tuple[str, ...]] = ()  # the pins whose pull-ups end on it

    part: str
    pins: Mapping[str, int | str] = field(default_factory=dict)  # open pins are absent
    ambient: float = quantity(25, "C", -60, 200, "air temperature")
    ambient_min: float | None = quantity(None, "C", -60, 200, "coldest air, for check")
    ambient_max: float | None = quantity(None, "C", -60, 200, "hottest air, for check")
    supply_min: float | None = quantity(None, "V", 0, 100, "lowest LED supply, for check")
    supply_max: float | None = quantity(None, "V", 0, 100, "highest LED supply, for check")
    battery: Battery = table(Battery())
    c_in: InputCapacitor = table(InputCapacitor())
    damper: Damper = table(Damper())
    lead: Lead = table(Lead())
    tolerance: Tolerance = table(Tolerance())
    # Pin -> ohms. The metadata makes them keys of the board file, though they are not settings.
    pull_up: Mapping[str, float] = field(default_factory=dict, metadata={"by_pin": True})
    pull_down: Mapping[str, float] = field(default_factory=dict, metadata={"by_pin": True})
    level_shifter: bool = flag("the MCU's pins reach the chip at the chip's own levels")
    resistor_series: str | None = text("from which the parts list takes its resistors")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.supply_min and self.supply_max and self.supply_min > self.supply_max:
            raise BoardError(f"supply_min: must not be above supply_max, {self.supply_max:g} V")
        coldest, hottest = self.ambient_min, self.ambient_max
        if coldest is not None and hottest is not None and coldest > hottest:
            raise BoardError(f"ambient_min: must not be above ambient_max, {hottest:g} C")
        if (series := self.resistor_series) is not None:
            object.__setattr__(self, "resistor_series", series.strip().upper())
            if self.resistor_series not in RESISTOR_SERIES:
                raise BoardError(f"resistor_series: {unknown('series', series, RESISTOR_SERIES)}")
        for name in ("pull_up", "pull_down"):
            object.__setattr__(self, name, self._resistors(name, getattr(self, name)))

    @property
    def supply(self) -> float:
        return float(getattr(self, self.SUPPLY))

    @abstractmethod
    def logic_inputs(self) -> dict[str, LogicInput]:
        """Each logic pin, by its name in `PINS`."""

    @abstractmethod
    def on_time(self, high: Mapping[str, float]) -> float:
        """The share of full light that the pins ask for, from the share of time that each is high.

        A level that the chip has latched is no part of it.
        """

    @abstractmethod
    def ratings(self, fault: str = "none") -> list[Rating]:
        """Those of the parts around the chip, as they are left by one of `FAULTS`."""

    def caveats(self) -> list[str]:
        """Doubts about the datasheet, to be said wherever this circuit's current is promised."""
        return []

    def pull_up_current(self, pin: str, volts: float) -> float:
        """From the LEDs' supply into a logic pin that is at `volts`."""
        return 0.0

    def boost_path(self) -> BoostPath | None:
        """From the supply to the output while the chip is off; None if the chip blocks it."""
        return None

    def _unused(self) -> list[str]:
        """A run starts with the supply long connected."""
        return ["c_in.value", "c_in.esr", "damper.resistance", "lead.inductance", "lead.resistance"]

    def _resistors(self, key: str, values: object) -> dict[str, float]:
        pins = [name for name, role in self.PINS.items() if role.kind != "dac"]
        if not isinstance(values, Mapping):
            raise BoardError(f'{key}: expected resistors by pin, such as {{ {pins[0]} = "10k" }}')
        resistors = {}
        for name, value in values.items():
            pin = str(name).strip().lower()
            if pin not in pins:
                raise BoardError(f"{key}.{str(name)[:64]}: {unknown('pin', name, pins)}")
            try:
                resistors[pin] = float(_RESISTOR.read(value))
            except InputError as error:
                raise BoardError(f"{key}.{pin}: {error}") from None
        return resistors
