"""`umqtt.simple` and `umqtt.robust`, which reach no broker."""

from typing import NoReturn

from ..buffers import view
from ..fake import Fake
from ..runtime import Members, Runtime, new_module
from .socket import Resolver


class MQTTClient(Fake):
    def __init__(self, client_id: object, server: object, *_: object, **__: object) -> None:
        self.client_id, self.server = client_id, server

    def _keep(self, *_: object, **__: object) -> None:
        pass

    def _reach(self, *_: object, **__: object) -> NoReturn:
        Resolver(self._runtime).reach(bytes(view(self.server)).decode())

    set_callback = set_last_will = _keep
    connect = reconnect = disconnect = ping = publish = subscribe = wait_msg = check_msg = _reach


class MQTTException(Exception):
    pass


def members(runtime: Runtime) -> Members:
    both = {**runtime.classes("umqtt.simple", MQTTClient), "MQTTException": MQTTException}
    return {name: new_module(f"umqtt.{name}", both) for name in ("simple", "robust")}
