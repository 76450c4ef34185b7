"""Legacy input: a till writes one command set's bytes, and a display of another shows them."""

import fcntl
import random
import select
import termios
import time

import pytest

from harness import PATIENCE, decode, display, listener, padded, run, wait_for
from legacy import Lane

each_kind = pytest.mark.parametrize("kind", ["pty", "tcp"])

UNICENTA_START = bytes.fromhex("1B 40 1B 3D 02 1B 74 13 1F 43 00 0C 0B")
FLOREANT_START = bytes.fromhex("1B 28 74 03 00 01 01 00")
PRINTER, DISPLAY = b"\x1b=\x01", b"\x1b=\x02"
TOTAL = "TOTAL          12.40"


def unicenta(top="", bottom=""):
    return DISPLAY + b"\x0c\x0b" + (top.ljust(20) + bottom.ljust(20)).encode("cp858")


@each_kind
def test_unicenta_onto_pd3000(store, kind):
    lane = Lane(store, "epson", "pd3000", kind)
    lane.send(UNICENTA_START, unicenta("Tea             2.50", "TOTAL           2.50"))
    lane.wait_lines("Tea             2.50", "TOTAL           2.50")
    lane.send(unicenta("Thank you"))
    lane.wait_lines("Thank you")
    lane.send(unicenta())
    lane.wait_lines()
    assert lane.client.status()["counters"]["legacy_skipped"] == 0


@each_kind
def test_pyposdisplay_onto_aedex(store, kind):
    lane = Lane(store, "epson", "aedex", kind)
    for top, bottom in ("A product's long nam", "1 x 12.40"), ("Next", "customer, please"):
        with lane.open() as port:
            for part in b"\x1fC\x00", b"\x0c", top.encode(), b"\x1f$\x01\x02", bottom.encode():
                port.write(part)
        lane.wait_lines(top, bottom)


@each_kind
def test_floreant_onto_cd5220_with_its_printer_commands_skipped(store, kind):
    lane = Lane(store, "epson", "cd5220", kind)
    lane.send(FLOREANT_START + b"Burger 5.00")
    lane.wait_lines("Burger 5.00")
    lane.wait_count("legacy_skipped", 1)
    lane.send(b"\x0c\x1b!\x30Bold\x1bp\x00\x32\x64\x1b~ \x07text")
    lane.wait_lines("Bold text")
    lane.wait_count("legacy_skipped", 5)


@pytest.mark.parametrize("sender, driver, data", [
    ("cd5220", "epson", b"\x1b@\x1bQATea\r\x1bQB2.50\r"),
    ("epson", "dsp800", b"\x1b@Tea\x1f$\x01\x022.50"),
    ("aedex", "utc", b"!#1Tea\r!#22.50\r"),
    ("pd3000", "iee", b"\x1f\x11\x14Tea\x10\x142.50"),
    ("dsp800", "utc-enhanced", b"\x04\x01C1X\x17Tea\x04\x01PE\x172.50"),
    ("utc", "cd5220", b"\x1f\x11Tea\x10\x142.50"),
    ("utc-enhanced", "pd3000", b"\x1buATea\r\x1buB2.50\r"),
    ("iee", "aedex", b"\x15Tea\x1f$\x01\x022.50"),
    ("wincor", "epson", b"\x1bR\x00\x1b[2J\x1b[HTea\x1b[2;1H2.50"),
    ("epson", "wincor", b"\x1b@Tea\x1f$\x01\x022.50"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_every_set_onto_another(store, sender, driver, data):
    lane = Lane(store, sender, driver)
    lane.send(data)
    lane.wait_lines("Tea", "2.50")
    assert lane.client.status()["counters"]["legacy_skipped"] == 0


def test_code_pages_and_national_sets_are_translated(store):
    lane = Lane(store, "cd5220", "epson", model="dm-d110")
    lane.send(b"\x1bfG\x1bQAK{se @3\r\x1bfA\x1bQB" + "Año ½".encode("cp437") + b"\r")
    lane.wait_lines("Käse §3", "Año ½")


def test_pages_that_the_display_numbers_otherwise_or_lacks(store):
    lane = Lane(store, "epson", "pd3000", model="ldx")
    lane.send(UNICENTA_START + unicenta("Käse          4,50 €"))
    lane.wait_lines("Käse          4,50 €")
    lane.send(b"\x0c\x1bt\x11" + "Привет".encode("cp866"))
    lane.wait_lines("Privet")


def test_a_price_stays_whole_when_its_sign_grows(store):
    lane = Lane(store, "epson", "pd3000")
    lane.send(UNICENTA_START)
    for sent, shown in [
        ("Tea           4,50 €", "Tea         4,50 EUR"),
        ("Chocolate bar 4,50 €", "Chocolate b 4,50 EUR"),
        ("Chocolate bars 4,50€", "Chocolate ba 4,50EUR"),
        ("Chocolate bars €4,50", "Chocolate ba EUR4,50"),
        ("Chocolate bar € 4,50", "Chocolate b EUR 4,50"),
        ("Chocolate ba 4,50 € ", "Chocolate b 4,50 EUR"),
        ("Chocolate 2 € 1 4,50", "Chocolate 2     4,50"),
        ("2 x 1,00 €    2,00 €", "2 x 1,00    2,00 EUR"),
        ("        TOTAL 4,50 €", "      TOTAL 4,50 EUR"),
        ("Total 4,50 €        ", "Total 4,50 EUR      "),
        ("a b  c   d  e f  g h", "a b  c   d  e f  g h"),
    ]:
        lane.send(unicenta(sent))
        lane.wait_lines(shown)


def test_a_wider_display_keeps_the_layout(store):
    lane = Lane(store, "epson", "epson", device=store.sim("epson", "--size", "40x2"), size="40x2")
    lane.send(unicenta("Twenty letters in it"))
    lane.sim.wait(lines=padded("Twenty letters in it", columns=40))


def wait_on_wire(wire, top):
    wait_for(lambda: decode(wire.data, "pd3000")["lines"] == padded(top, TOTAL))


def wire_lane(store, kind):
    """A PD3000 on a bare wire, showing TOTAL on its second line."""
    wire = store.wire()
    lane = Lane(store, "epson", "pd3000", kind, wire)
    lane.send(UNICENTA_START + unicenta("Item 0", TOTAL))
    wait_on_wire(wire, "Item 0")
    return lane, wire


def only_digits_were_written(data):
    """Whether these PD3000 bytes do nothing but move the cursor and write digits."""
    return all(command["name"].startswith(("move to", "cursor"))
               or command["verdict"] == "text" and bytes.fromhex(command["hex"]).isdigit()
               for command in decode(data, "pd3000")["commands"])


@each_kind
def test_a_clear_and_a_redraw_do_not_flicker(store, kind):
    lane, wire = wire_lane(store, kind)
    judged = 0
    with lane.open() as port:
        for number in range(1, 1000):
            digit = str(number % 10)
            frame = unicenta(f"Item {digit}", TOTAL)
            start, began = len(wire.data), time.monotonic()
            # The clear, the first line and the second, a moment apart.
            for part in frame[:5], frame[5:25], frame[25:]:
                port.write(part)
                time.sleep(0.03)
            wait_on_wire(wire, f"Item {digit}")
            # On a machine that stalled, the till's pause was a long one, and shows.
            if time.monotonic() - began < 0.2:
                assert only_digits_were_written(wire.data[start:]), wire.data[start:].hex(" ")
                judged += 1
            if judged == 3:
                break
    assert judged == 3


@each_kind
def test_a_long_stream_of_frames_never_shows_half_of_one(store, kind):
    lane, wire = wire_lane(store, kind)
    start = len(wire.data)
    with lane.open() as port:
        for number in range(1, 2001):
            port.write(unicenta(f"Item {number}", TOTAL))
    wait_on_wire(wire, "Item 2000")
    assert only_digits_were_written(wire.data[start:]), wire.data[start:].hex(" ")


def test_frames_that_keep_coming_are_shown_meanwhile(store):
    lane = Lane(store, "epson", "pd3000")
    lane.send(unicenta("Before", "Two lines"))
    lane.wait_lines("Before", "Two lines")
    with lane.open() as port:
        wait_for(lambda: port.write(unicenta("One line")) and lane.sim.glass["lines"] == padded(
            "One line"))


@each_kind
def test_the_sender_may_close_and_reopen_at_any_byte(store, kind):
    lane = Lane(store, "epson", "pd3000", kind)
    data = UNICENTA_START + b"Tea\x1f$\x0f\x02" + "4,50 €".encode("cp858")
    lane.send(*(bytes([byte]) for byte in data))
    lane.wait_lines("Tea", "4,50 EUR".rjust(20))


def test_bytes_keep_their_order_across_connections(store):
    lane = Lane(store, "epson", "pd3000", "tcp")
    with lane.daemon.frozen():
        lane.send(unicenta("First") * 800, b"\x0cSec", b"ond")
    wait_for(lambda: lane.client.status()["counters"]["updates"]
             and lane.client.ok("status")["clients"] == 1)
    lane.wait_lines("Second")


def test_half_a_command_from_a_till_that_died_is_forgotten(store):
    lane = Lane(store, "epson", "pd3000", "tcp")
    lane.send(b"\x1dv0\x00\xff\x00\xff\x00" + bytes(10))
    lane.wait_count("legacy_skipped", 1)
    lane.send(unicenta("Back again"))
    lane.wait_lines("Back again")


def test_a_till_that_locks_its_port_can_open_it_again(store):
    lane = Lane(store, "epson", "pd3000")
    for text in "First", "Second":
        with lane.open() as port:
            fcntl.flock(port, fcntl.LOCK_EX | fcntl.LOCK_NB)
            fcntl.ioctl(port, termios.TIOCEXCL)
            port.write(unicenta(text))
        lane.wait_lines(text)


def test_brightness_blinking_and_reverse_are_passed_on(store):
    lane = Lane(store, "epson", "epson", model="bixolon")
    lane.send(b"\x1fX\x02\x1fE\x0a\x1fr\x01Sale")
    assert lane.sim.wait(lines=padded("Sale"), brightness=2, blink_ms=500)["reverse"]
    lane.send(b"\x1b@Plain")
    lane.sim.wait(lines=padded("Plain"), brightness=4, blink_ms=0, reverse=[])


def test_a_marquee_and_a_clock_run_on_a_display_that_has_neither(store):
    lane = Lane(store, "aedex", "dsp800")
    lane.send(b"!#4Fresh bread\r!#512:00\r")
    wait_for(lambda: lane.sim.glass["lines"][0].startswith("esh bread"))
    wait_for(lambda: lane.sim.glass["lines"][1].strip() in (
        time.strftime("%H:%M"), time.strftime("%H:%M:%S"), time.strftime("%I:%M")))


def test_a_marquee_that_runs_once_is_not_restarted_by_the_other_row(store):
    lane = Lane(store, "aedex", "epson")
    lane.send(b"!#6>Fresh bread\r")
    wait_for(lambda: lane.sim.glass["lines"][0].startswith(("Fresh", "resh", "esh", "sh")))
    lane.client.ok("show", line=1, text="Marquee is over")
    lane.send(b"!#2Tea\r")
    lane.wait_lines("Marquee is over", "Tea")


def test_a_glyph_of_the_till_is_drawn_on_the_display(store):
    lane = Lane(store, "epson", "iee")
    lane.send(b"\x1b&\x01AA\x05\x7f\x00\x00\x00\x7f\x1b%\x01A")
    wait_for(lambda: [glyph["rows"] for glyph in lane.sim.glass["glyphs"]] == [["#...#"] * 7],
             lambda: lane.sim.glass)


@each_kind
def test_the_till_gets_the_answers_of_its_own_set(store, kind):
    lane = Lane(store, "aedex", "epson", kind)
    with lane.open() as port:
        port.write(b"!#1Tea\r\x04")
        assert select.select([port], [], [], PATIENCE)[0]
        assert port.read(40) == b"Tea".ljust(40)


@pytest.mark.parametrize("sender, data", [
    ("epson", b"\x0bTill"), ("cd5220", b"\x1bQATill\r"), ("aedex", b"!#1Till\r")])
def test_the_same_text_again_takes_the_display_back_from_another_client(store, sender, data):
    lane = Lane(store, sender, "pd3000")
    for _ in range(2):
        lane.client.ok("show", lines=["Other"])
        lane.wait_lines("Other")
        lane.send(data)
        lane.wait_lines("Till")


def test_what_a_claim_kept_out_comes_with_the_next_screen(store):
    lane = Lane(store, "epson", "pd3000")
    lane.client.ok("claim")
    lane.send(b"\x1fX\x01" + unicenta("Kept out"))
    lane.daemon.wait_log("is claimed")
    assert lane.client.ok("read")["lines"] == padded()
    lane.client.ok("release")
    assert "is kept out" in lane.client.ok("status")["troubles"][0]
    lane.send(unicenta("Let in"))
    lane.sim.wait(lines=padded("Let in"), brightness=1)
    assert "troubles" not in lane.client.ok("status")


def printer_lane(store, driver, kind="pty", access="print"):
    paper = store.folder / "paper"
    sim = store.sim(driver, "--printer-file", paper)
    return Lane(store, "epson", driver, kind, sim, access, printer="yes"), paper


RECEIPT = b"\x1b@Tea   2.50\n\x1b!\x30TOTAL\n\x1bp\x00\x32\x64\x1dV\x01"


@each_kind
def test_receipts_in_the_stream_become_jobs(store, kind):
    lane, paper = printer_lane(store, "pd3000", kind)
    lane.send(UNICENTA_START + unicenta("Paying"), PRINTER + RECEIPT[:9], RECEIPT[9:],
              unicenta("Thank you"))
    lane.sim.wait(lines=padded("Thank you"), printed=len(RECEIPT), printer_selected=False)
    # The last one has no select code after it: silence ends it.
    lane.send(b"".join(PRINTER + b"Copy %d\n" % number + DISPLAY for number in range(9))[:-3])
    expected = RECEIPT + b"".join(b"Copy %d\n" % number for number in range(9))
    lane.sim.wait(lines=padded("Thank you"), printed=len(expected), printer_selected=False)
    assert paper.read_bytes() == expected


def test_without_print_access_nothing_reaches_the_printer(store):
    lane, _ = printer_lane(store, "cd5220", access="write")
    lane.send(PRINTER + RECEIPT + unicenta("Thank you"))
    lane.daemon.wait_log("printing needs print access")
    assert lane.wait_lines("Thank you")["printed"] == 0
    assert lane.client.status()["jobs"] == []


@pytest.mark.parametrize("driver, dots_changed", [("cd5220", 1), ("pd3000", 0)])
@pytest.mark.parametrize("select_code", [PRINTER, b"\x1b=\x03"], ids=["printer", "both"])
def test_a_select_code_inside_a_logo_stays_in_the_receipt(store, driver, dots_changed, select_code):
    lane, paper = printer_lane(store, driver)
    receipt = b"\x1dv0\x00\x04\x00\x03\x00" + b"\xff" + DISPLAY + b"Not text" + b"\x1dV\x01"
    lane.send(select_code + receipt + unicenta("Thank you"))
    lane.sim.wait(lines=padded("Thank you"), printed=len(receipt), undefined=0)
    assert (int.from_bytes(paper.read_bytes(), "big")
            ^ int.from_bytes(receipt, "big")).bit_count() == dots_changed
    lane.wait_count("jobs_done", 1)


def test_a_web_page_cannot_drive_the_port(store):
    lane = Lane(store, "epson", "pd3000", "tcp")
    lane.send(b"POST / HTTP/1.1\r\n\r\n\x1fX\x01")
    lane.daemon.wait_log("spoke HTTP")
    lane.send(b"Tea")
    assert lane.wait_lines("Tea")["brightness"] == 4


def test_a_second_poled_on_the_same_link_is_refused(store):
    lane = Lane(store, "epson", "pd3000")
    target = lane.link.readlink()
    second = store.folder / "second.conf"
    second.write_text(display("sim", "epson")
                      + listener("till", f"pty:{lane.link}", protocol="epson"))
    result = run("poled", "-c", second)
    assert result.returncode != 0 and "is another poled running?" in result.stderr
    assert lane.link.readlink() == target
    lane.send(b"Still here")
    lane.wait_lines("Still here")

    # A link that a crash left behind is no obstacle, and a clean stop removes it.
    lane.daemon.kill()
    daemon = store.start()
    lane.send(b"Again")
    lane.wait_lines("Again")
    daemon.stop()
    assert list(store.folder.glob("com*")) == []


@pytest.mark.parametrize("sender", ["cd5220", "epson", "aedex", "pd3000", "dsp800", "utc",
                                    "utc-enhanced", "iee", "wincor", "ncr", "led8"])
def test_noise_puts_no_undefined_byte_on_the_display(store, sender):
    lane = Lane(store, sender, "epson", "tcp", model="dm-d110")
    noise = random.Random(sender)
    alphabet = bytes(range(256)) + bytes(range(32)) * 4 + b"\x1b\x1f\x04\x17!#" * 10
    lane.send(*(bytes(noise.choices(alphabet, k=400)) for _ in range(50)))
    wait_for(lambda: lane.client.status()["counters"]["updates"]
             and lane.client.ok("status")["clients"] == 1)
    lane.client.ok("claim")
    lane.client.ok("brightness", level=4)
    lane.client.ok("show", lines=["Quiet"])
    lane.wait_lines("Quiet")
