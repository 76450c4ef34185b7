"""How full a print job keeps the line, and how soon other things get through beside one."""

import base64
import random
import time
from contextlib import ExitStack
from importlib import import_module

from . import workloads
from .line import BITS_A_BYTE, Display, Line
from .programs import BUILD, LOOPBACK, PATIENCE, Poled, Server
from .report import Table, Targets, milliseconds, require

SECONDS = 4
BAUD = 9600
TRIES = 40
UPDATE_MAX = 0.100
POLL_MAX = 0.030
STATUS_REQUEST = b"\x10\x04\x01"


def receipt(size: int) -> bytes:
    return b"".join(b"Item %07d  1.00\n" % i for i in range(size // 19 + 1))[:size]


def print_job(poled: Poled, line: Line, job: bytes) -> None:
    poled.send("print", data=base64.b64encode(job).decode())
    while job not in line.data:
        require(line.read(PATIENCE), "the job did not arrive whole")
    poled.reply()


def share_in_use(job: bytes, data: bytes, arrivals: list[float], baud: int) -> float:
    """Of the time from the job's first byte to its last."""
    first, later = data.index(job), len(job) - 1
    return later * BITS_A_BYTE / baud / (arrivals[first + later] - arrivals[first])


def on_pty(job: bytes, baud: int) -> float:
    with ExitStack() as stack:
        line = Line(stack, baud)
        print_job(Poled(stack, [line.path], printer="yes", baud=baud), line, job)
    return share_in_use(job, bytes(line.data), line.arrivals, baud)


def on_serial_port(job: bytes, baud: int) -> float:
    """Through libserialport and with DSR, on the tests' rig, which has no type annotations."""
    harness, serial_rig = import_module("harness"), import_module("serial_rig")
    with harness.Store() as store:
        wire = store.wire()
        rig = serial_rig.SerialRig(store, wire)
        poled = rig.start(harness.display(serial_rig.DEVICE, "epson", printer="yes", baud=baud))
        poled.client().ok("print", data=harness.b64(job))
        wire.wait_bytes(job)
        return share_in_use(job, bytes(wire.data), rig.arrivals(baud), baud)


def updates_during_a_receipt() -> list[float]:
    """Each changes nearly every cell of the glass."""
    with ExitStack() as stack:
        display, dice, latencies = Display(stack, BAUD, "epson"), random.Random(1), []
        poled = Poled(stack, [display.path], printer="yes", interleave="yes")
        poled.send("print", data=base64.b64encode(receipt(50_000)).decode(), reply=False)
        while b"Item" not in display.data:  # the unit is reset first
            require(display.read(PATIENCE), "the receipt did not begin")
        for screen in workloads.noise(TRIES, seed=1):
            display.run(dice.uniform(0.1, 0.3))
            since, asked = len(display.screens), time.monotonic()
            poled.send("show", lines=[screen[:20], screen[20:]], reply=False)
            latencies.append(display.wait_for(screen, since) - asked)
        require(poled.ask("status")["displays"][0]["jobs"], "the receipt ended too early")
    return latencies


def polls_on_an_idle_line() -> list[float]:
    with ExitStack() as stack:
        line, dice, latencies = Line(stack, BAUD), random.Random(1), []
        sender = Server(stack, [str(BUILD / "poled")], (
            f"[listen raw]\naddress = tcp:{LOOPBACK}:{{port}}\nprotocol = printer\n"
            f"[display d0]\nport = {line.path}\ndriver = epson\nprinter = yes\n")).connect()
        line.settle(quiet=1)
        for _ in range(TRIES):
            line.run(dice.uniform(0.15, 0.35))
            since, asked = len(line.data), time.monotonic()
            sender.sendall(STATUS_REQUEST)
            while (start := line.data.find(STATUS_REQUEST, since)) < 0:
                require(line.read(PATIENCE), "the status request did not arrive")
            latencies.append(line.arrivals[start + len(STATUS_REQUEST) - 1] - asked)
    return latencies


def measure_sharing() -> Table:
    targets = Targets(f"Beside a printer, at {BAUD} baud")
    for name, latencies, limit in (
            ("Update to glass during a text receipt, `interleave = yes`",
             updates_during_a_receipt(), UPDATE_MAX),
            ("Status request to the printer, on an idle line", polls_on_an_idle_line(), POLL_MAX)):
        targets.judge(f"{name}, worst of {TRIES}", milliseconds(max(latencies)),
                      f"at most {milliseconds(limit)}", max(latencies) <= limit)
    return targets


def measure() -> list[Table]:
    table = Table("How full a print job keeps the line", "Baud", "Job", "On a pty",
                  "Through libserialport, with DSR")
    for baud in 9600, 38400, 115200:
        job = receipt(SECONDS * baud // BITS_A_BYTE)
        table.add(f"{baud}", f"{len(job):,} bytes", f"{on_pty(job, baud):.1%}",
                  f"{on_serial_port(job, baud):.1%}")
    return [table, measure_sharing()]
