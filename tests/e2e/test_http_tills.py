"""What Odoo and Dolibarr send. A generic Aedex has only ASCII, so there € becomes EUR."""

import json
from urllib.parse import quote

from harness import display, padded
from web import Site

ASCII_ONLY = display("sim", "aedex", baud=115200)
WITH_EURO = display("sim", "epson", model="dm-d110", baud=115200)


def call(site, name, **params):
    body = json.dumps({"jsonrpc": "2.0", "method": "call", "id": 42, "params": params})
    reply = site.request("POST", f"/hw_proxy/{name}", body, {"Content-Type": "application/json"})
    assert (reply.status, reply.json["jsonrpc"], reply.json["id"]) == (200, "2.0", 42)
    return reply.json


def send_text(site, *lines):
    assert call(site, "send_text_customer_display", text_to_display=json.dumps(lines))["result"]
    return site.lines()


def act(site, action, **data):
    assert call(site, "display_show", data=json.dumps({"action": action, **data}))["result"]
    return site.lines()


def takepos(site, text, encoding="utf-8", headers=None):
    return site.get("/display/index.php?text=" + quote(text, encoding=encoding), headers)


def test_each_is_off_unless_asked_for(store):
    site = Site(store)
    assert "compat = odoo" in site.get("/hw_proxy/hello").refused(404, "unsupported")
    site.configure(compat="odoo")
    site.admin.ok("reload")
    assert "compat = dolibarr" in takepos(site, "x").refused(404, "unsupported")
    assert site.lines() == padded()


def test_odoo_connects_and_learns_of_an_unplugged_display(store):
    sim = store.sim("epson")
    site = Site(store, display(sim.path, "epson"), compat="odoo")
    site.admin.wait_state("open")
    assert site.get("/hw_proxy/hello").body == b"ping"
    assert call(site, "handshake")["result"] is True
    assert call(site, "status_json")["result"] == {
        "display": {"status": "connected", "messages": []}}
    send_text(site, "      Welcome       ", "Tea             2.50")
    sim.wait_lines("      Welcome", "Tea             2.50")

    sim.stop()
    site.admin.wait_state("absent")
    device = call(site, "status_json")["result"]["display"]
    assert device["status"] == "disconnected" and device["messages"][0]


def test_a_padded_line_keeps_its_price_when_a_sign_grows(store):
    site = Site(store, ASCII_ONLY, compat="odoo")
    for sent, shown in [
        ("Cheese        4,50 €", "Cheese      4,50 EUR"),
        ("Mature cheese 4,50 €", "Mature chee 4,50 EUR"),
        ("Mature cheeses4,50 €", "Mature chee 4,50 EUR"),
        ("Mature cheese € 4.50", "Mature chee EUR 4.50"),
        ("Gift set -1 204,50\u00a0€", "Gift s -1 204,50 EUR"),
        ("Große Weißwurst 4,50", "Grosse Weisswur 4,50"),
        ("Total due: 124,50 € ", "Total due 124,50 EUR"),
        ("             14,50 €", "           14,50 EUR"),
        ("1  Ripe brie 14,50 €", "1 Ripe bri 14,50 EUR"),
        ("   TOTAL 124,50 €   ", "   TOTAL 124,50 EUR "),
        ("ABCDEFGHIJ0123456789", "ABCDEFGHIJ0123456789"),
        ("Till 2", "Till 2              "),
    ]:
        assert send_text(site, sent)[0] == shown
    assert send_text(site) == padded()


def test_a_padded_line_is_unchanged_where_nothing_grows(store):
    site = Site(store, WITH_EURO, compat="odoo")
    for line in ["Käse          4,50 €", "Mature cheese 4,50 €", "2 x 4,50 €    9,00 €",
                 "   TOTAL 124,50 €   ", "Große Auswahl im Mai"]:
        assert send_text(site, line)[0] == line


def test_graps_actions(store):
    site = Site(store, ASCII_ONLY, compat="odoo")
    tea = {"product_name": "Tea", "quantity": 2, "discount": 0, "unit_price": 2.5, "total": 5}
    for action in ["add_line", "update_quantity", "update_unit_price", "update_discount"]:
        site.admin.ok("clear")
        assert act(site, action, **tea) == padded("Tea", "2 x 2.50        5.00")
    assert act(site, "update_discount", product_name="Darjeeling first flush", quantity=0.25,
               discount=12.5, unit_price="40,00 €", total="8,75 €") == [
        "Darjeeling fi -12.5%", "0.25 x      8,75 EUR"]
    assert act(site, "add_line", product_name="Piano", quantity=12, unit_price=12345.5,
               total=148146) == padded("Piano", "12 x       148146.00")
    assert act(site, "remove_line", **tea) == padded("Tea", "REMOVED")
    assert act(site, "display_lines", text_lines=["Next please", ""]) == padded("Next please")

    for paid, due, line in [(0, 12.4, "DUE            12.40"), (12.4, 0, "PAID           12.40"),
                            (20, -7.6, "CHANGE          7.60"),
                            ("20,00 €", "-7,60 €", "CHANGE      7,60 EUR")]:
        assert act(site, "payment_balance", total=12.4, total_paid=paid, total_due=due) == [
            "TOTAL          12.40", line]


def test_a_bad_call_names_its_fault_and_changes_nothing(store):
    site = Site(store, compat="odoo")
    send_text(site, "kept")
    for name, params, fault in [
        ("send_text_customer_display", {}, "text_to_display"),
        ("send_text_customer_display", {"text_to_display": "[oops"}, "does not hold JSON"),
        ("send_text_customer_display", {"text_to_display": "[1]"}, "array of strings"),
        ("send_text_customer_display", {"text_to_display": '["1","2","3"]'}, "the display has 2"),
        ("display_show", {"data": "5"}, "action"),
        ("display_show", {"data": '{"action":"dance"}'}, "dance"),
        ("display_show", {"data": '{"action":"add_line"}'}, "product_name"),
        ("display_show", {"data": '{"action":"display_lines"}'}, "text_lines"),
    ]:
        assert fault in call(site, name, **params)["error"]["message"]
    site.request("POST", "/hw_proxy/handshake", "{").refused(400, "bad_json")
    site.admin.ok("claim")
    refusal = call(site, "send_text_customer_display", text_to_display="[]")["error"]
    assert refusal["data"]["name"] == "claimed"
    assert site.lines() == padded("kept")


def test_a_till_writes_only_to_its_own_lane(store):
    site = Site(store, ASCII_ONLY + display("sim", "epson", "lane2"), compat="odoo",
                displays="lane1")
    send_text(site, "mine")
    assert site.lines("lane2") == padded()


def test_dolibarr_in_either_encoding(store):
    site = Site(store, WITH_EURO, compat="dolibarr")
    lines = ["Crème brûlée        ", "Total         4,50 €"]
    for encoding in ["utf-8", "cp1252"]:
        site.admin.ok("clear")
        assert takepos(site, "".join(lines), encoding).status == 200
        assert site.lines() == lines
    assert site.get("/display/index.php?text=Tea+%2B+cake&_=1").status == 200
    assert site.lines() == padded("Tea + cake")
    takepos(site, "Tea \U0001f375".ljust(19) + "second")
    assert site.lines()[1] == "second".ljust(20)
    assert "text" in site.get("/display/index.php").refused(400, "bad_request")


def test_dolibarr_keeps_its_price_when_a_sign_grows(store):
    site = Site(store, ASCII_ONLY, compat="dolibarr")
    takepos(site, "Tea           2,50 €Total        12,40 €")
    assert site.lines() == ["Tea         2,50 EUR", "Total      12,40 EUR"]


def test_an_image_on_another_site_cannot_pose_as_dolibarr(store):
    site = Site(store, compat="dolibarr", origins="https://erp.example")
    for headers in [{"Referer": "https://other.example/"}, {"Sec-Fetch-Site": "cross-site"}]:
        takepos(site, "x", headers=headers).refused(403, "denied")
    assert site.lines() == padded()
    for headers in [{"Referer": "https://erp.example/takepos/", "Sec-Fetch-Site": "cross-site"},
                    {"Origin": "https://erp.example", "Sec-Fetch-Site": "cross-site"}]:
        assert takepos(site, "x", headers=headers).status == 200


def order_line(name, price, selected=False):
    """With the other members that Odoo 18 sends."""
    return {"productName": name, "price": price, "qty": "2.00", "unit": "Units",
            "unitPrice": "2,50 €", "oldUnitPrice": "", "discount": "10", "customerNote": "",
            "internalNote": "", "comboParent": "", "packLotLines": ["Lot 1"],
            "price_without_discount": "5,00 €", "taxGroupLabels": "A", "isSelected": selected,
            "imageSrc": "/web/image/product.product/7/image_128"}


TEA_AND_CAKE = [order_line("Tea", "4,50\u00a0€", selected=True), order_line("Cake", "3,00 €")]
CASH = [{"name": "Cash", "amount": "10,00 €"}]


def post_order(site, body):
    return site.request("POST", "/hw_proxy/customer_facing_display", json.dumps(body))


def order(site, lines, **members):
    data = {"lines": lines, "amount": "7,50 €", "paymentLines": [], "change": 0,
            "finalized": False, "scaleData": None, **members}
    reply = post_order(site, {"params": {"action": "set", "data": data}})
    assert reply.json == {"jsonrpc": "2.0", "id": None, "result": True}
    return site.lines()


def test_a_sale_in_odoo_18(store):
    site = Site(store, WITH_EURO + "idle1 = WELCOME\n", compat="odoo")
    idle = order(site, [])
    assert idle[0].strip() == "WELCOME"
    total = "TOTAL         7,50 €"
    assert order(site, TEA_AND_CAKE) == ["Tea           4,50 €", total]
    assert order(site, TEA_AND_CAKE[1:]) == padded("", total)
    assert order(site, [order_line("Bag", "Free", True)]) == ["Bag             Free", total]
    assert order(site, [order_line("Menu", "", True)]) == padded("Menu", total)
    assert order(site, [order_line(False, "Free", True)]) == [f"{'Free':>20}", total]
    scale = {"product": "Apples", "netWeight": "0.455", "unitPrice": "2,00", "totalPrice": "0,91"}
    assert order(site, [], scaleData=scale) == padded("Apples", "0.455 x 2,00    0,91")

    part = [{"name": "Card", "amount": "5,00 €"}]
    assert order(site, TEA_AND_CAKE, paymentLines=part) == [total, "Card          5,00 €"]
    assert order(site, TEA_AND_CAKE, paymentLines=CASH, change="2,50 €") == [
        total, "CHANGE        2,50 €"]
    assert order(site, TEA_AND_CAKE, paymentLines=part * 2, finalized=True) == [
        total, "PAID          7,50 €"]
    assert order(site, []) == idle

    for body in [{"params": {"action": "close"}},
                 {"action": "open", "pos_id": 1, "access_token": "hush"}]:
        order(site, TEA_AND_CAKE)
        assert post_order(site, body).json["result"] and site.lines() == idle
    assert "hush" not in site.daemon.log()


def test_odoo_18_sends_an_order_of_1000_lines(store):
    site = Site(store, WITH_EURO, compat="odoo")
    lines = [order_line(f"Item {n} " + "é" * 100, f"{n},00 €", n == 876) for n in range(1000)]
    assert order(site, lines) == ["Item 876 éé 876,00 €", "TOTAL         7,50 €"]

    # One that is too long takes the old total down.
    post_order(site, {"action": "set", "data": {"lines": lines * 3}}).refused(413, "too_large")
    assert site.lines() == padded()
    site.daemon.wait_log("refused a call from Odoo: a request has at most")


def test_an_order_that_the_display_refuses_takes_the_old_total_down(store):
    site = Site(store, WITH_EURO, compat="odoo")
    assert order(site, [order_line("Tea", "7,50 €", True)]) != padded()
    data = {"lines": [order_line("x" * 1025, "9,00 €", True)], "amount": "16,50 €"}
    reply = post_order(site, {"action": "set", "data": data})
    assert reply.json["error"]["data"]["name"] == "too_large"
    assert site.lines() == padded()


def test_odoo_17s_page_is_refused_with_the_cause(store):
    site = Site(store, compat="odoo")
    assert "add-on" in call(site, "customer_facing_display", html="<div/>")["error"]["message"]
    site.daemon.wait_log("Odoo 16 and 17")


def test_the_words_are_the_shops_on_both_odoo_routes(store):
    site = Site(store, WITH_EURO, compat="odoo", word_total="Summe", word_due="Offen",
                word_paid="Bezahlt", word_change="Rückgeld", word_removed="Storno")
    assert order(site, TEA_AND_CAKE, paymentLines=CASH, change="2,50 €") == [
        "Summe         7,50 €", "Rückgeld      2,50 €"]
    assert order(site, TEA_AND_CAKE, finalized=True)[1] == "Bezahlt       7,50 €"
    for due, row in [(2, "Offen           2.00"), (0, "Bezahlt         5.00"),
                     (-1, "Rückgeld        1.00")]:
        assert act(site, "payment_balance", total=5, total_paid=5, total_due=due) == [
            "Summe           5.00", row]
    assert act(site, "remove_line", product_name="Tea") == padded("Tea", "Storno")

    site.configure(compat="odoo", word_removed="Retiré", decimals=0)
    site.admin.ok("reload")
    assert act(site, "remove_line", product_name="Tea") == padded("Tea", "Retiré")
    assert act(site, "payment_balance", total=125000, total_due=125000) == [
        "TOTAL         125000", "DUE           125000"]
