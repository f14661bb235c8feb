"""`ledboost serve`: run a Raspberry Pi's lights as backlights that other programs can set."""

import argparse
import re
import sys
from dataclasses import replace
from pathlib import Path

from host_sim.board import Board, load_board
from host_sim.values import InputError

from ..hardware.pi.header import require_pi
from ..service import places
from ..service.broker import PASSWORD_VARIABLE, Broker, parse_broker, read_password
from . import BOARD_HELP

_TOPIC_WORDS = {
    "mqtt_name": r"[A-Za-z0-9_-]{1,64}",
    "mqtt_prefix": r"[\w-]{1,64}(/[\w-]{1,64}){0,3}",
}
_NEED_MQTT = ("mqtt_password_file", "mqtt_ca_file", *_TOPIC_WORDS)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Each light gets a folder DIR/CHIP with the files of a Linux backlight, so that "
        "`echo 128 > DIR/CHIP/brightness` sets it. Ctrl-C or SIGTERM switches the lights off."
    )
    add = parser.add_argument
    add("board", metavar="BOARD", help=BOARD_HELP)
    add(
        "--dir",
        type=Path,
        help=f"where the folders go (default: $XDG_RUNTIME_DIR/ledboost; {places.SYSTEM_DIR} "
        "under systemd)",
    )
    add("--state", metavar="DIR", type=Path, help="where the last brightness is saved")
    add("--simulate", action="store_true", help="drive the simulated board, in real time")
    add("--systemd", action="store_true", help="print the systemd unit that runs this, and exit")
    add = parser.add_argument_group("Home Assistant").add_argument
    add("--mqtt", metavar="URL", help="the broker: mqtt://[USER@]HOST[:PORT], or mqtts:// for TLS")
    add(
        "--mqtt-password-file",
        metavar="FILE",
        type=Path,
        help=f"a file with the user's password in it (default: ${PASSWORD_VARIABLE})",
    )
    add(
        "--mqtt-ca-file",
        metavar="FILE",
        type=Path,
        help="the issuer of the broker's certificate (default: those that the system trusts)",
    )
    add("--mqtt-name", metavar="NAME", help="this Pi's name in topics (default: from its serial)")
    add("--mqtt-prefix", metavar="TOPIC", help="the discovery prefix (default: homeassistant)")


def run(args: argparse.Namespace) -> int:
    board = load_board(args.board)
    require_pi(board, "serve")
    for name in board.chips:
        places.check_name(name)
    broker = _broker(args)
    if sys.platform != "linux":
        raise InputError("`serve` runs only on Linux. On Windows, run it under WSL")
    directory = places.named_dir(args.dir)
    if args.systemd:
        print(_unit(args, board, directory, broker), end="")
        return 0
    from ..service.main import Mqtt, run_service

    mqtt = None
    if broker:
        broker = replace(broker, password=read_password(broker, args.mqtt_password_file))
        mqtt = Mqtt(broker, args.mqtt_name, args.mqtt_prefix or "homeassistant")
    directory = directory or places.own_dir()
    state = args.state or places.state_dir(directory, args.simulate)
    run_service(board, directory, state, mqtt, args.simulate)
    return 0


def _broker(args: argparse.Namespace) -> Broker | None:
    for name in _NEED_MQTT:
        value = getattr(args, name)
        if value is not None and args.mqtt is None:
            raise InputError(f"{_flag(name)} needs --mqtt")
        if value is not None and not re.fullmatch(_TOPIC_WORDS.get(name, "(?s).*"), str(value)):
            raise InputError(f"{_flag(name)}: use 1 to 64 letters, digits, - and _")
    return None if args.mqtt is None else parse_broker(args.mqtt, args.mqtt_ca_file)


def _unit(
    args: argparse.Namespace, board: Board, directory: Path | None, broker: Broker | None
) -> str:
    from ..service.systemd import unit

    password_file = args.mqtt_password_file
    if broker and password_file and not _is_secret(password_file):
        read_password(broker, password_file)
    elif broker and broker.user and not password_file:
        print(
            "ledboost: the unit has no password for the broker. If it needs one, add "
            "--mqtt-password-file: anyone can read a unit, so the password never goes in it",
            file=sys.stderr,
        )
    options = {
        _flag(name): value.absolute() if isinstance(value, Path) else value
        for name in ("mqtt", "mqtt_ca_file", *_TOPIC_WORDS)
        if (value := getattr(args, name))
    }
    return unit(board, directory, args.state, options, password_file, args.simulate)


def _is_secret(path: Path) -> bool:
    """Whether it is kept from this user, as it may be: systemd reads it as root."""
    try:
        path.open().close()
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
