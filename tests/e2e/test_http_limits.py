"""An `http` listener under strain: long and slow requests, no descriptors, reloads."""

import contextlib
import os
import random
import re
import resource
import select
import socket
import struct
import time

import pytest

from harness import b64, display, listener, padded, wait_for
from web import Site, post, read_reply, read_to_end


def test_the_body_limit_is_the_sessions(store):
    site = Site(store)
    assert site.request("POST", "/api", b'{"cmd":"clear"}'.ljust(65536)).status == 200
    reply = site.request("POST", "/api", b'{"cmd":"clear"}'.ljust(65537))
    assert "65536" in reply.refused(413, "too_large")

    site.configure(access="print")
    site.admin.ok("reload")
    assert site.request("POST", "/api", b'{"cmd":"clear"}'.ljust(2 << 20)).status == 200
    site.request("POST", "/api", b'{"cmd":"clear"}'.ljust(3 << 20)).refused(413, "too_large")


def test_a_huge_request_is_refused_unread(store):
    site = Site(store)
    huge = site.raw(b"POST /api HTTP/1.1\r\nContent-Length: 5000000\r\n\r\n")
    assert read_reply(huge).status == 413
    assert read_reply(site.raw(b"GET / HTTP/1.1\r\nCookie: " + b"x" * 17000)).status == 400


def send_until_closed(raw, data):
    with contextlib.suppress(ConnectionError):
        raw.sendall(data)


def test_input_that_is_never_parsed_is_bounded(store):
    site = Site(store)
    for start in [b"GET /api/events HTTP/1.1\r\n\r\n",
                  b"POST /api HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"]:
        raw = site.raw(start)
        send_until_closed(raw, b"1" * (5 << 20))
        assert b"408" not in read_to_end(raw)
    wait_for(lambda: site.clients() == 0)


def test_long_requests_share_a_limit_that_spares_ordinary_ones(store):
    site = Site(store)
    senders = [site.raw(b"POST /api HTTP/1.1\r\nContent-Length: 4000000\r\n\r\n") for _ in range(9)]
    for raw in senders:
        send_until_closed(raw, b" " * 3900000)
    refused = wait_for(lambda: select.select(senders, [], [], 0)[0])
    assert b'"busy"' in read_to_end(refused[0])
    assert site.api("clear").status == 200


def resident_bytes(site):
    with open(f"/proc/{site.daemon.process.pid}/statm") as statm:
        return int(statm.read().split()[1]) * resource.getpagesize()


@pytest.mark.parametrize("start, status", [(b"GET /api/events", 200), (b"POST /api", 413)])
def test_an_open_connection_does_not_keep_its_last_body(store, monkeypatch, start, status):
    # A sanitizer would hold freed memory back.
    monkeypatch.setenv("ASAN_OPTIONS", os.getenv("ASAN_OPTIONS", "") + ":quarantine_size_mb=0")
    site = Site(store, access="print")
    body = b'{"cmd":"show","lines":["%s"]}' % (b"x" * 2000000)
    request = b"%s HTTP/1.1\r\nContent-Length: %d\r\n\r\n%s" % (start, len(body), body)
    before = resident_bytes(site)
    for _ in range(40):
        assert site.raw(request).recv(12) == b"HTTP/1.1 %d" % status
    assert site.clients() == 40
    assert resident_bytes(site) - before < 20 * len(body)


def test_a_request_has_ten_seconds_however_it_dribbles(store):
    site = Site(store)
    stream, kept = site.events("?events=screen"), site.raw(post("hello"))
    assert read_reply(kept).status == 200
    started = time.monotonic()
    silent = site.raw()
    head = site.raw(b"GET / HTTP/1.1\r\nCookie: ")
    body = site.raw(post("hello"))
    assert read_reply(body).status == 200
    body.sendall(b"POST /api HTTP/1.1\r\nContent-Length: 9999\r\n\r\n")

    dribbling = {head, body}
    while dribbling:
        assert time.monotonic() - started < 40
        for raw in select.select(dribbling, [], [], 0.25)[0]:
            assert time.monotonic() - started >= 10
            assert read_to_end(raw).startswith(b"HTTP/1.1 408 ")
            dribbling.remove(raw)
        for raw in dribbling:
            send_until_closed(raw, b"x")
    assert read_to_end(silent) == b""

    # Neither a stream nor a connection between requests is slow.
    kept.sendall(post("show", lines=["still here"]))
    assert read_reply(kept).status == 200
    assert [stream.event()["lines"] for _ in range(2)] == [padded(), padded("still here")]


def test_running_out_of_descriptors_does_not_spin(store):
    site = Site(store)
    site.admin.wait_state("open")
    pid = site.daemon.process.pid
    limits = resource.prlimit(pid, resource.RLIMIT_NOFILE)
    resource.prlimit(pid, resource.RLIMIT_NOFILE, (len(os.listdir(f"/proc/{pid}/fd")), limits[1]))
    waiting = [site.raw(post("hello")) for _ in range(8)]
    site.daemon.wait_log("Too many open files")
    before = site.daemon.cpu_seconds()
    assert not select.select(waiting[-1:], [], [], 1)[0]
    assert site.daemon.cpu_seconds() - before < 0.2
    resource.prlimit(pid, resource.RLIMIT_NOFILE, limits)
    assert [read_reply(raw).status for raw in waiting] == [200] * 8


def test_a_reload_keeps_the_clients_of_an_unchanged_listener(store):
    site = Site(store, access="admin")
    stream = site.events("?events=screen")
    assert site.api("reload").status == 200
    site.admin.ok("show", lines=["after"])
    while stream.event()["lines"] != padded("after"):
        pass


def test_a_reload_may_replace_the_listener_that_it_came_through(store):
    wire = store.wire(reading=False)
    site = Site(store, display(wire.path, "epson", printer="yes"), access="admin")
    site.admin.wait_state("open")
    others = [site.raw(), site.raw(b"GET / HT"), site.raw(b"GET /api/events HTTP/1.1\r\n\r\n"),
              site.raw(post("print", data=b64(b"receipt\n" * 20000)))]
    wait_for(lambda: site.admin.status()["jobs"])

    site.configure(access="read")
    assert site.api("reload").json == {"ok": True}
    for raw in others:
        read_to_end(raw)
    assert site.api("hello").json["access"] == "read"
    wait_for(lambda: site.clients() == 0)
    assert len(site.admin.status()["jobs"]) == 1


def test_a_reload_may_remove_a_display_that_clients_wait_for(store):
    wire = store.wire(reading=False)
    site = Site(store, display(wire.path, "epson", printer="yes"), access="print")
    site.admin.wait_state("open")
    stream = site.events("?display=lane1&events=state")
    printing = site.raw(post("print", data=b64(b"receipt\n" * 20000)) + post("hello"))
    wait_for(lambda: site.admin.status()["jobs"])

    site.sections = display("sim", "epson", "lane2")
    site.configure(access="print")
    site.admin.ok("reload")
    printing.sendall(b"GET /api/status HTTP/1.1\r\nConnection: close\r\n\r\n")
    assert re.findall(rb"HTTP/1.1 (\d+)", read_to_end(printing)) == [b"409", b"200", b"200"]
    while stream.event()["state"] != "absent":
        pass


def test_a_failed_reload_opens_the_listener_again(store):
    site = Site(store, access="admin")
    stream = site.events("?events=screen")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        site.sections += listener("late", f"tcp:127.0.0.1:{taken.getsockname()[1]}")
        site.configure(access="read")
        assert "in use" in site.api("reload").refused(400, "bad_request")
    assert site.api("show", lines=["as before"]).status == 200
    assert [stream.event()["lines"] for _ in range(2)] == [padded(), padded("as before")]


def test_at_a_stop_a_stream_gets_the_goodbye(store):
    site = Site(store, display("sim", "epson", goodbye1="CLOSED", baud=115200))
    stream = site.events("?events=screen")
    site.daemon.stop()
    while stream.event()["lines"][0].strip() != "CLOSED":
        pass


def test_garbled_and_cut_requests_do_no_harm(store):
    site = Site(store, compat="odoo dolibarr", access="admin")
    odoo = rb'{"id":1,"params":{"data":"{\"action\":\"add_line\",\"product_name\":\"Tea\"}"}}'
    samples = [
        post("show", lines=["Tea"], wait=True) * 2,
        b"GET /api/events?display=lane1&events=screen,wire HTTP/1.1\r\nHost: [::1]:80\r\n\r\n",
        b"GET /display/index.php?text=%E2%82%AC+4,50%F0%9F HTTP/1.0\r\nReferer: a://b/\r\n\r\n",
        b"OPTIONS /api HTTP/1.1\r\nHost: localhost\r\nOrigin: http://localhost\r\n\r\n",
        b"POST /hw_proxy/display_show HTTP/1.1\r\nTransfer-Encoding: chunked\r\n"
        b"Expect: 100-continue\r\n\r\n%x\r\n%s\r\n0\r\n\r\n" % (len(odoo), odoo),
    ]
    chance = random.Random(1)
    for _ in range(600):
        data = bytearray(chance.choice(samples))
        for _ in range(chance.randrange(3)):
            data[chance.randrange(len(data))] = chance.choice(b"\0\r\n %:\xff9")
        with socket.create_connection(("127.0.0.1", site.port)) as raw:
            raw.sendall(data[:chance.choice([len(data), chance.randrange(len(data))])])
            site.clients()  # gives poled a turn
            if chance.random() < 0.5:
                raw.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    wait_for(lambda: site.clients() == 0)
    assert site.api("show", lines=["Fine"], wait=True).status == 200
