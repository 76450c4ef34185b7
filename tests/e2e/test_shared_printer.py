"""Raw and legacy senders beside each other and beside the screen. tests/lane/test_feed.c has the
rules that take many seconds."""

import socket
import ssl
import struct

import pytest

from harness import PATIENCE, b64, decode, listener, padded, run, wait_for
from legacy import Lane
from receipts import CUT, KICK, SELECT, STATUS_REQUEST, RawShop, framed, lane, raster, text

PRINTER, DISPLAY = SELECT["epson"]


def paper(wire):
    return bytes.fromhex(decode(wire.data, "epson", "--printer")["printer"])


def wait_paper(wire, expected):
    wait_for(lambda: paper(wire) == expected, lambda: paper(wire))


def test_polls_of_an_unplugged_lane_keep_nobody_out(store):
    shop = RawShop(store, store.folder / "port")
    for index in range(1024):
        with socket.create_connection(shop.address, PATIENCE) as poller:
            poller.sendall(STATUS_REQUEST)
        if index % 64 == 0:
            shop.client.ok("status")
    wait_for(lambda: shop.client.ok("status")["clients"] <= 17, lambda: shop.client.ok("status"))
    shop.daemon.client().ok("show", lines=["Tea"])
    sender = shop.send(b"Receipt\n" + CUT)
    store.wire().wait_bytes(framed(b"Receipt\n" + CUT))
    assert sender.recv(1) == b""


def test_steady_polls_hold_back_neither_a_receipt_nor_a_kick(store):
    wire = store.wire()
    till = RawShop(store, wire.path).send(b"Receipt\n" + CUT + KICK, end=False)
    wait_for(lambda: till.sendall(STATUS_REQUEST) or framed(KICK) in wire.data)
    assert paper(wire).startswith(b"Receipt\n" + CUT + KICK)


def test_a_receipt_does_not_land_inside_one_whose_sender_paused(store):
    wire = store.wire()
    shop = RawShop(store, wire.path)
    first = shop.send(b"A1\n", end=False)
    wire.wait_bytes(framed(b"A1\n"))
    shop.send(b"B\n" + CUT)
    status = wait_for(lambda: (status := shop.client.status())["jobs"] and status)
    assert status["open_receipt"] == 1
    first.sendall(b"A2\n" + CUT)
    wait_paper(wire, b"A1\nA2\n" + CUT + b"B\n" + CUT)


def test_a_reload_that_edits_the_listener_lets_its_receipts_end(store):
    wire = store.wire()
    shop = RawShop(store, wire.path)
    whole, half, idle = (shop.send(data, end=False) for data in (b"Whole\n", b"Half", b""))
    shop.configure(job_timeout=100)
    shop.client.ok("reload")
    whole.shutdown(socket.SHUT_WR)
    half.sendall(b" and half\n")
    half.shutdown(socket.SHUT_WR)
    assert whole.recv(1) == half.recv(1) == b""
    wait_for(lambda: sorted(paper(wire).splitlines()) == [b"Half and half", b"Whole"])
    with pytest.raises(ConnectionResetError):
        idle.recv(1)


def test_a_sender_that_is_reset_has_none_of_its_later_jobs_printed(store):
    wire = store.wire()
    shop = RawShop(store, wire.path)
    sender = shop.send(text(200000) + CUT + b"SECOND\n" + CUT)
    wait_for(lambda: len(shop.client.status()["jobs"]) == 2)
    shop.client.ok("cancel", job=1)
    with pytest.raises(ConnectionResetError):
        sender.recv(1)
    shop.send(b"Next\n")
    wire.wait_bytes(framed(b"Next\n"))
    assert b"SECOND" not in wire.data


def test_a_crash_is_no_clean_close(store):
    shop = RawShop(store, store.folder / "port")
    sender = shop.send(b"Receipt\n")
    wait_for(lambda: shop.client.status()["jobs"])
    shop.daemon.kill()
    with pytest.raises(ConnectionResetError):
        sender.recv(1)


def test_job_timeout_drops_what_cannot_begin(store):
    shop = RawShop(store, store.folder / "port", job_timeout=1)
    shop.send(KICK * 3)
    with pytest.raises(ConnectionResetError):
        shop.send(b"NEVER\n").recv(1)
    shop.daemon.wait_log("could not begin within job_timeout", 4)
    wire = store.wire()
    shop.client.wait_state("open")
    shop.client.ok("print", data=b64(b"Next\n"))
    wait_paper(wire, b"Next\n")


def test_a_job_may_end_in_the_select_code(store):
    wire = store.wire()
    shop = RawShop(store, wire.path)
    assert shop.send(b"One\n" + CUT + DISPLAY).recv(1) == b""
    shop.client.ok("print", data=b64(b"Two\n" + DISPLAY))
    wait_paper(wire, b"One\n" + CUT + b"Two\n")


def test_a_tls_hello_is_not_printed(store):
    wire = store.wire()
    shop = RawShop(store, wire.path)
    with pytest.raises(OSError):
        ssl.create_default_context().wrap_socket(shop.send(b"", end=False), server_hostname="till")
    shop.daemon.wait_log("spoke TLS")
    shop.send(b"Next\n")
    wait_paper(wire, b"Next\n")


def test_status_tells_of_an_image_that_is_yet_to_be_finished(store):
    wire, logo = store.wire(), raster(b"\xaa" * 100000)
    shop = RawShop(store, wire.path)
    shop.send(logo)
    wire.wait_bytes(logo[:20])
    shop.client.ok("cancel", job=1)
    shop.client.ok("show", lines=["Tea"], wait=True)
    assert 0 < shop.client.status()["padding"] < len(logo)
    report = run("polectl", "--connect", f"unix:{store.socket}", "status").stdout
    assert "an image was cut" in report


def legacy_lane(store, device, kind="pty"):
    return Lane(store, "epson", "epson", kind, device, "print", printer="yes")


@pytest.mark.parametrize("kind", ["pty", "tcp"])
def test_a_legacy_tills_change_is_shown_before_its_receipt(store, kind):
    wire, receipt = store.wire(), text(3000)
    legacy_lane(store, wire, kind).send(b"\x0cCHANGE 7.60" + PRINTER + receipt + DISPLAY)
    start = wire.wait_bytes(receipt[:50])
    assert decode(wire.data[:start], "epson", "--printer")["lines"] == padded("CHANGE 7.60")


def test_a_legacy_tills_screen_is_read_however_many_receipts_wait(store):
    wire, receipts = store.wire(), [b"Copy %d\n" % number + CUT for number in range(20)]
    till = legacy_lane(store, wire)
    wire.stop()
    till.client.wait_state("absent")
    till.send(b"".join(PRINTER + receipt + DISPLAY for receipt in receipts), b"\x0cTOTAL 9.99")
    wait_for(lambda: till.client.ok("read")["lines"] == padded("TOTAL 9.99"))
    assert len(till.client.status()["jobs"]) == 20
    wait_paper(store.wire(), b"".join(receipts))


@pytest.mark.parametrize("head", [b"\x1d*\x01\x02", b"\x1cq\x01" + struct.pack("<HH", 2, 1)],
                         ids=["GS *", "FS q"])
def test_a_select_code_in_a_legacy_tills_stored_logo_costs_one_dot(store, head):
    wire = store.wire()
    receipt = head + b"..\x1b=\x02Not a text.Total\n"
    legacy_lane(store, wire).send(PRINTER + receipt + DISPLAY + b"Hi")
    wait_paper(wire, head + b"..\x1b<\x02Not a text.Total\n")
    wait_for(lambda: decode(wire.data, "epson", "--printer")["lines"] == padded("Hi"))


def test_a_reload_in_the_middle_of_a_legacy_receipt_sends_none_of_it_to_the_glass(store):
    wire = store.wire()
    till = legacy_lane(store, wire)
    with till.open() as port:
        port.write(b"\x0cPaying" + PRINTER + b"First\n")
        wire.wait_bytes(b"First\n")
        store.config.write_text(store.config.read_text().replace(
            "access = print", "access = print\njob_timeout = 100"))
        till.client.ok("reload")
        port.write(b"Second\n" + CUT + DISPLAY)
        wait_paper(wire, b"First\nSecond\n" + CUT)
    assert till.client.ok("read")["lines"] == padded("Paying")


def test_with_interleave_an_update_does_not_wait_for_the_receipt(store):
    wire, receipt = store.wire(), text(300000)
    daemon = store.start(lane(wire.path, interleave="yes"))
    till, client = daemon.client(), daemon.client()
    till.send("print", data=b64(receipt))
    wire.wait_bytes(receipt[:100])
    client.ok("show", lines=["CHANGE", "7.60"], wait=True)
    sent = client.ok("cancel", job=1)["sent"]
    wait_paper(wire, receipt[:sent])
    assert decode(wire.data, "epson", "--printer")["lines"] == padded("CHANGE", "7.60")


def test_a_key_prints_once_until_poled_restarts(store):
    wire = store.wire()
    daemon = store.start(lane(wire.path))
    request = {"data": b64(b"Receipt\n"), "key": "sale-17"}
    assert daemon.client().ask("print", **request) == {"ok": True, "job": 1, "bytes": 8}
    assert daemon.client().ask("print", **request) == {
        "ok": True, "job": 1, "bytes": 8, "repeated": True}
    daemon.stop()
    client = store.start().client()
    client.wait_state("open")
    assert "repeated" not in client.ok("print", **request)
    wait_paper(wire, b"Receipt\n" * 2)


@pytest.mark.parametrize("sections, why", [
    (lane("sim", printer="no", interleave="yes"), "interleave: it needs printer = yes"),
    (lane("sim", printer="no", wiring="printer-first"), "there is a printer"),
    (lane("sim", "pd3000", wiring="printer-first"), "not selected with ESC ="),
    (lane("sim") + listener("till", "tcp:127.0.0.1:1", job_timeout=5), "its own timeout"),
], ids=["interleave", "no printer", "another set", "json"])
def test_keys_that_do_not_go_together_are_refused(store, sections, why):
    store.configure(sections)
    result = run("poled", "--check", "-c", store.config)
    assert result.returncode != 0 and why in result.stderr
