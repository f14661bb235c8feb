"""One limit, checked against one value."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from host_sim import rules

# A maximum rating; an operating limit, or a condition without which the circuit cannot work;
# a wiring rule; a recommendation; and a limit under a fault. The last two can only be warnings.
Kind = Literal["rating", "operating", "wiring", "advice", "fault"]
Changes = Mapping[str, Any]  # new values for a chip's table in a board file, by dotted key
_ROUNDING = 1e-9
# Programs know three rules by an older name. People see the name that `sim` gives them.
_RELEASED_NAMES: dict[str, str] = {
    rules.PEAK_CURRENT: "inductor-peak",
    rules.OVER_VOLTAGE: "ovp-trip",
    rules.SHORT_CIRCUIT: "scp-at-start",
}
_SIM_NAMES = {released: name for name, released in _RELEASED_NAMES.items()}


@dataclass(frozen=True)
class Finding:
    """In SI units. One without a value is a trouble that no number describes."""

    rule: str
    about: str
    remedy: str  # what breaking the limit does; `check` adds what it has found to cure that
    kind: Kind = "operating"
    value: float | None = None  # with nominal parts, at the worst supply and air temperature
    bound: Literal["min", "max"] | None = None
    limit: float | None = None
    unit: str = ""
    worst: float | None = None  # with every tolerance against it
    safe_setting: str | None = None  # how the firmware can keep within the limit
    assumed: tuple[str, ...] = ()  # the assumed keys on which the value rests
    chip: str | None = None
    fault: str | None = None  # the simulated fault under which the value is reached
    percent: bool = False  # the value is a fraction, best read in per cent
    rating_key: str | None = None  # the key that gives the limit, where that is a part's rating
    unavoidable: bool = False  # no choice of parts keeps the limit, so breaking it is a note
    changes: Changes = field(default_factory=dict, hash=False)  # clear it, and keep the light
    tradeoff: Changes = field(default_factory=dict, hash=False)  # clear it, at a price

    @property
    def name(self) -> str:
        """The rule's name in the manual, in the text and in `ledboost sim`."""
        return _SIM_NAMES.get(self.rule, self.rule)

    @property
    def margin(self) -> float | None:
        """From the value to the limit; negative past it."""
        return None if self.value is None else self._room(self.value)

    @property
    def holds(self) -> bool:
        """With nominal parts, at the highest setting."""
        return self._accepts(self.value)

    @property
    def status(self) -> str:
        """One of "ok", "note", "warning" and "error"."""
        if self.holds and (self.worst is None or self._accepts(self.worst)):
            return "ok"
        if self.unavoidable:
            return "note"
        mild = self.holds or self.kind == "advice" or self.safe_setting or self.fault
        return "warning" if mild else "error"

    @property
    def needs_attention(self) -> bool:
        return self.status in ("warning", "error")

    @property
    def extreme(self) -> float:
        """The worse of `value` and `worst`; 0 for a finding without numbers."""
        values = [each for each in (self.value, self.worst) if each is not None]
        return min(values, key=self._room, default=0.0)

    def as_json(self) -> dict[str, Any]:
        keys = ("chip", "rule", "kind", "status", "about", "value", "worst", "bound", "limit")
        more = ("margin", "unit", "remedy", "safe_setting", "name", "fault")
        return {key: getattr(self, key) for key in keys + more} | {
            "assumed": list(self.assumed),
            "changes": dict(self.changes),
            "tradeoff": dict(self.tradeoff),
        }

    def _room(self, value: float) -> float:
        limit = self.limit or 0.0
        room = limit - value if self.bound == "max" else value - limit
        return 0.0 if abs(room) <= _ROUNDING * abs(limit) else room

    def _accepts(self, value: float | None) -> bool:
        return value is not None and self._room(value) >= 0


@dataclass(frozen=True)
class Measure:
    """A quantity of the circuit, ready to be checked against its limits. A fraction's unit is "%".

    An `effect` says what happens past the limit. It gives no advice: the family's `remedies` do.
    """

    rule: str
    about: str
    value: float
    unit: str
    assumed: tuple[str, ...] = ()
    fault: str | None = None

    def at_most(self, limit: float, effect: str = "", kind: Kind = "operating") -> Finding:
        return self._against("max", limit, effect, kind)

    def at_least(self, limit: float, effect: str = "", kind: Kind = "operating") -> Finding:
        return self._against("min", limit, effect, kind)

    def within(
        self, low: float, high: float, effect: str = "", kind: Kind = "operating"
    ) -> Iterator[Finding]:
        yield self.at_least(low, effect, kind)
        yield self.at_most(high, effect, kind)

    def _against(
        self, bound: Literal["min", "max"], limit: float, effect: str, kind: Kind
    ) -> Finding:
        return Finding(
            _RELEASED_NAMES.get(self.rule, self.rule),
            self.about,
            effect,
            kind,
            self.value,
            bound,
            limit,
            self.unit.removesuffix("%"),
            assumed=self.assumed,
            fault=self.fault,
            percent=self.unit == "%",
        )
