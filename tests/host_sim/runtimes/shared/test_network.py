"""The radio finds no access point, and the host's own sockets are never reached."""

import socket

import pytest

from tests.host_sim.runtimes.rig import on, run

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
