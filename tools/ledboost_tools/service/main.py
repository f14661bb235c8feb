"""The service as a process: on the Pi's chips or on simulated ones, until a signal stops it."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from host_sim.board import Board
from host_sim.values import InputError

from ..hardware.pi.header import claim, is_pi, remedies
from ..hardware.pi.memory import remember
from ..hardware.pi.signals import stop_signals
from .broker import Broker
from .dimmer import Dimmer, driver_dimmers
from .log import Log
from .loop import Loop
from .service import Service, serving
from .systemd import notify_ready

if TYPE_CHECKING:
    from .home_assistant import HomeAssistant


@dataclass(frozen=True)
class Mqtt:
    broker: Broker
    name: str | None
    prefix: str


def run_service(
    board: Board, directory: Path, state: Path, mqtt: Mqtt | None, simulate: bool
) -> None:
    with closing(Loop()) as loop, loop.stopped_by(stop_signals()), ExitStack() as stack:
        log = Log(loop.now)
        home = None
        if mqtt:
            # A simulated light must not take the place of a real one in Home Assistant.
            home = _home_assistant(mqtt, str(directory.resolve()) if simulate else "", loop, log)
            stack.callback(home.close)
        if simulate:
            service = stack.enter_context(_simulated(board, directory, state, loop, log))
        else:
            _require_pins(board)
            service = stack.enter_context(serving(board, _real(board), directory, state, loop, log))
        if home:
            home.open(service.lights, board.chips)
        for name, light in service.lights.items():
            part = f"{'simulated ' if simulate else ''}{board.chips[name].part}"
            log(name, f"the {part} is at {light.shown.brightness:.0%}, in {directory / name}")
        notify_ready()
        loop.run()
    log("ledboost", "stopped, with the lights off")


def _require_pins(board: Board) -> None:
    with remedies(next(iter(board.chips.values()))):
        if not is_pi():
            raise InputError(
                "this computer is not a Raspberry Pi, so it has no pins to drive. "
                "Add --simulate to try the service here"
            )


@contextmanager
def _real(board: Board) -> Iterator[dict[str, Dimmer]]:
    with ExitStack() as stack:
        for spec in board.chips.values():
            stack.enter_context(claim(spec, exclusive=True))
        dimmers = stack.enter_context(driver_dimmers(board))
        for spec in board.chips.values():
            remember(spec, 0.0)  # which is how a later `ledboost set` will find it
        yield dimmers


@contextmanager
def _simulated(
    board: Board, directory: Path, state: Path, loop: Loop, log: Log
) -> Iterator[Service]:
    from .simulation import Simulation

    simulation = Simulation(board, loop, log)
    readings = {"led_current": _amperes(0)}
    with serving(board, simulation.dimmers(), directory, state, loop, log, readings) as service:
        simulation.on_current = lambda chip, amperes: service.folders[chip].show_reading(
            "led_current", _amperes(amperes)
        )
        yield service


def _amperes(current: float) -> str:
    return f"{max(0.0, current):.6f}"


def _home_assistant(mqtt: Mqtt, salt: str, loop: Loop, log: Log) -> "HomeAssistant":
    if not (find_spec("paho") and find_spec("paho.mqtt.enums")):
        raise InputError("--mqtt needs paho-mqtt 2.1 or later: pip install 'paho-mqtt>=2.1'")
    from .home_assistant import HomeAssistant, node_id

    return HomeAssistant(mqtt.broker, mqtt.name or node_id(salt), mqtt.prefix, loop, log)
