"""Runs the examples in the README and under docs/.

A comment on the line before a block says how: `firmware: BOARD [SECONDS]`, `pytest`, `file: NAME`
(saved for the blocks that follow), or `needs: WHAT` (commands are only parsed).
"""

import re
import shlex
import subprocess
import sys
from dataclasses import fields

import pytest

from host_sim import Bench
from host_sim.board import load_board
from host_sim.chips import parts
from host_sim.chips.spec import ChipSpec
from ledboost_tools.check import check
from ledboost_tools.commands import dispatch
from tests.support.programs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:<!-- (\w+):? ?([^\n]*?) ?-->\n+)?^```(\w+)\n(.*?)^```", re.M | re.S)


def examples(page):
    return [block for block in BLOCK.findall(page.read_text()) if block[2] in RUNNERS]


def run_python(how, detail, code, folder, ledboost):
    path = folder / ("test_example.py" if how == "pytest" else "example.py")
    path.write_text(code)
    if how == "firmware":
        board, _, seconds = detail.partition(" ")
        with Bench.load(board) as bench:
            error = bench.run_firmware(path, seconds or 2)
        assert error is None, str(error)
        assert not bench.violations
        assert not bench.warnings or "ledboost" not in code  # which then drives no light
    else:
        words = ["-m", "pytest", path] if how == "pytest" else [path]
        run = subprocess.run([sys.executable, *words], cwd=folder, capture_output=True, text=True)
        assert run.returncode == 0, code + run.stdout + run.stderr


def run_toml(how, detail, code, folder, ledboost):
    (folder / "example.toml").write_text(code)
    assert load_board(folder / "example.toml").chips


def run_commands(how, detail, code, folder, ledboost):
    for line in code.replace("\\\n", " ").splitlines():
        if line.startswith("ledboost "):
            words = shlex.split(line, comments=True)[1:]
            if how == "needs":
                assert dispatch._parser(words[0]).parse_args(words).run
            else:
                run = ledboost(*words)
                assert run.status == 0, f"{line}\n{run.out}{run.err}"


RUNNERS = {"python": run_python, "toml": run_toml, "sh": run_commands}


SLOW = ("README.md", "check.md", "design.md")


@pytest.mark.parametrize(
    "page",
    [pytest.param(p, marks=[pytest.mark.slow] * (p.name in SLOW)) for p in PAGES if examples(p)],
    ids=lambda page: page.name,
)
def test_examples(page, tmp_path, monkeypatch, ledboost):
    monkeypatch.chdir(tmp_path)
    for how, detail, language, code in examples(page):
        if how == "file":
            (tmp_path / detail).write_text(code)
        if how != "file" or detail.endswith(".toml") and "[[readings]]" not in code:
            RUNNERS[language](how, detail, code, tmp_path, ledboost)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


every_chip = pytest.mark.parametrize(
    "spec", [*dict.fromkeys(parts().values())], ids=lambda spec: spec.FAMILY
)


def text_of(*names):
    return "".join((ROOT / "docs" / f"{name}.md").read_text() for name in names)


@every_chip
def test_every_key_is_there_with_its_default(spec):
    own, shared = text_of(spec.FAMILY), text_of("parts")
    common = {field.name for field in fields(ChipSpec)}
    for setting in spec().settings():
        if setting.name.partition(".")[0] not in common:
            default = "" if setting.value is None else setting.text
            assumed = " (assumed)" if setting.key.assumed else ""
            row = f"| `{setting.name}` | {default}{assumed} |"
            assert row in own or re.sub(r"\w+_leds\.", "leds.", row) in shared


@every_chip
def test_a_chips_page_has_its_faults_and_the_rules_of_check(spec):
    pages = text_of(spec.FAMILY, "parts") + "`reset-level`"
    rules = {finding.name for finding in check(f"pico-{spec.FAMILY}", samples=10).findings}
    assert [name for name in (*spec.FAULTS, *rules) if f"`{name}`" not in pages] == []
