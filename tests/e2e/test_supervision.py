"""poled as a process: what it tells systemd, the sockets that it is given or finds, and its log."""

import fcntl
import os
import re
import signal
import socket
import subprocess

import pytest

from admin import Supervisor
from harness import BUILD, PATIENCE, Client, Daemon, display, listener, padded, run, wait_for

LANE = display("sim", "epson")


def test_systemd_hears_of_readiness_status_reloads_and_the_stop(store):
    supervisor = Supervisor(store)
    daemon = store.start(LANE + display(store.folder / "port", "epson", "lane2"),
                         env={"NOTIFY_SOCKET": supervisor.path})
    supervisor.wait("READY=1")
    supervisor.wait("STATUS=1 of 2 ports open; lane2 is absent")
    store.wire()
    supervisor.wait("STATUS=2 of 2 ports open")
    daemon.client().ok("reload")
    store.config.write_text("nonsense")
    daemon.client().refused("bad_request", "reload")
    daemon.stop()
    supervisor.wait("STOPPING=1")
    assert [line for line in supervisor.lines if line.endswith("=1")] == [
        "READY=1", "RELOADING=1", "READY=1", "RELOADING=1", "READY=1", "STOPPING=1"]


def test_the_watchdog_is_fed(store):
    supervisor = Supervisor(store)
    store.start(LANE, env={"NOTIFY_SOCKET": supervisor.path, "WATCHDOG_USEC": "100000"})
    supervisor.wait("WATCHDOG=1", 5)


def activate(store, text, passed, name="till"):
    """Starts poled as systemd does. The socket is descriptor 3."""
    store.configure(text)
    script = f'LISTEN_PID=$$ LISTEN_FDS=1 LISTEN_FDNAMES={name} exec "$@" 3<&{passed.fileno()}'
    return Daemon(store, ["bash", "-c", script, "bash", BUILD / "poled", "-c", store.config],
                  pass_fds=[passed.fileno()])


@pytest.mark.parametrize("by", ["name", "address"])
@pytest.mark.parametrize("family, access", [("tcp", "write"), ("unix", "admin")])
def test_a_client_that_came_before_the_start_is_served(store, by, family, access):
    passed = socket.create_server(("127.0.0.1", 0)) if family == "tcp" else socket.create_server(
        str(store.folder / "till"), family=socket.AF_UNIX)
    store.defer(passed.close)
    where = passed.getsockname()
    address = "tcp:%s:%d" % where if family == "tcp" else f"unix:{where}"
    address = "systemd:till" if by == "name" else address
    early = Client(where)
    store.defer(early.close)
    early.send("hello")
    daemon = activate(store, LANE + listener("till", address), passed)
    store.defer(daemon.finish)
    assert early.reply()["access"] == access

    store.configure(LANE + listener("till", address, access="read"))
    daemon.client().ok("reload")
    assert daemon.client(where).ok("hello")["access"] == "read"
    daemon.stop()
    Client(where).close()  # the socket is still systemd's


@pytest.mark.parametrize("kind, name, message", [
    (socket.SOCK_STREAM, "other", "systemd passed no such socket; see FileDescriptorName="),
    (socket.SOCK_DGRAM, "till", "it is not a listening stream socket"),
])
def test_a_wrong_socket_from_systemd(store, kind, name, message):
    with socket.socket(type=kind) as passed:
        daemon = activate(store, LANE + listener("till", "systemd:till"), passed, name)
    assert daemon.process.wait(PATIENCE) == 1 and message in daemon.log()


def test_a_second_poled_gives_up_and_disturbs_nothing(store):
    state, wire = store.folder / "state", store.wire()
    daemon = store.start(display(wire.path, "epson") + f"[daemon]\nstate_file = {state}")
    wait_for(state.exists)
    second = run("poled", "-c", store.config)
    assert second.returncode == 1 and "is another poled running?" in second.stderr
    assert "lane1" not in second.stderr and state.exists()
    daemon.client().ok("show", lines=["Tea"], wait=True)


def test_a_stale_socket_is_replaced_but_no_other_file(store):
    store.start(LANE).kill()
    assert store.socket.is_socket()
    daemon = store.start()
    daemon.client().ok("status")
    assert store.socket.stat().st_mode & 0o777 == 0o660
    daemon.stop()
    store.socket.write_text("precious")
    result = run("poled", "-c", store.config)
    assert result.returncode == 1 and "exists and is not a socket" in result.stderr
    assert store.socket.read_text() == "precious"


def test_a_socket_in_a_missing_folder(store):
    store.configure(LANE + listener("till", f"unix:{store.folder}/none/socket"))
    result = run("poled", "-c", store.config)
    assert result.returncode == 1 and "none/socket: its folder does not exist" in result.stderr


@pytest.mark.parametrize("reader", ["stalled", "gone"])
def test_a_log_that_nobody_reads_stops_nothing(store, reader):
    unread, log = os.pipe()
    os.write(log, bytes(fcntl.fcntl(log, fcntl.F_GETPIPE_SZ)))
    if reader == "gone":
        os.close(unread)
    else:
        store.defer(lambda: os.close(unread))
    supervisor = Supervisor(store)
    store.configure(LANE)
    poled = subprocess.Popen([BUILD / "poled", "-c", store.config], stderr=log,
                             env={**os.environ, "NOTIFY_SOCKET": supervisor.path})
    store.defer(poled.kill)
    os.close(log)
    supervisor.wait("READY=1")
    client = Client(store.socket)
    store.defer(client.close)
    client.ok("reload")
    client.ok("show", lines=["Tea"], wait=True)
    assert client.ok("read")["lines"] == padded("Tea")
    poled.send_signal(signal.SIGTERM)
    assert poled.wait(PATIENCE) == 0


def test_text_can_forge_no_log_line_and_no_escape(store):
    daemon = store.start(LANE + "[daemon]\nlog_level = debug")
    client = daemon.client()
    forged = "x\npoled: forged \x1b[2J\x9b2J\u202e"
    for request in {"lines": [forged]}, {"display": forged}, {forged: 1}:
        client.ask("show", **request)
    store.configure(LANE + "baud = 9\x1b[2J\x9b\x08\x0b")
    client.refused("bad_request", "reload")
    assert r'got "9\x1B[2J\xC2\x9B\x08' in daemon.log()
    assert re.fullmatch(r"(poled: (?!forged)[ -~]*\n)+", daemon.log())


def test_a_noisy_client_is_rate_limited_and_hides_no_other_news(store):
    daemon = store.start(display(store.folder / "port", "epson"))
    for _ in range(200):
        client = daemon.client()
        client.socket.sendall(b"GET / HTTP/1.1\r\n")
        assert client.reader.read().startswith(b"HTTP/1.1 400 ")
    store.wire()
    daemon.wait_log("lane1: opened")
    assert 50 <= daemon.log().count("spoke HTTP") <= 150
