"""A board's `ssl` and `tls`. No socket ever connects, so there is nothing to encrypt."""

from ..runtime import Members, Runtime
from .socket import Socket


class _Context:
    verify_mode, check_hostname = 0, False

    def __init__(self, protocol: int = 0) -> None:
        pass

    def wrap_socket(self, sock: Socket, *_: object, **__: object) -> Socket:
        return sock

    def _agree(self, *_: object, **__: object) -> None:
        pass

    load_cert_chain = load_verify_locations = set_default_verify_paths = _agree


def members(runtime: Runtime) -> Members:
    return {
        **{"CERT_NONE": 0, "CERT_OPTIONAL": 1, "CERT_REQUIRED": 2},
        **{"PROTOCOL_TLS_CLIENT": 0, "PROTOCOL_TLS_SERVER": 1},
        **dict.fromkeys(("SSLContext", "create_default_context"), _Context),
        "wrap_socket": _Context().wrap_socket,
    }
