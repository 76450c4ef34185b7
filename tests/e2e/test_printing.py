"""Print jobs: the queue, the guard, and the display beside them."""

import pytest

from harness import b64, decode, display, padded, run, wait_for
from receipts import SELECT, THREE_SETS, Printer, dots_changed, framed, lane, raster, text
from serial_rig import DEVICE, SerialRig

each_set = pytest.mark.parametrize("driver", THREE_SETS)


class Stalled:
    """A daemon whose printer went busy about 200 bytes into `job`, which `sender` waits for."""

    def __init__(self, store, job, driver="epson", **fields):
        self.wire = store.wire()
        self.rig = SerialRig(store, self.wire)
        self.daemon = self.rig.start(lane(DEVICE, driver))
        self.client, self.sender = self.daemon.client(), self.daemon.client()
        self.client.ok("show", lines=["Before"], wait=True)
        self.rig.uart.busy_from = self.rig.uart.written + 200
        self.sender.send("print", data=b64(job), **fields)
        self.client.wait_state("blocked")

    def resume(self):
        self.rig.uart.busy_from = 0


@pytest.mark.parametrize("driver", SELECT)
def test_all_256_byte_values_pass_unchanged(store, driver):
    printer = Printer(store, driver)
    client = store.start(lane(printer.path, driver)).client()
    client.ok("watch", events=["job"])
    job = bytes(range(256)) * 2
    assert client.ask("print", data=b64(job)) == {"ok": True, "job": 1, "bytes": 512}
    assert [(event["state"], event["sent"]) for event in client.events] == [
        ("queued", 0), ("printing", 0), ("done", 512)]
    client.ok("show", lines=["Thank you"])
    printer.sim.wait(lines=padded("Thank you"), printer_selected=False, undefined=0)
    assert printer.paper(512) == job


@pytest.mark.parametrize("driver", SELECT)
def test_the_display_is_back_after_a_job_that_ends_in_half_a_select_code(store, driver):
    printer = Printer(store, driver)
    client = store.start(lane(printer.path, driver)).client()
    code = SELECT[driver][1]
    for length in range(1, len(code)):
        client.ok("print", data=b64(b"receipt" + code[:length]))
        client.ok("show", lines=[f"After {length}"])
        printer.sim.wait(lines=padded(f"After {length}"), printer_selected=False, undefined=0)


@each_set
def test_updates_wait_for_the_job_and_the_newest_comes_before_the_next(store, driver):
    first, second = text(1000, 1), text(300, 2)
    line = Stalled(store, first, driver)
    line.sender.send("print", data=b64(second))
    wait_for(lambda: len(line.client.status()["jobs"]) == 2)
    for total in range(50):
        line.client.ok("show", lines=["STALE", str(total)])
    line.client.ok("show", lines=["Newest", "12.40"])
    assert line.client.ok("read")["lines"] == padded("Before")
    line.resume()
    assert [line.sender.reply()["job"] for _ in range(2)] == [1, 2]
    line.wire.wait_bytes(framed(second, driver), line.wire.wait_bytes(framed(first, driver)))
    between = line.wire.data[:line.wire.data.index(framed(second, driver))]
    assert decode(between, driver, "--printer")["lines"] == padded("Newest", "12.40")
    assert b"STALE" not in line.wire.data


@each_set
def test_a_scroll_a_clock_and_refreshes_stay_out_of_the_receipts(store, driver):
    printer = Printer(store, driver)
    client = store.start(lane(printer.path, driver, refresh=1)).client()
    client.ok("scroll", text="Two for the price of one, today only", interval=50)
    client.ok("clock")
    jobs = [text(2500, seed) for seed in range(5)]
    for job in jobs:
        client.send("print", data=b64(job))
    assert all(client.reply()["ok"] for _ in jobs)
    assert printer.paper(12500) == b"".join(jobs)


@each_set
def test_a_select_code_costs_a_logo_one_dot_and_is_refused_elsewhere(store, driver):
    printer = Printer(store, driver)
    client = store.start(lane(printer.path, driver)).client()
    code = SELECT[driver][1]
    message = client.refused("bad_request", "print", data=b64(b"Total " + code + b"\n"))
    assert f"{code.hex(' ').upper()} at offset 6" in message

    job = b"Shop\n" + raster(b"\xff" * 30 + code + b"\xff" * 31) + b"Total\n"
    [warning] = client.ok("print", data=b64(job))["warnings"]
    assert "1 dot" in warning and "offset 43" in warning
    assert dots_changed(printer.paper(len(job)), job) == 1


@each_set
def test_an_unplug_fails_the_job_with_sent_and_it_is_not_repeated(store, driver):
    wire, job = store.wire(), text(100000)
    daemon = store.start(lane(wire.path, driver))
    client = daemon.client()
    client.send("print", data=b64(job), id="cut")
    client.send("print", data=b64(b"THE NEXT"), id="next")
    wire.wait_bytes(job[:500])
    wire.stop()
    reply = client.reply()
    assert (reply["id"], reply["error"]["code"]) == ("cut", "offline")
    assert len(wire.data) - wire.data.index(job[:500]) <= reply["sent"] < len(job)
    assert "nothing was queued" in client.refused("offline", "print", data=b64(b"LATE"))

    wire = store.wire()
    assert client.reply() == {"ok": True, "id": "next", "job": 2, "bytes": 8}
    wire.wait_bytes(framed(b"THE NEXT", driver))
    assert bytes.fromhex(decode(wire.data, driver, "--printer")["printer"]) == b"THE NEXT"


def test_jobs_outlive_their_client(store):
    line = Stalled(store, text(1000))
    line.sender.send("print", data=b64(b"queued"))
    line.sender.close()
    wait_for(lambda: len(line.client.status()["jobs"]) == 2)
    line.resume()
    line.wire.wait_bytes(framed(b"queued"), line.wire.wait_bytes(framed(text(1000))))


def test_a_full_queue_answers_busy_until_a_job_is_cancelled(store):
    mebibyte = b64(b"x" * 2**20)
    line = Stalled(store, b"x" * 2**20)
    for _ in range(3):
        line.sender.send("print", data=mebibyte)
    assert "is full" in line.sender.refused("busy", "print", data=b64(b"x"))
    line.client.refused("too_large", "print", data=b64(b"x" * (2**20 + 1)))
    assert line.client.ok("cancel", job=3)["sent"] == 0
    line.sender.send("print", data=mebibyte)
    wait_for(lambda: [job["job"] for job in line.client.status()["jobs"]] == [1, 2, 4, 5])


@each_set
def test_cancel_cuts_the_running_job_and_gives_the_display_back(store, driver):
    job = text(1000)
    line = Stalled(store, job, driver)
    sent = line.client.ok("cancel", job=1)["sent"]
    reply = line.sender.reply()
    assert (reply["error"]["code"], reply["sent"]) == ("cancelled", sent) and 0 < sent < 220
    assert "neither queued nor running" in line.client.refused("bad_request", "cancel", job=1)
    line.resume()
    line.wire.wait_bytes(b"Before", line.wire.wait_bytes(framed(job[:sent], driver)))


def test_a_timeout_ends_a_job_that_a_busy_printer_holds(store):
    line = Stalled(store, text(1000))
    reply = line.client.ask("print", data=b64(b"NEVER"), timeout=0.1)
    assert (reply["error"]["code"], reply["sent"]) == ("timeout", 0)
    line.resume()
    assert line.sender.reply()["ok"]
    line.client.ok("print", data=b64(b"last"))
    line.wire.wait_bytes(b"last")
    assert b"NEVER" not in line.wire.data


@pytest.mark.parametrize("driver, end", [("epson", "cancelled"), ("cd5220", "timeout"),
                                         ("pd3000", "cancelled")])
def test_an_image_that_was_cut_is_filled_up_before_the_next_receipt(store, driver, end):
    job = raster(b"\xaa" * 800) + b"Total\n"
    line = Stalled(store, job, driver, **({"timeout": 1} if end == "timeout" else {}))
    if end == "cancelled":
        line.client.ok("cancel", job=1)
    reply = line.sender.reply()
    assert reply["error"]["code"] == end
    line.resume()
    line.client.ok("print", data=b64(b"Next\n"))
    line.client.ok("print", data=b64(b"Last\n"))
    line.wire.wait_bytes(framed(b"Last\n", driver))
    paper = bytes.fromhex(decode(line.wire.data, driver, "--printer")["printer"])
    assert paper == job[:reply["sent"]].ljust(808, b"\0") + b"Next\nLast\n"


def test_the_filling_survives_an_unplug(store):
    wire, logo = store.wire(), raster(b"\xaa" * 12000)
    client = store.start(lane(wire.path)).client()
    client.send("print", data=b64(logo))
    wire.wait_bytes(logo[:20])
    wire.stop()
    cut = client.reply()
    wire = store.wire()
    client.wait_state("open")
    assert cut["error"]["code"] == "offline"
    client.ok("print", data=b64(b"Next"))
    wire.wait_bytes(b"Next" + SELECT["epson"][1])
    paper = bytes.fromhex(decode(wire.data, "epson", "--printer")["printer"])
    assert paper == bytes(len(logo)) + b"Next"


def test_a_printer_that_is_out_of_paper_loses_nothing(store):
    printer, job = Printer(store), text(3000)
    client = store.start(lane(printer.path)).client()
    printer.sim.fault("paper out")
    client.send("print", data=b64(job))
    printer.sim.wait(ready=False)
    printer.sim.fault("paper in")
    assert client.reply()["ok"] and printer.paper(len(job)) == job


def test_sigterm_lets_the_running_job_finish_and_tells_the_others(store):
    line = Stalled(store, text(1000))
    line.client.send("print", data=b64(b"NEVER"))
    wait_for(lambda: len(line.client.status()["jobs"]) == 2)
    line.daemon.process.terminate()
    reply = line.client.reply()
    assert (reply["error"]["code"], reply["sent"]) == ("cancelled", 0)
    line.resume()
    assert line.sender.reply()["ok"]
    line.daemon.stop()
    line.wire.wait_bytes(framed(text(1000)))
    assert b"NEVER" not in line.wire.data


def test_print_needs_a_printer_and_data(store):
    client = store.start(display("sim", "epson") + lane("sim", name="lane2")).client()
    assert "printer = yes" in client.refused("unsupported", "print", display="lane1", data="QQ==")
    assert "empty" in client.refused("bad_request", "print", display="lane2", data="")
    assert "base64" in client.refused("bad_request", "print", display="lane2", data="Q*==")
    client.ok("print", display="lane2", data=b64(text(500)))


@pytest.mark.parametrize("driver, model, why", [
    ("aedex", "generic", "no select command"),
    ("utc", "generic", "cannot share its line safely"),
    ("utc-enhanced", "generic", "cannot share its line safely"),
    ("pd3000", "iee", "no pass-through port"),
])
def test_a_printer_on_a_set_without_safe_selection_is_refused(store, driver, model, why):
    store.configure(lane("sim", driver, model=model))
    result = run("poled", "--check", "-c", store.config)
    assert result.returncode != 0 and "printer" in result.stderr and why in result.stderr
