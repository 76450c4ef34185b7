"""How full a long print job keeps the line."""

import base64
from contextlib import ExitStack
from importlib import import_module

from .line import BITS_A_BYTE, Line
from .programs import PATIENCE, Poled
from .report import Table, require

SECONDS = 4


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


def measure() -> list[Table]:
    table = Table("How full a print job keeps the line", "Baud", "Job", "On a pty",
                  "Through libserialport, with DSR")
    for baud in 9600, 38400, 115200:
        job = receipt(SECONDS * baud // BITS_A_BYTE)
        table.add(f"{baud}", f"{len(job):,} bytes", f"{on_pty(job, baud):.1%}",
                  f"{on_serial_port(job, baud):.1%}")
    return [table]
