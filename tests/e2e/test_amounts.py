"""Lines that once showed a false amount, by every route, on a generic Epson."""

import json
import socket
from urllib.parse import quote

import pytest

from harness import PATIENCE, display, padded
from legacy import Lane
from web import Site

TEXTS = [
    ("Organic bananas 1234.50", "Organic bana 1234.50"),
    ("TOTAL         1234.50", "TOTAL        1234.50"),
    ("Paneer tikka  ₹1,250", "Paneer tikk INR1,250"),
    ("Total TTC 1 234,56 €", "Total T 1 234,56 EUR"),
    ("Remise fid. - 5,00 €", "Remise fi - 5,00 EUR"),
    ("Щедрая жвачка 89.90", "Shchedraya zhv 89.90"),
]
PAIRS = [
    ("10 x ₹1250", "₹12500", "10 x 1250   INR12500"),
    ("2 x 125.000₫", "250.000₫", "2 x       250.000VND"),
    ("0.455kg @ 12.99", "105.91", "0.455kg @     105.91"),
    ("Refund", "▲500", "Refund          -500"),
]
# A route that has no pairs gets them as a till would pad them.
ROWS = TEXTS + [(f"{left} {right.rjust(19 - len(left))}", shown) for left, right, shown in PAIRS]
TABLES = {20: ROWS, 16: [("TOTAL        1234.50", "TOTAL    1234.50")]}
each_width = pytest.mark.parametrize("columns", TABLES)


class Till:
    """A poled with every route that shows text, and a polesim."""

    def __init__(self, store, columns=20, **keys):
        self.columns = columns
        self.sim = store.sim("epson", "--size", f"{columns}x2")
        self.site = Site(store, display(self.sim.path, "epson", baud=115200, size=f"{columns}x2"),
                         compat="odoo, dolibarr", **keys)

    def expect(self, *lines):
        self.sim.wait(lines=padded(*lines, columns=self.columns), undefined=0)

    def odoo(self, name, **params):
        params = {key: json.dumps(value) for key, value in params.items()}
        reply = self.site.request("POST", f"/hw_proxy/{name}", json.dumps({"params": params}),
                                  {"Content-Type": "application/json"})
        assert reply.json["result"] is True

    def act(self, action, **data):
        self.odoo("display_show", data={"action": action, **data})

    def words(self, line):
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(PATIENCE)
            connection.connect(str(self.site.store.socket))
            connection.sendall(line.encode() + b"\n")
            assert connection.recv(1024).startswith(b"ok")


# Each puts the text on line 2.
ROUTES = {
    "json": lambda till, text: till.site.admin.ok("show", lines=["", text]),
    "words": lambda till, text: till.words(f'show lane1 2 "{text}"'),
    "http": lambda till, text: till.site.request(
        "POST", "/api", json.dumps({"cmd": "show", "line": 2, "text": text}),
        {"Content-Type": "application/json"}),
    "message": lambda till, text: till.site.admin.ok("show", line=2, text=text, ttl=60),
    "idle": lambda till, text: till.site.admin.ok("idle", lines=["", text]),
    "oca": lambda till, text: till.odoo("send_text_customer_display", text_to_display=["", text]),
    "grap": lambda till, text: till.act("display_lines", text_lines=[False, text]),
    "dolibarr": lambda till, text: till.site.get(
        "/display/index.php?text=" + quote(" " * 20 + text)),
}


@each_width
@pytest.mark.parametrize("route", ROUTES)
def test_a_text_keeps_its_amount(store, route, columns):
    till = Till(store, columns)
    for sent, shown in TABLES[columns]:
        ROUTES[route](till, sent)
        till.expect("", shown)


def test_a_pair_keeps_its_amounts(store):
    till = Till(store)
    for left, right, shown in PAIRS:
        till.site.admin.ok("show", lines=[{"left": left, "right": right}])
        till.expect(shown)
        till.words(f'show lane1 2 left="{left}" right={right}')
        till.expect(shown, shown)
    till.act("add_line", product_name="Tikka", quantity=10, unit_price="₹1250", total="₹12500")
    till.expect("Tikka", PAIRS[0][2])
    till.act("add_line", product_name="Pho", quantity=2, unit_price="125.000₫", total="250.000₫")
    till.expect("Pho", PAIRS[1][2])


@each_width
def test_an_idle_line_of_the_configuration_keeps_its_amount(store, columns):
    rows = TABLES[columns]
    client = store.start("".join(
        display("sim", "epson", f"lane{i}", size=f"{columns}x2", idle1=f'"{sent}"')
        for i, (sent, _) in enumerate(rows))).client()
    for i, (_, shown) in enumerate(rows):
        assert client.ok("read", display=f"lane{i}")["lines"][0] == shown


def test_odoo_shows_a_third_decimal_where_there_is_one(store):
    till = Till(store)
    till.act("add_line", product_name="Diesel", quantity=2, unit_price=1.255, total=2.51)
    till.expect("Diesel", "2 x 1.255       2.51")
    till.act("payment_balance", total=12.399999999999999, total_paid=12.396, total_due=0.004)
    till.expect("TOTAL          12.40", "DUE            0.004")
    till.act("payment_balance", total=0.3, total_paid=0.1 + 0.2, total_due=0.3 - (0.1 + 0.2))
    till.expect("TOTAL           0.30", "PAID            0.30")


def test_a_legacy_till_that_sends_utf8_keeps_its_amount(store):
    """Such a till has 20 columns itself, so only these rows can come from one."""
    lane = Lane(store, "epson", "epson", till={"encoding": "utf-8"})
    rows = [row for row in ROWS if len(row[0]) <= 20]
    assert len(rows) == 6
    for sent, shown in rows:
        lane.send(b"\x0c" + sent.encode())
        lane.wait_lines(shown)


@pytest.mark.parametrize("size, page, sent, shown", [
    ("20x2", b"\x13", "Total TTC 1 234,56 €".encode("cp858"), "Total T 1 234,56 EUR"),
    ("20x2", b"\x13", "Remise fid. - 5,00 €".encode("cp858"), "Remise fi - 5,00 EUR"),
    ("20x2", b"\x11", "Щедрая жвачка 89.90".encode("cp866"), "Shchedraya zhv 89.90"),
    ("16x2", b"\x00", b"TOTAL        1234.50", "TOTAL    1234.50"),
])
def test_a_legacy_till_keeps_its_amount(store, size, page, sent, shown):
    lane = Lane(store, "epson", "epson", device=store.sim("epson", "--size", size), size=size)
    lane.send(b"\x0c\x1bt" + page + sent)
    lane.sim.wait(lines=padded(shown, columns=len(shown)))


@pytest.mark.parametrize("decimals, total, shown", [
    (0, 125000, "125000"), (1, 2, "2.0"), (2, 1.255, "1.26"), (2, -1.005, "-1.01"),
    (3, 1.25, "1.250"), ("auto", 125000, "125000.00")])
def test_odoo_takes_its_decimals_from_the_configuration(store, decimals, total, shown):
    till = Till(store, decimals=decimals)
    till.act("add_line", product_name="Rice", total=total)
    till.expect("Rice", shown.rjust(20))


def test_odoo_reads_signs_and_digits_of_any_script(store):
    till = Till(store)
    for due, shown in [("\u22127,50 kr", "CHANGE       7,50 kr"), ("٧٫٥٠", "DUE             7.50"),
                       ("(7.25)", "CHANGE          7.25"), ("٠٫٠٠", "PAID           20.00")]:
        till.act("payment_balance", total=12.5, total_paid=20, total_due=due)
        till.expect("TOTAL          12.50", shown)


def test_odoo_may_send_false_or_one_string_for_its_lines(store):
    till = Till(store)
    till.act("display_lines", text_lines="Thank you\nCome again\n")
    till.expect("Thank you", "Come again")
    till.act("display_lines", text_lines=["Welcome", False])
    till.expect("Welcome")


def test_an_amount_is_not_parted_at_a_euro_sign_a_myriad_or_its_padding(store):
    client = store.start(display("sim", "epson")).client()
    for sent, shown in [
        ("Organic bananas large 12€50", "Organic bana 12EUR50"),
        ("Organic bananas large 1万2000円", "Organic b 1wan 2000¥"),
        ("Discount coupon -$  12.50", "Discount co -$ 12.50"),
        ("Discount coupon    -   12.50", "Discount co -  12.50"),
        ("Organic bananas -----  12.50", "Organic banana 12.50"),
        ("Organic bananas 2.00-  12.50", "Organic banana 12.50"),
    ]:
        client.ok("show", lines=[sent])
        assert client.ok("read")["lines"] == padded(shown)
