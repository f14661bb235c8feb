"""What a program saves lasts through a reset, and never reaches the user's files."""

import os
import socket

import pytest

from tests.host_sim.runtimes.rig import CIRCUITPYTHON, MICROPYTHON, PI, on


@pytest.fixture
def printed(printed, write, tmp_path):
    """Also checks that the run left the folder as it was."""

    def contents():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    def run(source, seconds=1, **others):
        write(source, **others)
        before, folder = contents(), os.getcwd()
        lines = printed(source, seconds, **others)
        assert (contents(), os.getcwd()) == (before, folder)
        return lines

    return run


@on(*MICROPYTHON)
def test_the_file_system_starts_as_the_folder(printed):
    source = """
        import os
        with open("data/a.txt", "a") as file: print("two", file=file)
        os.rename("data", "/kept")
        os.remove("old.txt")
        os.chdir("kept")
        with open("../../../made.py", "wb") as file: file.write("X = 5")
        os.chdir("/")
        import made
        print(os.listdir(), list(open("/kept/a.txt")), os.stat("made.py")[6], made.X)
        for wrong in (open, os.rmdir, os.mkdir):
            try: wrong("old.txt" if wrong is open else "kept")
            except OSError as error: print(type(error).__name__, error.args[0])
    """
    assert printed(source, **{"data/a.txt": "one\n", "old.txt": ""}) == [
        "['kept', 'made.py', 'main.py'] ['one\\n', 'two\\n'] 5 5",
        *(f"OSError {number}" for number in (2, 39, 17)),
    ]


@on("pico")
def test_the_flash_fills_up_and_takes_its_time(bench, printed):
    source = """
        import os
        file, block = open("log", "wb"), bytes(4096)
        try:
            while True: file.write(block)
        except OSError as error: print(error.errno, file.tell() // 1024, os.statvfs("/")[3])
        file.close()
        print("closed")
    """
    assert printed(source) == ["28 1408 0"]


@on(*MICROPYTHON)
def test_files_last_through_resets_but_unflushed_data_does_not(printed):
    source = """
        import machine
        try: count = int(open("count").read())
        except OSError: count = 0
        print(name, count, count and open("unflushed").read())
        with open("count", "w") as file: file.write(str(count + 1))
        lost = open("unflushed", "w")
        lost.write("data")
        if count < 2:
            try: machine.reset()
            except BaseException: print("caught")
    """
    assert printed(source, 3, boot="name = 'boot'") == ["boot 0 0", "boot 1 ", "boot 2 "]


@on("pico")
def test_main_does_not_run_after_a_failed_boot_py(bench, write, capsys):
    error = bench.run_firmware(write("print('main')", boot="\n1 / 0"), 1)
    assert (os.path.basename(error.file), error.line, capsys.readouterr().out) == ("boot.py", 2, "")


@on("esp32")
def test_nvs_lasts_through_deep_sleep(printed):
    source = """
        import esp32, machine
        nvs, blob = esp32.NVS("light"), bytearray(4)
        try: print(nvs.get_i32("level"), nvs.get_blob("name", blob), blob)
        except OSError as error:
            print(error.args[1])
            nvs.set_i32("level", 7), nvs.set_blob("name", "tv"), nvs.commit()
            machine.deepsleep(100)
    """
    assert printed(source, 2) == ["ESP_ERR_NVS_NOT_FOUND", "7 2 bytearray(b'tv\\x00\\x00')"]


WRITER = """
    import microcontroller, os
    try: open("log", "w").close()
    except OSError as error: print(error.errno)
    print(os.getenv("NAME"), os.getenv("LEVEL"), os.getenv("NONE", 1), microcontroller.nvm[0] == 9)
    if microcontroller.nvm[0] != 9:
        microcontroller.nvm[0:1] = b"\\x09"
        microcontroller.reset()
"""
SETTINGS = {"settings.toml": 'broken\nNAME = "tv"  # which\nLEVEL = 3\n'}


@on(*CIRCUITPYTHON)
def test_circuitpythons_drive_is_read_only(printed):
    assert printed(WRITER, 3, **SETTINGS) == ["30", "tv 3 1 False", "30", "tv 3 1 True"]


@on("pico-circuitpython")
def test_boot_py_can_remount_it_and_runs_only_after_a_hard_reset(printed):
    boot = "import storage\nstorage.remount('/', readonly=False)\nprint('boot')\nshared = 1"
    source = f"{WRITER}    print('shared' in globals())\n    import supervisor, time\n"
    source += "    if not os.stat('log')[6] and microcontroller.nvm[1] != 9:\n"
    source += "        microcontroller.nvm[1] = 9; supervisor.reload(); time.sleep(1)"
    first, later = ["boot", "tv 3 1 False"], ["tv 3 1 True", "False"]
    assert printed(source, 5, boot=boot, **SETTINGS) == [*first, "boot", *later, *later]


@on(PI)
def test_a_pis_program_changes_only_its_own_view_of_the_files(printed, tmp_path):
    source = """
        import logging, os, pathlib, shutil, sqlite3, tempfile
        here = pathlib.Path(__file__).parent
        (here / "a.txt").write_text("new")
        shutil.copy("a.txt", "b.txt")
        os.remove("old.txt")
        os.makedirs("logs/today")
        handler = logging.FileHandler("logs/today/log")
        handler.close()
        database = sqlite3.connect("data.db")
        database.execute("create table t (x)")
        database.close()
        with tempfile.NamedTemporaryFile("w") as file: file.write("x")
        print(sorted(os.listdir()), open("b.txt").read(), os.path.exists("old.txt"))
    """
    assert printed(source, **{"a.txt": "old", "old.txt": ""}) == [
        "['a.txt', 'b.txt', 'data.db', 'logs', 'main.py'] new False",
    ]


@on(PI)
def test_a_pis_program_reaches_no_socket_and_runs_no_command(bench, printed):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        source = f"""
            import http.client, os, socket, subprocess
            address = {server.getsockname()}
            library = http.client.HTTPConnection(*address)
            for attempt in (library.connect, lambda: socket.socket().connect(address)):
                try: attempt()
                except OSError: print("offline")
            print(os.system("touch made"), subprocess.check_output(["touch", "made"]))
        """
        assert printed(source) == ["offline", "offline", "0 b''"]
        with pytest.raises(BlockingIOError):
            server.accept()
    assert sum("touch" in warning.message for warning in bench.warnings) == 2


@on(PI)
def test_what_a_test_does_meanwhile_is_real(bench, write, tmp_path):
    bench.at(0.1, lambda: (tmp_path / "note").write_text("real"))
    assert bench.run_firmware(write("import time\ntime.sleep(1)"), 0.2) is None
    assert (tmp_path / "note").read_text() == "real"
