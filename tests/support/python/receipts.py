"""Receipts, and what selects the printer and the display on each set, from the manuals."""

import random
import socket
import struct

from harness import PATIENCE, display, listener, wait_for

SELECT = {
    "epson": (b"\x1b=\x01", b"\x1b=\x02"),
    "cd5220": (b"\x1b=\x01", b"\x1b=\x02"),
    "pd3000": (b"\x01", b"!#\x02"),
    "dsp800": (b"\x04\x01=1\x17", b"\x04\x01=2\x17"),
    "iee": (b"\x1b=\x01", b"\x1b=\x02"),
}
CUT, KICK, STATUS_REQUEST = b"\x1dV\x01", b"\x1bp\x00\x19\xfa", b"\x10\x04\x01"
THREE_SETS = ["epson", "cd5220", "pd3000"]


def lane(port, driver="epson", **keys):
    """A display with a printer, on a fast line."""
    return display(port, driver, **{"printer": "yes", "baud": 115200, **keys})


def text(length, seed=0):
    """A receipt without a command, in which no stretch repeats."""
    return bytes(random.Random(seed).choices(b"abcdefghijklmnopqrstuvwxyz \n", k=length))


def raster(dots, width=8):
    """GS v 0."""
    assert len(dots) % width == 0
    return b"\x1dv0\x00" + struct.pack("<HH", width, len(dots) // width) + dots


def framed(job, driver="epson"):
    """A job as it must stand on the wire."""
    return SELECT[driver][0] + job + SELECT[driver][1]


def dots_changed(a, b):
    assert len(a) == len(b)
    return sum(bin(x ^ y).count("1") for x, y in zip(a, b))


class Printer:
    """A simulated display, `sim`, and the paper that comes out of the printer behind it."""

    def __init__(self, store, driver="epson", *arguments):
        self.file = store.unique("paper")
        self.sim = store.sim(driver, "--printer-file", self.file, *arguments)
        self.path = self.sim.path

    def paper(self, length):
        """All of it, once there is that much."""
        wait_for(lambda: self.file.stat().st_size >= length,
                 lambda: f"{length} bytes of paper, with {self.file.stat().st_size} so far")
        return self.file.read_bytes()


class RawShop:
    """A daemon with a raw printer listener, which has these keys."""

    def __init__(self, store, port, driver="epson", start=None, **keys):
        self.store = store
        self.address = ("127.0.0.1", store.free_port())
        self.lane = lane(port, driver)
        self.daemon = (start or store.start)(self.sections(**keys))
        self.client = self.daemon.client()

    def sections(self, **keys):
        return self.lane + listener("raw", "tcp:%s:%d" % self.address, protocol="printer", **keys)

    def configure(self, **keys):
        self.store.configure(self.sections(**keys))

    def send(self, data, end=True):
        sender = socket.create_connection(self.address, timeout=PATIENCE)
        self.store.defer(sender.close)
        sender.sendall(data)
        if end:
            sender.shutdown(socket.SHUT_WR)
        return sender
