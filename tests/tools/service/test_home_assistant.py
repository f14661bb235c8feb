"""The MQTT light, against a real mosquitto on loopback."""

import json
import os
import shutil
import socket
import subprocess
from contextlib import ExitStack

import pytest
from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from tests.support.programs import need

from .conftest import eventually

CONFIG = "homeassistant/light/ledboost_pi/lamp/config"
SET, STATE = "ledboost/pi/lamp/set", "ledboost/pi/lamp/state"
AVAILABILITY = "ledboost/pi/availability"


def free_port():
    with socket.socket() as line:
        line.bind(("127.0.0.1", 0))
        return line.getsockname()[1]


class Broker:
    """The test listens on one port as Home Assistant would, and the service gets another."""

    def __init__(self, folder, stack):
        self._folder, self._stack, self._own, self.port = folder, stack, free_port(), free_port()
        self.seen = {}

    def start(self, settings="allow_anonymous true"):
        program = shutil.which("mosquitto", path="/usr/sbin") or need("mosquitto")
        (config := self._folder / "mosquitto.conf").write_text(
            f"user root\nper_listener_settings true\nlistener {self.port} 127.0.0.1\n{settings}\n"
            f"listener {self._own} 127.0.0.1\nallow_anonymous true\n"
        )
        self._process = subprocess.Popen([program, "-c", config], stderr=subprocess.DEVNULL)
        self.seen.clear()
        self.client = Client(CallbackAPIVersion.VERSION2)
        self.client.on_message = lambda _, __, message: self.seen.update(
            {message.topic: message.payload.decode(errors="replace")}
        )
        eventually(self._connect)
        self.client.subscribe("#")
        self.client.loop_start()
        self._stack.callback(self.stop)

    def stop(self):
        self.client.disconnect()
        self.client.loop_stop()
        self._process.kill()
        self._process.wait()

    def state(self):
        return json.loads(self.seen.get(STATE, "{}"))

    def _connect(self):
        try:
            return not self.client.connect("127.0.0.1", self._own)
        except ConnectionError:
            return False


@pytest.fixture
def broker(tmp_path):
    with ExitStack() as stack:
        yield Broker(tmp_path, stack)


def options(broker, start="mqtt://"):
    return "--mqtt", f"{start}127.0.0.1:{broker.port}", "--mqtt-name", "pi"


def online(broker):
    return eventually(lambda: broker.seen.get(AVAILABILITY) == "online")


def test_a_light_is_discovered_set_and_reported(broker, serve):
    broker.start()
    service = serve(*options(broker))
    online(broker)
    config = json.loads(broker.seen[CONFIG])
    assert (config["schema"], config["supported_color_modes"]) == ("json", ["brightness"])
    topics = [config[f"{name}_topic"] for name in ("command", "state", "availability")]
    assert topics == [SET, STATE, AVAILABILITY]

    broker.client.publish(SET, '{"state": "ON", "brightness": 128, "transition": 0.2}')
    eventually(lambda: service["actual_brightness"] == 128)
    assert broker.state() == {"state": "ON", "color_mode": "brightness", "brightness": 128}
    broker.client.publish(SET, '{"state": "OFF"}')
    eventually(lambda: service["led_current"] < 1e-5 and broker.state() == {"state": "OFF"})
    broker.client.publish(SET, '{"state": "ON"}')
    eventually(lambda: service["actual_brightness"] == 128)
    (service.lamp / "brightness").write_text("50\n")
    eventually(lambda: broker.state().get("brightness") == 50)

    rubbish = [b"\xff", b"[]", b'{"state": "DIM"}', b'{"brightness": 256}', b"[" * 100_000]
    rubbish += [b'{"brightness": NaN}', b'{"brightness": true}', b'{"state":"ON","transition":-1}']
    for payload in rubbish:
        broker.client.publish(SET, payload)
    eventually(lambda: service.log.count("mqtt lamp: ignored") == len(rubbish))
    assert service["actual_brightness"] == 50

    del broker.seen[CONFIG]
    broker.client.publish("homeassistant/status", "online")
    eventually(lambda: CONFIG in broker.seen)
    assert service.stop() == 0
    eventually(lambda: broker.seen[AVAILABILITY] == "offline")


def test_the_light_works_without_the_broker_and_reconnects(broker, serve):
    service = serve(*options(broker))
    for brightness in (60, 70):
        (service.lamp / "brightness").write_text(f"{brightness}\n")
        eventually(lambda wanted=brightness: service["actual_brightness"] == wanted)
        broker.start()
        eventually(lambda wanted=brightness: broker.state().get("brightness") == wanted)
        broker.stop()


def test_a_service_that_is_killed_shows_as_unavailable(broker, serve):
    broker.start()
    service = serve(*options(broker))
    online(broker)
    service.process.kill()
    eventually(lambda: broker.seen[AVAILABILITY] == "offline")


@pytest.mark.parametrize("source", ["file", "environment", "wrong"])
def test_the_password_logs_in_and_is_never_logged(broker, serve, tmp_path, source):
    users, secret = tmp_path / "users", tmp_path / "secret"
    subprocess.run([need("mosquitto_passwd"), "-b", "-c", users, "me", "hunter2"], check=True)
    broker.start(f"password_file {users}")
    secret.write_bytes(b"hunter3\n" if source == "wrong" else b"hunter2\r\n")
    more = () if source == "environment" else ("--mqtt-password-file", secret)
    env = {**os.environ, "LEDBOOST_MQTT_PASSWORD": "hunter2"} if not more else None
    service = serve(*options(broker, "mqtt://me@"), *more, env=env)
    eventually(lambda: ("refuses" if source == "wrong" else "connected to") in service.log)
    assert "hunter" not in service.log


@pytest.mark.parametrize(
    ("name", "trusted", "words"),
    [
        ("IP:127.0.0.1", True, "connected to"),
        ("IP:127.0.0.1", False, "certificate is refused"),
        ("DNS:other.invalid", True, "certificate is refused"),
    ],
)
def test_tls_checks_the_certificate(broker, serve, tmp_path, name, trusted, words):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=broker"
    files = ("-keyout", key, "-out", certificate, "-addext", f"subjectAltName={name}")
    subprocess.run([need("openssl"), *request.split(), *files], check=True, capture_output=True)
    broker.start(f"allow_anonymous true\ncertfile {certificate}\nkeyfile {key}")
    service = serve(*options(broker, "mqtts://"), *("--mqtt-ca-file", certificate) * trusted)
    eventually(lambda: words in service.log)
