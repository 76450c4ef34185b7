"""Tills that never read, close early, or die. None of them may leave a stale total up."""

import ctypes
import json
import select
import socket
import struct
import time

import pytest

from harness import PATIENCE, display, listener, padded, wait_for
from web import post, read_to_end

each_socket = pytest.mark.parametrize("kind", ["unix", "tcp"])
SO_ATTACH_FILTER = 26
BPF_RETURN = 6


class Shop:
    """A daemon with a `till` listener that has these keys, and an `http` and a legacy one."""

    def __init__(self, store, kind="tcp", lanes=1, **keys):
        port, self.web = store.free_port(), ("127.0.0.1", store.free_port())
        self.legacy = store.folder / "legacy.sock"
        path = store.folder / "till.sock"
        self.address = ("127.0.0.1", port) if kind == "tcp" else path
        self.daemon = store.start(
            "".join(display("sim", "epson", f"lane{n + 1}", baud=115200) for n in range(lanes))
            + listener("till", f"tcp:127.0.0.1:{port}" if kind == "tcp" else f"unix:{path}", **keys)
            + listener("web", "tcp:%s:%d" % self.web, protocol="http")
            + listener("legacy", f"unix:{self.legacy}", protocol="epson", displays="lane1"))
        self.admin = self.daemon.client()

    def connect(self):
        return self.daemon.client(self.address)

    def lines(self):
        return self.admin.ok("read", display="lane1")["lines"]

    def wait_lines(self, *lines):
        wait_for(lambda: self.lines() == padded(*lines), self.lines)

    def wait_alone(self):
        wait_for(lambda: self.admin.ok("status")["clients"] == 1)

    def troubles(self):
        return self.admin.ok("status").get("troubles", [])


def show(text, **fields):
    return json.dumps({"cmd": "show", "lines": [text], **fields}).encode() + b"\n"


def wait_readable(client):
    assert select.select([client.socket], [], [], PATIENCE)[0]


@each_socket
def test_a_till_that_never_reads_is_served_and_told(store, kind):
    shop = Shop(store, kind)
    till, count = shop.connect(), 8000
    # Each reply echoes its id, so together they overfill every buffer on the way.
    till.socket.sendall(show("Old", id="x" * 1000) * count + show("TOTAL 42.50"))
    shop.wait_lines("TOTAL 42.50")
    [trouble] = shop.troubles()
    assert "listener till" in trouble and "does not read its replies" in trouble
    shop.daemon.wait_log(trouble)

    replies = 0
    while "event" not in (message := till.message()):
        replies += 1
    assert message == {"event": "dropped", "messages": count + 1 - replies}
    assert till.ok("clear", id=7)["id"] == 7
    assert shop.troubles() == []


def close_with_a_request_unsent(till, request):
    """As over a real network, where a write waits for the acknowledgement of the one before."""
    till.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_CORK, 1)
    till.socket.sendall(request)
    till.close()


def test_a_close_with_a_reply_unread_loses_a_request_and_is_logged(store):
    shop = Shop(store)
    till = shop.connect()
    till.socket.sendall(show("Tea"))
    wait_readable(till)
    close_with_a_request_unsent(till, show("TOTAL 2.50"))
    shop.daemon.wait_log("listener till: 127.0.0.1 closed with replies unread")
    assert shop.lines() == padded("Tea")


@pytest.mark.parametrize("keys, fields", [
    ({"replies": "none"}, {}), ({"replies": "errors"}, {}), ({}, {"reply": False})])
def test_without_replies_a_close_loses_nothing(store, keys, fields):
    shop = Shop(store, **keys)
    till = shop.connect()
    till.socket.sendall(show("Tea", **fields))
    shop.wait_lines("Tea")
    close_with_a_request_unsent(till, show("TOTAL 2.50", **fields))
    shop.wait_lines("TOTAL 2.50")
    shop.wait_alone()
    assert "unread" not in shop.daemon.log()


@pytest.mark.parametrize("replies, answered", [
    ("all", [1, 2, None, 3, 4, 5]), ("errors", [2, None, 3, 4, 5]), ("none", [3, 4, 5])])
def test_which_requests_are_answered(store, replies, answered):
    shop = Shop(store, replies=replies)
    till = shop.connect()
    till.socket.sendall(show("Tea", id=1) + b'{"cmd":"brightness","level":9,"id":2}\n{"cmd"\n')
    for number, command in enumerate(["hello", "status", "read"], 3):
        till.send(command, id=number)
    till.socket.sendall(b"clear\n")
    till.socket.shutdown(socket.SHUT_WR)
    *messages, words = till.reader.read().splitlines()
    assert ([json.loads(line).get("id") for line in messages], words) == (answered, b"ok")
    assert ("expected 0 to 4" in shop.daemon.log()) == (replies == "none")


@pytest.mark.parametrize("last, shown", [
    (b"show 1 TOTAL 12", "Tea"), (b'{"cmd":"show","lines":["TOTAL 12', "Tea"),
    (b'{\n  "cmd": "show",\n', "Tea"), (show("TOTAL 125").strip(), "TOTAL 125")])
def test_a_request_that_a_reset_cut_is_logged_and_not_run(store, last, shown):
    shop = Shop(store)
    till = shop.connect()
    till.socket.sendall(show("Tea") + last)
    wait_readable(till)
    till.close()
    shop.wait_alone()
    shop.wait_lines(shown)
    assert ("a reset cut a request from 127.0.0.1" in shop.daemon.log()) == (shown == "Tea")


@pytest.mark.parametrize("kind, newer", [
    ("unix", "new"), ("unix", "open"), ("unix", "http"), ("unix", "legacy"),
    ("tcp", "new"), ("tcp", "http")])
def test_a_closed_connections_batch_does_not_overwrite_a_newer_total(store, kind, newer):
    shop, count = Shop(store, kind, replies="none"), 30000
    old = shop.connect()
    old.socket.sendall(show("TOTAL 2.50") * count)
    old.close()
    total = show("TOTAL 42.50")
    posted = post("show", lines=["TOTAL 42.50"])
    if newer == "open":
        shop.admin.ok("show", lines=["TOTAL 42.50"])
    else:
        address, data = {"new": (shop.address, total), "http": (shop.web, posted),
                         "legacy": (shop.legacy, b"TOTAL 42.50")}[newer]
        till = shop.daemon.client(address)
        till.socket.sendall(data)
        till.close()
    wait_for(lambda: shop.admin.status()["counters"]["updates"] > count)
    shop.wait_lines("TOTAL 42.50")


@each_socket
def test_a_reload_that_edits_the_listener_lets_a_closed_batch_end(store, kind):
    shop = Shop(store, kind, replies="none")
    with shop.daemon.frozen():
        till = shop.connect()
        till.socket.sendall(show("Old") * 2000 + show("TOTAL 42.50"))
        till.close()
        store.config.write_text(store.config.read_text().replace("= none", "= errors"))
        shop.admin.send("reload", reply=False)
    shop.wait_lines("TOTAL 42.50")


def test_an_http_till_that_never_reads_is_served_and_told(store):
    shop, count = Shop(store), 8000
    till = shop.daemon.client(shop.web).socket
    till.sendall(post("show", lines=["Old"], id="x" * 1000) * count
                 + post("show", lines=["TOTAL 42.50"]))
    shop.wait_lines("TOTAL 42.50")
    [trouble] = shop.troubles()
    assert "listener web" in trouble and "does not read its replies" in trouble
    shop.daemon.wait_log(trouble)
    assert 0 < read_to_end(till).count(b"200 OK") < count
    till.shutdown(socket.SHUT_WR)
    wait_for(lambda: shop.troubles() == [])


@pytest.mark.parametrize("count", [2, 500])
def test_an_http_till_that_closes_without_reading_loses_no_request(store, count):
    shop = Shop(store)
    with shop.daemon.frozen(), socket.create_connection(shop.web) as till:
        till.sendall(post("show", lines=["Old"]) * count + post("show", lines=["TOTAL 42.50"]))
    shop.wait_lines("TOTAL 42.50")


@pytest.mark.parametrize("count, spaces", [(1, 40000), (300, 0)], ids=["long", "many"])
def test_a_closed_http_connection_does_not_overwrite_a_newer_total(store, count, spaces):
    shop, body = Shop(store), show("TOTAL 2.50") + b" " * spaces
    old = b"POST /api HTTP/1.1\r\nContent-Length: %d\r\n\r\n%s" % (len(body), body)
    with shop.daemon.frozen():
        for data in old * count, post("show", lines=["TOTAL 42.50"]):
            with socket.create_connection(shop.web) as till:
                till.sendall(data)
    wait_for(lambda: shop.admin.status()["counters"]["updates"] > count)
    assert shop.lines() == padded("TOTAL 42.50")


@each_socket
def test_a_flood_from_a_client_that_stays_holds_nobody_up(store, kind):
    shop = Shop(store, kind, replies="none")
    flood, lot = shop.connect().socket, show("Flood") * 4000
    flood.sendall(lot)
    till, sent = shop.connect(), 0
    till.send("hello")
    while sent < 1000 * len(lot):
        answered, has_room, _ = select.select([till.socket], [flood], [], PATIENCE)
        if answered:
            return
        assert has_room, "poled neither reads nor answers"
        sent += flood.send(lot[sent % len(lot):])
    pytest.fail("no reply during the flood")


def pull_the_plug(client):
    """From now on its kernel sees no packet, and so acknowledges none."""
    drop_all = ctypes.create_string_buffer(struct.pack("HBBI", BPF_RETURN, 0, 0, 0))
    client.socket.setsockopt(socket.SOL_SOCKET, SO_ATTACH_FILTER,
                             struct.pack("HP", 1, ctypes.addressof(drop_all)))


def test_a_dead_till_loses_its_claim_within_45_s_and_a_live_one_keeps_it(store):
    """It takes that long, so five tills share one run."""
    shop = Shop(store, lanes=7)
    tills = [shop.connect() for _ in range(5)]
    _silent, watching, watching_late, deaf, alive_and_deaf = tills
    for number, till in enumerate(tills, 1):
        till.ok("claim", display=f"lane{number}")
    watching.ok("watch", display="lane6")
    watching_late.ok("watch", display="lane7")
    for till in deaf, alive_and_deaf:
        till.socket.sendall(b'{"cmd":"hello"}\n' * 500)
    wait_for(lambda: len(shop.troubles()) == 2)

    for till in tills[:4]:
        pull_the_plug(till)
    died = time.monotonic()
    shop.admin.ok("show", display="lane6", lines=["An event"])
    time.sleep(29)
    shop.admin.ok("show", display="lane7", lines=["A late event"])

    def claimed():
        return [lane["name"] for lane in shop.admin.ok("status")["displays"] if lane["claimed"]]
    wait_for(lambda: claimed() == ["lane5"], claimed, timeout=died + 45 - time.monotonic())
    alive_and_deaf.send("show", display="lane5", lines=["Still here"])
    wait_for(lambda: shop.admin.ok("read", display="lane5")["lines"] == padded("Still here"))
