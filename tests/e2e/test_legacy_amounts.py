"""A legacy till's customer reads neither a cut amount nor the last customer's."""

import pytest

from harness import padded, wait_for
from legacy import Lane
from saved_state import wait_saved

TOTAL = "TOTAL          12.40"

# How each set is given a text for its top row.
ROWS = {
    "cd5220": b"\x1bQA%b\r",
    "aedex": b"!#1%b\r",
    "utc-enhanced": b"\x1buA%b\r",
    "epson": b"\x0c%b",
    "pd3000": b"\x1f%b\r\n",
}


def troubles(lane):
    return " ".join(lane.client.ok("status").get("troubles", []))


@pytest.mark.parametrize("sender", ROWS)
def test_a_row_that_is_too_long_keeps_its_amount(store, sender):
    lane = Lane(store, sender, "epson")
    for sent, shown in [("Organic bananas 1234.50", "Organic bana 1234.50"),
                        ("TOTAL         1234.50", "TOTAL        1234.50")]:
        lane.send(ROWS[sender] % sent.encode())
        lane.wait_lines(shown)


@pytest.mark.parametrize("size, shown", [("16x2", "Organic  1234.50"),
                                         ("40x2", "Organic bananas 1234.50")])
def test_a_row_is_fitted_to_the_real_glass(store, size, shown):
    lane = Lane(store, "cd5220", "epson", device=store.sim("epson", "--size", size), size=size)
    lane.send(b"\x1bQAOrganic bananas 1234.50\r\x1bQBTOTAL        1234.50\r")
    total = "TOTAL    1234.50" if size == "16x2" else "TOTAL        1234.50"
    lane.sim.wait(lines=padded(shown, total, columns=int(size[:2])))


def test_a_wrap_that_may_split_an_amount_is_reported(store):
    lane = Lane(store, "epson", "epson")
    lane.send(b"\x0cChocolate biscuits 12.50")
    lane.wait_lines("Chocolate biscuits 1", "2.50")
    lane.daemon.wait_log("an amount may be split")
    assert "listener till" in troubles(lane)
    # Going to the second row shows that the till did not mean the wrap.
    lane.send(b"\x1f$\x01\x02Thanks")
    lane.wait_lines("Chocolate bisc 12.50", "Thanks")
    assert troubles(lane) == ""


@pytest.mark.parametrize("sender, clear", [
    ("epson", b"\x0c"), ("epson", b"\x1b@"), ("cd5220", b"\x1bQA\r\x1bQB\r"), ("aedex", b"\r"),
    ("pd3000", b"\x1f"), ("dsp800", b"\x04\x01C1X\x17"), ("utc", b"\x1e"), ("iee", b"\x15")])
def test_a_clear_reaches_a_glass_that_the_listener_did_not_draw(store, sender, clear):
    lane = Lane(store, sender, "pd3000")
    lane.client.ok("show", lines=["Tea", TOTAL])
    lane.wait_lines("Tea", TOTAL)
    lane.send(clear)
    lane.wait_lines()


def reload_with(lane, store, line):
    store.config.write_text(store.config.read_text().replace("access = write", line))
    lane.client.ok("reload")


@pytest.mark.parametrize("kind", ["pty", "tcp"])
def test_a_reload_keeps_the_cells_and_the_page(store, kind):
    lane = Lane(store, "epson", "pd3000", kind, model="ldx")
    lane.send(b"\x1bt\x13Tea 2.50")
    lane.wait_lines("Tea 2.50")
    wait_for(lambda: kind == "pty" or lane.client.ok("status")["clients"] == 1)
    reload_with(lane, store, "access = print")
    lane.send(b"\b\b75 \xd5")
    lane.wait_lines("Tea 2.75 €")


@pytest.mark.parametrize("how", ["kill", "stop"])
@pytest.mark.parametrize("data, lines", [(b"\x1f$\x09\x025", ["Tea", "TOTAL 115.50"]),
                                         (b"\x1b@Milk", ["Milk"])], ids=["one digit", "a reset"])
def test_after_a_restart_a_till_writes_on_the_screen_that_came_back(store, how, data, lines):
    lane = Lane(store, "epson", "pd3000", "tcp")
    store.config.write_text(f"[daemon]\nstate_file = {store.folder}/state\n"
                            + store.config.read_text())
    lane.client.ok("reload")
    lane.send(b"Tea\r\nTOTAL 112.50")
    lane.wait_lines("Tea", "TOTAL 112.50")
    wait_saved(store.folder / "state")
    getattr(lane.daemon, how)()
    store.start().wait_log("restored the screens")
    lane.send(data)
    lane.wait_lines(*lines)


def test_a_reset_after_a_reload_takes_the_total_down(store):
    lane = Lane(store, "epson", "pd3000")
    lane.send(b"\x1fX\x01" + TOTAL.encode())
    lane.sim.wait(lines=padded(TOTAL), brightness=1)
    reload_with(lane, store, "model = firich")
    lane.send(b"\x1b@")
    lane.sim.wait(lines=padded(), brightness=4)


def test_a_reset_keeps_the_configured_brightness(store):
    lane = Lane(store, "epson", "pd3000", brightness=2)
    lane.send(b"\x1b@Tea")
    assert lane.wait_lines("Tea")["brightness"] == 2


def test_an_ansi_sequence_draws_nothing(store):
    lane = Lane(store, "epson", "pd3000")
    lane.send(bytes.fromhex("1B 5B 32 4A 1B 5B 31 3B 31 48") + b"Tea")
    lane.wait_lines("Tea")
    lane.wait_count("legacy_skipped", 2)


def test_text_that_looks_like_utf8_gets_a_hint(store):
    lane = Lane(store, "epson", "pd3000")
    lane.send("\fTOTAL £11.50".encode())
    lane.daemon.wait_log("set encoding = utf-8")
    assert "looks like UTF-8" in troubles(lane)
    lane.send("\fKäse, süß".encode("cp437"))
    wait_for(lambda: troubles(lane) == "")
