"""Real ttys, through libserialport, and each kind of flow control."""

import random
import termios
import time

import pytest

from harness import Store, b64, decode, display, padded, wait_for
from receipts import THREE_SETS, Printer, framed, lane, raster, text
from serial_rig import BY_ID, DEVICE, SerialRig

RESET = b"\x1b@"
XON, XOFF = b"\x11", b"\x13"


def start(store, far_end=None, dsr=True, cts=True, driver="epson", **keys):
    far_end = far_end or store.wire()
    rig = SerialRig(store, far_end, dsr, cts)
    daemon = rig.start(lane(DEVICE, driver, **keys))
    daemon.wait_log("lane1: opened")
    return far_end, rig, daemon, daemon.client()


def blocked_for(client, seconds):
    wait_for(lambda: (status := client.status())["state"] == "blocked" and
             status["seconds"] > seconds, client.status)


def test_a_by_id_link_is_opened_with_the_line_settings_and_dtr(store):
    wire = store.wire()
    modes = termios.tcgetattr(wire.slave)
    modes[0] |= termios.IXON | termios.IXOFF | termios.IXANY | termios.ICRNL
    modes[1] |= termios.OPOST | termios.ONLCR
    modes[2] |= termios.CRTSCTS
    modes[3] |= termios.ECHO | termios.ICANON
    termios.tcsetattr(wire.slave, termios.TCSANOW, modes)
    rig = SerialRig(store, wire, cts=False)
    rig.set(cd=True)
    client = rig.start(display(BY_ID, "epson", baud=19200, framing="7O2")).client()
    client.ok("show", lines=["Hello"], wait=True)
    wire.wait_bytes(b"Hello")

    iflag, oflag, cflag, lflag, _, speed, _ = termios.tcgetattr(wire.slave)
    assert speed == termios.B19200
    assert rig.uart.framing == termios.CS7 | termios.PARENB
    assert cflag & termios.PARODD and cflag & termios.CSTOPB and not cflag & termios.CRTSCTS
    assert not iflag & (termios.IXON | termios.IXOFF | termios.IXANY | termios.ICRNL)
    assert not oflag & termios.OPOST and not lflag & (termios.ECHO | termios.ICANON)
    assert rig.dtr and rig.rts
    assert client.status()["modem"] == {"dsr": True, "cts": False, "dcd": True, "ri": False}


def test_a_second_poled_leaves_the_port_as_it_is(store):
    wire, rig, daemon, client = start(store)
    modes = termios.tcgetattr(wire.slave)
    with Store() as other:
        rival = SerialRig(other, wire)
        second = rival.start(display(BY_ID, "epson", baud=2400, framing="7E1"))
        second.wait_log("lane1: absent")
        status = second.client().status()
        assert status["state"] == "absent" and "held by another program" in status["reason"]
        assert termios.tcgetattr(wire.slave) == modes
        assert (rival.uart.framing, rival.uart.outputs, rival.uart.written) == (0, 0, 0)
        client.ok("show", lines=["Still mine"], wait=True)


def test_a_hang_up_is_logged_once_and_costs_no_cpu(store):
    wire, _, daemon, client = start(store)
    client.ok("show", lines=["Hello"], wait=True)
    wire.stop()
    client.wait_state("absent")
    before = daemon.cpu_seconds()
    wait_for(lambda: client.status()["seconds"] > 1.2 or time.sleep(0.2))
    assert daemon.cpu_seconds() - before < 0.2
    assert daemon.log().count("absent") == 1


@pytest.mark.parametrize("flow, line", [("auto", "DSR"), ("dsr", "DSR"), ("cts", "CTS")])
def test_a_low_line_holds_everything_and_status_says_why(store, flow, line):
    wire, rig, daemon, client = start(store, flow=flow)
    assert bool(termios.tcgetattr(wire.slave)[2] & termios.CRTSCTS) == (flow == "cts")
    rig.set(**{"dsr" if line == "CTS" else "cts": False})
    client.ok("print", data=b64(b"the other line does not count"))
    client.ok("watch", events=["state"])

    rig.set(**{line.lower(): False})
    client.wait_state("blocked")
    written = rig.uart.written
    client.ok("show", lines=["Held"])
    assert client.event("state", state="blocked")["reason"] == f"{line} is low"
    status = client.status()
    assert status["seconds"] >= 0.5 and status["since"] and "paper" in status["advice"]
    assert not status["modem"][line.lower()] and rig.uart.written == written

    rig.set(**{line.lower(): True})
    client.event("state", state="open")
    wire.wait_bytes(b"Held")


def test_auto_draws_but_holds_jobs_until_dsr_was_seen(store):
    wire, rig, _, client = start(store, dsr=False)
    client.send("print", data=b64(b"receipt"))
    client.ok("show", lines=["Three wires"], wait=True)
    rig.wait_polls()
    status = client.status()
    assert status["state"] == "open" and "print jobs are held" in status["reason"]
    assert status["jobs"][0]["state"] == "queued"
    rig.set(dsr=True)
    assert client.reply()["ok"]
    wire.wait_bytes(framed(b"receipt"))
    assert "reason" not in client.status()


def test_dsr_sends_nothing_to_a_unit_that_was_never_ready(store):
    _, rig, _, client = start(store, dsr=False, flow="dsr")
    client.ok("show", lines=["Held"])
    rig.wait_polls()
    assert rig.uart.written == 0


def test_none_ignores_the_lines(store):
    wire, rig, _, client = start(store, flow="none")
    rig.set(dsr=False, cts=False)
    wire.write(XOFF)
    wait_for(lambda: client.status()["counters"]["bytes_received"] == 1)
    client.ok("print", data=b64(b"receipt"))
    wire.wait_bytes(framed(b"receipt"))


def test_xoff_holds_a_job_until_xon_and_no_other_byte(store):
    wire, rig, _, client = start(store, flow="xonxoff", dsr=False)
    client.ok("watch", events=["input"])
    wire.write(XOFF)
    assert client.wait_state("blocked")["reason"] == "the device sent XOFF"
    written = rig.uart.written
    client.send("print", data=b64(b"receipt"))
    wire.write(b"\x12")
    assert client.event("input")["hex"] == "12"
    blocked_for(client, client.status()["seconds"] + 0.1)
    assert rig.uart.written == written
    wire.write(XON)
    assert client.reply()["ok"]
    wire.wait_bytes(framed(b"receipt"))


@pytest.mark.parametrize("flow", ["dsr", "cts"])
def test_a_pty_has_no_lines_to_honour(store, flow):
    wire = store.wire()
    status = store.start(display(wire.path, "epson", flow=flow)).client().wait_state("absent")
    assert f"flow = {flow} needs modem lines" in status["reason"] and status["modem"] is None
    assert wire.data == b""


def test_the_unit_is_started_over_after_dsr_was_low_for_a_second(store):
    wire, rig, _, client = start(store)
    client.ok("show", lines=["Before", "the cut"], wait=True)
    mark = wire.wait_bytes(b"cut")
    rig.set(dsr=False)
    client.ok("show", line=1, text="After")
    blocked_for(client, 1.1)
    rig.set(dsr=True)
    client.ok("show", line=1, text="After", wait=True)
    wait_for(lambda: len(wire.data) == rig.uart.written)
    assert RESET in wire.data[mark:]
    assert decode(wire.data[mark:], "epson")["lines"] == padded("After", "the cut")


@pytest.mark.parametrize("pause_at", [100, 400])
def test_a_printers_pause_is_no_power_cut(store, pause_at):
    """The later pause comes just after the display was selected again."""
    wire, rig, daemon, client = start(store)
    client.ok("show", lines=["Total"], wait=True)
    mark = wire.wait_bytes(b"Total")
    rig.uart.busy_from = rig.uart.written + pause_at
    printing = daemon.client()
    printing.send("print", data=b64(text(390)))
    blocked_for(client, 1.1)
    rig.uart.busy_from = 0
    assert printing.reply()["ok"]
    wire.wait_bytes(b"Total", wire.wait_bytes(framed(text(390))))
    assert RESET not in wire.data[mark:]


@pytest.mark.parametrize("baud", [9600, 115200])
def test_at_most_16_bytes_arrive_after_dsr_drops(store, baud):
    """The times are the daemon's own, so how late this test runs does not matter."""
    _, rig, _, client = start(store, baud=baud)
    client.send("print", data=b64(text(20000)))
    for stretch in range(20, 40):
        rig.uart.busy_from = limit = rig.uart.written + stretch
        wait_for(lambda: rig.uart.written >= limit)
        rig.wait_polls()
        assert rig.uart.written < limit + 16

    # At worst DSR drops just after it was read. What is written before the next look still
    # arrives, and what was on its way.
    arrivals, sent = rig.arrivals(baud), 0
    for write in rig.writes():
        sent += write.length
        assert sum(at > write.looked_at for at in arrivals[:sent]) <= 16


def test_a_long_job_keeps_the_line_full(store):
    """At 1200 baud a daemon that wakes 50 ms late still fills it; so does the median under load."""
    _, rig, _, client = start(store, baud=1200)
    client.send("print", data=b64(text(1000)))
    wait_for(lambda: rig.uart.written > 250)
    times = rig.arrivals(1200)[50:]
    fills = sorted(28 / 120 / (times[i + 28] - times[i]) for i in range(len(times) - 28))
    assert fills[len(fills) // 2] >= 0.95


@pytest.mark.parametrize("driver", THREE_SETS)
def test_20_kib_reach_a_slow_printer_while_dsr_toggles(store, driver):
    chance = random.Random(3)
    job = raster(chance.randbytes(16384)) + text(4088)
    printer, rig, _, client = start(store, Printer(store, driver, "--printer-speed", 8000),
                                    driver=driver)
    client.ok("show", lines=["Thank you"])
    first = rig.uart.written
    client.send("print", data=b64(job))
    while rig.uart.written < first + len(job):
        rig.uart.busy_from = limit = min(rig.uart.written + chance.randint(1, 900),
                                         first + len(job))
        wait_for(lambda: rig.uart.written >= limit)
        rig.wait_polls(chance.randint(1, 4))
    rig.uart.busy_from = 0
    assert client.reply() == {"ok": True, "job": 1, "bytes": 20480}
    assert printer.paper(len(job)) == job
    printer.sim.wait(lines=padded("Thank you"), display_selected=True, undefined=0)


def test_with_dsr_low_for_good_all_else_works_and_poled_stops(store):
    other = store.sim("cd5220", name="other")
    rig = SerialRig(store, store.wire())
    daemon = rig.start(lane(DEVICE) + display(other.path, "cd5220", name="lane2"))
    client, running, queued = daemon.client(), daemon.client(), daemon.client()
    rig.uart.busy_from = 500
    running.send("print", display="lane1", data=b64(text(2000)))
    client.wait_state("blocked")
    queued.send("print", display="lane1", data=b64(b"next"))
    wait_for(lambda: len(client.status()["jobs"]) == 2)
    client.ok("show", display="lane2", lines=["Next, please"], wait=True)
    other.wait_lines("Next, please")

    cpu, began = daemon.cpu_seconds(), time.monotonic()
    daemon.process.terminate()
    reply = queued.reply()
    assert (reply["error"]["code"], reply["sent"]) == ("cancelled", 0)
    reply = running.reply()
    assert reply["error"]["code"] == "cancelled" and 0 < reply["sent"] < 500
    assert time.monotonic() - began >= 10
    assert daemon.cpu_seconds() - cpu < 0.3
    daemon.stop()
