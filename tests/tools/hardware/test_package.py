"""package.json under the real `mpremote mip`, and manifest.py."""

import json
import runpy
import shutil
import subprocess
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

import ledboost
from tests.support.programs import ROOT, need

DRIVERS = sorted((ROOT / "drivers" / "ledboost").rglob("*.py"))
INSTALLED = {f"lib/ledboost/{path.name}": path.read_bytes() for path in DRIVERS}
PACKAGE = json.loads((ROOT / "package.json").read_text())


def mip_install(board, package):
    command = [need("mpremote"), "connect", board.port, "mip", "install", package]
    done = subprocess.run(
        command, cwd=ROOT, env={"no_proxy": "*"}, capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture
def server(tmp_path):
    """Serves the two things that a copy of the repository on the web would."""
    shutil.copy(ROOT / "package.json", tmp_path)
    shutil.copytree(ROOT / "drivers", tmp_path / "drivers")
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_mip_installs_every_driver_from_a_clone(plug_in):
    board = plug_in()
    mip_install(board, "./package.json")
    assert board.files() == INSTALLED


def test_fault_16_mip_installs_from_a_server_with_no_parent_path_or_glob(plug_in, server):
    for target, source in PACKAGE["urls"]:
        assert source == f"drivers/{target}" and ".." not in source and "*" not in source
    board = plug_in()
    mip_install(board, server)
    assert board.files() == INSTALLED


def test_the_package_has_the_distributions_version():
    assert PACKAGE["version"] == ledboost.__version__
    assert "\nversion = attr: ledboost.__version__\n" in (ROOT / "setup.cfg").read_text()


def test_the_manifest_freezes_every_driver():
    frozen = []

    def package(name, base_path="."):
        frozen.extend((ROOT / base_path / name).rglob("*.py"))

    # No `metadata`: a second call of it fails the build of a manifest that includes this one.
    runpy.run_path(str(ROOT / "manifest.py"), {"package": package})
    assert sorted(frozen) == DRIVERS
