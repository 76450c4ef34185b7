"""Each limit from just below and just above, under a cap on the daemon's memory and CPU time."""

import re
import resource
from pathlib import Path

import pytest

from harness import BUILD, b64, display, listener, padded, wait_for

KIB, MIB = 1 << 10, 1 << 20
MEMORY = 48 * MIB
# ASan reserves terabytes, so there the cap is on what was touched.
SANITIZED = b"__asan_init" in (BUILD / "poled").read_bytes()
SANITIZED_PEAK = 128 * MIB
CPU_SECONDS = 20 if SANITIZED else 5


class Capped:
    """A daemon whose display has said XOFF, so that whatever is queued stays queued."""

    def __init__(self, store, more=""):
        wire, port = store.wire(), store.free_port()
        self.daemon = store.start(
            display(wire.path, "epson", model="dm-d110", printer="yes", flow="xonxoff")
            + listener("till", f"tcp:127.0.0.1:{port}") + more,
            env={"ASAN_OPTIONS": "quarantine_size_mb=16"})
        pid = self.daemon.process.pid
        resource.prlimit(pid, resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
        if SANITIZED:
            store.defer(self.check_peak)
        else:
            resource.prlimit(pid, resource.RLIMIT_DATA, (MEMORY, MEMORY))
        self.address = ("127.0.0.1", port)
        self.admin, self.till = self.daemon.client(), self.daemon.client(self.address)
        wire.write(b"\x13")
        self.admin.wait_state("blocked")

    def check_peak(self):
        status = Path(f"/proc/{self.daemon.process.pid}/status").read_text()
        assert int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * KIB < SANITIZED_PEAK


@pytest.fixture
def capped(store):
    return Capped(store)


def outcome(client, line):
    """"ok", or the error's code and message."""
    client.socket.sendall(line + b"\n")
    reply = client.reply()
    return "ok" if reply["ok"] else "{code}: {message}".format(**reply["error"])


@pytest.mark.parametrize("who, limit", [("till", 64 * KIB), ("admin", 2 * MIB)])
def test_a_request_line(capped, who, limit):
    client = getattr(capped, who)
    assert client.ok("hello")["limits"]["request"] == limit
    for end in b"", b"\r":
        assert outcome(client, b'{"cmd":"clear"}'.ljust(limit) + end) == "ok"
        assert outcome(client, b'{"cmd":"clear"}'.ljust(limit + 1) + end) == (
            f"too_large: a request line has at most {limit} bytes")
    client.ok("clear")


def test_an_endless_line_is_refused_before_its_end_and_not_kept(capped):
    client = capped.till
    client.socket.sendall(b"{" + b" " * 65 * KIB)
    assert client.reply()["error"]["code"] == "too_large"
    for _ in range(2 * MEMORY // MIB):
        client.socket.sendall(b" " * MIB)
    client.socket.sendall(b'{"cmd":"show","lines":["The same line"]}\n')
    assert client.ok("read")["wanted"] == padded()


def test_nesting(capped):
    def nested(depth):
        return outcome(capped.admin, b'{"cmd":"clear","id":%s}'
                       % (b"[" * (depth - 1) + b"]" * (depth - 1)))
    assert nested(8).startswith("bad_request: id: expected")
    assert nested(9) == nested(1000000) == "too_large: nested more than 8 deep"
    capped.admin.ok("show", lines=["[" * 20])


def test_the_count_of_values(capped):
    def values(count):
        return outcome(capped.admin, b'{"cmd":"clear","id":[%s]}' % b",".join([b"0"] * (count - 2)))
    assert values(4096).startswith("bad_request: id: expected")
    assert values(4097) == values(1000000) == "too_large: more than 4096 values"


@pytest.mark.parametrize("character", ["x", "€", "\u0301", "😀", "\ufdfa"], ids=ascii)
def test_a_text(capped, character):
    for name, request in [
        ("lines", lambda text: ("show", {"lines": [text]})),
        ("left", lambda text: ("show", {"lines": [{"left": text, "right": text}] * 2})),
        ("text", lambda text: ("scroll", {"text": text})),
        ("text", lambda text: ("write", {"text": text})),
        ("lines", lambda text: ("idle", {"lines": [text]})),
        ("id", lambda text: ("clear", {"id": text})),
    ]:
        command, fields = request(character * 1024)
        capped.till.ok(command, **fields)
        command, fields = request(character * 1025)
        assert capped.till.refused("too_large", command, **fields).endswith(
            f"{name}: at most 1024 characters, got 1025")


def test_a_job_and_the_queue(capped):
    client = capped.admin
    assert "at most 1048576 bytes" in client.refused("too_large", "print", data=b64(bytes(MIB + 1)))
    for size in MIB, MIB, MIB, MIB - 1:
        client.send("print", data=b64(bytes(size)))
    assert "is full" in client.refused("busy", "print", data=b64(b"12"))
    client.send("print", data=b64(b"1"))
    client.refused("busy", "print", data=b64(b"1"))
    assert [job["bytes"] for job in client.status()["jobs"]] == [MIB, MIB, MIB, MIB - 1, 1]


def test_the_count_of_jobs(capped):
    for _ in range(1024):
        capped.admin.send("print", data=b64(b"1"))
    assert "1024 jobs" in capped.admin.refused("busy", "print", data=b64(b"1"))


def test_the_count_of_replies_that_wait(store):
    # Jobs, because they wait however long this takes; a display holds 1024.
    wire = store.wire("second")
    capped = Capped(store, display(wire.path, "epson", "lane2", printer="yes", flow="xonxoff"))
    client = capped.admin
    wire.write(b"\x13")
    client.wait_state("blocked", "lane2")
    for name in ["lane1", "lane2"] * 1024:
        client.send("print", display=name, data=b64(b"1"))
    assert "2048 replies" in client.refused("busy", "show", display="lane1", lines=["x"], wait=True)
    assert client.ok("read", display="lane1")["wanted"] == padded()
    client.ok("show", display="lane1", lines=["x"])


def test_the_count_of_glyphs(capped):
    rows = ["#####"] * 7
    for number in range(256):
        capped.till.ok("glyph", char=chr(0xe000 + number), rows=rows)
    assert "256 glyphs" in capped.till.refused("too_large", "glyph", char="x", rows=rows)
    capped.till.ok("glyph", char="\ue000", rows=rows)
    capped.till.ok("glyph", char="\ue000", remove=True)
    capped.till.ok("glyph", char="x", rows=rows)


def test_the_count_of_clients(store):
    capped = Capped(store, "[daemon]\nmax_clients = 3\n")
    third = capped.daemon.client(capped.address)
    third.ok("hello")
    assert capped.daemon.client(capped.address).reply()["error"]["code"] == "busy"
    third.close()
    wait_for(lambda: capped.admin.ok("status")["clients"] == 2)
    capped.daemon.client(capped.address).ok("hello")


def test_ranges(capped):
    for command, fields, name, inside, outside in [
        ("show", {"lines": []}, "ttl", [1e-9, 86400], [0, -1, 86400.001]),
        ("scroll", {"text": "x"}, "interval", [10, 60000], [9, 60001]),
        ("scroll", {"text": "x"}, "repeat", [0, 1000000], [-1, 1000001]),
        ("brightness", {}, "level", [0, 4], [-1, 5]),
        ("blink", {}, "interval", [50, 12700, 0], [-1, 49, 12701]),
        ("clear", {}, "line", [1, 2], [0, 3]),
        ("cursor", {}, "column", [1, 20], [0, 21]),
        ("window", {"remove": True}, "window", [1, 4], [0, 5]),
        ("watch", {}, "events", [["job"] * 8], [["job"] * 9]),
    ]:
        for value in inside:
            capped.till.ok(command, **fields, **{name: value})
        for value in outside:
            message = capped.till.refused("bad_request", command, **fields, **{name: value})
            assert message.startswith(f"{name}: expected")


def test_many_stand_ins_do_not_crowd_out_the_other_warnings(capped):
    warnings = capped.till.ok("show", lines=["".join(map(chr, range(0xe000, 0xe400)))])["warnings"]
    assert len(warnings) <= 24 and "the text was cut from 1024 to 20 characters" in warnings
