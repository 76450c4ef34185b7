"""The routes of an `http` listener."""

import http.client
import json
import re
import socket
import subprocess

import pytest

from harness import b64, display, padded, wait_for
from web import Reply, Site, post, read_reply, read_to_end

TWO_LANES = display("sim", "epson", baud=115200) + display("sim", "aedex", "lane2", baud=115200)
# More than a pty holds, so that it stays unfinished while nobody reads.
LONG_JOB = b64(b"receipt\n" * 20000)


def with_a_stuck_printer(store):
    wire = store.wire(reading=False)
    site = Site(store, display(wire.path, "epson", printer="yes"), access="print")
    site.admin.wait_state("open")
    return site


def test_a_request_reaches_the_glass(store):
    sim = store.sim("epson")
    site = Site(store, display(sim.path, "epson"))
    site.admin.wait_state("open")
    reply = site.api("show", lines=[{"left": "Käse", "right": "4,50"}], wait=True, id=7)
    assert (reply.status, reply.json) == (200, {"ok": True, "id": 7})
    sim.wait_lines("Käse            4,50")


def test_bodies_as_clients_send_them(store):
    site = Site(store)
    bodies = {
        "pretty": b'{\r\n "cmd": "show",\r\n "lines": ["pretty"]\r\n}\r\n',
        "marked": b'\xef\xbb\xbf{"cmd":"show","lines":["marked"]}',
        "chunked": iter([b'{"cmd":"show",', b'"lines":["chunked"]}']),
    }
    for text, body in bodies.items():
        assert site.request("POST", "/api", body).json == {"ok": True}
        assert site.lines() == padded(text)

    head, body = post("show", lines=["expected"]).split(b"\r\n\r\n")
    raw = site.raw(head + b"\r\nExpect: 100-continue\r\n\r\n")
    assert raw.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
    raw.sendall(body)
    assert read_reply(raw).json == {"ok": True}


def test_each_error_has_a_fitting_status(store):
    site = Site(store, TWO_LANES + display(store.folder / "unplugged", "epson", "lane3"))
    for body in [b"", b"{", b"[1]", b"cmd=show", b'{"cmd":"\xff"}']:
        site.request("POST", "/api", body).refused(400, "bad_json")
    assert "level" in site.api("brightness", display="lane1", level=9).refused(400, "bad_request")
    site.api("dance").refused(400, "unknown_command")
    site.api("clear", display="lane9").refused(404, "unknown_display")
    site.api("brightness", display="lane2", level=2).refused(422, "unsupported")
    site.api("reload").refused(403, "denied")
    site.api("show", display="lane1", lines=["x" * 1025]).refused(413, "too_large")
    site.api("clear", display="lane3", wait=True).refused(503, "offline")
    site.admin.ok("claim", display="lane1")
    site.api("clear", display="lane1").refused(409, "claimed")


def test_a_job_that_times_out_and_one_that_is_cancelled(store):
    site = with_a_stuck_printer(store)
    site.api("print", data=LONG_JOB, timeout=0.1).refused(504, "timeout")
    raw = site.raw(post("print", data=LONG_JOB))
    job = wait_for(lambda: site.admin.status()["jobs"])[-1]["job"]
    assert site.api("cancel", job=job).status == 200
    read_reply(raw).refused(409, "cancelled")


def test_commands_that_need_a_connection_say_so(store):
    site = Site(store)
    reply = site.api("watch", id="w")
    assert "/api/events" in reply.refused(422, "unsupported") and reply.json["id"] == "w"
    assert "json listener" in site.api("claim").refused(422, "unsupported")
    assert "Bearer" in site.api("auth", token="x").refused(422, "unsupported")
    assert not site.admin.status()["claimed"]


def test_wrong_paths_and_methods(store):
    site = Site(store)
    assert "/api/status" in site.get("/status").refused(404, "bad_request")
    for method in ["GET", "PUT", "DELETE", "PATCH"]:
        reply = site.request(method, "/api")
        reply.refused(405, "bad_request")
        assert reply.headers["Allow"] == "POST"
    for junk, status in [(b"\x16\x03\x01 hello\r\n\r\n", b"400"), (b"GET\r\n\r\n", b"400"),
                         (b"OPTIONS * HTTP/1.0\r\n\r\n", b"404"),
                         (b"CONNECT localhost:1 HTTP/1.0\r\n\r\n", b"404")]:
        assert site.raw(junk).recv(100).split()[1] == status


def test_one_connection_serves_many_requests_in_order(store):
    site = Site(store)
    connection = site.connect()
    for method, path in [("HEAD", "/"), ("GET", "/nowhere"), ("HEAD", "/metrics"), ("GET", "/")]:
        connection.request(method, path)
        reply = Reply(connection.getresponse())
        assert int(reply.headers["Content-Length"]) > 0 and bool(reply.body) == (method == "GET")
    assert site.clients() == 1

    raw = site.raw(b"".join(post("show", lines=[str(i)], wait=True, id=i) for i in range(5)) +
                   b"GET /nowhere HTTP/1.0\r\n\r\n")
    assert re.findall(rb'"ok":true,"id":(\d)', read_to_end(raw)) == [b"0", b"1", b"2", b"3", b"4"]
    assert site.lines() == padded("4")


def test_a_client_that_closes_at_once_is_served(store):
    site = Site(store)
    site.raw(post("show", lines=["gone"])).close()
    wait_for(lambda: site.lines() == padded("gone"))

    raw = site.raw(b"GET /font.json HTTP/1.0\r\n\r\n")
    raw.shutdown(socket.SHUT_WR)
    assert "A" in read_reply(raw).json


def test_a_job_outlives_a_client_that_leaves_while_it_waits(store):
    sim = store.sim("epson", "--printer")
    site = Site(store, display(sim.path, "epson", printer="yes"), access="print")
    site.admin.wait_state("open")
    raw = site.raw(post("print", data=b64(b"receipt\n" * 100)))
    wait_for(lambda: site.admin.status()["jobs"] or site.admin.status()["counters"]["jobs_done"])
    raw.close()
    reply = site.api("print", data=b64(b"second\n"))
    assert (reply.status, reply.json["bytes"]) == (200, 7)
    assert site.admin.status()["counters"]["jobs_done"] == 2


def test_a_client_that_leaves_while_it_waits_frees_its_place(store):
    site = with_a_stuck_printer(store)
    raw = site.raw(post("print", data=LONG_JOB))
    wait_for(lambda: site.admin.status()["jobs"])
    assert site.clients() == 1
    raw.close()
    wait_for(lambda: site.clients() == 0)
    assert len(site.admin.status()["jobs"]) == 1


def test_status(store):
    site = Site(store, TWO_LANES + display("sim", "epson", "office"), displays="lane1 lane2")

    def names(query):
        return [entry["name"] for entry in site.get("/api/status" + query).json["displays"]]

    assert names("") == ["lane1", "lane2"]
    assert names("?display=lane2") == ["lane2"]
    site.get("/api/status?display=office").refused(404, "unknown_display")
    assert "colour" in site.get("/api/status?colour=red").refused(400, "bad_request")
    site.get("/api/status?display").refused(400, "bad_request")
    site.get("/api/status?display=lane1&display=lane2").refused(400, "bad_request")
    assert b"office" not in site.get("/metrics").body


def test_events_begin_with_the_current_screens(store):
    site = Site(store, TWO_LANES)
    site.admin.ok("show", display="*", lines=["before"], wait=True)
    stream = site.events("?events=screen")
    for name in ["lane1", "lane2"]:
        event = stream.event()
        assert (event["display"], event["lines"]) == (name, padded("before"))
    site.admin.ok("show", display="lane2", lines=["after"])
    event = stream.event()
    assert (event["event"], event["display"]) == ("screen", "lane2")
    assert event["lines"] == padded("after")


def test_events_can_be_chosen(store):
    site = Site(store, TWO_LANES)
    site.admin.ok("clear", display="*", wait=True)
    stream = site.events("?display=lane2&events=wire,state")
    site.admin.ok("show", display="lane1", lines=["other"], wait=True)
    site.admin.ok("show", display="lane2", lines=["A"])
    event = stream.event()
    assert (event["event"], event["display"]) == ("wire", "lane2")
    assert "screen" in site.get("/api/events?events=gossip").refused(400, "bad_request")
    site.get("/api/events?display=lane9").refused(404, "unknown_display")


def test_a_stream_has_no_length_even_for_an_old_client_that_keeps_alive(store):
    raw = Site(store).raw(b"GET /api/events HTTP/1.0\r\nConnection: keep-alive\r\n\r\n")
    response = http.client.HTTPResponse(raw)
    response.begin()
    assert response.readline() == b"retry: 1000\n"


def test_a_quiet_stream_has_a_heartbeat_and_a_closed_one_is_noticed(store):
    site = Site(store)
    stream = site.events("?events=job")
    assert [stream.block(), stream.block()] == [["retry: 1000"], [":"]]
    assert site.clients() == 1
    stream.close()
    wait_for(lambda: site.clients() == 0)


def test_a_reader_that_falls_behind_is_dropped(store):
    site = Site(store, "".join(display("sim", "epson", f"lane{i}") for i in range(1, 41)))
    stalled = site.events()
    for i in range(2000):
        site.admin.ok("show", display="*", lines=[str(i)])
        if "fell behind" in site.daemon.log():
            break
    wait_for(lambda: site.clients() == 0)
    assert stalled.event()["display"] == "lane1"
    assert site.events("?display=lane1").event()["lines"] == padded(str(i))


def test_metrics_agree_with_status(store):
    site = Site(store, display("sim", "epson", printer="yes", baud=115200) +
                display(store.folder / "unplugged", "epson", "lane2"))
    site.admin.ok("print", display="lane1", data=b64(b"receipt\n"))
    site.admin.ok("show", display="lane1", lines=["Tea"], wait=True)

    def at_rest():
        before, reply = site.admin.status()["counters"], site.get("/metrics")
        return site.admin.status()["counters"] == before and (before, reply)

    counters, reply = wait_for(at_rest)
    assert reply.headers["Content-Type"].startswith("text/plain; version=0.0.4")
    samples = {name: float(value) for name, value in (
        line.split(" ") for line in reply.body.decode().splitlines() if line[0] != "#")}
    assert counters["bytes"] > 0 and counters["frames_drawn"] > 0 and counters["jobs_done"] == 1
    assert samples['poled_sent_bytes_total{display="lane1"}'] == counters["bytes"]
    for key in ["frames_drawn", "frames_superseded", "blocked_seconds", "reconnects", "jobs_done",
                "jobs_failed"]:
        assert samples[f'poled_{key}_total{{display="lane1"}}'] == counters[key]
    assert samples['poled_jobs_queued{display="lane1"}'] == 0
    for name, now in [("lane1", "open"), ("lane2", "absent")]:
        for state in ["open", "blocked", "absent"]:
            sample = samples[f'poled_display_state{{display="{name}",state="{state}"}}']
            assert sample == (state == now)


def test_the_page_is_built_in(store):
    site = Site(store)
    page = site.get("/")
    assert page.headers["Content-Type"] == "text/html; charset=utf-8"
    policy = page.headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy
    assert page.body.endswith(b"</html>\n")
    for path, kind in [("/page.css", "css"), ("/page.js", "javascript"),
                       ("/glass.js", "javascript")]:
        assert site.get(path).headers["Content-Type"] == f"text/{kind}; charset=utf-8"
    font = site.get("/font.json").json
    assert font["L"] == [0b10000] * 6 + [0b11111]
    assert {*"€äЖΩｱ\"\\", *map(chr, range(0x21, 0x7f))} <= font.keys()


def libevent_versions():
    """One for each architecture that it is installed for."""
    return subprocess.getoutput("dpkg-query -W -f '${Version} ' libevent-2.1-7").split()


@pytest.mark.parametrize("client_name", [None, "long-name" * 8])
def test_on_a_unix_socket(store, client_name):
    if client_name and "2.1.12-stable-8" in libevent_versions():
        pytest.skip("this libevent lacks Debian's security update, and aborts on such a client")
    path = store.folder / "web.sock"
    Site(store, address=f"unix:{path}")
    with socket.socket(socket.AF_UNIX) as raw:
        if client_name:
            raw.bind(str(store.folder / client_name))
        raw.connect(str(path))
        raw.sendall(post("hello"))
        assert json.loads(read_reply(raw).body)["access"] == "admin"
