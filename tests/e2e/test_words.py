"""A person at netcat."""

import fcntl
import os
import re

import pytest

from admin import box, read_until, type_words
from harness import b64, display, padded, run
from serial_rig import DEVICE, SerialRig

LANES = (display("sim", "epson", model="dm-d110", printer="yes", baud=115200)
         + display("sim", "aedex", "lane2"))


def test_show_and_read(store):
    store.start(LANES)
    answer = type_words(store.socket, "show lane1 1 Käse  4,50 €\r", "",
                        "  SHOW lane1 2 align=right 2 for 1",
                        "read lane1", "quit", "clear lane1")
    assert answer == "ok\nok\nlane1\n" + box("Käse  4,50 €", "2 for 1".rjust(20)) + "ok\n"
    assert type_words(store.socket, "read") == (
        "lane1\n" + box("Käse  4,50 €", "2 for 1".rjust(20)) + "lane2\n" + box("", ""))


def test_sentences_mean_what_they_say(store):
    client = store.start(display("sim", "epson")).client()
    for sentence, lines in [
        ("show lane1 Hello there", ["Hello there"]),
        ("show 2 12 eggs", ["", "12 eggs"]),
        ('show 1 left="Green tea" right=2.50', ["Green tea       2.50"]),
        ('show 1 "  padded"', ["  padded"]),
        ('show 1 a 12" pizza = fun', ['a 12" pizza = fun']),
        ("show * lines=One lines=Two", ["One", "Two"]),
        ("write lane1 line=2 column=3 x", ["", "  x"]),
        ("clock lane1 1 100%%", ["100%".rjust(20)]),
        ("show Hello", ["Hello"]),
        ("show Lane closed", ["Lane closed"]),
        ("show Table 2 is ready", ["Table 2 is ready"]),
        ("show 12.50", ["12.50"]),
        ("write Hello  there", ["Hello  there"]),
        ("scroll interval=60000 Hello there", ["Hello there"]),
        ("clock 100%%", ["", "100%".rjust(20)]),
    ]:
        assert type_words(store.socket, "clear", sentence) == "ok\nok\n"
        assert client.ok("read")["lines"] == padded(*lines), sentence


def test_a_wrong_name_is_not_shown_to_the_customer(store):
    client = store.start(display("sim", "epson")).client()
    for sentence in "show lane2 Hello", "scroll Lane1 Hello", "show till3 1 Hello", "clear till":
        assert "(unknown_display)" in type_words(store.socket, sentence), sentence
    assert client.status()["counters"]["updates"] == 0


def test_on_off_and_max(store):
    client = store.start(display("sim", "epson", "max")).client()
    for sentence, member, value in [
        ("brightness off", "brightness", 0), ("brightness max MAX", "brightness", 4),
        ("brightness min wait=yes", "brightness", 1), ("blink on", "blink", 500),
        ("blink * off", "blink", None),
        ("cursor on", "cursor", {"line": 1, "column": 1, "visible": True}),
    ]:
        assert type_words(store.socket, sentence) == "ok\n"
        assert client.ok("read").get(member) == value, sentence


def test_a_field_after_the_text_is_shown_with_a_warning(store):
    client = store.start(display("sim", "epson")).client()
    assert type_words(store.socket, "show 1 Hello ttl=3") == (
        'ok\nwarning: "ttl=3" is shown as part of the text; to set ttl, put it before the text\n')
    assert client.ok("read")["lines"] == padded("Hello ttl=3")


def test_the_usual_other_words(store):
    store.start(LANES)
    assert type_words(store.socket, "?") == type_words(store.socket, "help")
    assert type_words(store.socket, "? show") == type_words(store.socket, "help show")
    assert type_words(store.socket, "version").startswith(run("poled", "--version").stdout.strip())
    assert type_words(store.socket, "exit", "status") == "ok\n"


def test_mistakes_are_explained_and_the_connection_goes_on(store):
    store.start(LANES)
    told = {
        "sttaus": 'no command "sttaus"; did you mean status? (unknown_command)',
        "bright 2": "did you mean brightness?",
        "help trcae": "did you mean trace?",
        "reboot": 'no command "reboot"; help lists them (unknown_command)',
        "show Hello": 'there is no "Hello"; this listener reaches lane1, lane2',
        "brightness bright": 'level: expected 0 to 4, got "bright"',
        "brightness lane1": "level: missing",
        "show lane1 9 Hello": "line: expected 1 to 2, got 9",
        "read lane9": 'there is no "lane9"',
        "clear": "lane1, lane2",
        "brightness lane1 9": "level: expected 0 to 4, got 9",
        "brightness lane1 full": "level: expected 0 to 4",
        "clear lane1 1 now": '"now" does not belong here; usage: clear DISPLAY LINE',
        "show lane1 left=Tea right=2,50 €": '"€" does not belong here; a value with spaces needs',
        b"show lane1 1 K\xe4se": "invalid UTF-8 (byte E4): set the terminal to UTF-8",
        "show lane1 1 " + "x " * 2000: "at most 1100 words",
    }
    answers = type_words(store.socket, *told, "clear lane1").splitlines()
    assert len(answers) == len(told) + 1 and answers[-1] == "ok"
    for wanted, answer in zip(told.values(), answers):
        assert answer.startswith("error: ") and wanted in answer


def test_help_knows_every_command_and_field(store):
    commands = store.start(LANES).client().ok("help")["commands"]
    listed = re.findall(r"(?m)^[a-z]+", type_words(store.socket, "help"))
    assert sorted(listed) == sorted([command["name"] for command in commands] + ["trace"])
    assert listed[:4] == ["status", "read", "watch", "trace"]
    for command in commands:
        fields = re.findall(r"(?m)^  (\w+) ", type_words(store.socket, f"help {command['name']}"))
        assert fields == [field["name"] for field in command["fields"]]
    assert "events" in type_words(store.socket, "help trace")


def test_no_answer_can_steer_a_terminal(store):
    client = store.start(LANES).client()
    escape = "\x1b[2J\x9b2J\x07\u202e"
    client.ok("show", display="lane1", lines=[escape])
    answer = type_words(store.socket, "read lane1", escape, f"read {escape}", f"help {escape}",
                        f"clear lane1 1 {escape}", f"show lane1 1 align={escape} x")
    assert answer.count("error: ") == 5
    assert not re.search("[\0-\t\x0b-\x1f\x7f-\x9f\u202e]", answer)


def test_status_says_that_a_port_is_open_and_why_a_glass_is_dark(store):
    client = store.start(display(store.wire().path, "epson")).client()
    client.ok("brightness", level=0)
    client.ok("claim")
    status = type_words(store.socket, "status")
    assert re.search(r"lane1: the port has been open for \d+ s\n", status)
    assert "brightness 0, so the glass is dark" in status and "has claimed it" in status
    assert not re.search("works|working|online|connected|healthy", status)


def test_status_says_what_is_wrong_and_what_to_try(store):
    held, plain = store.wire("held"), store.folder / "plain"
    fcntl.flock(held.slave, fcntl.LOCK_EX)
    plain.touch()
    locked = store.wire("locked")
    os.chmod(locked.path, 0)
    without_override = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    names = "missing", "locked", "held", "plain"
    daemon = store.start("".join(display(store.folder / name, "epson", name) for name in names),
                         wrapper=without_override)
    daemon.wait_log("absent: ", len(names))
    status = type_words(store.socket, "status")
    for name, reason, advice in zip(
            names,
            ["no such device", "no permission", "held by another program", "not a serial port"],
            ["polectl ports", "dialout", "fuser", "check the path"]):
        assert re.search(rf"\n{name}: absent for \d+ s: .*{reason}.*\n  try:  .*{advice}", status)


def test_status_says_for_how_long_dsr_has_been_low(store):
    rig = SerialRig(store, store.wire())
    client = rig.start(display(DEVICE, "epson")).client()
    client.ok("show", lines=["Tea"], wait=True)
    client.ok("watch", events=["state"])
    rig.set(dsr=False)
    client.ok("show", lines=["Cake"])
    client.event("state", state="blocked")
    answer = type_words(store.socket, "status", "read")
    assert re.search(r"lane1: blocked for \d+ s: DSR is low\n  try:  check the display", answer)
    assert "pins: DSR low, CTS high" in answer
    assert answer.endswith(box("Tea", "") + "waiting to be sent:\n" + box("Cake", ""))


def follow(daemon, words, first, address=None):
    watcher = daemon.client(address)
    watcher.socket.sendall(words.encode() + b"\n")
    read_until(watcher.reader, first)
    return watcher.reader


def test_watch_draws_screens_and_tells_of_an_unplug(store):
    wire = store.wire()
    daemon = store.start(display(wire.path, "epson"))
    watcher = follow(daemon, "watch", box("", ""))
    daemon.client().ok("show", lines=["Tea"])
    read_until(watcher, "lane1\n" + box("Tea", ""))
    wire.stop()
    read_until(watcher, "lane1: absent for")


@pytest.mark.parametrize("access, job_line", [
    ("read", r"lane1 >  +4 bytes of print job 1\n"),
    ("print", r"lane1 > 43 41 52 44 +4 bytes of print job 1\n"),
])
def test_trace_names_the_bytes_and_keeps_receipts_private(store, access, job_line):
    wire, path = store.wire(), store.folder / "support"
    daemon = store.start(display(wire.path, "epson", printer="yes")
                         + f"[listen support]\naddress = unix:{path}\naccess = {access}")
    client = daemon.client()
    client.ok("clear", wait=True)
    trace = follow(daemon, "trace lane1", "ok", path)
    client.ok("brightness", level=2, wait=True)
    read_until(trace, "lane1 > 1F 58 02                brightness 2\n")
    client.ok("show", line=1, text="Tea", wait=True)
    read_until(trace, 'lane1 > 54 65 61                text "Tea"\n')
    client.ok("print", data=b64(b"CARD"))
    assert re.search(job_line, read_until(trace, "print job"))
    wire.write(b"\x12")
    read_until(trace, "lane1 < 12\n")


@pytest.mark.parametrize("driver, keys", [
    ("epson", {"model": "dm-d110"}), ("epson", {"codepages": "0:cp437, 7:cp1252"}),
    ("epson", {"model": "ld220"}), ("aedex", {"codepages": "0:cp858"})],
    ids=["page", "configured page", "glyph", "whole row"])
def test_trace_names_a_euro_sign_that_was_set_up_before_it_began(store, driver, keys):
    daemon = store.start(display(store.wire().path, driver, refresh=0, **keys))
    client = daemon.client()
    client.ok("show", line=1, text="€", wait=True)
    trace = follow(daemon, "trace lane1", "ok")
    client.ok("show", line=2, text="€", wait=True)
    read_until(trace, '"€')
