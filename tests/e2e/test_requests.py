"""Requests and their replies: fields, errors, access, waiting and watching."""

import json
import time

import pytest

from harness import b64, display, listener, padded, run, wait_for

FAST = 115200
XON, XOFF = b"\x11", b"\x13"


@pytest.fixture
def client(store):
    return store.start(display("sim", "epson", model="dm-d110", baud=FAST)).client()


def say(client, line):
    client.socket.sendall(line + b"\n")
    return client.reply()


def stalled(store, more=""):
    """A display that has said XOFF, with "Sent" on its glass."""
    wire = store.wire()
    daemon = store.start(display(wire.path, "epson", baud=FAST, flow="xonxoff", printer="yes")
                         + more)
    client = daemon.client()
    client.ok("show", display="lane1", lines=["Sent"], wait=True)
    wire.write(XOFF)
    client.wait_state("blocked")
    return wire, daemon, client


def test_the_id_comes_back_as_it_was(client):
    for value in 0, -7, 2**63 - 1, 2**64 - 2, "", "7", "Käse/€\n\0\"":
        assert client.ask("clear", id=value) == {"ok": True, "id": value}
        assert client.ask("nonsense", id=value)["id"] == value
        assert client.ask("brightness", level=9, id=value)["id"] == value
    for value in 1.5, 1e300, True, [1], {}, 10**30, -10**30:
        reply = client.ask("clear", id=value)
        assert "id" not in reply and reply["error"]["message"].startswith("id: expected")


def test_the_reply_to_a_bad_level_in_full(client):
    client.send("brightness", level=9)
    assert client.reader.readline() == (b'{"ok":false,"error":{"code":"bad_request",'
                                        b'"message":"level: expected 0 to 4, got 9"}}\n')


def test_what_json_c_would_let_through(client):
    client.ok("show", lines=["Kept"])
    text = b'{"cmd":"show","lines":["%s"]}'
    level = b'{"cmd":"brightness","level":%s}'
    ttl = b'{"cmd":"show","lines":["x"],"ttl":%s}'
    for line, code, words in [
        (text % b"\xc0\x9b", "bad_json", "invalid UTF-8 at offset 24 (byte C0)"),
        (text % b"\xed\xa0\x80", "bad_json", "invalid UTF-8"),
        (text % b"\xf4\x90\x80\x80", "bad_json", "invalid UTF-8"),
        (text % b"\xe2\x82", "bad_json", "invalid UTF-8"),
        (text % b"\x1b@", "bad_json", "control character at offset 24"),
        (text % b"a\0b", "bad_json", "control character"),
        (text % b"a" + b"\0junk", "bad_json", "offset 28"),
        (text % b"a" + b"x", "bad_json", "offset 28"),
        (ttl % b"NaN", "bad_json", "offset"),
        (ttl % b"Infinity", "bad_json", "offset"),
        (ttl % b"1e999", "bad_request", "ttl: expected"),
        (b'{"cmd\\u0000x":"clear"}', "bad_request", "\\u0000"),
        (b'{"cmd":"clear\\u0000x"}', "bad_request", "cmd: expected"),
        (b'{"cmd":"clear","display":"lane1\\u0000x"}', "bad_request", "display: expected"),
        (level % b'"2abc"', "bad_request", "level: expected"),
        (level % b"true", "bad_request", "level: expected"),
        (level % b"1.9", "bad_request", "level: expected"),
        (level % b"4294967297", "bad_request", "level: expected"),
        (level % b"18446744073709551617", "bad_request", "level: expected"),
        (level % b'1,"level":2', "bad_request", "twice"),
    ]:
        error = say(client, line)["error"]
        assert error["code"] == code and words in error["message"], line
    screen = client.ok("read")
    assert (screen["lines"], screen["brightness"]) == (padded("Kept"), 4)

    assert say(client, text % "a\\u0000b €".encode())["ok"]
    assert client.ok("read")["lines"] == padded("a b €")


def test_replies_are_utf_8_even_where_a_message_is_cut(store):
    client = store.start(display(store.folder / ("é" * 300), "epson")).client()
    for padding in "", "x", "xx":
        text = padding + "€" * 100
        client.refused("unknown_command", text)
        client.refused("unknown_display", "clear", display=text)
        client.refused("bad_request", "clear", **{text: 1})
        client.refused("bad_request", "clear", line=text)
    assert client.status()["reason"]


def test_every_field_of_every_command_refuses_a_wrong_type_by_name(client):
    commands = client.ok("help")["commands"]
    assert len(commands) >= 28
    for command in commands:
        name = command["name"]
        assert client.refused("bad_request", name, colour=1).startswith("colour: unknown field")
        for field in [field["name"] for field in command["fields"]] + ["display"]:
            for wrong in {"a": 1}, [[]]:
                error = client.ask(name, **{field: wrong})["error"]
                assert error["code"] == "bad_request", (name, error)
                assert error["message"].startswith(f"{field}: expected"), (name, error)
        if any(field["required"] for field in command["fields"]):
            assert ": missing" in client.refused("bad_request", name)
    assert client.status()["counters"]["updates"] == 0


def test_choosing_displays(store):
    port = store.free_port()
    daemon = store.start(display("sim", "epson") + display("sim", "aedex", "lane2")
                         + listener("till", f"tcp:127.0.0.1:{port}", displays="lane2"))
    admin, till = daemon.client(), daemon.client(("127.0.0.1", port))
    assert "lane1, lane2" in admin.refused("bad_request", "show", lines=["x"])
    assert "lane1, lane2" in admin.refused("unknown_display", "clear", display="lane3")
    admin.refused("bad_request", "read")
    assert admin.ok("show", display="*", lines=["Käse"])["warnings"] == [
        "lane2: Käse is not available and is shown as Kase"]

    assert till.refused("unknown_display", "clear", display="lane1").endswith("reaches lane2")
    till.ok("show", line=2, text="Two")
    till.ok("show", display="*", line=1, text="Only")
    for command in "hello", "status", "watch":
        assert [entry["name"] for entry in till.ok(command)["displays"]] == ["lane2"]
    assert [(entry["name"], entry["lines"]) for entry in admin.ok("read", display="*")["displays"]
            ] == [("lane1", padded("Käse")), ("lane2", padded("Only", "Two"))]

    # One display's refusal leaves the others as they were.
    assert admin.refused("unsupported", "brightness", display="*", level=2).startswith("lane2: ")
    assert admin.ok("read", display="lane1")["brightness"] == 4
    till.ok("claim")
    admin.refused("claimed", "clear", display="*")
    admin.ok("show", display="lane1", line=2, text="One")
    assert admin.ok("read", display="lane1")["lines"] == padded("Käse", "One")
    till.ok("clear")
    assert till.event("screen")["display"] == "lane2"


def test_access_levels(store):
    levels = ["none", "read", "write", "print", "admin"]
    ports = {level: store.free_port() for level in [*levels[1:], "default"]}
    daemon = store.start(display("sim", "epson") + "".join(
        listener(f"as-{level}", f"tcp:127.0.0.1:{port}",
                 **({} if level == "default" else {"access": level}))
        for level, port in ports.items()))
    assert daemon.client().ok("hello")["access"] == "admin"
    assert daemon.client(("127.0.0.1", ports.pop("default"))).ok("hello")["access"] == "write"
    needs = {
        "none": "hello auth help quit", "read": "status read watch",
        "write": "show scroll clock brightness clear idle write mode cursor window blink marks "
                 "glyph claim release test",
        "print": "print cancel", "admin": "device raw reload"}
    for level, port in ports.items():
        client = daemon.client(("127.0.0.1", port))
        for needed, commands in needs.items():
            allowed = levels.index(level) >= levels.index(needed)
            for command in commands.split():
                # The unknown field keeps an allowed command from having any effect.
                client.refused("bad_request" if allowed else "denied", command, colour=1)


def test_beyond_loopback_the_default_is_read(store):
    def check(**keys):
        store.configure(display("sim", "epson") + listener("far", "tcp:192.0.2.1:5220", **keys))
        return run("poled", "--check", "-c", store.config)
    assert check().returncode == 0
    assert "it has read" in check(protocol="epson").stderr
    assert "beyond loopback needs" in check(access="write").stderr


def test_hello(client):
    hello = client.ok("hello")
    assert hello["protocol"] == 1 and hello["version"] in run("poled", "--version").stdout
    assert hello["limits"] == {"request": 2 << 20, "nesting": 8, "text": 1024, "job": 1 << 20,
                               "queue": 4 << 20}
    [lane] = hello["displays"]
    assert (lane["name"], lane["columns"], lane["rows"]) == ("lane1", 20, 2)
    assert lane["capabilities"]["brightness"] and not lane["capabilities"]["printer"]


def test_help_for_one_command(client):
    [command] = client.ok("help", command="brightness")["commands"]
    assert command["access"] == "write"
    assert [(field["name"], field["type"]) for field in command["fields"]] == [("level", "0 to 4")]
    client.refused("unknown_command", "help", command="dance")


def test_status(store):
    wire = store.wire()
    client = store.start(display(wire.path, "cd5220", baud=19200, framing="8N2")).client()
    client.ok("show", lines=["Tea"], wait=True)
    status = client.status()
    assert status.items() >= {
        "name": "lane1", "state": "open", "port": str(wire.path), "driver": "cd5220", "baud": 19200,
        "framing": "8N2", "modem": None, "jobs": []}.items()
    assert status["counters"]["updates"] == 1
    wait_for(lambda: len(wire.data) == status["counters"]["bytes"])


def test_wait_answers_once_the_bytes_have_left(store):
    wire = store.wire()
    client = store.start(display(wire.path, "pd3000", baud=600)).client()
    asked = time.monotonic()
    client.socket.sendall(b'{"cmd":"show","lines":["ABCDEFGHIJKLMNOPQRST"],"wait":true,"id":1}\n'
                          b'{"cmd":"status","id":2}\n')
    assert client.reply()["id"] == 2 and client.reply() == {"ok": True, "id": 1}
    # Ten bits a byte. No load can make a reply come sooner.
    assert time.monotonic() - asked >= 20 * 10 / 600
    sent = client.status()["counters"]["bytes"]
    assert wire.wait_bytes(b"ABCDEFGHIJKLMNOPQRST") <= sent


def test_wait_is_superseded_only_by_the_same_line(store):
    wire, _, client = stalled(store)
    client.send("show", line=1, text="Old", wait=True, id="old")
    client.send("show", line=2, text="Other", wait=True, id="other")
    client.send("show", line=1, text="New", wait=True, id="new")
    assert client.reply() == {"ok": True, "id": "old", "superseded": True}
    wire.write(XON)
    assert sorted([client.reply(), client.reply()], key=str) == [
        {"ok": True, "id": "new"}, {"ok": True, "id": "other"}]
    assert b"Old" not in wire.data


def test_wait_times_out_and_the_screen_still_comes(store):
    wire, _, client = stalled(store)
    client.refused("timeout", "show", lines=["Wanted"], wait=True)
    screen = client.ok("read")
    assert (screen["lines"], screen["wanted"]) == (padded("Sent"), padded("Wanted"))
    wire.write(XON)
    wait_for(lambda: "wanted" not in client.ok("read"))
    assert client.ok("read")["lines"] == padded("Wanted")


def test_wait_says_offline_at_an_unplug_and_after_it(store):
    wire, _, client = stalled(store, display("sim", "epson", "lane2"))
    client.send("show", display="lane1", lines=["Wanted"], wait=True)
    client.status()
    wire.stop()
    assert client.reply()["error"]["code"] == "offline"
    assert "lane1" in client.refused("offline", "show", display="*", lines=["Both"], wait=True)
    assert client.ok("read", display="lane1")["lines"] == padded("Both")


def test_a_cancelled_job_says_so(store):
    _, daemon, client = stalled(store)
    client.send("print", data=b64(b"Receipt"))
    [job] = client.status()["jobs"]
    daemon.client().ok("cancel", job=job["job"])
    assert client.reply()["error"]["code"] == "cancelled"


def test_watch(store):
    wire = store.wire()
    daemon = store.start(display(wire.path, "epson", baud=FAST))
    writer, watcher = daemon.client(), daemon.client()
    writer.ok("show", lines=["Start"], wait=True)
    assert watcher.ok("watch")["displays"][0]["lines"] == padded("Start")
    writer.ok("show", lines=["Tea"], wait=True)
    event = watcher.message()
    assert event.items() >= {"event": "screen", "display": "lane1", "lines": padded("Tea")}.items()

    watcher.ok("watch", events=["wire", "input"])
    writer.ok("brightness", level=2, wait=True)
    assert watcher.message().items() >= {"event": "wire", "hex": "1F 58 02"}.items()
    wire.write(b"\x12")
    assert watcher.message().items() >= {"event": "input", "hex": "12"}.items()

    watcher.ok("watch", events=[])
    writer.ok("clear", wait=True)
    watcher.ok("watch", events=["state"])
    wire.stop()
    assert watcher.events == [] and watcher.event("state")["state"] == "absent"


def test_a_trace_hides_a_receipt_from_a_reader(store):
    port = store.free_port()
    daemon = store.start(display("sim", "epson", printer="yes", baud=FAST)
                         + listener("till", f"tcp:127.0.0.1:{port}"))
    admin, reader = daemon.client(), daemon.client(("127.0.0.1", port))
    admin.ok("watch", events=["wire"])
    reader.ok("watch", events=["wire"])
    job = admin.ok("print", data=b64(b"4"))["job"]
    assert admin.event("wire", job=job)["hex"] == "34"
    assert "hex" not in reader.event("wire", job=job, bytes=1)


def test_idle_after_brings_the_idle_screen_back(store):
    client = store.start(display("sim", "epson", idle1="WELCOME", idle_after=1)).client()
    client.ok("watch", events=["screen"])
    client.ok("show", lines=["Total", "12.40"])
    client.event("screen", lines=padded("Total", "12.40"))
    client.event("screen", lines=padded("      WELCOME"))
    # The last customer's total does not come back.
    client.ok("show", line=1, text="Tea")
    client.event("screen", lines=padded("Tea"))


@pytest.mark.parametrize("direction, step", [("left", -1), ("right", 1)])
def test_a_scroll_goes_round_once_and_rests(client, direction, step):
    client.ok("show", line=2, text="Stays")
    client.ok("watch", events=["screen"])
    client.ok("scroll", text="Sale", interval=50, direction=direction, repeat=1)
    places = []
    while not (any(places) and places[-1] == 0):
        top, bottom = client.event("screen")["lines"]
        assert bottom == "Stays".ljust(20)
        places.append((top * 2).index("Sale") * step % 20)
    # A loaded machine skips steps, but never goes back.
    assert places[:-1] == sorted(set(places[:-1]))
    assert client.ok("read")["lines"] == padded("Sale", "Stays")


def test_the_test_pattern_goes_by_itself(client):
    client.ok("show", lines=["Main"])
    client.socket.sendall(json.dumps({"cmd": "test", "ttl": 0.3}).encode() + b'\n{"cmd":"read"}\n')
    assert client.reply()["ok"]
    top, bottom = client.reply()["lines"]
    assert top.startswith("#lane1 epson ") and top.endswith("#")
    assert bottom == "#115200 äéñçł   $£€#"
    wait_for(lambda: client.ok("read")["lines"] == padded("Main"))
