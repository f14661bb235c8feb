"""The report in headless Chromium."""

import sys

import pytest

from ledboost_tools.exports.report import write_report
from tests.support.programs import need, unavailable
from tests.tools.exports.runs import KEYS, PANEL, TV, Run, busy_hour

QUIET = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)
DATA = """name => [...document.getElementById("run")._fullData]
    .filter(trace => trace.name === name).map(trace => ({x: [...trace.x], y: [...trace.y]}))"""
RANGE = "document.getElementById('run')._fullLayout.xaxis.range"


@pytest.fixture(scope="module")
def browser():
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("playwright is not installed")
    path = need("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET.split())


@pytest.fixture
def report(tmp_path):
    return tmp_path / "report.html"


@pytest.fixture
def show(browser, report):
    """Opens the report. Any complaint on the console, and any request, fails the test."""
    page, troubles = browser.new_page(offline=True), []
    page.on("console", lambda message: troubles.append(message.text))
    page.on("pageerror", troubles.append)
    page.on("request", lambda r: r.url == report.as_uri() or troubles.append(r.url))

    def open_page(run=None, title="test", **options):
        if run:
            with report.open("w", encoding="utf-8") as stream:
                write_report(stream, run.circuit, run.finished().trace, title=title, **options)
        page.goto(report.as_uri())
        page.wait_for_selector("body.drawn", timeout=120_000)
        return page

    yield open_page
    page.close()
    assert troubles == []


def three_chips():
    events = [{"at": 0.25, "chip": "panel", "fault": "open-led"}]
    run = Run(0.3, {"panel": PANEL, "tv": TV, "keys": KEYS}, events)
    run.level(7)
    run.wait(0.06)
    run.dim(0.5)
    run.wait(0.24)
    return run


@pytest.mark.slow
def test_everything_is_drawn(show):
    run = three_chips()
    page = show(run)
    assert page.locator("figure h3").all_inner_texts() == [
        *("Switching cycles", "Where the power goes", "Efficiency against load") * 2,
        "Loop gain",
        "Where the power goes",
        "Efficiency against load: backlight",
        "Efficiency against load: flash",
    ]
    for plot in page.locator(".plot").all():
        assert plot.locator("path.js-line[d]").count() >= 2 or plot.locator(".bars .point").count()
    assert "phase margin" in page.locator("figure", has_text="Loop gain").inner_text()
    wiring = page.get_by_role("img", name="Schematic of tv").text_content()
    assert all(text in wiring for text in ("GPIO6", "STBY", "68 µH", "LED224"))
    assert "100 µA/V" in page.locator("tr", has_text="model.gm").inner_text()

    panel, tv, _ = page.evaluate(DATA, "highest LED current")
    assert max(panel["y"]) == pytest.approx(24.2, rel=0.01)
    assert tv["x"][-1] == pytest.approx(run.circuit.time * 1e3)
    times = [violation.time * 1e3 for violation in run.circuit.violations]
    assert 250 < times[0] < 251
    assert page.evaluate(DATA, "violations")[0]["x"] == pytest.approx(times)
    assert page.locator("#run .shapelayer path").count() == len(set(times))
    assert run.circuit.violations[0].message in page.locator("#violations").inner_text()


@pytest.mark.slow
def test_dragging_one_row_zooms_them_all(show):
    page = show(three_chips())
    whole = page.evaluate(RANGE)
    marker = page.locator("#run .point").last  # a violation, in the row of the pins
    row = page.locator("#run .nsewdrag").first
    row.scroll_into_view_if_needed()
    before, box = marker.bounding_box()["x"], row.bounding_box()
    page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + 50)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.9 * box["width"], box["y"] + 50, steps=4)
    page.mouse.up()
    page.wait_for_function(f"() => {RANGE}[0] > 0")
    assert page.evaluate(RANGE) == pytest.approx([0.8 * whole[1], 0.9 * whole[1]], rel=0.01)
    assert marker.bounding_box()["x"] < before - 0.4 * box["width"]

    page.get_by_text("Show the whole run").click()
    assert page.evaluate(RANGE) == whole
    page.locator("#violations button").first.click()
    assert page.evaluate(RANGE) == pytest.approx([250, 252], abs=0.5)


@pytest.mark.slow
def test_a_busy_hour_is_small_and_keeps_its_peak(show, report):
    page = show(busy_hour())
    assert report.stat().st_size < 10e6
    (highest,) = page.evaluate(DATA, "highest LED current")
    assert max(highest["y"]) == pytest.approx(24.2, rel=0.01)
    assert "lines from the middle of the run are left out" in page.inner_text("body")


def test_users_text_stays_text(show):
    name = "</script><img src=x><b>&amp; {{ 1 }} %{x}"
    run = Run(0.01, {name: PANEL, "other": TV})
    run.level(2)
    page = show(run, title=name, error=name)
    assert page.locator("img").count() == 0
    assert page.inner_text("h1") == page.inner_text(".alert pre") == name
    assert page.locator("#run .annotation-text").first.text_content() == f"{name} LED current"


def test_without_a_circuit_there_are_pins_and_timeline_only(show):
    run = Run(0.01, {"panel": PANEL})
    run.level(4)
    run.circuit.log.doubt("panel", "cannot tell whether it was long enough")
    page = show(run, electrical=False)
    assert page.locator(".plot").count() == 1
    assert page.evaluate(DATA, "mean LED current") == []
    cs, clock = page.evaluate(DATA, "pin")[:2]
    assert len(clock["x"]) - len(cs["x"]) >= 6
    assert "level 4" in page.inner_text("#timeline")
    assert "cannot tell whether it was long enough" in page.inner_text("body")


@pytest.mark.slow
def test_from_the_command_line(show, ledboost, report, tmp_path):
    table = tmp_path / "run.csv"
    outcome = ledboost("sim", "pico-ncs29001", "--seconds", 2, "--report", report, "--csv", table)
    assert outcome.status == 0
    (mean,) = show().evaluate(DATA, "mean LED current")
    rows = table.read_text().splitlines()[1:]
    milliamps = [float(row.split(",")[3]) * 1e3 for row in rows[:-1]]
    assert mean["y"][:-2] == pytest.approx(milliamps, rel=1e-5)
    assert max(milliamps) > 1


def test_without_the_solver_the_page_says_what_is_missing(show, monkeypatch):
    monkeypatch.setitem(sys.modules, "host_sim.solver._native", None)
    page = show(Run(0.01, {"panel": PANEL}))
    assert "need the C solver" in page.inner_text("body")
    assert page.locator(".plot").count() == 1
