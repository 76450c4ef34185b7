"""The fault run on the real daemon: careless tills of every kind at once, through reloads,
restarts, crashes and unplugs. POLED_EPISODES makes it longer, and POLED_SEED changes the dice."""

import contextlib
import itertools
import json
import os
import random
import re
import socket
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from harness import PATIENCE, Client, b64, decode, display, listener, padded, wait_for
from receipts import CUT, SELECT, STATUS_REQUEST

PRINTER, DISPLAY = SELECT["epson"]
FAULTS = ["reload", "unplug", "restart", "crash"]


class Cable:
    """A serial device server that keeps every byte, also across an unplug."""

    def __init__(self, store):
        self.address = ("127.0.0.1", store.free_port())
        self.data = bytearray()
        store.defer(self.unplug)
        self.plug()

    def plug(self):
        self.server = socket.create_server(self.address)
        self.is_plugged = True
        self.thread = threading.Thread(target=self._serve)
        self.thread.start()

    def _serve(self):
        self.server.settimeout(0.02)
        while self.is_plugged:
            with contextlib.suppress(OSError), self.server.accept()[0] as connection:
                self._read(connection)
        self.server.close()

    def _read(self, connection):
        connection.settimeout(0.02)
        while True:
            if not self.is_plugged:
                connection.shutdown(socket.SHUT_WR)
            with contextlib.suppress(TimeoutError):
                if not (data := connection.recv(65536)):
                    return
                self.data += data

    def unplug(self):
        self.is_plugged = False
        self.thread.join()


class Shop:
    def __init__(self, store, dice):
        self.store, self.dice = store, dice
        self.cable = Cable(store)
        self.addresses = {name: ("127.0.0.1", store.free_port())
                          for name in ("json", "http", "printer", "epson")}
        self.pty = store.folder / "com"
        self.serials = itertools.count()
        self.edits = itertools.count(100)
        self.logs = []
        self.configure()
        self.start()

    def configure(self):
        """Every call changes every listener."""
        keys = {"access": "print", "max_clients": next(self.edits)}
        self.store.configure(
            f"[daemon]\nstate_file = {self.store.folder / 'state'}\n"
            + display("tcp:%s:%d" % self.cable.address, "epson", printer="yes", baud=115200,
                      interleave=self.dice.choice(["yes", "no"]))
            + listener("pty", f"pty:{self.pty}", protocol="epson", access="print",
                       job_timeout=next(self.edits))
            + "".join(listener(name, "tcp:%s:%d" % address, protocol=name, **keys)
                      for name, address in self.addresses.items()))

    def start(self):
        self.daemon = self.store.start()
        self.admin = self.daemon.client()
        self.logs.append(self.daemon.log)

    def inject(self, fault):
        if fault == "reload":
            self.configure()
            self.admin.ok("reload")
        elif fault == "unplug":
            self.cable.unplug()
        else:
            self.daemon.stop() if fault == "restart" else self.daemon.kill()
            self.start()

    def count_logged_losses(self):
        return sum(len(re.findall(r"job \d+ failed|refused a job|dropped \d+ bytes", log()))
                   for log in self.logs)

    def connect(self, kind):
        return socket.create_connection(self.addresses[kind], PATIENCE)

    def write(self, kind, data):
        """Writes and closes, without reading."""
        if kind == "pty":
            with open(os.open(self.pty, os.O_WRONLY | os.O_NOCTTY), "wb") as port:
                port.write(data)
        else:
            with self.connect(kind) as connection:
                connection.sendall(data)

    def show(self, kind, total):
        request = json.dumps({"cmd": "show", "lines": ["TOTAL", total]}).encode()
        post = (b"POST /api HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
                b"Content-Length: %d\r\n\r\n" % len(request))
        legacy = DISPLAY + b"\x0cTOTAL\x1f$\x01\x02" + total.encode()
        self.write(kind, {"json": request + b"\n", "http": post + request}.get(kind, legacy))

    def make_receipt(self, dice):
        serial = next(self.serials)
        return b"".join(b"<%05d.%02d> An item\n" % (serial, line)
                        for line in range(dice.randrange(2, 30))) + CUT

    def unit(self):
        return decode(self.cable.data, "epson", "--printer")


# Each till prints one receipt. It returns True if it was told that the receipt was printed, False
# if it was told otherwise, and None if it did not listen.

def raw_till(shop, receipt, dice):
    with shop.connect("printer") as connection:
        half = receipt.index(b"\n") + 1
        connection.sendall(receipt[:half])
        time.sleep(dice.choice([0, 0, 0.6]))
        connection.sendall(receipt[half:])
        connection.shutdown(socket.SHUT_WR)
        return connection.recv(1) == b""


def blind_raw_till(shop, receipt, dice):
    shop.write("printer", receipt)


def json_till(shop, receipt, dice):
    request = {"data": b64(receipt), "key": receipt[:7].decode()}
    if shop.keeps_keys:
        shop.write("json", json.dumps({"cmd": "print", **request}).encode() + b"\n")
    with contextlib.closing(Client(shop.addresses["json"])) as client:
        client.send("print", **request)
        reply = client.reader.readline()
        return bool(reply) and json.loads(reply)["ok"]


def legacy_till(kind):
    def till(shop, receipt, dice):
        shop.write(kind, DISPLAY + b"\x0cCHANGE 7.60" + PRINTER + receipt + DISPLAY)
    return till


def work(shop, till, seed):
    """Returns (receipt, what the till was told) for each of a few sales."""
    dice, sales = random.Random(seed), []
    for _ in range(2):
        time.sleep(dice.random() / 10)
        receipt = shop.make_receipt(dice)
        try:
            sales.append((receipt, till(shop, receipt, dice)))
        except (ConnectionError, FileNotFoundError):
            sales.append((receipt, False))
        except OSError as error:
            assert not isinstance(error, TimeoutError), "a till was left waiting"
            sales.append((receipt, False))
    return sales


def pester(shop, seed):
    """Polls the printer, and sends screens and half lines, all without reading."""
    dice = random.Random(seed)
    for _ in range(12):
        with contextlib.suppress(OSError):
            shop.write("printer", STATUS_REQUEST)
            shop.write("json", b'{"cmd":"show","lines":["HALF')
            shop.show(dice.choice(["json", "http"]), "0.00")
        time.sleep(dice.random() / 30)
    return []


def is_quiet(shop):
    status = shop.admin.ok("status")
    lane = status["displays"][0]
    # The two clients that stay are the admin and the pty.
    return status["clients"] == 2 and lane["state"] == "open" and not lane["jobs"]


def trade(shop, fault):
    """Returns all the sales, once the lane is plugged in and has nothing left to print."""
    dice = shop.dice
    shop.keeps_keys = fault in ("reload", "unplug")
    tills = [raw_till, raw_till, blind_raw_till, json_till, legacy_till("epson"),
             legacy_till("pty")]
    with ThreadPoolExecutor(len(tills) + 1) as pool:
        shifts = [pool.submit(work, shop, till, dice.random()) for till in tills]
        shifts.append(pool.submit(pester, shop, dice.random()))
        time.sleep(dice.random() / 5)
        shop.inject(fault)
        if fault == "unplug":
            shop.cable.plug()
        sales = [sale for shift in shifts for sale in shift.result()]
    # Nothing else tells when the pty's last bytes have been read.
    shop.show("pty", "done")
    wait_for(lambda: is_quiet(shop), lambda: shop.admin.ok("status"))
    shop.show("pty", "over")
    wait_for(lambda: shop.unit()["lines"] == padded("TOTAL", "over") and is_quiet(shop),
             lambda: (shop.unit()["lines"], shop.admin.ok("status")))
    return sales


def check_receipts(shop, sales, fault, logged_losses):
    def count_missing(told):
        paper = bytes.fromhex(shop.unit()["printer"]).replace(STATUS_REQUEST, b"")
        for receipt, _ in sales:
            assert all(paper.count(line) <= 1 for line in receipt.splitlines()[:-1]), "twice"
        return sum(receipt not in paper for receipt, outcome in sales if outcome is told)

    wait_for(lambda: count_missing(True) == 0, f"a receipt that was called printed, after {fault}")
    # What is still on its way to a daemon that ends can be told to nobody but its sender.
    if shop.keeps_keys:
        wait_for(lambda: count_missing(None) <= logged_losses, f"a silent loss after {fault}")
    return sum(map(count_missing, (False, None)))


def check_glass(shop, total, fault):
    lines = padded("TOTAL", total)
    is_unplugged = shop.dice.random() < 0.3
    if is_unplugged:
        shop.cable.unplug()
        assert shop.admin.wait_state("absent")["reason"]
    shop.show(shop.dice.choice(["json", "http", "epson", "pty"]), total)
    wait_for(lambda: shop.admin.ok("read")["lines"] == lines, lambda: shop.admin.ok("read"))
    if fault != "unplug":
        shop.inject(fault)
    if is_unplugged:
        shop.cable.plug()
    shop.admin.wait_state("open")
    wait_for(lambda: shop.unit()["lines"] == lines, lambda: (fault, shop.unit()["lines"]))
    assert shop.admin.ok("read")["lines"] == lines


def test_the_glass_has_the_newest_screen_and_each_receipt_is_printed_once_or_reported(store):
    shop = Shop(store, random.Random(int(os.environ.get("POLED_SEED", 1))))
    receipts, whole = Counter(), Counter()
    for episode in range(int(os.environ.get("POLED_EPISODES", 8))):
        fault = FAULTS[episode % len(FAULTS)]
        before = shop.count_logged_losses()
        sales = trade(shop, fault)
        missing = check_receipts(shop, sales, fault, shop.count_logged_losses() - before)
        receipts[fault] += len(sales)
        whole[fault] += len(sales) - missing
        check_glass(shop, f"{episode + 1}.50", fault)
    print(*(f"{fault}: {whole[fault]} of {receipts[fault]} receipts whole" for fault in FAULTS),
          sep="\n")
    assert whole["reload"] > receipts["reload"] / 2
