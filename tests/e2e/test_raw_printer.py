"""The `printer` listener: raw port 9100."""

import socket

import pytest

from harness import PATIENCE, b64, wait_for
from receipts import SELECT, STATUS_REQUEST, THREE_SETS, RawShop, framed, raster, text
from serial_rig import DEVICE, SerialRig


@pytest.mark.parametrize("driver", THREE_SETS)
def test_poled_closes_only_after_the_last_byte_has_left(store, driver):
    wire, job = store.wire(), bytes(range(256)) * 8
    rig = SerialRig(store, wire)
    shop = RawShop(store, DEVICE, driver, rig.start)
    rig.uart.busy_from = 1000
    sender = shop.send(job)
    shop.daemon.wait_log("blocked: DSR is low")
    sender.setblocking(False)
    with pytest.raises(BlockingIOError):
        sender.recv(1)
    sender.settimeout(PATIENCE)
    rig.uart.busy_from = 0
    assert sender.recv(1) == b""
    assert shop.client.status()["counters"]["jobs_done"] == 1
    wire.wait_bytes(framed(job, driver))


def test_the_printers_replies_go_to_the_latest_sender_alone(store):
    wire = store.wire()
    shop = RawShop(store, wire.path)
    first = shop.send(STATUS_REQUEST, end=False)
    mark = wire.wait_bytes(framed(STATUS_REQUEST))
    wire.write(b"\x12")
    assert first.recv(9) == b"\x12"

    second = shop.send(STATUS_REQUEST, end=False)
    wire.wait_bytes(framed(STATUS_REQUEST), mark)
    wire.write(b"\x1a")
    assert second.recv(9) == b"\x1a"
    first.shutdown(socket.SHUT_WR)
    assert first.recv(9) == b""


def test_a_sender_that_stalls_in_an_image_holds_up_nobody(store):
    wire, logo = store.wire(), raster(b"\x55" * 400)
    shop = RawShop(store, wire.path)
    stalled = shop.send(logo[:100], end=False)
    other = shop.send(b"ended by silence", end=False)
    wire.wait_bytes(framed(b"ended by silence"))
    other.close()
    shop.client.ok("print", data=b64(b"from the till"))
    shop.client.ok("show", lines=["Thank you"], wait=True)
    assert logo[:20] not in wire.data
    stalled.sendall(logo[100:])
    wire.wait_bytes(framed(logo))


def test_a_sender_that_dies_in_an_image_does_not_spoil_the_next_receipt(store):
    wire, logo = store.wire(), raster(b"\x55" * 400)
    shop = RawShop(store, wire.path)
    assert shop.send(logo[:108]).recv(1) == b""
    shop.send(b"Next")
    wire.wait_bytes(framed(b"Next"), wire.wait_bytes(framed(bytes(300))))


def test_senders_at_once_are_not_mixed_and_need_not_stay(store):
    wire, jobs = store.wire(), [text(600, seed) for seed in range(6)]
    shop = RawShop(store, wire.path)
    for sender in [shop.send(job, end=False) for job in jobs]:
        sender.close()
    for job in jobs:
        wire.wait_bytes(framed(job))


def test_a_job_waits_for_an_absent_display(store):
    shop = RawShop(store, store.folder / "port")
    sender = shop.send(b"receipt")
    wait_for(lambda: shop.client.status()["jobs"])
    store.wire().wait_bytes(framed(b"receipt"))
    assert sender.recv(1) == b""


@pytest.mark.parametrize("job, why", [
    (b"NEVER" + SELECT["epson"][1] + b"\n", "at offset 5"),
    (b"NEVER".ljust(2**20 + 1), "at most 1048576 bytes"),
], ids=["select code", "too large"])
def test_a_refused_job_resets_the_connection_and_is_logged(store, job, why):
    wire = store.wire()
    shop = RawShop(store, wire.path)
    with pytest.raises(ConnectionError):
        shop.send(job, end=False).recv(1)
    shop.daemon.wait_log(why)
    shop.send(b"Next")
    wire.wait_bytes(framed(b"Next"))
    assert b"NEVER" not in wire.data


def test_a_stop_resets_every_sender_whose_job_is_lost(store):
    shop = RawShop(store, store.folder / "port")
    unfinished = shop.send(raster(bytes(400))[:100], end=False)
    queued = shop.send(b"receipt")
    wait_for(lambda: shop.client.status()["jobs"])
    shop.daemon.stop()
    for sender in queued, unfinished:
        with pytest.raises(ConnectionResetError):
            sender.recv(1)
