"""The real MicroPython behind a pty, behaving as a board on a serial port does.

A soft reset ends the unix port, so a relay starts it again on the same flash image.
"""

import json
import os
import pty
import select
import shutil
import signal
import subprocess
import threading
import tty
from contextlib import suppress
from pathlib import Path

from tests.support.programs import need

TOOL = Path(__file__).parent / "on_board" / "tool.py"
_RAW_BANNER = b"raw REPL; CTRL-B to exit\r\n>"
_MOST_SECONDS = 60


class VirtualBoard:
    def __init__(self, folder, files, *, filesystem="littlefs", kilobytes=256, endless=False):
        """`endless`: main.py runs until Ctrl-C, which the unix port takes only as a signal."""
        self._endless = endless
        self.image = folder / "flash.img"
        self.printed = b""  # by main.py, since the latest start
        self.tamper = lambda data: data  # what the cable does to the host's bytes
        self._micropython = need("micropython")
        self._filesystem = filesystem
        self.image.write_bytes(b"\xff" * 1024 * kilobytes)
        contents = {path: as_bytes(data).hex() for path, data in files.items()}
        self._tool("format", json.dumps(contents))
        shutil.copy(self.image, f"{self.image}.first")
        self._cable, self._device = pty.openpty()
        tty.setraw(self._device)
        os.set_blocking(self._cable, False)
        self.port = os.ttyname(self._device)
        self._plugged = True
        self._starts = 0
        self._started = threading.Condition()
        self._relay = threading.Thread(target=self._run, daemon=True)
        self._relay.start()
        self.wait_for_start(1)

    def files(self):
        return {path: bytes.fromhex(data) for path, data in json.loads(self._tool("list")).items()}

    def wait_for_start(self, number=2):
        """What main.py printed first on that start."""
        with self._started:
            assert self._started.wait_for(lambda: self._starts >= number, _MOST_SECONDS)
        return self.printed.decode().splitlines()[0]

    def after_every_power_cut(self):
        """What main.py prints, had the power failed at each point so far."""
        return self._tool("cut-power").splitlines()

    def unplug(self):
        self._plugged = False
        if threading.current_thread() is not self._relay:
            self._relay.join()

    def _command(self, action):
        return [str(TOOL), action, str(self.image), self._filesystem]

    def _tool(self, action, text=""):
        command = [self._micropython, "-X", "heapsize=16M", *self._command(action)]
        done = subprocess.run(command, input=text, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def _run(self):
        raw = False
        while self._plugged:
            console, terminal = pty.openpty()
            tty.setraw(terminal)
            command = [self._micropython, "-i", *self._command("start-raw" if raw else "start")]
            process = subprocess.Popen(command, stdin=terminal, stdout=terminal, stderr=terminal)
            os.close(terminal)
            try:
                raw = self._carry(process, console, raw).endswith(b"OK\r\n")
            finally:
                process.kill()
                process.wait()
                os.close(console)
            self._to_host(b"MPY: soft reboot\r\n")
        os.close(self._cable)
        os.close(self._device)

    def _carry(self, process, console, raw):
        """Until the interpreter ends. Returns the last that it said."""
        said, prompted, hidden = b"", False, raw
        while self._plugged:
            deaf = hidden or not (prompted or self._endless)
            ready = select.select([console] if deaf else [console, self._cable], [], [], 0.05)[0]
            if console in ready:
                data = b""
                with suppress(OSError):
                    data = os.read(console, 4096)
                if not data:
                    break
                first_line = b"\n" not in said and b"\n" in data and not (raw or prompted)
                said = (said + data)[-4096:]
                if first_line:
                    with self._started:
                        self.printed, self._starts = said, self._starts + 1
                        self._started.notify_all()
                if not prompted and said.endswith(b">>> "):
                    prompted = True
                    if raw:
                        os.write(console, b"\x01")
                if not hidden:
                    self._to_host(data)
                elif said.endswith(_RAW_BANNER):
                    hidden = False
                    self._to_host(_RAW_BANNER)
            elif ready and prompted:
                os.write(console, self.tamper(os.read(self._cable, 4096)))
            elif ready and b"\x03" in os.read(self._cable, 1):
                process.send_signal(signal.SIGINT)
                self._endless = False
        return said

    def _to_host(self, data):
        with suppress(BlockingIOError):  # nobody is listening
            os.write(self._cable, data)


def as_bytes(data):
    return data.encode() if isinstance(data, str) else data
