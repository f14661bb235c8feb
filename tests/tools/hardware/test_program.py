"""Which files a firmware needs."""

import pytest

from host_sim import InputError
from host_sim.board import load_board
from host_sim.program import MAX_MODULES, compile_module, load_program


@pytest.fixture
def load(project):
    return lambda files: load_program(load_board(project(files)))


def paths(program):
    return [module.path for module in program.modules]


def test_imports_are_followed_wherever_they_could_run(load):
    main = """
import top, time
from pack import inner, CONSTANT
def later():
    try:
        import lazy
    except ImportError:
        from bare.leaf import *
if False:
    import typed
else:
    import otherwise
if typing.TYPE_CHECKING:
    import typed
"""
    needed = {
        "top.py": "import circular, main",
        "circular.py": "import top",
        "lib/pack/__init__.py": "from . import first",
        "lib/pack/first.py": "",
        "lib/pack/inner.py": "from .sibling import x",
        "lib/pack/sibling.py": "",
        "lazy.py": "",
        "bare/leaf.py": "",
        "otherwise.py": "",
    }
    unused = dict.fromkeys(("typed.py", "test_main.py", "lib/top.py", "lib/pack/spare.py"), "")
    program = load({"main.py": main, **needed, **unused})
    assert paths(program) == sorted(needed)
    assert "time" in program.others


@pytest.mark.parametrize("chip", ["ncp5008", "ncp5608", "ncs29001"])
def test_one_chip_takes_no_other_chip_and_no_effects(load, chip):
    found = paths(load({"main.py": f"from ledboost import {chip}"}))
    public = [path for path in found if not path.startswith("lib/ledboost/_")]
    assert public == [f"lib/ledboost/{chip}.py"]


def test_the_projects_own_copy_of_the_drivers_comes_first(load):
    files = {"lib/ledboost/__init__.py": "", "lib/ledboost/ncp5008.py": "# patched"}
    program = load({"main.py": "import ledboost.ncp5008", **files})
    assert [module.source for module in program.modules] == [b"", b"# patched"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_board_gets_plain_utf8(load, encoding):
    assert load({"main.py": "# 22 µH\r\n".encode(encoding)}).entry.source == "# 22 µH\n".encode()


def test_plain_utf8_goes_byte_for_byte(load):
    assert load({"main.py": b"x = 1\r\n"}).entry.source == b"x = 1\r\n"


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({}, "firmware: missing"),
        ({"main.py": "import helper", "helper.py": "\nif"}, "helper.py, line 2: invalid syntax"),
        ({"main.py": "\nimport ledboost.ncp508"}, "line 2: unknown ledboost module 'ncp508'. Did"),
        ({"main.py": "from . import x"}, "main.py, line 1: no package"),
        ({"main.py": b"M\x06\x00\x1f\x00"}, "not Python source"),
        (
            {"main.py": "import m0"} | {f"m{n}.py": f"import m{n + 1}" for n in range(201)},
            f"at most {MAX_MODULES} modules",
        ),
    ],
)
def test_a_program_that_cannot_work_is_refused(load, files, message):
    with pytest.raises(InputError, match=message):
        load(files)


def test_data_goes_and_what_is_kept_for_people_stays(load):
    data = ["config.json", "fonts/8x8.bin", "help.md", "settings.toml", "table.csv"]
    others = ["README.md", "parts.csv", "run.vcd", ".env", "venv/pyvenv.cfg", "venv/x.bin"]
    others += ["tests/case.json", "other/board.toml", "other/logo.bmp"]
    files = dict.fromkeys([*data, *others], "1") | {"run.csv": "start,end,chip,led_current"}
    assert paths(load({"main.py": "open('/help.md')", **files})) == data


def test_in_a_crowded_folder_only_what_the_program_names_goes(load):
    main = "open('a.bin'); open(f'frames/{n}.raw'); open('%d.wav' % n); os.listdir('/icons')"
    named = ["3.wav", "a.bin", "frames/1.raw", "icons/sun.pbm"]
    files = dict.fromkeys([*named, "notes.txt"], "1") | {"film.mp4": bytes(600_000)}
    program = load({"main.py": main, **files})
    assert (paths(program), program.left_out) == (named, ["film.mp4", "notes.txt"])


def test_a_ready_made_mpy_brings_all_of_lib_and_the_drivers_that_it_names(load):
    files = {"lib/panel.mpy": b"M\x06\x00ledboost.ncp5608\x00", "lib/font/__init__.py": "if"}
    found = paths(load({"main.py": "import panel", **files}))
    assert {*files, "lib/ledboost/ncp5608.py"} <= set(found)
    assert "lib/ledboost/ncp5008.py" not in found


def test_a_package_that_imports_by_name_goes_whole(load):
    files = {"lazy/__init__.py": "__import__(name, None, None, True, 1)", "lazy/button.py": ""}
    assert paths(load({"main.py": "import lazy", **files})) == sorted(files)


@pytest.mark.parametrize("main", ["import ledboost.effects", "import ledboost.effects, asyncio"])
def test_asyncio_is_asked_for_only_by_a_program_that_imports_it(load, main):
    assert ("asyncio" in load({"main.py": main}).others) == ("asyncio" in main)


def test_tabs_among_spaces_are_taken_as_micropython_takes_them(load):
    main = "if True:\n        x = 1\n\timport helper\n"
    assert paths(load({"main.py": main, "helper.py": ""})) == ["helper.py"]


def test_viper_code_is_left_for_the_board_to_compile(load):
    fast = "import micropython\n@micropython.viper\ndef double(n: int) -> int:\n    return 2 * n\n"
    (module,) = load({"main.py": "import fast", "fast.py": fast}).modules
    assert compile_module(module, 6) is None
