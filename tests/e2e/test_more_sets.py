"""Wincor, NCR and LED8 units through the real programs, as displays and as legacy input."""

import termios

import pytest

from harness import display, padded
from legacy import Lane
from serial_rig import DEVICE, SerialRig


def number(text):
    """The lines of a numeric display."""
    return padded("", text.rjust(20))


@pytest.mark.parametrize("driver, keys, speed, odd", [
    ("wincor", {}, termios.B9600, True),
    ("wincor", {"framing": "8N1"}, termios.B9600, False),
    ("ncr", {}, termios.B9600, False),
    ("led8", {}, termios.B2400, False),
    ("led8", {"baud": 9600}, termios.B9600, False),
])
def test_the_line_settings_are_the_units_own_unless_configured(store, driver, keys, speed, odd):
    wire = store.wire()
    rig = SerialRig(store, wire)
    rig.start(display(DEVICE, driver, **keys)).client().ok("show", lines=["4.50"], wait=True)
    wire.wait_bytes(b"4.50")
    modes = termios.tcgetattr(wire.slave)
    assert modes[5] == speed
    assert rig.uart.framing == termios.CS8 | (termios.PARENB if odd else 0)
    assert bool(modes[2] & termios.PARODD) == odd


def test_a_ba66_has_four_lines_and_is_right_again_after_a_power_cut(store):
    sim = store.sim("wincor", "--model", "ba66")
    client = store.start(display(sim.path, "wincor", model="ba66", refresh=0.2)).client()
    lines = padded("2 @ {Käse}", "ABCDEFGHIJKLMNOPQRST", "", "TOTAL        12,40 €", rows=4)
    client.ok("show", lines=lines)
    sim.wait(lines=lines, undefined=0)
    # The cut may fall inside a command, whose rest then counts as undefined.
    assert sim.fault("reset")["lines"] != lines
    sim.wait(lines=lines)


def test_an_ncr_is_lit_again_after_a_power_cut(store):
    sim = store.sim("ncr")
    store.start(display(sim.path, "ncr", refresh=0.2)).client().ok("show", lines=["Чай 4,50 €"])
    sim.wait(lines=padded("Чай 4,50 €"), dark=False)
    assert sim.fault("reset")["dark"]
    sim.wait(lines=padded("Чай 4,50 €"), dark=False)


def test_no_write_to_an_ncr_ends_inside_a_command(store):
    wire = store.wire()
    rig = SerialRig(store, wire)
    client = rig.start(display(DEVICE, "ncr")).client()
    for text in "€Я" * 10, "Яｶ" * 9, "done":
        client.ok("show", lines=[text, text], wait=True)
    wire.wait_bytes(b"done", wire.wait_bytes(b"done"))
    end = 0
    for write in rig.writes():
        end += write.length
        assert not wire.data[:end].endswith((b"\x1b", b"\x1b\x13", b"\x1b\x17"))


def test_an_led8_shows_only_amounts_that_were_sent(store):
    sim = store.sim("led8")
    client = store.start(display(sim.path, "led8", refresh=0.1)).client()
    assert client.ok("hello")["displays"][0]["capabilities"]["digits"] == 8
    totals = {"9,99 €": "9.99", "12 345,60 €": "12345.60", "1 234 567,89 €": "--------",
              "-5,00 €": "-5.00"}
    for total in list(totals) * 25:
        reply = client.ok("show", lines=["Käse 250 g", {"left": "TOTAL", "right": total}])
        assert "warnings" not in reply
    for total, shown in totals.items():
        client.ok("show", lines=["Käse 250 g", {"left": "TOTAL", "right": total}])
        sim.wait(lines=number(shown), undefined=0)
        assert client.ok("read")["lines"] == number(shown)
    client.ok("show", lines=["Thank you"])
    sim.wait(lines=number(""))
    assert {glass["lines"][1].strip() for glass in sim.history} <= {"", "-", *totals.values()}


def test_an_led8_has_four_lamps_and_shows_its_rate_as_the_test(store):
    sim = store.sim("led8")
    client = store.start(display(sim.path, "led8")).client()
    client.ok("marks", columns=[2])
    sim.wait(marks=[2])
    assert "1 to 4" in client.ask("marks", columns=[5])["error"]["message"]
    client.ok("test")
    sim.wait(lines=number("2400"), marks=[2], undefined=0)


@pytest.mark.parametrize("sender, data, lines", [
    ("wincor", b"\x1bR\x34\x1b[2J\x1b[01;01H2 @ K\x84se\x1b[2;1H4,50 \xd5\x1b[0K",
     ["2 @ Käse", "4,50 €"]),
    ("ncr", b"\x1b\x02\x1b\x22\x97\xa0\xa9\x1b\x13\x144,50 \x1b\x20\xd5", ["Чай", "4,50 €"]),
    ("led8", b"\x1b@\x1bs2\x1bQA   12.50\r", ["Total", "12.50".rjust(20)]),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_till_that_writes_the_set_is_shown_on_another_unit(store, sender, data, lines):
    lane = Lane(store, sender, "epson", model="dm-d110")
    lane.send(data)
    assert not lane.wait_lines(*lines)["dark"]
    assert lane.client.status()["counters"]["legacy_skipped"] == 0


def test_a_two_line_till_is_shown_on_an_led8(store):
    lane = Lane(store, "epson", "led8")
    lane.send(b"\x0cOrganic bananas 2.50TOTAL       1,234.50")
    lane.sim.wait(lines=number("1234.50"), undefined=0)


def test_an_led8_till_keeps_its_lamp_on_an_led8(store):
    lane = Lane(store, "led8", "led8")
    lane.send(b"\x1bQA7.60\r\x1bs4")
    lane.sim.wait(lines=number("7.60"), marks=[4], undefined=0)
