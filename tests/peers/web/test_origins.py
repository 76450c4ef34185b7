"""Other sites' pages, in Chromium: a till's, and a stranger's."""

import json

from harness import padded
from web import Site

# As Odoo calls. The JSON content type makes the browser send a preflight.
CALL = """
const [url, name, params] = arguments;
return fetch(`${url}/hw_proxy/${name}`, {
    method: "POST",
    headers: {"Content-Type": "application/json"},
    body: JSON.stringify({jsonrpc: "2.0", method: "call", id: 1, params}),
}).then(response => response.json()).then(reply => reply.result, () => "blocked");
"""
GET = "return fetch(arguments[0]).then(response => response.text(), () => 'blocked')"
# What a page can send without asking first.
SEND_BLIND = """
const url = arguments[0], image = new Image(), hidden = new Image();
const done = element => new Promise(resolve => element.onload = element.onerror = resolve);
hidden.referrerPolicy = "no-referrer";
image.src = `${url}/display/index.php?text=image`;
hidden.src = `${url}/display/index.php?text=hidden`;
const post = referrerPolicy => fetch(`${url}/api`, {
    method: "POST", mode: "no-cors", referrerPolicy, body: '{"cmd":"show","lines":["blind"]}'});
return Promise.allSettled([done(image), done(hidden), post(""), post("no-referrer")])
    .then(() => null);
"""
SALE = {"text_to_display": json.dumps(["Tea             2.50", "Total           2.50"])}


def test_a_till_on_an_allowed_origin(store, browser, port):
    origin = f"http://till.test:{port}"
    site = Site(store, origins=origin, compat="odoo dolibarr")
    browser.open(origin)
    assert browser.run(GET, site.url + "/hw_proxy/hello") == "ping"
    assert browser.run(CALL, site.url, "handshake", {}) is True
    assert browser.run(CALL, site.url, "status_json", {})["display"]["status"] == "connected"
    assert browser.run(CALL, site.url, "send_text_customer_display", SALE) is True
    assert site.lines() == ["Tea             2.50", "Total           2.50"]
    payment = {"action": "payment_balance", "total": 2.5, "total_paid": 5, "total_due": -2.5}
    assert browser.run(CALL, site.url, "display_show", {"data": json.dumps(payment)}) is True
    assert site.lines() == ["TOTAL           2.50", "CHANGE          2.50"]

    order = {"lines": [{"productName": "Tea", "price": "2.50", "isSelected": True}],
             "amount": "7.50"}
    assert browser.run(CALL, site.url, "customer_facing_display", {"action": "set", "data": order})
    assert site.lines() == ["Tea             2.50", "TOTAL           7.50"]

    assert json.loads(browser.run(GET, site.url + "//display/index.php?text=Crème"))["ok"]
    assert browser.run("""return new Promise(resolve => new EventSource(arguments[0])
        .addEventListener("screen", event => resolve(JSON.parse(event.data).lines)))""",
                       site.url + "/api/events") == padded("Crème")


def test_a_page_on_another_origin_changes_and_learns_nothing(store, browser, port):
    site = Site(store, origins=f"http://till.test:{port}", compat="odoo dolibarr")
    browser.open(f"http://stranger.test:{port}")
    assert browser.run(CALL, site.url, "send_text_customer_display", SALE) == "blocked"
    assert "preflight" in " ".join(browser.errors())
    assert browser.run(GET, site.url + "/api/status") == "blocked"
    browser.run(SEND_BLIND, site.url)
    site.daemon.wait_log("the origin null")
    assert (site.lines(), site.admin.status()["counters"]["updates"]) == (padded(), 0)


def test_a_name_that_leads_to_the_daemon_gains_nothing(store, browser):
    site = Site(store, hosts="shop.test")
    for name, status in [("stranger.test", 403), ("shop.test", 200)]:
        browser.open(f"http://{name}:{site.port}/font.json")
        assert browser.run("""return fetch("/api", {method: "POST", body: '{"cmd":"clear"}'})
            .then(response => response.status)""") == status
