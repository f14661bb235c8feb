"""What a rule is, and how one is declared."""

from typing import Literal

# The worst that breaking the rule can be. `check` calls a violation an error, and lowers it to a
# warning where only a tolerance or a fault breaks the rule.
Severity = Literal["violation", "warning", "note"]

DECLARED: dict[str, "Rule"] = {}


class Rule(str):
    """A rule's name, as users and programs see it, with its severity and its meaning."""

    severity: Severity
    meaning: str


def violation(name: str, meaning: str) -> Rule:
    """Declares a rule whose breach can keep the light from working, or damage it."""
    return _declare(name, "violation", meaning)


def warning(name: str, meaning: str) -> Rule:
    """Declares something that the user probably did not mean, and can act on."""
    return _declare(name, "warning", meaning)


def note(name: str, meaning: str) -> Rule:
    """Declares something worth knowing that no circuit with the chip can avoid."""
    return _declare(name, "note", meaning)


def _declare(name: str, severity: Severity, meaning: str) -> Rule:
    if name in DECLARED:
        raise ValueError(f"the rule {name} is declared twice")
    rule = DECLARED[name] = Rule(name)
    rule.severity, rule.meaning = severity, meaning
    return rule
