"""The manual's tables of rules say the same as `host_sim.rules`."""

import re

import pytest

from host_sim import rules
from tests.support.programs import ROOT

PAGES = sorted((ROOT / "docs").glob("*.md"))
TABLE = re.compile(r"^\| (Rule|Warning|Note|Diagnosis) \|.*\n\|-.*\n((?:\|.*\n)+)", re.M)


def listed(page):
    """(The table's heading, a name from its first column.)"""
    for heading, rows in TABLE.findall(page.read_text()):
        for row in rows.splitlines():
            yield from ((heading, name) for name in re.findall(r"`(.*?)`", row.split("|")[1]))


@pytest.mark.parametrize("page", [p for p in PAGES if any(listed(p))], ids=lambda page: page.name)
def test_a_table_lists_only_declared_rules(page):
    assert [name for _, name in listed(page) if name not in rules.DECLARED] == []


def test_a_table_of_warnings_or_notes_lists_only_those():
    wrong = [
        (page.name, name)
        for page in PAGES
        for heading, name in listed(page)
        if heading in ("Warning", "Note") and rules.DECLARED[name].severity != heading.lower()
    ]
    assert wrong == []


def test_the_manual_explains_every_rule():
    manual = "".join(page.read_text() for page in PAGES)
    assert [name for name in rules.DECLARED if f"`{name}`" not in manual] == []


def test_a_rule_cannot_be_declared_twice():
    with pytest.raises(ValueError, match="fuse is declared twice"):
        rules.rule.warning("fuse", "Another fuse")
    assert rules.DECLARED["fuse"] is rules.FUSE


def test_the_source_names_every_rule_by_its_constant():
    source = "".join(
        path.read_text()
        for folder in ("host_sim", "tools/ledboost_tools")
        for path in (ROOT / folder).rglob("*.py")
        if path.parent.name != "rules"
    )
    constants = {name for name, value in vars(rules).items() if isinstance(value, rules.Rule)}
    assert constants - set(re.findall(r"rules\.([A-Z\d_]+)", source)) == set()
    call = r'(?:Measure|Finding|\.violation|\.warning)\(\s*(?:"\w+", )?"(.*?)"'
    spelled = re.findall(call, source)
    assert [name for name in spelled if name in rules.DECLARED] == []
