"""The radio finds no access point, and the host's own sockets are never reached."""

import socket
import textwrap
from datetime import date

import pytest

from host_sim import Bench
from host_sim.board import board_from_dict
from tests.host_sim.emulator import images
from tests.host_sim.runtimes.rig import KEYS, on, run

WIRELESS = ("pico-w", "esp32", "esp32-c3")


@pytest.fixture(autouse=True)
def no_real_socket(monkeypatch):
    def refuse(*args, **keywords):
        pytest.fail("the host's socket module was used")

    monkeypatch.setattr(socket, "socket", refuse)
    monkeypatch.setattr(socket, "getaddrinfo", refuse)


@on(*WIRELESS)
def test_a_station_finds_no_access_point(bench):
    import network

    station = network.WLAN(network.STA_IF)
    station.active(True)
    station.connect("home", "secret")
    assert station.status() == network.STAT_CONNECTING
    assert station.scan() == []
    assert (network.WLAN().status(), station.isconnected()) == (network.STAT_NO_AP_FOUND, False)
    assert (station.ifconfig()[0], len(station.config("mac"))) == ("0.0.0.0", 6)
    assert any("access point" in entry.text for entry in bench.timeline)


@on(*WIRELESS)
@pytest.mark.parametrize(
    "source",
    [
        "import socket; socket.getaddrinfo('localhost', 80)",
        "import usocket; usocket.socket().connect(('127.0.0.1', 9))",
        "import socket, ssl; ssl.wrap_socket(socket.socket()).write(b'x')",
        "import urequests; urequests.get('http://localhost/')",
        "import requests; requests.post('http://127.0.0.1:9/', data='x')",
        "import ntptime; ntptime.host = 'localhost'; ntptime.settime()",
    ],
)
def test_a_client_gets_an_os_error(bench, tmp_path, source):
    assert run(bench, tmp_path, source).message.startswith("OSError")


@on("pico-w")
def test_a_server_waits_for_nobody_while_timers_run(bench, tmp_path, capsys):
    source = """
        import machine, network, select, socket
        network.WLAN(network.AP_IF).active(True)
        server = socket.socket()
        server.bind(socket.getaddrinfo("127.0.0.1", 80)[0][-1])
        server.listen(1)
        poller = select.poll()
        poller.register(server, select.POLLIN)
        print(poller.poll(500))
        machine.Timer(period=200, callback=lambda _: print("tick"))
        server.accept()
    """
    assert run(bench, tmp_path, source) is None
    assert capsys.readouterr().out.split() == ["[]", "tick", "tick"]


@on("pico", "pico2")
def test_a_pico_without_a_radio_has_no_network(bench, tmp_path):
    assert 'platform = "pico-w"' in run(bench, tmp_path, "import network").message


@on("esp32-circuitpython", "esp32-s3-circuitpython")
def test_circuitpythons_wifi(bench):
    import socketpool
    import wifi

    with pytest.raises(ConnectionError, match="No network with that ssid"):
        wifi.radio.connect("home", "secret")
    pool = socketpool.SocketPool(wifi.radio)
    with pytest.raises(pool.gaierror):
        pool.getaddrinfo("localhost", 80)
    assert (wifi.radio.connected, wifi.radio.ipv4_address) == (False, None)


JOINS = """
import network, time
from machine import I2C, Pin
from ledboost.ncp5608 import NCP5608
station = network.WLAN(network.STA_IF)
station.active(True)
station.connect("home", "secret")
for _ in range({}):
    if station.isconnected(): break
    time.sleep(0.5)
NCP5608(I2C(0, sda=Pin(4), scl=Pin(5))).backlight.on()
"""


def with_wifi(platform):
    return Bench(board_from_dict({"platform": platform, "chips": KEYS, "wifi": True}))


@on("pico-w", "esp32")
@pytest.mark.parametrize(("tries", "warned"), [(1000, True), (10, False)])
def test_only_a_program_that_still_waits_is_warned_of(bench, tmp_path, tries, warned):
    assert run(bench, tmp_path, JOINS.format(tries), 20) is None
    told = [each.message for each in bench.warnings if each.rule == "no-network"]
    assert ["wifi = true" in message for message in told] == [True] * warned


@pytest.mark.parametrize("platform", ["pico-w", "esp32"])
def test_with_wifi_it_joins_and_only_ntp_answers(platform, tmp_path, capsys):
    source = JOINS.format(1000) + textwrap.dedent("""
        import ntptime, requests, socket, struct
        ntptime.settime()
        print(time.localtime()[:4], time.time() == ntptime.time())
        asker = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        asker.sendto(b"\\x1b" + bytes(47), socket.getaddrinfo("pool.ntp.org", 123)[0][-1])
        print(struct.unpack("!I", asker.recv(48)[40:44])[0] // 86400)
        requests.get("http://localhost/")
    """)
    with with_wifi(platform) as bench:
        assert "EHOSTUNREACH" in run(bench, tmp_path, source).message
        assert (bench["keys"].state, bench.warnings) == ("on", [])
    days = (date(2025, 1, 1) - date(1900, 1, 1)).days
    assert capsys.readouterr().out.splitlines() == ["(2025, 1, 1, 12) True", str(days)]


def test_adafruits_ntp_library(tmp_path, capsys):
    source = """
        import adafruit_ntp, socketpool, wifi
        wifi.radio.connect("home", "secret")
        print(adafruit_ntp.NTP(socketpool.SocketPool(wifi.radio)).datetime[:4])
    """
    with with_wifi("esp32-circuitpython") as bench:
        assert run(bench, tmp_path, source) is None
    assert capsys.readouterr().out == "(2025, 1, 1, 12)\n"


@pytest.mark.slow
def test_an_image_has_no_radio(tmp_path):
    with Bench.build("pico-w", KEYS, image=images.image("pico")) as bench:
        assert run(bench, tmp_path, "import network") is not None
        assert "no radio" in bench.warnings[0].message
