"""Real tills' bytes, as their source code writes them, with the lines that docs/legacy-input.md
gives for each."""

import re

import pytest

from harness import ROOT, display, listener, run
from legacy import Lane

FLOREANT = bytes.fromhex("1B 28 74 03 00 01 01 00 1B 74 01")
AURES = bytes.fromhex("02 05 43 31 03 1B 40 1B 74 00 1F 02")
UNICENTA = bytes.fromhex("1B 40 1B 3D 02 1B 74 13 1F 43 00 0C 0B")
SUREPOS = bytes.fromhex("00 01 02 02 11 14 10 00")

TEA, TOTAL = "Thé           4,50 €", "TOTAL        12,40 €"


def unicenta(rows):
    return b"\x1b=\x02\x0c\x0b" + rows


def python_escpos(text):
    return b"\x1b=\x02\x1b@" + text + b"\x1b=\x01"


# For each row of the table: what the till writes, and the screen that it means by that.
TILLS = {
    "Floreant": [
        (FLOREANT + "\fBienvenue à bord".encode(), ["Bienvenue à bord"]),
        (FLOREANT + "\rBurger         £5.00TOTAL£         11.50".encode(),
         ["Burger         £5.00", "TOTAL£         11.50"]),
        (FLOREANT + f"\r{TEA}{TOTAL}".encode(), [TEA, TOTAL])],
    "pyposdisplay, `bixolon` or `epson`": [
        (b"\x1fC\x00\x0cA product's long nam\x1f$\x01\x021 x 12.40",
         ["A product's long nam", "1 x 12.40"])],
    "pyposdisplay, `labau`": [
        (b"\x1f\x01\x0cTea             2.50\n\rTOTAL          12.40",
         ["Tea             2.50", "TOTAL          12.40"])],
    "escpos-php, Aures": [
        (AURES + b"Tea             2.50\r\nTOTAL 12,40 \x1bt\x10\x80",
         ["Tea             2.50", "TOTAL 12,40 €"]),
        (b"\x0c\x1bt\x0b" + "Чай\r\n".encode("cp866") + b"\x1bt\x09" + "Żurek".encode("cp852"),
         ["Чай", "Żurek"])],
    "python-escpos": [
        (python_escpos(b"\x1bt\x00Th\x82 4,50 \x1bt\x0f\xa4"), ["Thé 4,50 €"]),
        (python_escpos(b"TOTAL 12,40 \xa4"), ["TOTAL 12,40 €"]),
        (python_escpos(b"Th\x1bt\x00\x82"), ["Thé"])],
    "uniCenta, `epson`": [
        (UNICENTA + unicenta((TEA + TOTAL).encode("cp858")), [TEA, TOTAL])],
    "uniCenta, `ld200`": [
        (UNICENTA + unicenta((TEA + TOTAL).encode("cp858").replace(b"\xd5", b"\xee")),
         [TEA, TOTAL])],
    "uniCenta, `surepos`": [
        (SUREPOS + b"\x10\x00" + TEA.encode("cp858") + b"\x10\x14" + TOTAL.encode("cp858"),
         [TEA, TOTAL])],
}


def documented_lane(store, till):
    page = (ROOT / "docs" / "legacy-input.md").read_text()
    cell = re.search(rf"^\| {re.escape(till)} \|([^|]*)\|", page, re.M)[1]
    keys = dict(re.findall(r"`(\w+) = ([^`]+)`", cell))
    return Lane(store, keys.pop("protocol"), "epson", till=keys, model="dm-d110")


@pytest.mark.parametrize("till", TILLS)
def test_a_till_shows_what_it_means(store, till):
    lane = documented_lane(store, till)
    for data, lines in TILLS[till]:
        lane.send(data)
        lane.wait_lines(*lines)
    assert "troubles" not in lane.client.ok("status")


@pytest.mark.parametrize("till, set_up", [
    ("uniCenta, `epson`", UNICENTA), ("uniCenta, `ld200`", UNICENTA),
    ("uniCenta, `surepos`", SUREPOS)], ids=["epson", "ld200", "surepos"])
def test_unicenta_need_not_set_up_again_after_a_restart(store, till, set_up):
    [(data, lines)] = TILLS[till]
    lane = documented_lane(store, till)
    lane.send(data.removeprefix(set_up))
    lane.wait_lines(*lines)


def test_ibm_mode_needs_no_key(store):
    [(data, lines)] = TILLS["uniCenta, `surepos`"]
    lane = Lane(store, "pd3000", "epson", model="dm-d110")
    lane.send(data)
    lane.wait_lines(*lines)
    assert lane.client.status()["counters"]["legacy_skipped"] == 0


def test_a_receipt_stays_bytes_whatever_the_encoding(store):
    paper, receipt = store.folder / "paper", b"\x1bt\x13Th\x82 4,50 \xd5\n" + "£\n".encode()
    lane = Lane(store, "epson", "epson", device=store.sim("epson", "--printer-file", paper),
                access="print", till={"encoding": "utf-8"}, printer="yes")
    lane.send(b"\x1b=\x01" + receipt + b"\x1b=\x02Done")
    lane.wait_lines("Done")
    lane.sim.wait(printed=len(receipt))
    assert paper.read_bytes() == receipt


@pytest.mark.parametrize("keys, words", [
    ({"protocol": "epson", "encoding": "utf-16"}, "utf-8, ascii, cp437"),
    ({"protocol": "epson", "model": "ibm"}, "dm-d110"),
    ({"protocol": "epson", "codepages": "iso-8859-7"}, "write NUMBER:iso-8859-7"),
    ({"protocol": "aedex", "codepages": "0:cp437, 1:cp866"}, "cannot change pages"),
    ({"protocol": "epson", "wrap": "never"}, "early, late"),
    ({"protocol": "json", "encoding": "utf-8"}, "only for legacy input"),
])
def test_a_wrong_key_names_its_cause(store, keys, words):
    store.config.write_text(display("sim", "epson") + listener("till", "tcp:127.0.0.1:1", **keys))
    result = run("poled", "--check", "-c", store.config)
    assert result.returncode != 0 and words in result.stderr
