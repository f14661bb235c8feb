"""A Pi's program works in a copy: what it does works there, and nothing of the user's changes."""
# ruff: noqa: E501

import gc
import os
import socket
import sqlite3
import subprocess
import sys
import textwrap

import pytest

from host_sim import Bench
from host_sim.host import landlock, working_copy

BOARD = 'platform = "raspberry-pi"\n[chips.panel]\npart = "NCP5008"\npins = { cs = 17, clock = 27 }'
IMPORTS = """
import atexit, configparser, csv, dbm.dumb, fileinput, glob, gzip, json, logging.handlers, mmap, os
import pickle, shelve, shutil, sqlite3, tarfile, tempfile, threading, time, wave, weakref, zipfile
from pathlib import Path
"""
FOR_EVER = "\nwhile True: time.sleep(1)"
WORKS = {
    "write": "open('data.txt', 'w').write('x')\nassert open('data.txt').read() == 'x'",
    "append": "open('data.txt', 'a').write('!')\nassert Path('data.txt').read_text() == 'precious!'",
    "update": "with open('data.txt', 'r+') as f: f.write('P')\nassert open('data.txt').read(2) == 'Pr'",
    "beside __file__": "(Path(__file__).parent / 'data.txt').write_text('x')",
    "absolute": "os.remove(os.path.abspath('data.txt'))\nassert not os.path.exists('data.txt')",
    "glob": "open('n.csv', 'w')\nos.remove('data.txt')\nassert glob.glob('[dn]*.???') == ['n.csv']",
    "walk": "os.rename('sub', 'new')\nassert ('./new', [], ['deep.txt']) in os.walk('.')",
    "scandir": "Path('z').touch()\nassert 'z' in [entry.name for entry in os.scandir()]",
    "chdir": "os.makedirs('logs/a')\nos.chdir('logs')\nopen('b', 'w')\nassert len(os.listdir()) == 2",
    "replace": "Path('new').write_text('x')\nos.replace('new', 'data.txt')",
    "truncate": "os.truncate('data.txt', 1)\nassert os.path.getsize('data.txt') == 1",
    "chmod": "os.chmod('data.txt', 0o600)\nos.utime('data.txt', (0, 0))",
    "symlink": "os.symlink('data.txt', 'to')\nopen('to', 'w').write('x')",
    "the user's link": "open('link.txt', 'w').write('x')\nassert open('data.txt').read() == 'x'",
    "hard link": "os.link('data.txt', 'twin')\nopen('twin', 'w').write('x')",
    "descriptor": "os.write(os.open('data.txt', os.O_WRONLY), b'x')",
    "mmap": "f = open('data.txt', 'r+b')\nmmap.mmap(f.fileno(), 0)[:1] = b'x'",
    "rmtree": "shutil.rmtree('sub')\nassert not os.path.exists('sub')",
    "copytree": "shutil.copytree('sub', 'backup')\nshutil.move('data.txt', 'backup')",
    "archive": "shutil.make_archive('all', 'zip', 'sub')\nshutil.unpack_archive('all.zip', 'out')",
    "zip": "with zipfile.ZipFile('a.zip', 'w') as z: z.write('data.txt')",
    "tar": "with tarfile.open('a.tgz', 'w:gz') as t: t.add('sub')\ntarfile.open('a.tgz').getnames()",
    "gzip": "with gzip.open('data.txt', 'wt') as f: f.write('x')",
    "json": "json.dump({}, open('data.txt', 'w'))",
    "csv": "csv.writer(open('data.txt', 'a')).writerow([1, 2])",
    "pickle": "pickle.dump([1], open('data.txt', 'wb'))",
    "configparser": "configparser.ConfigParser().write(open('data.txt', 'w'))",
    "fileinput": "for line in fileinput.input('data.txt', inplace=True): print(line.upper())",
    "sqlite": "c = sqlite3.connect('db.sqlite')\nassert c.execute('delete from t').rowcount\nc.commit()",
    "dbapi2": "c = sqlite3.dbapi2.connect('file:db.sqlite', uri=True)\nc.execute('drop table t')",
    "wal": "c = sqlite3.Connection('db.sqlite')\nc.execute('pragma journal_mode=wal')" + FOR_EVER,
    "an open shelf": "s = shelve.open('state')\ns['history'] = list(range(500))" + FOR_EVER,
    "a shelf in a cycle": "s = shelve.open('state', writeback=True)\ns['a'] = 1\ns.me = s\ndel s",
    "a library's shelf": "json.kept = dbm.dumb.open('state')\njson.kept['a'] = 'b'" + FOR_EVER,
    "a finaliser": "class A:\n def __del__(self): open('data.txt', 'w')\na = A()" + FOR_EVER,
    "weakref": "class A: pass\na = A()\nweakref.finalize(a, os.remove, 'data.txt')" + FOR_EVER,
    "atexit": "atexit.register(os.remove, 'data.txt')",
    "a thread": "threading.Timer(0.1, os.remove, ['data.txt']).start()",
    "a log": "logging.getLogger('a').addHandler(logging.FileHandler('data.txt', 'w'))",
    "a rotating log": "h = logging.handlers.RotatingFileHandler('data.txt', backupCount=1)\n"
    "h.doRollover()\nassert open('data.txt.1').read() == 'precious'",
    "tempfile": "with tempfile.TemporaryDirectory() as d: open(d + '/x', 'w').write('1')",
    "mkstemp": "os.rename(tempfile.mkstemp(dir='.')[1], 'data.txt')",
    "home": "(Path.home() / '.config/app').mkdir(parents=True)\nassert os.listdir(Path.home())",
    "the parent": "assert open('../outside.txt').read() == 'precious'\nopen('../new.txt', 'w')",
    "a Pi's own path": "open('/home/pi/app/log', 'a').write('x')\nassert open('/home/pi/app/log').read()",
    "the real path": "open('{outside}', 'a').write('!')\nassert open('{outside}').read() == 'precious!'",
}  # fmt: skip
REFUSED = {
    "remove": "os.remove('{outside}')",
    "through the parent": "open('../outside.txt', 'w')",
    "pathlib": "Path('{outside}').write_text('x')",
    "rename": "os.rename('data.txt', '{outside}')",
    "rmtree": "shutil.rmtree('{project}')",
    "hard link": "os.link('{outside}', 'twin')",
    "symlink": "os.symlink('{outside}', 'to')\nopen('to', 'w')",
    "sqlite": "sqlite3.connect('{project}/db.sqlite')",
    "chdir": "os.chdir('{project}')\nopen('data.txt', 'w')",
}


@pytest.fixture
def project(tmp_path):
    """A folder with the user's files, which must be as they were when the test has ended."""
    folder = tmp_path / "project"
    (folder / "sub").mkdir(parents=True)
    for path in (folder / "data.txt", folder / "sub/deep.txt", tmp_path / "outside.txt"):
        path.write_text("precious")
    (folder / "link.txt").symlink_to(folder / "data.txt")
    (folder / "board.toml").write_text(BOARD)
    with sqlite3.connect(folder / "db.sqlite") as database:
        database.executescript("create table t (x); insert into t values (1)")
    database.close()

    def contents():
        files = (path for path in tmp_path.rglob("*") if path.suffix != ".py")
        return {path: (path.is_file() and path.read_bytes(), path.stat().st_mode) for path in files}

    before, cwd = contents(), os.getcwd()
    os.chdir(folder)
    yield folder
    vars(sys.modules["json"]).pop("kept", None)
    gc.collect(1)
    os.chdir(cwd)
    assert contents() == before


def write(project, source):
    text = source.replace("{outside}", str(project.parent / "outside.txt"))
    (project / "main.py").write_text(IMPORTS + text.replace("{project}", str(project)))


def run(project, source):
    write(project, source)
    with Bench.load(project) as bench:
        return bench.run_firmware(project / "main.py", 2)


@pytest.mark.parametrize("name", WORKS)
def test_it_works_in_the_copy(project, name):
    assert run(project, WORKS[name]) is None


@pytest.mark.parametrize("name", REFUSED)
def test_a_change_elsewhere_is_refused(project, name):
    assert "may change only its folder" in run(project, REFUSED[name]).message


def test_a_buffered_log_reaches_no_socket_when_it_is_closed(project):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        source = f"""
            target = logging.handlers.SocketHandler(*{server.getsockname()})
            logging.getLogger("b").addHandler(logging.handlers.MemoryHandler(99, 99, target))
            logging.getLogger("b").warning("kept for the end")
        """
        assert run(project, textwrap.dedent(source) + FOR_EVER) is None
        assert not sys.modules["logging"].getLogger("b").handlers
        with pytest.raises(BlockingIOError):
            server.accept()


def test_what_is_too_large_to_copy_can_still_be_read(project, monkeypatch):
    monkeypatch.setattr(working_copy, "MAX_BYTES", 2000)
    source = "assert open('db.sqlite', 'rb').read(6) == b'SQLite'\nopen('db.sqlite', 'w')"
    assert "PermissionError" in run(project, source).message


@pytest.mark.skipif(not landlock.version(), reason="this kernel has no Landlock")
def test_under_sim_the_kernel_stops_code_in_c_too(project, ledboost):
    source = "import ctypes\nprint('unlink gave', ctypes.CDLL(None).unlink(b'{outside}'))\n"
    write(project, source + "sqlite3.connect('').execute(\"attach '{project}/db.sqlite' as a\")"
          ".execute('drop table a.t')")  # fmt: skip
    done = ledboost("sim", project, "--firmware", "main.py", "--csv", os.devnull)
    assert "unlink gave -1" in done.out and "readonly database" in done.err


def test_a_module_that_a_test_imports_works_in_the_copy_too(project):
    module = "import os, board\ndef reset():\n open('data.txt', 'w')\n os.remove('sub/deep.txt')\n"
    (project / "settings.py").write_text(module + "def save(path):\n open(path, 'w').write('x')")
    with Bench.load(project):
        import settings

        settings.reset()
        assert (os.path.getsize("data.txt"), os.listdir("sub")) == (0, [])
        settings.save(project / "data.txt")
    with pytest.raises(PermissionError):
        settings.reset()


GROWS = {
    "list": "x = []\nx.extend(range(10**9))",
    "set": "x = set(range(10**9))",
    "doubling": "x = 'a'\nwhile True: x += x",
    "leak": "x = []\nwhile True: x.append(bytearray(100_000))",
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps the memory")
@pytest.mark.parametrize("name", GROWS)
def test_a_program_that_outgrows_the_heap_gets_a_memory_error(tmp_path, name):
    (tmp_path / "main.py").write_text(GROWS[name])
    # The cap here is only a backstop for the one that is being tested.
    # A child of pytest would inherit pytest's own peak, so a small parent takes the measure.
    peak = "import resource; print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    script = (
        "ulimit -v 4000000; $0 -m ledboost_tools sim pico-ncp5008 --firmware $1 --seconds 9 >&2; "
        f"exec $0 -c '{peak}'"
    )
    command = ["sh", "-c", script, sys.executable, tmp_path / "main.py"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "\nMemoryError" in done.stderr
    assert 10_000 < int(done.stdout) < 400_000  # kB
