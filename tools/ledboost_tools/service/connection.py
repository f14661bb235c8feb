"""A connection to an MQTT broker that comes back by itself, and never holds up the loop.

A thread looks the host up and connects, since those block. From then on the loop drives the
socket, because paho's own thread would wake every second.
"""

import ssl
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion, MQTTProtocolVersion
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode

from host_sim.values import InputError

from .broker import Broker
from .log import Log
from .loop import Loop, Timer

_KEEPALIVE_SECONDS = 60
_FIRST_RETRY_SECONDS, _LAST_RETRY_SECONDS = 0.5, 8.0
_MAX_PACKET_BYTES = 1_100_000  # paho reads a packet whole, so the broker must drop a larger one
_UNSUPPORTED_VERSION = 0x84  # a reason code of MQTT 5


class Connection:
    """`will` is the topic and the payload that the broker publishes if the service vanishes.

    `on_connect()` is called at each connection, and `on_message(topic, payload, retained)` for
    what arrives on `topics`.
    """

    def __init__(
        self, broker: Broker, client_id: str, will: tuple[str, str], loop: Loop, log: Log
    ) -> None:
        self.topics: Sequence[str] = ()
        self.on_connect: Callable[[], object] = lambda: None
        self.on_message: Callable[[str, bytes, bool], object] = lambda *_: None
        self._broker, self._client_id, self._will = broker, client_id, will
        self._loop, self._log = loop, log
        self._tls = _tls_context(broker) if broker.tls else None
        self._protocol = MQTTProtocolVersion.MQTTv5
        self._client: Client | None = None
        self._fd = -1
        self._accepted = False
        self._outbox: dict[str, str] = {}
        self._problem = self._logged = ""
        self._retry_seconds = _FIRST_RETRY_SECONDS
        self._retry = Timer(loop, self.open)
        self._keepalive = Timer(loop, self._keep_alive)
        self._flush = Timer(loop, self._service)

    def open(self) -> None:
        threading.Thread(target=self._connect, args=[self._new_client()], daemon=True).start()

    def close(self) -> None:
        """Publishes the will, as the broker does not for a client that leaves in good order."""
        if self._client and self._accepted:
            with suppress(OSError):
                for topic, payload in (*self._outbox.items(), self._will):
                    self._client.publish(topic, payload, retain=True)
                self._client.disconnect()
        self._drop()

    def publish(self, topic: str, payload: str) -> None:
        """Retained. Only a topic's latest payload waits, so a stalled broker costs no memory."""
        if self._accepted:
            self._outbox[topic] = payload
            self._flush.set(0)

    def _new_client(self) -> Client:
        client = Client(
            CallbackAPIVersion.VERSION2,
            self._client_id,
            protocol=self._protocol,
            reconnect_on_failure=False,
        )
        if self._broker.user:
            password = self._broker.password
            secret: Any = password and password.encode(errors="surrogateescape")
            client.username_pw_set(self._broker.user, secret)
        if self._tls:
            client.tls_set_context(self._tls)
        client.will_set(*self._will, qos=1, retain=True)
        client.on_connect = self._answered
        client.on_message = self._received
        return client

    def _connect(self, client: Client) -> None:
        limits = None
        if self._protocol == MQTTProtocolVersion.MQTTv5:
            limits = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
            limits.MaximumPacketSize = _MAX_PACKET_BYTES
        try:
            broker = self._broker
            client.connect(broker.host, broker.port, _KEEPALIVE_SECONDS, properties=limits)
            then = partial(self._adopt, client)
        except ssl.SSLCertVerificationError as error:
            advice = "Check the host's name, or give the certificate's issuer with --mqtt-ca-file"
            then = partial(
                self._lost, f"its certificate is refused: {error.verify_message}. {advice}"
            )
        except (OSError, ValueError) as error:
            then = partial(self._lost, f"cannot connect: {error}")
        self._loop.call_from_thread(then)

    def _adopt(self, client: Client) -> None:
        self._client, self._problem = client, "it closed the connection"
        self._keepalive.set(_KEEPALIVE_SECONDS / 4)
        self._service()

    def _service(self) -> None:
        """Read and write what the socket allows, and see whether it is still open."""
        if not (client := self._client):
            return
        try:
            client.loop_read()
            while self._outbox and not client.want_write():
                topic = next(iter(self._outbox))
                client.publish(topic, self._outbox.pop(topic), retain=True)
            if client.want_write():
                client.loop_write()
        except Exception as error:  # paho raises all kinds at a packet that it cannot parse
            self._lost(f"its answer is not valid MQTT ({type(error).__name__})")
            return
        if not (line := client.socket()):
            self._lost(self._problem)
            return
        self._fd = line.fileno()
        waiting = bool(self._outbox) or client.want_write()
        self._loop.watch(self._fd, self._service, writable=waiting)
        if isinstance(line, ssl.SSLSocket) and line.pending():
            self._flush.set(0)  # poll() does not see what has already been decrypted

    def _keep_alive(self) -> None:
        if client := self._client:
            self._keepalive.set(client.keepalive / 4 or _KEEPALIVE_SECONDS)
            client.loop_misc()
            if not client.socket():
                self._problem = "it does not answer"
            self._service()

    def _answered(self, client: Client, _: Any, flags: Any, reason: ReasonCode, __: Any) -> None:
        if reason.is_failure:
            self._problem = f"it refuses the service: {reason}"
            if reason.value == _UNSUPPORTED_VERSION:
                self._protocol = MQTTProtocolVersion.MQTTv311
            else:
                self._problem += ". Check the user's name and the password"
            return
        self._log("mqtt", f"connected to {self._broker}")
        self._accepted, self._logged, self._retry_seconds = True, "", _FIRST_RETRY_SECONDS
        self._keepalive.set(client.keepalive / 4 or _KEEPALIVE_SECONDS)  # the broker may set it
        client.subscribe([(topic, 0) for topic in self.topics])
        self.on_connect()

    def _received(self, client: Client, _: Any, message: MQTTMessage) -> None:
        self.on_message(message.topic, bytes(message.payload), bool(message.retain))

    def _lost(self, problem: str) -> None:
        self._drop()
        if problem != self._logged:
            self._logged = problem
            self._log("mqtt", f"{self._broker}: {problem}. The service keeps trying")
        self._retry.set(self._retry_seconds)
        self._retry_seconds = min(2 * self._retry_seconds, _LAST_RETRY_SECONDS)

    def _drop(self) -> None:
        self._loop.unwatch(self._fd)
        if self._client and (line := self._client.socket()):
            line.close()
        self._client, self._fd, self._accepted = None, -1, False
        self._outbox.clear()
        self._keepalive.cancel()


def _tls_context(broker: Broker) -> ssl.SSLContext:
    """It checks the certificate and the host's name, and nothing switches that off."""
    try:
        return ssl.create_default_context(cafile=broker.ca_file)
    except ssl.SSLError:
        raise InputError(f"--mqtt-ca-file: {broker.ca_file} holds no PEM certificate") from None
    except OSError as error:
        raise InputError(f"--mqtt-ca-file: {broker.ca_file}: {error.strerror}") from None
