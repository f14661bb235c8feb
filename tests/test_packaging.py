"""What a user gets from a wheel or from git, outside the checkout, with and without a compiler."""

import configparser
import json
import logging
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from importlib.metadata import distributions, version

import pytest
from packaging.requirements import Requirement

import ledboost
from tests.support.programs import ROOT, need, unavailable
from tools.bundle import write_bundle

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index", "--no-cache-dir"]


@pytest.fixture
def source(tmp_path):
    """The working tree's files, without what git ignores, as a repository of their own."""
    git = need("git")
    listing = subprocess.run([git, "ls-files", "-z"], cwd=ROOT, capture_output=True, text=True)
    if listing.returncode:
        unavailable("this is not a git checkout")
    copy = tmp_path / "source"
    for name in listing.stdout.split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    who = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], [*who, "commit", "--no-gpg-sign", "-m", "Copy"]):
        subprocess.run([git, *words], cwd=copy, check=True, capture_output=True)
    return copy


def install(what, folder, **environment):
    """Returns a function that runs Python with only that copy of ledboost in reach."""
    target = folder / "installed"
    command = [*PIP, "install", *OFFLINE, "--target", target, what]
    subprocess.run(command, check=True, env={**os.environ, **environment})
    # -S leaves out the .pth file through which the checkout is installed.
    path = os.pathsep.join([str(target), sysconfig.get_path("purelib")])

    def python(*words):
        env = {**os.environ, "PYTHONPATH": path}
        command = [sys.executable, "-S", *words]
        return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)

    return python


def simulate(python):
    run = python("installed/bin/ledboost", "sim", "pico-ncp5008", "--json")
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)["chips"]["panel"], run.stderr


@pytest.mark.slow
def test_a_wheel_holds_the_three_packages_and_works(source, tmp_path):
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, source], check=True)
    (wheel,) = tmp_path.glob("ledboost-*-cp311-abi3-*.whl")
    names = zipfile.ZipFile(wheel).namelist()
    tops = {name.split("/")[0] for name in names if ".dist-info/" not in name}
    assert tops == {"ledboost", "host_sim", "ledboost_tools"}
    for path in (source / "boards").glob("*/*.*"):
        assert f"host_sim/bundled/{path.parent.name}/{path.name}" in names
    python = install(wheel, tmp_path)
    assert simulate(python)[0]["led_current"] > 0.001
    report = python("installed/bin/ledboost", "sim", "pico-ncp5008", "--report", "out.html")
    assert report.returncode == 0, report.stderr


@pytest.mark.slow
def test_pip_installs_from_git(source, tmp_path):
    assert simulate(install(f"git+{source.as_uri()}", tmp_path))[0]["led_current"] > 0.001


def test_without_a_compiler_the_logic_works_and_a_current_says_what_is_missing(source, tmp_path):
    python = install(source, tmp_path, CC="no-such-compiler")
    panel, complaint = simulate(python)
    assert (panel["state"], panel["led_current"]) == ("on", None)
    assert "C compiler" in complaint
    asked = python(
        "-c", "import host_sim; host_sim.Bench.load('pico-ncp5008')['panel'].led_current"
    )
    assert "SolverMissing: currents and voltages need the C solver" in asked.stderr


@pytest.mark.parametrize("through_git", [False, True])
def test_the_drivers_install_alone(source, tmp_path, through_git):
    what = f"git+{source.as_uri()}#subdirectory=drivers" if through_git else source / "drivers"
    install(what, tmp_path)
    (drivers,) = distributions(path=[str(tmp_path / "installed")])
    needs = {Requirement(text).name for text in drivers.requires}
    assert needs == {"adafruit-blinka", "adafruit-circuitpython-busdevice"}
    assert drivers.version == version("ledboost") == ledboost.__version__
    assert json.loads((ROOT / "package.json").read_text())["version"] == drivers.version
    sources = {f"ledboost/{path.name}" for path in (ROOT / "drivers/ledboost").glob("*.py")}
    assert {str(path) for path in drivers.files if path.suffix == ".py"} == sources


def test_circup_finds_the_drivers_and_their_version_in_the_bundle(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    from circup.bundle import Bundle
    from circup.shared import _get_modules_file

    bundle = Bundle("someone/ledboost")
    bundle.current_tag, bundle.dir = ledboost.__version__, str(tmp_path / "{platform}")
    archive = write_bundle(tmp_path)
    assert archive.name == bundle.urlzip.format(platform="py", tag=ledboost.__version__)
    zipfile.ZipFile(archive).extractall(tmp_path / "py")
    found = _get_modules_file(bundle.lib_dir(source=True), logging.getLogger())
    assert found["ledboost"]["__version__"] == ledboost.__version__
    assert os.listdir(os.path.join(bundle.examples_dir(source=True), "ledboost"))


@pytest.mark.parametrize(
    ("machine", "has_a_wheel"),
    [("x86_64", True), ("aarch64", True), ("armv7l", True), ("arm64", True), ("AMD64", True)]
    + [("armv6l", False), ("ARM64", False), ("riscv64", False)],
)
def test_mpy_cross_is_required_only_where_it_has_a_wheel(machine, has_a_wheel):
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg")
    needs = map(Requirement, setup["options"]["install_requires"].strip().splitlines())
    (compiler,) = (need for need in needs if need.name == "mpy-cross")
    assert compiler.marker.evaluate({"platform_machine": machine}) == has_a_wheel
