"""`compat = bridge`: a WebSocket that stands for a serial port."""

import pytest

from harness import display, padded, wait_for
from web import Site, token_file
from web_socket import BINARY, CONTINUATION, WebSocket, upgrade_headers

WITH_EURO = display("sim", "epson", model="dm-d110", baud=115200)
PATH = "/serial/DISPLAY"


def wait_lines(site, *lines):
    wait_for(lambda: site.lines() == padded(*lines), site.lines)


def test_dolibarrs_forty_units_are_a_whole_screen(store):
    site = Site(store, WITH_EURO, compat="bridge")
    till = WebSocket(site, PATH)
    till.write(b"left over")
    for total in "4,50", "12,40":
        rows = ["Crème         4,50 €", f"TOTAL{total:>13} €"]
        till.write("".join(rows).encode())
        wait_lines(site, *rows)
    # JavaScript counts the emoji as two.
    till.write("🍵 Tea".ljust(19).encode() + b"TOTAL           2.50")
    wait_for(lambda: site.lines()[1] == "TOTAL           2.50", site.lines)


@pytest.mark.parametrize("left_behind", [b"\x1b=\x01Rec", b"\x1f$", b"\x1f\x02"],
                         ids=["the printer selected", "half a command", "scrolling"])
def test_a_whole_screen_does_not_depend_on_what_came_before(store, left_behind):
    site = Site(store, compat="bridge")
    till, rows = WebSocket(site, PATH), ["Tea             2.50", "TOTAL          12.40"]
    till.write(left_behind, BINARY)
    till.write("".join(rows).encode())
    wait_lines(site, *rows)


def test_an_amount_stays_whole_where_its_sign_must_be_spelled(store):
    site = Site(store, display("sim", "aedex", baud=115200), compat="bridge")
    WebSocket(site, PATH).write("Total TTC 1 234,56 €".ljust(40).encode())
    wait_lines(site, "Total T 1 234,56 EUR")


def test_text_is_utf8_and_binary_is_the_units_own_bytes(store):
    site = Site(store, WITH_EURO, compat="bridge")
    first, second = WebSocket(site, PATH), WebSocket(site, "//serial//any-name")
    first.write("\x0cKäse\r\n".encode())
    wait_lines(site, "Käse")
    # ESC t 19 selects CP858, whose euro is D5.
    second.write(b"\x1bt", BINARY, final=False)
    second.write(b"\x134,50 \xd5", CONTINUATION)
    wait_lines(site, "Käse", "4,50 €")


def test_the_newest_screen_is_drawn_when_the_unit_is_back(store):
    site = Site(store, display(store.folder / "port", "epson"), compat="bridge")
    till = WebSocket(site, PATH)
    till.write(b"TOTAL          42.50".ljust(40))
    till.close()
    store.sim("epson").wait_lines("TOTAL          42.50")


def test_a_receipt_is_not_dropped_in_silence(store):
    site = Site(store, compat="bridge")
    WebSocket(site, PATH).write(b"\x1b=\x01Receipt\n\x1b=\x02Thanks", BINARY)
    wait_lines(site, "Thanks")
    assert site.daemon.log().count("dropped bytes for the printer") == 1


def test_a_message_that_is_too_long_closes_it_unread(store):
    site = Site(store, compat="bridge")
    till = WebSocket(site, PATH)
    till.write(b"x" * 65537)
    assert till.close_code() == 1009
    assert site.admin.status()["counters"]["updates"] == 0


@pytest.mark.parametrize("keys, headers, status, cause", [
    ({}, {}, 404, "compat = bridge"),
    ({"compat": "bridge", "access": "read"}, {}, 403, "write access"),
    ({"compat": "bridge"}, {"Origin": "https://other.example"}, 403, "origins"),
])
def test_who_is_kept_out(store, keys, headers, status, cause):
    reply = Site(store, **keys).get(PATH, upgrade_headers(**headers))
    assert reply.status == status and cause in reply.json["error"]["message"]


def test_a_token_counts_in_a_header_and_not_in_the_url(store):
    site = Site(store, compat="bridge", token_file=token_file(store, "secret"))
    site.get(PATH + "?token=secret", upgrade_headers()).refused(401, "denied")
    WebSocket(site, PATH, Authorization="Bearer secret").write(b"In")
    wait_lines(site, "In")
