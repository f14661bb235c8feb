"""Which MQTT broker to use and how to log in, from the command line's words."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit

from host_sim.values import InputError, read_text

PASSWORD_VARIABLE = "LEDBOOST_MQTT_PASSWORD"
_PORTS = {"mqtt": 1883, "mqtts": 8883}
_MAX_URL = 500
_MAX_PASSWORD_BYTES = 4096
_WHERE_PASSWORDS_GO = f"Put it in a file for --mqtt-password-file, or in ${PASSWORD_VARIABLE}"


@dataclass(frozen=True)
class Broker:
    host: str
    port: int
    tls: bool = False
    user: str | None = None
    ca_file: Path | None = None
    password: str | None = field(default=None, repr=False)

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{'mqtts' if self.tls else 'mqtt'}://{host}:{self.port}"


def parse_broker(url: str, ca_file: Path | None = None) -> Broker:
    """No error repeats the URL, in case there is a password in it."""
    if ":" in url.removeprefix("mqtts://").removeprefix("mqtt://").rpartition("@")[0]:
        if "://" not in url or url.startswith(("mqtt://", "mqtts://")):
            raise InputError(
                "--mqtt: every user of this computer can read a command line, so it takes no "
                f"password. {_WHERE_PASSWORDS_GO}"
            )
    try:
        parts = urlsplit(url.strip())
        host, port = parts.hostname or "", parts.port
        valid = (
            len(url) <= _MAX_URL
            and parts.scheme in _PORTS
            and re.fullmatch(rb"[\w.:%-]+", host.encode("idna"))
            and port != 0
            and parts.path in ("", "/")
            and unquote(parts.username or "").isprintable()
            and not (parts.query or parts.fragment or parts.password is not None)
        )
    except ValueError:
        valid = False
    if not valid:
        raise InputError(
            "--mqtt: expected mqtt://HOST or mqtts://HOST, with USER@ before the host and :PORT "
            "(1 to 65535) after it if need be, as in mqtt://kiosk@homeassistant.local:1883"
        )
    tls = parts.scheme == "mqtts"
    if ca_file and not tls:
        raise InputError("--mqtt-ca-file needs mqtts://. With mqtt:// nothing is encrypted")
    user = unquote(parts.username) if parts.username else None
    return Broker(host, port or _PORTS[parts.scheme], tls, user, ca_file)


def read_password(broker: Broker, file: Path | None) -> str | None:
    """From the file, else from the environment. An error names neither it nor its file."""
    password = os.environ.get(PASSWORD_VARIABLE) or None
    if file:
        try:
            password = read_text(file, _MAX_PASSWORD_BYTES).strip("\n")
        except InputError as error:
            raise InputError(
                f"--mqtt-password-file: cannot read the file: {error}. "
                "It takes a file's name, never the password itself"
            ) from None
        if not password or "\n" in password:
            raise InputError("--mqtt-password-file: the file must hold one line, the password")
    elif password and len(password.encode(errors="replace")) > _MAX_PASSWORD_BYTES:
        raise InputError(f"${PASSWORD_VARIABLE} may have at most {_MAX_PASSWORD_BYTES:,} bytes")
    if password and not broker.user:
        raise InputError("--mqtt: a password needs a user's name, as in mqtt://USER@HOST")
    return password
