"""Hebrew, Arabic and romanised names, and wordings, on the real programs.

Expected rows with right-to-left letters are built by code, because an editor would turn them round.
"""

import json
import random
import re
import socket
import subprocess

import pytest

from harness import PATIENCE, ROOT, display, padded, run, wait_for
from legacy import Lane

MILK, CHEESE, DISCOUNT = "חלב", "גבינה", "הנחה"
ARABIC_MILK = "حليب"
# Beh final, yeh medial, lam medial, hah initial.
ARABIC_MILK_SHOWN = "\ufe90\ufef4\ufee0\ufea3"
RIYAL = "ر.س"
KEEP_ORDER, END_ORDER = "\u202d", "\u202c"


def back(word):
    return word[::-1]


def start(store, driver="epson", **keys):
    return store.start(display("sim", driver, baud=115200, **keys)).client()


def shown(client, *lines):
    client.ok("show", lines=lines)
    return [row.rstrip() for row in client.ok("read")["lines"][:len(lines)]]


# Right to left.

@pytest.mark.parametrize("driver, model, keys, wanted", [
    ("epson", "bixolon", {}, b"\x81\x8c\x87"),
    ("epson", "generic", {"codepages": "33:cp1255"}, b"\xe1\xec\xe7"),
    ("pd3000", "ibm", {}, b"\x81\x8c\x87"),
    ("wincor", "ba63", {}, b"\x81\x8c\x87"),
])
def test_hebrew_goes_out_from_a_page_in_visual_order(store, driver, model, keys, wanted):
    wire = store.wire()
    client = store.start(display(wire.path, driver, model=model, baud=115200, **keys)).client()
    client.wait_state("open")
    assert "warnings" not in client.ok("show", lines=[MILK])
    wire.wait_bytes(wanted)


def test_arabic_goes_out_joined_from_cp864(store):
    sim = store.sim("epson", "--model", "bixolon")
    client = store.start(display(sim.path, "epson", model="bixolon", baud=115200)).client()
    client.wait_state("open")
    assert "warnings" not in client.ok("show", lines=[{"left": ARABIC_MILK, "right": "١٢"}])
    # The page has one form of beh for the end of a word, and one of yeh and lam for its inside.
    sim.wait(lines=padded("\ufe8f\ufef3\ufedf\ufea3" + "١٢".rjust(16)), undefined=0)


def test_both_are_drawn_as_glyphs_where_there_is_no_page(store):
    sim = store.sim("epson", "--model", "dm-d110")
    client = store.start(display(sim.path, "epson", model="dm-d110", baud=115200)).client()
    assert shown(client, MILK, ARABIC_MILK + " " + "لا") == [
        back(MILK), "\ufefb " + ARABIC_MILK_SHOWN]
    wait_for(lambda: len(sim.glass["glyphs"]) == 8, lambda: sim.glass)


def test_an_amount_reads_forwards_with_its_sign(store):
    client = start(store, model="dm-d110")
    for amount, visual in [
            ("-5.00", "-5.00"), ("1 234,56", "1 234,56"), ("1'234.50", "1'234.50"),
            ("5.00-", "5.00-"), ("12,-", "12,-"), ("(5.00)", "(5.00)"), ("-₪5.00", "-₪5.00"),
            ("-5.00 ₪", "₪ -5.00"), ("\u2212١٬٢٣٤٫٥٠", "-1,234.50")]:
        assert shown(client, f"{DISCOUNT} {amount}") == [f"{visual} {back(DISCOUNT)}"]
    assert shown(client, f"Tea {MILK} 5,00 €-") == [f"Tea 5,00 €- {back(MILK)}"]


def test_reordering_makes_no_new_number(store):
    client = start(store, model="dm-d110")
    assert shown(client, f"{MILK} 330 8", f"{MILK} 5.00 - {DISCOUNT}") == [
        f"8  330 {back(MILK)}", f"{back(DISCOUNT)} -  5.00 {back(MILK)}"]
    assert shown(client, f"{MILK} 8 330", f"{MILK} 33 8") == [
        f"8 330 {back(MILK)}", f"8 33 {back(MILK)}"]


def test_padding_keeps_its_place(store):
    client = start(store, model="dm-d110")
    assert shown(client, f"   {MILK}", f"Tea {MILK}     5.00") == [
        f"   {back(MILK)}", f"Tea {back(MILK)}     5.00"]


def test_a_pair_keeps_its_sides_and_a_name_is_cut_at_its_logical_end(store):
    client = start(store, model="dm-d110")
    name = f"{CHEESE} {MILK} {DISCOUNT} {CHEESE}"
    assert shown(client, {"left": name, "right": "-12.50"}, f"{name} 112.50") == [
        f"{back(name[:13])} -12.50", f"{back(name[:13])} 112.50"]
    # The 2 comes to stand beside the amount, where it must not become its thousands.
    assert shown(client, {"left": f"2 {CHEESE} {CHEESE}", "right": "500.00"}) == [
        f"{back(f'{CHEESE} {CHEESE}'[:10])} 2  500.00"]


def test_a_scroll_starts_at_the_right_and_moves_right(store):
    client = start(store, model="dm-d110")
    text = " ".join([CHEESE, MILK, DISCOUNT] * 2)
    client.ok("watch")
    client.ok("scroll", text=text, interval=60000)
    assert client.ok("read")["lines"][0] == back(text[:20])
    client.ok("scroll", text=text, interval=100)
    ring = (text + " " * 4) * 3
    steps = [back(ring[i:i + 20]) for i in range(len(text) + 4)]
    seen = []
    while len(seen) < 4:
        row = client.event("screen")["lines"][0]
        seen += [steps.index(row)] if row.strip() else []
    assert seen == sorted(seen) and seen[-1] > 0


def test_written_text_is_not_turned_round_twice(store):
    client = start(store, model="dm-d110")
    client.ok("write", text=f"{MILK} {CHEESE}")
    client.ok("write", text=" 5\r\n" + DISCOUNT)
    assert client.ok("read")["lines"] == padded(back(f"{MILK} {CHEESE}") + " 5", back(DISCOUNT))


def test_a_text_may_say_that_it_is_in_visual_order(store):
    row = "5.00 " + back(f"{CHEESE} {MILK}")
    assert shown(start(store, model="dm-d110"), KEEP_ORDER + row) == [row]


@pytest.mark.parametrize("model, row", [("bixolon", "5.00 " + back(f"{CHEESE} {MILK}")),
                                        ("generic", "5.00 gbynh hlb")])
def test_a_legacy_till_sends_visual_order(store, model, row):
    lane = Lane(store, "epson", "epson", model=model)
    lane.send(b"\x0c\x1bt\x15" + ("5.00 " + back(f"{CHEESE} {MILK}")).encode("cp862"))
    lane.wait_lines(row)


def test_a_terminal_is_told_not_to_reorder_a_row(store):
    client = start(store, model="dm-d110")
    client.ok("show", lines=[MILK, "Tea"])
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(PATIENCE)
        connection.connect(str(store.socket))
        connection.sendall(b"read\n")
        connection.shutdown(socket.SHUT_WR)
        with connection.makefile(encoding="utf-8") as answer:
            rows = answer.read().splitlines()[2:4]
    assert rows == [f"|{KEEP_ORDER}{back(MILK):20}{END_ORDER}|", f"|{'Tea':20}|"]
    drawn = run("polesim", "--driver", "epson", "--model", "bixolon", "--decode", "-",
                input=b"\x1bt\x15\x81\x8c\x87", text=False).stdout.decode()
    assert f"│{KEEP_ORDER}{back(MILK):20}{END_ORDER}│" in drawn


def mixed_line(chance):
    """Returns a line, and the same with Persian digits in place of its signs."""
    names = [MILK, CHEESE, DISCOUNT, ARABIC_MILK, "خبز", "ماء", "أهلا", "سلام",
             "Tea", "Cola", f"({MILK})"]
    words = [chance.choice(names) for _ in range(chance.randint(1, 3))]
    for _ in range(chance.randint(0, 2)):
        digits = chance.choice(["7", "12", "4.50", "1,234.56", "0,99", "12:30", "1/2"])
        sign = chance.choice(["", "", "", "-", "+"])
        words.insert(chance.randint(0, len(words)), sign + digits)
    return " ".join(words), " ".join(words).replace("-", "۸").replace("+", "۹")


def test_visual_order_agrees_with_fribidi(store):
    """poled orders a sign as if it were a digit, so fribidi is given a rare digit in its place."""
    client = start(store, model="dm-d110", size="40x2")
    chance = random.Random(15)
    lines = [pair for pair in (mixed_line(chance) for _ in range(500)) if len(pair[0]) <= 40]
    result = subprocess.run(["fribidi", "--nopad", "--nobreak", "--clean"], check=True, text=True,
                            input="".join(line + "\n" for _, line in lines), capture_output=True)
    rows = result.stdout.replace("۸", "-").replace("۹", "+")
    rows = rows.replace("\u0621", "\ufe80").splitlines()  # the same hamza, as CP864 numbers it
    assert len(rows) == len(lines) > 400
    for (line, _), row in zip(lines, rows):
        assert shown(client, line) == [row], line


# Romanisation.

def test_what_cannot_be_drawn_is_romanised(store):
    client = start(store)
    for name, spelled in [
            ("우유", "uyu"), ("牛奶", "niu nai"), ("Cola可乐2瓶", "Cola ke le 2ping"),
            (MILK, "hlb"), (ARABIC_MILK, "hlyb"), ("दूध", "dudha"), ("ข้าวผัด", "khaw phad"),
            ("რძე", "rdze"), ("կաթ", "kat'"), ("Γάλα φρέσκο", "Gala fresko"),
            ("Свежее", "Svezhee"), ("ミルク", "miruku"), ("牛乳パン", "??pan")]:
        assert shown(client, name) == [spelled]


@pytest.mark.parametrize("wait", [False, True])
def test_the_first_romanised_word_arrives_beside_other_lanes(store, wait):
    """With several lanes, ICU loads on another thread, and the word is blank meanwhile."""
    sim = store.sim("epson")
    client = store.start(display(sim.path, "epson", baud=115200)
                         + display("sim", "epson", "lane2")).client()
    client.wait_state("open")
    line = {"left": "우유", "right": "2.50"}
    reply = client.ok("show", display="lane1", lines=[line], wait=wait)
    assert reply["warnings"][0].startswith("우유 is not available")
    if wait:
        sent = client.status()["counters"]["bytes"]
    else:
        assert client.ok("read", display="lane1")["lines"][0] == "uyu             2.50"
    sim.wait_lines("uyu             2.50")
    assert not wait or client.status()["counters"]["bytes"] == sent


def test_a_word_is_drawn_in_one_script(store):
    # Four glyphs are enough for one word, and not for the other.
    client = start(store, model="iee")
    assert shown(client, CHEESE, MILK) == ["gbynh", back(MILK)]
    assert shown(client, "Γάλα", "φρέσκο") == ["Γάλα", "fresko"]


def test_a_warning_names_a_word_once(store):
    reply = start(store).ok("show", lines=["Молоко и молоко", "Молоко 牛奶"])
    assert reply["warnings"] == [f"{word} is not available and is shown as {spelled}" for
                                 word, spelled in [("Молоко", "Moloko"), ("и", "i"),
                                                   ("молоко", "moloko"), ("牛奶", "niu nai")]]


def test_a_currency_word_is_never_lost(store):
    client = start(store, "aedex")
    for amount, spelled in [
            ("5,000원", "5,000KRW"), ("12.50元", "12.50yuan"), ("500円", "500JPY"),
            ("パン 12元", "pan 12yuan"), ("500 \ufdfc", "500 rial"), (f"5.00 {RIYAL}", "5.00 SAR"),
            ("5.00 د.إ.", "5.00 AED"), ("5 руб.", "5 rub."), ("원두 5", "wondu 5")]:
        assert shown(client, amount) == [spelled]


# Wordings.

WORDINGS = ["牛奶", "Молоко", "Fresh milk, 1 litre", "Milk"]


@pytest.mark.parametrize("keys, name", [
    ({}, "Milk"), ({"size": "40x2"}, "Fresh milk, 1 litre"), ({"model": "dm-d110"}, "Молоко")])
def test_the_first_wording_that_can_be_shown_is_taken(store, keys, name):
    client = start(store, **keys)
    assert "warnings" not in client.ok("show", lines=[{"left": WORDINGS, "right": "1.20"}])
    row = client.ok("read")["lines"][0]
    assert row == name + "1.20".rjust(len(row) - len(name))


def test_wordings_go_with_text_and_scroll_and_the_last_is_the_fallback(store):
    client = start(store)
    assert shown(client, {"text": WORDINGS}, {"text": [None, "", "牛奶", "우유"]}) == [
        "Fresh milk, 1 litre", "uyu"]
    assert shown(client, {"text": []}) == [""]
    long = "Fresh milk from the farm, every day"
    client.ok("scroll", text=["牛奶", long, "Milk"], interval=60000)
    assert client.ok("read")["lines"][0] == long[:20]
    assert "at most 8" in client.refused("bad_request", "show", line=1, text=["a"] * 9)
    assert "left" in client.refused("bad_request", "show", line=1, left=[["a"]])
    assert "right" in client.refused("bad_request", "show", line=1, right=["a"])


def test_a_wording_does_not_take_the_page_from_another_line(store):
    client = start(store, model="bixolon")
    assert shown(client, {"text": ["Молоко", "Milk"]}, "Γάλα") == ["Milk", "Γάλα"]
    assert shown(client, {"text": ["Молоко", "Milk"]}, "Tea") == ["Молоко", "Tea"]


def test_wordings_and_visual_order_outlive_a_crash(store):
    def section(model):
        return (f"[daemon]\nstate_file = {store.folder / 'state'}\n"
                + display("sim", "epson", model=model))
    daemon = store.start(section("generic"))
    assert shown(daemon.client(), {"text": WORDINGS}, KEEP_ORDER + back(MILK)) == [
        "Fresh milk, 1 litre", "hlb"]
    daemon.kill()
    client = store.start(section("dm-d110")).client()
    assert client.ok("read")["lines"] == padded("Молоко", back(MILK))


def test_the_longest_wordings_outlive_a_crash(store):
    sections = (f"[daemon]\nstate_file = {store.folder / 'state'}\n"
                + display("sim", "epson", size="20x4"))
    daemon = store.start(sections)
    client = daemon.client()
    for line in range(1, 5):
        client.ok("show", line=line, left=["😀" * 1024] * 7 + ["Tea"], right="2.50")
    daemon.kill()
    assert store.start(sections).client().ok("read")["lines"] == ["Tea             2.50"] * 4


def test_the_examples_of_the_page_on_text(store):
    page = (ROOT / "docs" / "text.md").read_text(encoding="utf-8")
    client = store.start(display("sim", "epson", "plain")
                         + display("sim", "epson", "rich", model="dm-d110")).client()
    steps = re.findall(r"^> (.*)\n((?:\|.*\|\n)+)", page, re.MULTILINE)
    assert len(steps) == page.count("\n> ")
    for request, rows in steps:
        request = json.loads(request)
        client.ok(**request)
        assert client.ok("read", display=request["display"])["lines"] == re.findall(
            r"\|(.*)\|", rows)

    as_hebrew = {ord("A") + i: 0x05D0 + i for i in range(26)}
    table = page.partition("| Sent | On the glass |")[2].partition("\n\n")[0].splitlines()[2:]
    assert table
    for row in table:
        *sent, glass = re.findall(r"`(.*?)`", row.translate(as_hebrew))
        line = dict(zip(["left", "right"], sent)) if len(sent) == 2 else sent[0]
        client.ok("show", display="rich", lines=[line])
        assert client.ok("read", display="rich")["lines"] == padded(glass)
