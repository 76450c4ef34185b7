"""USB serial adapters that hang, fail or miscount, and a log that nobody reads. None may hold up
another lane. A call hangs until the test lets it go, so no test depends on how fast poled is."""

import os
import subprocess
import termios
import tty

import pytest

from admin import Supervisor
from harness import BUILD, PATIENCE, Client, b64, display, wait_for
from receipts import framed, lane, text
from serial_rig import CLOSE, DEVICE, READ_LINES, SET_MODES, SerialRig


class TwoLanes:
    """lane1 is on the adapter, and lane2 on a pty."""

    def __init__(self, store, hanging=0, **keys):
        self.store = store
        self.wire, self.other = store.wire(), store.sim("cd5220", name="other")
        self.rig = SerialRig(store, self.wire)
        self.uart = self.rig.uart
        self.uart.hanging = hanging
        self.supervisor = Supervisor(store)
        self.daemon = self.rig.start(self.text(**keys), env={
            "NOTIFY_SOCKET": self.supervisor.path, "WATCHDOG_USEC": "100000"})
        self.client = self.daemon.client()
        if not hanging:
            self.show("Ready", wait=True)

    def text(self, **keys):
        return lane(DEVICE, **keys) + display(self.other.path, "cd5220", name="lane2")

    def reload(self, **keys):
        self.store.configure(self.text(**keys))
        self.client.ok("reload")

    def show(self, line, **fields):
        self.client.ok("show", display="lane1", lines=[line], **fields)

    def check_while_hung(self, state, words):
        wait_for(lambda: self.uart.hung, "the call to hang")
        self.client.ok("show", display="lane2", lines=["Next, please"], wait=True)
        self.other.wait_lines("Next, please")
        self.supervisor.wait("WATCHDOG=1", self.supervisor.lines.count("WATCHDOG=1") + 2)
        status = wait_reason(self.client, words)
        assert status["state"] == state and "plug it in again" in status["advice"]


def wait_reason(client, words):
    def found():
        status = client.status()
        return words in status.get("reason", "") and status
    return wait_for(found, client.status)


def test_a_port_that_is_just_being_opened_takes_a_receipt(store):
    wire = store.wire()
    client = SerialRig(store, wire).start(display("sim", "epson", name="other")).client()
    store.configure(lane(DEVICE))
    client.socket.sendall(b'{"cmd":"reload"}\n{"cmd":"print","data":"%s"}\n' % b64(b"Hi").encode())
    assert client.reply()["ok"] and client.reply()["ok"]
    wire.wait_bytes(framed(b"Hi"))


@pytest.mark.parametrize("flow", ["auto", "dsr", "cts"])
def test_a_slow_reading_of_the_lines_holds_only_its_own_lane(store, flow):
    lanes = TwoLanes(store, flow=flow)
    lanes.uart.hanging = READ_LINES
    lanes.show("Held")
    wait_for(lambda: lanes.uart.hung)
    written = lanes.uart.written
    printing = lanes.daemon.client()
    printing.send("print", display="lane1", data=b64(text(100)))
    lanes.check_while_hung("blocked", f"{DEVICE} is not answering: reading its modem lines")
    assert lanes.uart.written == written and lanes.uart.hung == 1

    lanes.uart.hanging = 0
    assert printing.reply()["ok"]
    lanes.wire.wait_bytes(framed(text(100)))
    assert "reason" not in lanes.client.wait_state("open")


@pytest.mark.parametrize("flow", ["none", "xonxoff"])
def test_lines_that_do_not_count_are_read_only_for_status(store, flow):
    lanes = TwoLanes(store, flow=flow)
    lanes.uart.hanging = READ_LINES
    lanes.client.ok("print", display="lane1", data=b64(text(100)))
    assert lanes.uart.hung == 0
    lanes.client.status()
    lanes.check_while_hung("open", "reading its modem lines")
    lanes.show("Still drawn", wait=True)

    lanes.uart.failing_reads, lanes.uart.hanging = 10**6, 0
    wait_for(lambda: lanes.client.status()["modem"] is None)
    assert lanes.client.status()["state"] == "open"


@pytest.mark.parametrize("call", [READ_LINES, SET_MODES])
def test_a_slow_open_holds_only_its_own_lane(store, call):
    lanes = TwoLanes(store, hanging=call)
    lanes.client.refused("offline", "show", display="lane1", lines=["Later"], wait=True)
    lanes.check_while_hung("absent", "opening it takes too long")
    lanes.reload(baud=2400)
    lanes.uart.hanging = 0
    lanes.wire.wait_bytes(b"Later")
    assert termios.tcgetattr(lanes.wire.slave)[5] == termios.B2400


def test_a_slow_close_holds_only_its_own_lane(store):
    lanes = TwoLanes(store, flow="cts")
    lanes.rig.set(cts=False)
    lanes.uart.hanging = CLOSE
    lanes.reload(flow="none")
    lanes.check_while_hung("absent", "closing it takes too long")
    assert not lanes.uart.closing_cflag & termios.CRTSCTS
    assert lanes.uart.closing_cflag & termios.HUPCL, "DTR would stay high"

    lanes.uart.hanging = 0
    lanes.client.wait_state("open")
    lanes.show("Back", wait=True)
    assert "another program" not in lanes.daemon.log()


@pytest.mark.parametrize("call", [READ_LINES, CLOSE])
def test_poled_stops_although_a_call_hangs(store, call):
    lanes = TwoLanes(store)
    lanes.uart.hanging = call
    lanes.client.status()
    lanes.daemon.stop()
    assert lanes.uart.hung


def test_an_update_that_waits_is_not_refused_while_the_port_opens(store):
    lanes = TwoLanes(store)
    store.configure(lanes.text(baud=19200))
    lanes.client.socket.sendall(
        b'{"cmd":"reload"}\n{"cmd":"show","display":"lane1","lines":["At once"],"wait":true}\n')
    assert [lanes.client.reply()["ok"] for _ in range(2)] == [True, True]


def test_a_failed_reading_of_the_lines_loses_the_port(store):
    lanes = TwoLanes(store, flow="dsr")
    lanes.rig.set(dsr=False)
    lanes.client.wait_state("blocked")
    written, lanes.uart.failing_reads = lanes.uart.written, 10**6
    lanes.show("Held")
    lanes.daemon.wait_log(f"absent: cannot read the modem lines of {DEVICE}: Input/output error")
    assert lanes.uart.written == written


def test_one_error_at_the_open_does_not_make_a_port_pass_for_a_pty(store):
    wire = store.wire()
    rig = SerialRig(store, wire, dsr=False)
    rig.uart.failing_reads = 1
    daemon = rig.start(lane(DEVICE, baud=19200))
    daemon.wait_log(f"absent: cannot open {DEVICE}: Input/output error")
    assert "print jobs are held" in daemon.client().wait_state("open")["reason"]
    assert termios.tcgetattr(wire.slave)[5] == termios.B19200


def test_cdc_acm_counting_whole_buffers_is_no_block(store):
    lanes = TwoLanes(store, baud=115200)
    lanes.uart.is_acm = 1
    lanes.client.ok("print", display="lane1", data=b64(text(3000)))
    lanes.wire.wait_bytes(framed(text(3000)))
    assert lanes.client.status()["counters"]["blocked_seconds"] == 0


def test_a_name_that_sysfs_lacks_is_named_as_the_cause(store):
    rig = SerialRig(store, store.wire())
    forget = ["sh", "-ec", 'rm /sys/class/tty/ttyTEST0; exec "$@"', "sh"]
    daemon = store.start(lane(DEVICE), wrapper=rig.wrapper() + forget)
    status = wait_reason(daemon.client(), "/sys/class/tty lacks that name")
    assert "container" in status["advice"]


def test_a_frozen_terminal_as_the_log_stops_nothing(store):
    screen, terminal = os.openpty()
    store.defer(lambda: os.close(screen))
    tty.setraw(terminal)
    supervisor = Supervisor(store)
    # Each display logs a long line, and together they are more than poled keeps for the reader.
    nowhere = store.folder / ("x" * 200)
    store.configure(display("sim", "epson") + "".join(
        display(f"{nowhere}{i}", "epson", name=f"absent{i}") for i in range(600)))
    poled = subprocess.Popen(
        [BUILD / "poled", "-c", store.config], stderr=terminal,
        env={**os.environ, "NOTIFY_SOCKET": supervisor.path, "WATCHDOG_USEC": "100000"})
    store.defer(poled.kill)
    os.close(terminal)
    supervisor.wait("WATCHDOG=1", 3)
    client = Client(store.socket)
    store.defer(client.close)
    client.ok("show", display="lane1", lines=["Tea"], wait=True)
    wait_for(lambda: "standard error" in str(client.ok("status", display="lane1").get("troubles")))

    log = b""
    while b"messages were lost while nobody read this log\n" not in log:
        log += os.read(screen, 65536)
    assert all(line.startswith(b"poled: ") and line.count(b"poled: ") == 1
               for line in log.splitlines())
    wait_for(lambda: "troubles" not in client.ok("status", display="lane1"))
    poled.terminate()
    assert poled.wait(PATIENCE) == 0
