"""The ports tcp: and rfc2217:, against device servers on loopback."""

import socket
import struct
import threading
import time

import pytest

from device_server import DeviceServer, Rfc2217Server
from harness import b64, decode, display, padded, run, wait_for
from receipts import framed, lane, text
from serial_rig import in_mount_namespace

each_kind = pytest.mark.parametrize("kind", [DeviceServer, Rfc2217Server], ids=["tcp", "rfc2217"])


def connect(store, server, **keys):
    server.listen()
    daemon = store.start(lane(server.name, **keys))
    client = daemon.client()
    client.wait_state("open")
    return daemon, client


def wait_reason(client, words, name="lane1"):
    wait_for(lambda: words in client.status(name).get("reason", ""), lambda: client.status(name))
    return client.status(name)


@each_kind
def test_screens_jobs_and_replies_pass(store, kind):
    server = kind(store)
    _, client = connect(store, server)
    client.ok("watch", events=["input"])
    job = bytes(range(256)) + b"\xff" * 301 + b"\r\0\r\n"
    client.ok("print", data=b64(job))
    client.ok("show", lines=["Thank you"], wait=True)
    server.wait_bytes(framed(job))
    wait_for(lambda: decode(server.data, "epson")["lines"] == padded("Thank you"))
    server.reply(b"\x12\xff\x00")
    assert client.event("input")["hex"] == "12 FF 00"


@each_kind
def test_a_server_that_comes_late_and_restarts_gets_the_newest_frame(store, kind):
    server = kind(store)
    daemon = store.start(lane(server.name.replace("127.0.0.1", "localhost")))
    client = daemon.client()
    assert "port number" in wait_reason(client, "refuses the connection")["advice"]
    client.ok("show", lines=["First"])
    server.listen()
    server.wait_bytes(b"First")

    job = text(100000)
    client.send("print", data=b64(job))
    server.wait_bytes(job[:300])
    server.stop()
    reply = client.reply()
    assert reply["error"]["code"] == "offline" and 300 <= reply["sent"] < len(job)
    client.ok("show", lines=["Second"])
    server.listen()
    server.wait_bytes(b"Second")
    assert server.data.count(job[:300]) == 1
    assert (daemon.log().count("absent"), daemon.log().count("opened")) == (2, 2)


@each_kind
def test_a_server_whose_port_is_taken_is_logged_once(store, kind):
    server = kind(store)
    server.hangs_up = True
    server.listen()
    daemon = store.start(lane(server.name))
    wait_for(lambda: server.connections >= 3)
    assert "other client" in wait_reason(daemon.client(), "closes it at once")["advice"]
    assert daemon.log().count("lane1") == 1


def test_a_server_that_drops_every_connection_does_not_flood_the_log(store):
    server = Rfc2217Server(store)
    daemon, client = connect(store, server)
    for count in range(1, 6):
        server.hang_up()
        wait_for(lambda: client.status()["counters"]["reconnects"] == count)
    assert daemon.log().count("lane1") == 6 and "no connection lasts" in daemon.log()


def test_a_dead_server_is_noticed_and_one_without_room_is_waited_for(store):
    servers = {name: DeviceServer(store) for name in ["idle", "sending", "full"]}
    servers["full"].reading = False
    for server in servers.values():
        server.listen(receive_buffer=1)
    daemon = store.start("".join(lane(server.name, name=name) for name, server in servers.items()))
    client, patient, doomed = daemon.client(), daemon.client(), daemon.client()
    for name in servers:
        client.ok("show", display=name, lines=["Hello"])
        client.wait_state("open", name)
    job = text(12000)
    patient.send("print", display="full", data=b64(job))
    assert client.wait_state("blocked", "full")["reason"] == "the port takes no more bytes"

    servers["idle"].play_dead()
    servers["sending"].play_dead()
    doomed.send("print", display="sending", data=b64(b"never acknowledged"))
    assert doomed.reply()["error"]["code"] == "offline"
    for name in ["idle", "sending"]:
        daemon.wait_log(f"{name}: absent: {servers[name].name} has stopped answering")

    wait_for(lambda: client.status("full")["seconds"] > 14 or time.sleep(0.1))
    assert client.status("full")["state"] == "blocked"
    servers["full"].reading = True
    assert patient.reply()["ok"]
    servers["full"].wait_bytes(framed(job))


def test_delayed_acknowledgements_are_no_stall(store):
    server = DeviceServer(store)
    server.delays_acks = True
    _, client = connect(store, server, baud=9600)
    client.ok("print", data=b64(text(600)))
    assert client.status()["counters"]["blocked_seconds"] == 0


def test_a_job_that_is_not_acknowledged_is_not_done(store):
    server = DeviceServer(store)
    _, client = connect(store, server)
    client.ok("show", lines=["Hello"], wait=True)
    server.play_dead()
    reply = client.ask("print", data=b64(b"receipt"), timeout=1)
    assert reply["error"]["code"] == "timeout"


def test_a_host_that_never_answers_is_given_up_on(store):
    server = DeviceServer(store)
    server.listen(deaf=True)
    client = store.start(lane(server.name)).client()
    assert "power" in wait_reason(client, "no answer")["advice"]


@pytest.mark.parametrize("flow, control", [("auto", b"\x05\x01"), ("cts", b"\x05\x03")])
def test_rfc2217_sets_the_line_up_before_any_data(store, flow, control):
    server = Rfc2217Server(store)
    connect(store, server, baud=19200, framing="7O2", printer="no", flow=flow)
    wait_for(lambda: server.data)
    assert server.commands_before_data[:7] == [
        b"\x01\x00\x00\x4b\x00", b"\x02\x07", b"\x03\x02", b"\x04\x02",
        control, b"\x05\x08", b"\x05\x0b"]


@pytest.mark.parametrize("flow, stop, go, reason", [
    ("auto", b"\x6b\x12", b"\x6b\x32", "DSR is low"),
    ("dsr", b"\x6b\x12", b"\x6b\x22", "DSR is low"),
    ("cts", b"\x6b\x21", b"\x6b\x11", "CTS is low"),
    ("none", b"\x6c", b"\x6d", "the port takes no more bytes"),
])
def test_rfc2217_stops_when_the_server_says_so(store, flow, stop, go, reason):
    server, job = Rfc2217Server(store), text(500)
    _, client = connect(store, server, flow=flow)
    assert client.status()["modem"] == {"dsr": True, "cts": True, "dcd": False, "ri": False}
    client.ok("watch", events=["input"])
    server.tell(stop)
    server.reply(b"!")
    client.event("input")
    client.send("print", data=b64(job))
    assert client.wait_state("blocked")["reason"] == reason
    assert client.status()["jobs"][0]["sent"] == 0
    server.tell(go)
    assert client.reply()["ok"]
    server.wait_bytes(framed(job))


def test_rfc2217_starts_an_idle_display_over_after_a_power_cut(store):
    server = Rfc2217Server(store)
    _, client = connect(store, server)
    client.ok("show", lines=["Hello"])
    mark = server.wait_bytes(b"Hello")
    server.tell(b"\x6b\x00")
    client.wait_state("blocked")
    wait_for(lambda: client.status()["seconds"] > 1.1)
    server.tell(b"\x6b\x30")
    server.wait_bytes(b"Hello", server.wait_bytes(b"\x1b@", mark))


def test_without_modem_reports_auto_prints_and_dsr_is_an_error(store):
    servers = {flow: Rfc2217Server(store, modem=None) for flow in ["auto", "dsr"]}
    for server in servers.values():
        server.listen()
    client = store.start(
        "".join(lane(server.name, name=flow, flow=flow) for flow, server in servers.items())
    ).client()
    assert client.wait_state("open", "auto")["modem"] is None
    client.ok("print", display="auto", data=b64(b"receipt"))
    wait_reason(client, "flow = dsr needs modem lines", "dsr")
    assert servers["dsr"].data == b""


def test_a_server_that_cannot_do_what_is_asked_is_named(store):
    raw, fixed = DeviceServer(store), Rfc2217Server(store, baud=9600)
    raw.listen()
    fixed.listen()
    client = store.start(lane(raw.name.replace("tcp", "rfc2217"), name="raw") +
                         lane(fixed.name, name="fixed")).client()
    wait_reason(client, "refuses the baud rate: asked for 115200, it answers 9600", "fixed")
    assert "use tcp:" in wait_reason(client, "does not speak RFC 2217", "raw")["advice"]


@pytest.mark.parametrize("keys, words", [
    ({"port": "tcp:localhost"}, "HOST:PORT"),
    ({"port": "rfc2217:localhost:70000"}, "1 to 65535"),
    ({"port": "tcp:localhost:4001", "flow": "dsr"}, "needs modem lines"),
])
def test_bad_remote_settings_are_refused(store, keys, words):
    store.configure(display(driver="epson", **keys))
    result = run("poled", "--check", "-c", store.config)
    assert result.returncode != 0 and words in result.stderr


class NameServer:
    """Knows lane.test, never answers about slow.test, and denies every other name."""

    def __init__(self, store):
        self.socket = socket.socket(type=socket.SOCK_DGRAM)
        self.socket.bind(("127.0.0.1", 0))
        self.socket.settimeout(0.05)
        self.running = True
        self.queries = []
        thread = threading.Thread(target=self.serve)
        thread.start()
        store.defer(lambda: (setattr(self, "running", False), thread.join(), self.socket.close()))

    def serve(self):
        while self.running:
            try:
                query, asker = self.socket.recvfrom(512)
            except TimeoutError:
                continue
            self.queries.append((time.monotonic(), query))
            known, wants_ipv4 = b"\x04lane\x04test\0" in query, query[-4:-2] == b"\0\1"
            # Nothing listens at the first address.
            records = [b"\xc0\x0c" + struct.pack(">HHIH4B", 1, 1, 60, 4, 127, 0, 0, last)
                       for last in [2, 1] if known and wants_ipv4]
            head = struct.pack(">5H", 0x8180 if known else 0x8183, 1, len(records), 0, 0)
            if b"slow" not in query:
                self.socket.sendto(query[:2] + head + query[12:] + b"".join(records), asker)

    def wrapper(self, store, settings):
        """Makes this the program's only name server, and gives it an empty store/hosts."""
        resolv, hosts = store.folder / "resolv.conf", store.folder / "hosts"
        resolv.write_text(f"nameserver 127.0.0.1:{self.socket.getsockname()[1]}\n{settings}\n")
        hosts.touch()
        return in_mount_namespace(
            'mount --bind "$1" /etc/resolv.conf; mount --bind "$2" /etc/hosts; shift 2',
            resolv, hosts)

    def times_asked(self, name):
        """When each query for its IPv4 address came."""
        return [at for at, query in self.queries if name in query and query[-4:-2] == b"\0\1"]


@pytest.mark.parametrize("name", ["typo", "lane"], ids=["unknown", "refusing"])
def test_the_name_of_an_absent_server_is_asked_for_ever_more_rarely(store, name):
    names = NameServer(store)
    store.start(lane(f"tcp:{name}.test:{store.free_port()}"), wrapper=names.wrapper(store, ""))
    asked = b"\x04" + name.encode() + b"\x04test\0"
    wait_for(lambda: len(names.times_asked(asked)) >= 3)
    first, second, third = names.times_asked(asked)[:3]
    assert second - first >= 1 and third - second >= 2


def test_a_silent_name_server_is_asked_about_no_other_name(store):
    """With these options libevent would give the server up, and probe it, at once."""
    names = NameServer(store)
    options = "options timeout:0.1 attempts:3 max-timeouts:1 initial-probe-timeout:0.01"
    daemon = store.start(lane(f"tcp:slow.test:{store.free_port()}"),
                         wrapper=names.wrapper(store, options))
    wait_reason(daemon.client(), "the name server gives no answer")
    assert names.queries and all(b"\x04slow\x04test" in query for _, query in names.queries)


def test_names_are_looked_up_without_holding_anything_up(store):
    server, names = DeviceServer(store), NameServer(store)
    server.listen()
    hosts, wrapper = store.folder / "hosts", names.wrapper(store, "search test")

    def lanes(*names):
        return "".join(lane(f"tcp:{name}.test:{server.port}", name=name) for name in names)

    client = store.start(lanes("slow", "lane", "typo"), wrapper=wrapper).client()
    client.wait_state("open", "lane")
    wait_reason(client, "cannot look up typo.test: no such name", "typo")
    assert client.status("slow")["state"] == "absent"

    store.configure(lanes("typo"))
    client.ok("reload")
    hosts.write_text("127.0.0.1 typo.test\n")
    client.wait_state("open", "typo")

    # The stop comes in the middle of a look-up.
    store.configure(lanes("slow"))
    client.ok("reload")
