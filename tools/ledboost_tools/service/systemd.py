"""The systemd unit that runs the service, and telling systemd that it is ready."""

import os
import pwd
import re
import socket
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from host_sim.board import Board
from host_sim.values import InputError

from .places import SYSTEM_DIR

_CREDENTIAL = "mqtt-password"


def unit(
    board: Board,
    directory: Path | None,
    state: Path | None,
    options: Mapping[str, object],
    password_file: Path | None,
    simulate: bool,
) -> str:
    """`options` are further flags of `serve`, with their values."""
    assert board.path
    folder = (directory or SYSTEM_DIR).absolute()
    ledboost = _words(sys.executable, "-m", "ledboost_tools")
    where = _words("--dir", folder)
    start = [ledboost, "serve", _words(board.path.resolve()), where]
    start += ["--state", _words(state.absolute()) if state else "%S/ledboost"]
    start += [_words(f"{flag}={value}") for flag, value in options.items()]
    start += [f"--mqtt-password-file %d/{_CREDENTIAL}"] if password_file else []
    start += ["--simulate"] if simulate else []
    lines = [
        "[Unit]",
        "Description=ledboost backlights",
        "",
        "[Service]",
        "Type=notify",
        f"ExecStart={' '.join(start)}",
    ]
    if not simulate:
        lines.append("# A service that was killed could not switch its lights off.")
        for name in board.chips:
            chip = _words("--", board.path.resolve(), name, "off")
            lines.append(f"ExecStopPost=-{ledboost} set {where} {chip}")
    lines += ["Restart=on-failure", "RestartSec=5", *_account(board, simulate)]
    if folder.is_relative_to("/run") and folder.parts[2:3] not in ((), ("user",)):
        lines.append(f"RuntimeDirectory={_plain(folder.relative_to('/run'), spaces=False)}")
    if not state:
        lines.append("StateDirectory=ledboost")
    if password_file:
        lines.append(f"LoadCredential={_CREDENTIAL}:{_plain(password_file.absolute())}")
    lines += ["NoNewPrivileges=yes", "ProtectSystem=full", ""]
    return "\n".join([*lines, "[Install]", "WantedBy=multi-user.target", ""])


def notify_ready() -> None:
    """So that a unit which is ordered after this one finds the folders."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as line:
            line.sendto(b"READY=1", re.sub("^@", "\0", address))


def _account(board: Board, simulate: bool) -> list[str]:
    uid = os.getuid() or int(os.environ.get("SUDO_UID") or 0)
    if not uid:
        lines = ["# This user must be able to read the files in ExecStart.", "DynamicUser=yes"]
        lines.append("User=ledboost")
    else:
        try:
            lines = [f"User={_plain(pwd.getpwuid(uid).pw_name)}"]
        except KeyError:
            lines = [f"User={uid}"]
    lines += ["# The members of this group may set the lights.", "Group=video"]
    groups = {"i2c" if "sda" in spec.pins else "gpio" for spec in board.chips.values()}
    if not simulate:
        lines.append(f"SupplementaryGroups={' '.join(sorted({'gpio', *groups}))}")
    return lines


def _words(*words: object) -> str:
    """As a command line of a unit takes them, where % and $ would be expanded."""
    quoted = []
    for word in words:
        text = _printable(word).replace("%", "%%").replace("$", "$$")
        if not re.fullmatch(r"[\w/.:@=+-]+", text):
            text = '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'
        quoted.append(text)
    return " ".join(quoted)


def _plain(value: object, spaces: bool = True) -> str:
    """As a setting that has no quoting takes it."""
    text = _printable(value)
    if re.search(r"\\| $" if spaces else r"""[\\ :"']""", text):
        raise InputError(f"systemd cannot take the name {text!r}. Choose a plainer one")
    return text.replace("%", "%%")


def _printable(value: object) -> str:
    if not (text := str(value)).isprintable():
        raise InputError(f"a unit cannot hold {text!r}, which has a control character in it")
    return text
