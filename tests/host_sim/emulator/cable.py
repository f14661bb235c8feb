"""A command that talks to the emulated Pico through a pty."""

import os
import pty
import select
import subprocess
import tty

from tests.support.programs import ROOT, hear_signals

MOST_SECONDS = 20  # of the board's time


def converse(bench, command, person=None, most_seconds=MOST_SECONDS):
    """Run `command(port)`, and return its exit status and all that it said.

    `person(process, said)` is called as it runs. An idle board waits a fiftieth of the time that
    the PC takes.
    """
    machine = bench.emulator.machine
    cable, device = pty.openpty()
    tty.setraw(device)
    output, said, console = bytearray(), bytearray(), machine.on_output
    machine.on_output = output.extend
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    words = command(os.ttyname(device))
    with subprocess.Popen(words, cwd=ROOT, bufsize=0, preexec_fn=hear_signals, **pipes) as process:
        try:
            while process.poll() is None and bench.time < most_seconds:
                wait = 0.05 if machine._cpu.resting else 0
                ready = select.select([cable, process.stdout], [], [], wait)[0]
                if cable in ready:
                    machine.type(os.read(cable, 4096))
                if process.stdout in ready:
                    said += process.stdout.read(4096)
                    if person:
                        person(process, said.decode(errors="replace"))
                bench.emulator.sleep(1_000_000)
                del output[: os.write(cable, output)]
            while select.select([cable], [], [], 0)[0]:
                machine.type(os.read(cable, 4096))
        finally:
            process.kill()
            os.close(cable)
            os.close(device)
        said += process.stdout.read()
    machine.on_output = console
    return process.returncode, said.decode()
