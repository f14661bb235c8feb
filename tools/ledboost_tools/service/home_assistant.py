"""The lights in Home Assistant, by MQTT discovery and its light's JSON schema.

The messages follow `components/mqtt/light/schema_json.py`, `discovery.py` and `schemas.py` of
Home Assistant 2026.12.
"""

import hashlib
import json
import re
import socket
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from host_sim.chips import ChipSpec

from ..hardware.pi.change import FADE
from .backlight import MAX_BRIGHTNESS, POWER_DOWN, Backlight, Setting, to_steps
from .broker import Broker
from .connection import Connection
from .log import Log, quoted
from .loop import Loop

MAX_COMMAND_BYTES = 1024
_ONLINE, _OFFLINE = "online", "offline"
_SERIAL_FILES = ("/proc/device-tree/serial-number", "/etc/machine-id")


def node_id(salt: str = "") -> str:
    """A lasting name for this computer. A Pi's serial number survives a cloned SD card."""
    identity = socket.gethostname().encode()
    for path in reversed(_SERIAL_FILES):
        with suppress(OSError):
            identity = Path(path).read_bytes().strip() or identity
    return _digest(b"ledboost" + identity + salt.encode(errors="replace"))


class HomeAssistant:
    def __init__(self, broker: Broker, node: str, prefix: str, loop: Loop, log: Log) -> None:
        self._node, self._prefix, self._log = node, prefix, log
        self._availability = f"ledboost/{node}/availability"
        self._birth = f"{prefix}/status"
        self._lights: dict[str, Backlight] = {}  # by the stem of their topics
        self._discovery: dict[str, str] = {}
        self._states: dict[str, str] = {}
        will = (self._availability, _OFFLINE)
        self._connection = Connection(broker, f"ledboost-{node}", will, loop, log)

    def open(self, lights: Mapping[str, Backlight], chips: Mapping[str, ChipSpec]) -> None:
        for name, light in lights.items():
            slug = _slug(name)
            stem = f"ledboost/{self._node}/{slug}"
            self._lights[stem] = light
            topic = f"{self._prefix}/light/ledboost_{self._node}/{slug}/config"
            self._discovery[topic] = json.dumps(self._config(name, chips[name].part, stem))
            light.watchers.append(partial(self._report, stem))
        connection = self._connection
        connection.topics = [self._birth, *(f"{stem}/set" for stem in self._lights)]
        connection.on_connect, connection.on_message = self._announce, self._received
        connection.open()

    def close(self) -> None:
        for stem in self._states:
            self._connection.publish(f"{stem}/state", json.dumps(_state(Setting(0.0))))
        self._connection.close()

    def _config(self, name: str, part: str, stem: str) -> dict[str, Any]:
        unique_id = stem.replace("/", "_")
        return {
            "schema": "json",
            "name": name,
            "unique_id": unique_id,
            "command_topic": f"{stem}/set",
            "state_topic": f"{stem}/state",
            "availability_topic": self._availability,
            "brightness": True,
            "brightness_scale": MAX_BRIGHTNESS,
            "supported_color_modes": ["brightness"],
            "transition": True,
            "flash": False,  # it is offered unless it is declined
            "device": {
                "identifiers": [unique_id],
                "name": socket.gethostname(),
                "manufacturer": "onsemi",
                "model": part,
            },
            "origin": {"name": "ledboost"},
        }

    def _announce(self) -> None:
        for topic, config in self._discovery.items():
            self._connection.publish(topic, config)
        self._states.clear()
        for stem in self._lights:
            self._report(stem)
        self._connection.publish(self._availability, _ONLINE)

    def _report(self, stem: str) -> None:
        state = json.dumps(_state(self._lights[stem].setting))
        if self._states.get(stem) != state:
            self._states[stem] = state
            self._connection.publish(f"{stem}/state", state)

    def _received(self, topic: str, payload: bytes, retained: bool) -> None:
        stem = topic.removesuffix("/set")
        if topic == self._birth:
            if payload == _ONLINE.encode():  # Home Assistant has started
                self._announce()
        elif light := self._lights.get(stem):
            try:
                if retained:
                    raise ValueError("is retained, and would undo every later change at each start")
                light.request(*parse_command(payload, light))
                self._states.pop(stem, None)  # answered even if it changes nothing, or fails
            except ValueError as error:
                self._log(f"mqtt {light.name}", f"ignored: {quoted(payload)} {error}")


def parse_command(payload: bytes, light: Backlight) -> tuple[Setting, float]:
    """The setting that a command asks for, and the seconds to take. Unknown keys are skipped."""
    if len(payload) > MAX_COMMAND_BYTES:
        raise ValueError(f"has more than {MAX_COMMAND_BYTES:,} bytes")
    try:
        command = json.loads(payload)
    except (ValueError, RecursionError):
        command = None
    if not isinstance(command, dict):
        raise ValueError('is not a JSON object, such as {"state": "ON", "brightness": 128}')
    state = command.get("state", "ON" if "brightness" in command else None)
    if state not in ("ON", "OFF"):
        raise ValueError('needs a "state" of "ON" or "OFF"')
    steps = _number(command, "brightness", MAX_BRIGHTNESS)
    seconds = _number(command, "transition", FADE.high) or 0.0
    if state == "OFF" or steps == 0:
        return light.setting._replace(bl_power=POWER_DOWN), seconds
    if steps is None:
        return Setting(light.setting.brightness or light.last_lit), seconds
    return Setting(steps / MAX_BRIGHTNESS), seconds


def _number(command: dict[str, Any], key: str, highest: float) -> float | None:
    if key not in command:
        return None
    if type(value := command[key]) not in (int, float) or not 0 <= value <= highest:
        raise ValueError(f'has a "{key}" that is not a number from 0 to {highest:g}')
    return float(value)


def _state(setting: Setting) -> dict[str, Any]:
    if not setting.target:
        return {"state": "OFF"}
    return {"state": "ON", "color_mode": "brightness", "brightness": to_steps(setting.target)}


def _slug(name: str) -> str:
    """A discovery topic allows only these characters. Names that differ keep differing."""
    slug = re.sub(r"[^A-Za-z0-9_-]", "_", name)
    return slug if slug == name else f"{slug}_{_digest(name.encode())}"


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:8]
