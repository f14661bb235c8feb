"""The `bench` fixture. It imports nothing of the simulator until a test asks for it."""

from collections.abc import Generator, Iterator
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from .imports import why_the_import_failed

if TYPE_CHECKING:
    from .watched_bench import WatchedBench

_ALL = ("pico", "esp32", "pico-circuitpython", "raspberry-pi")
_WARNING = "ledboost warning"
_MOST_WARNINGS = 10
_BENCH = pytest.StashKey["WatchedBench"]()


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        "bench(board=None, *, chips=None, platforms=None, strict=False, image=None, ...): the "
        "simulated board that the `bench` fixture gives",
    )
    config.addinivalue_line(
        "markers", "violates(*rules): the datasheet rules that this test is expected to break"
    )
    config.addinivalue_line(
        "markers", "crashes(*texts): the firmware is expected to fail, with each text in an error"
    )


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    marker = metafunc.definition.get_closest_marker("bench")
    platforms = marker.kwargs.get("platforms") if marker else None
    if platforms and "bench" in metafunc.fixturenames:
        names = (
            _ALL if platforms == "all" else [platforms] if isinstance(platforms, str) else platforms
        )
        metafunc.parametrize("bench", names, indirect=True)


@pytest.fixture
def bench(request: pytest.FixtureRequest) -> Iterator["WatchedBench"]:
    """A simulated board, already entered: from the `bench` marker, else the nearest board.toml."""
    from host_sim import InputError

    try:
        made = _make(request)
    except InputError as error:
        raise pytest.fail.Exception(f"bench: {error}", pytrace=False) from None
    request.node.stash[_BENCH] = made
    mocker, monkeypatch = (
        request.getfixturevalue(name) if name in request.fixturenames else None
        for name in ("mocker", "monkeypatch")
    )
    import_module("ledboost.ncp5608")  # so that the bench can watch the drivers' settings
    if not made.emulator:
        scratch = made.platform.runtime.scratch
        scratch.add(request.config.rootpath, False)
        scratch.add(request.getfixturevalue("tmp_path_factory").getbasetemp(), True)
    with made:
        yield made
        if monkeypatch and not made.emulator and scratch.in_use:
            monkeypatch.undo()  # undone later, it might go back to a Pi's copy, which is gone
        if mocker:
            mocker.stopall()  # undone later, a patch would put a simulated name back on the host


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None, None, None]:
    made = item.stash.get(_BENCH, None)
    if made is None:
        return (yield)
    from . import verdict

    marker = item.get_closest_marker("bench")
    crashes = [marker.args for marker in item.iter_markers("crashes")]
    try:
        try:
            yield
        except Exception as error:
            # A crash is the likely cause of whatever the test then found.
            for crash in [] if crashes else verdict.unseen_crashes(made, item):
                error.add_note(verdict.failure_of(crash))
            raise
        expected = [marker.args for marker in item.iter_markers("violates")]
        warnings = verdict.warning_lines(made)
        complaints = verdict.unexpected_crashes(made, verdict.unseen_crashes(made, item), crashes)
        complaints.append(verdict.unexpected(made, expected))
        if marker and marker.kwargs.get("strict"):
            complaints += warnings
        else:
            item.user_properties += [(_WARNING, line) for line in warnings]
        if any(complaints):
            pytest.fail("\n".join(filter(None, complaints)), pytrace=False)
    except (Exception, pytest.fail.Exception):
        item.add_report_section(
            "call", "bench", "\n".join([verdict.last_events(made), *verdict.warning_lines(made)])
        )
        raise


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report() -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
    report = yield
    _explain_imports(report)
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item,
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    report = yield
    if _BENCH not in item.stash:
        _explain_imports(report)
    return report


def pytest_terminal_summary(terminalreporter: Any) -> None:
    """Not as Python's own warnings, which `-W error` would turn into failures."""
    lines = [
        f"{report.nodeid}\n  {text}"
        for report in terminalreporter.stats.get("passed", [])
        for name, text in report.user_properties
        if name == _WARNING
    ]
    if len(lines) > _MOST_WARNINGS and terminalreporter.verbosity <= 0:
        lines[_MOST_WARNINGS:] = [f"and {len(lines) - _MOST_WARNINGS} more, which -v shows"]
    if lines:
        terminalreporter.section("ledboost warnings", yellow=True)
        terminalreporter.line("\n".join(lines))


def _explain_imports(report: pytest.CollectReport | pytest.TestReport) -> None:
    if report.failed and (reason := why_the_import_failed(report.longreprtext)):
        report.sections.append(("ledboost", reason))


def _make(request: pytest.FixtureRequest) -> "WatchedBench":
    from host_sim import InputError

    from .watched_bench import WatchedBench

    marker = request.node.get_closest_marker("bench")
    options: dict[str, Any] = dict(marker.kwargs) if marker else {}
    options.pop("platforms", None)
    options.pop("strict", None)
    board = marker.args[0] if marker and marker.args else options.pop("board", None)
    platform = getattr(request, "param", options.pop("platform", None))
    if image := options.get("image"):
        options["image"] = _nearest(request, image) or image
    if "chips" in options and board is None:
        return WatchedBench.build(platform or "pico", **options)
    found = _nearest(request, board or "board.toml") or board
    if found is None:
        raise InputError(
            "no board. Put a board.toml beside the test, or mark the test with "
            '@pytest.mark.bench("FILE or NAME") or @pytest.mark.bench(chips={...})'
        )
    return WatchedBench.load(found, platform=platform, **options)


def _nearest(request: pytest.FixtureRequest, name: str) -> Path | None:
    """From the test's folder up to pytest's root."""
    here, root = request.path.parent, request.config.rootpath
    folders = [here, *(folder for folder in here.parents if folder.is_relative_to(root))]
    return next((folder / name for folder in folders if (folder / name).exists()), None)
