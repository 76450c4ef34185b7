"""The line protocol over GET /api/ws."""

import contextlib
import json
import random
import select
import time

import pytest

from harness import display, padded, wait_for
from web import Site, read_reply, token_file
from web_socket import (BINARY, CLOSE, CONTINUATION, PING, PONG, TEXT, WebSocket, frame,
                        upgrade_headers)

TOKEN = "correct-horse-battery-staple"


def show(text, **fields):
    return json.dumps({"cmd": "show", "lines": [text], **fields}, ensure_ascii=False).encode()


def test_a_sale_with_a_claim_and_a_watch(store):
    site = Site(store)
    till = WebSocket(site)
    till.ok("claim")
    till.ok("watch", events=["screen"])
    site.api("clear").refused(409, "claimed")
    till.socket.sendall(b"".join(frame(show(f"Item {n}", id=n)) for n in range(500)))
    assert [till.reply()["id"] for _ in range(500)] == list(range(500))
    till.event("screen", lines=padded("Item 499"))
    assert site.clients() == 1


def test_messages_of_every_shape(store):
    site = Site(store)
    till = WebSocket(site, early=frame(show("Early", id=1)))
    assert till.read() == (TEXT, b'{"ok":true,"id":1}')
    till.write(show("a", id=2) + b"\r\n" + show("b", id=3) + b"\n")
    till.write(json.dumps({"cmd": "clear", "id": 4}, indent=2).encode())
    till.write(b"")
    till.write(show("Bytes", id=5), BINARY)
    assert [till.reply()["id"] for _ in range(4)] == [2, 3, 4, 5]

    # The cut falls inside the euro sign.
    till.write(b"show 1 TOTAL 125 \xe2", final=False)
    till.write(b"still there?", PING)
    assert till.read() == (PONG, b"still there?")
    assert site.lines() == padded("Bytes")
    till.write(b"\x82\xac", CONTINUATION)
    assert till.read()[1].startswith(b"ok\nwarning: ")
    assert site.lines()[0].startswith("TOTAL 125 E")


def test_a_message_has_a_requests_limit(store):
    till = WebSocket(Site(store))
    for size, ok in (65536, True), (65537, False), (300000, False):
        till.write(b'{"cmd":"clear"}'.ljust(size))
        reply = till.reply()
        assert reply["ok"] if ok else reply["error"]["code"] == "too_large"
    till.ok("clear")


@pytest.mark.parametrize("ending", ["close frame", "no goodbye", "quit"])
def test_a_tab_that_closes_is_served_and_loses_its_claim(store, ending):
    site = Site(store)
    till = WebSocket(site)
    till.ok("claim")
    till.ok("watch", events=["state"])
    last = frame(show("Last", reply=False))
    if ending == "close frame":
        till.socket.sendall(last + frame(b"\x03\xe9", CLOSE))
        assert till.close_code() == 1001
    elif ending == "quit":
        till.socket.sendall(last)
        till.ok("quit")
        assert till.close_code() == 1000
    else:
        till.socket.sendall(last)
        till.close()
    wait_for(lambda: site.clients() == 0)
    assert (site.lines(), site.admin.status()["claimed"]) == (padded("Last"), False)


@pytest.mark.parametrize("bytes_sent, code", [
    pytest.param(frame(b"show 1 TOTAL 125")[:-1], None, id="cut"),
    pytest.param(frame(b"show 1 12", final=False) + frame(b"5"), 1002, id="no continuation"),
    pytest.param(frame(b"show 1 12", final=False) + frame(b"\xff", CONTINUATION), 1007, id="utf-8"),
    pytest.param(b"\x81\x09show 1 12", 1002, id="unmasked"),
])
def test_no_part_of_a_broken_message_runs(store, bytes_sent, code):
    site = Site(store)
    till = WebSocket(site)
    till.socket.sendall(bytes_sent)
    assert code is None or till.close_code() == code
    till.close()
    wait_for(lambda: site.clients() == 0)
    assert site.admin.status()["counters"]["updates"] == 0


def test_garbled_and_cut_frames_do_no_harm(store):
    site, chance = Site(store, compat="bridge"), random.Random(1)
    whole = (frame(b'{"cmd":"watch"}') + frame(b"{\n", final=False) + frame(b"hi", PING)
             + frame(b'"cmd":"claim"\n}', CONTINUATION) + frame(b"x" * 200, BINARY)
             + frame(show("Tea", wait=True)) + frame(b"\x03\xe8", CLOSE))
    for _ in range(300):
        data = bytearray(whole)
        for _ in range(chance.randrange(3)):
            data[chance.randrange(len(data))] = chance.randrange(256)
        cut = chance.randrange(len(data))
        till = WebSocket(site, chance.choice(["/api/ws", "/serial/A"]), early=data[:cut])
        with contextlib.suppress(ConnectionError):
            till.socket.sendall(data[cut:chance.choice([cut, len(data)])])
        till.close()
    wait_for(lambda: site.clients() == 0)
    WebSocket(site).ok("claim")


def test_origins_and_hosts_hold(store):
    site = Site(store, origins="https://pos.example.com")
    for key, value, cause in [("Origin", "https://other.example", "origins"),
                              ("Origin", "null", "origins"), ("Host", "other.example", "hosts")]:
        assert cause in site.get("/api/ws", upgrade_headers(**{key: value})).refused(403, "denied")
    WebSocket(site, Origin="https://pos.example.com").ok("clear")


def test_the_token_comes_in_the_handshake_or_in_auth(store):
    site = Site(store, token_file=token_file(store, TOKEN))
    WebSocket(site, Authorization=f"Bearer {TOKEN}").ok("clear")
    till = WebSocket(site, f"/api/ws?token={TOKEN}")
    till.refused("denied", "status")
    till.ok("auth", token=TOKEN)
    till.ok("clear")
    till.refused("denied", "reload")
    site.get("/api/ws", upgrade_headers(Authorization="Bearer wrong")).refused(401, "denied")


def test_it_counts_as_a_client(store):
    site = Site(store, max_clients=1)
    till = WebSocket(site)
    till.ok("hello")
    read_reply(site.raw()).refused(503, "busy")
    till.close()
    wait_for(lambda: site.clients() == 0)
    WebSocket(site).ok("hello")


def test_what_is_no_handshake_is_told_so(store):
    site = Site(store)
    assert "proxy" in site.get("/api/ws").refused(426, "bad_request")
    old = site.get("/api/ws", upgrade_headers(**{"Sec-WebSocket-Version": "8"}))
    assert (old.status, old.headers["Sec-WebSocket-Version"]) == (426, "13")
    site.get("/api/ws", upgrade_headers(**{"Sec-WebSocket-Key": "c2hvcnQ="})).refused(
        400, "bad_request")


def test_a_reload_keeps_it_unless_its_listener_changes(store):
    site = Site(store)
    till = WebSocket(site)
    site.admin.ok("reload")
    till.ok("clear")
    site.configure(access="read")
    site.admin.ok("reload")
    assert till.close_code() == 1001


def test_a_tab_that_answers_no_ping_loses_its_claim(store):
    """Its TCP is alive, as a proxy's would be. This takes 35 s."""
    site = Site(store, display("sim", "epson") + display("sim", "epson", "lane2"))
    dead, alive = WebSocket(site), WebSocket(site)
    alive.ok("claim", display="lane2")
    dead.ok("claim", display="lane1")
    deadline = time.monotonic() + 45
    while site.admin.status("lane1")["claimed"]:
        assert time.monotonic() < deadline
        if select.select([alive.socket], [], [], 0.5)[0]:
            assert alive.read()[0] == PING
            alive.write(b"", PONG)
    assert site.admin.status("lane2")["claimed"]


@pytest.mark.parametrize("path", [
    "//display/index.php", "/display//index.php", "///display/index.php",
    "http://localhost//display/index.php"])
def test_a_doubled_slash_is_one(store, path):
    site = Site(store, compat="dolibarr")
    assert site.get(path + "?text=a//b").status == 200
    assert site.lines() == padded("a//b")
