"""/api/ws, driven by Chromium's own WebSocket and by npm's ws."""

import json
import subprocess
from pathlib import Path

from harness import PATIENCE, ROOT, display, wait_for
from web import Site, token_file

SALE = Path(__file__).with_name("sale.js").read_text(encoding="utf-8")
IN_BROWSER = SALE + "return sale(WebSocket, ...arguments);"
TOKEN = "correct-horse-battery"
LAST_SCREEN = ["CHANGE        0,50 €", "TOTAL       200,00 €"]
WHOLE_SALE = {"ids": list(range(204)), "lines": LAST_SCREEN}


def start(store, **keys):
    site = Site(store, display("sim", "epson", model="dm-d110", baud=115200, idle1="WELCOME"),
                token_file=token_file(store, TOKEN), **keys)
    return site, f"ws://127.0.0.1:{site.port}/api/ws"


def wait_claim_ends(site):
    wait_for(lambda: not site.admin.status()["claimed"] and "WELCOME" in site.lines()[0],
             site.lines)


def test_chromium_drives_a_sale_and_a_closed_tab_loses_its_claim(store, browser, port):
    origin = f"http://till.test:{port}"
    site, url = start(store, origins=origin)
    first_tab = browser.call("/window", "GET")
    browser.call("/window", handle=browser.call("/window/new", type="tab")["handle"])
    browser.open(origin)
    assert browser.run(IN_BROWSER, url, TOKEN) == WHOLE_SALE
    assert (site.lines(), site.admin.status()["claimed"]) == (LAST_SCREEN, True)
    browser.call("/window", "DELETE")
    browser.call("/window", handle=first_tab)
    wait_claim_ends(site)


def test_a_page_of_another_origin_cannot(store, browser, port):
    site, url = start(store, origins=f"http://till.test:{port}")
    browser.open(f"http://stranger.test:{port}")
    assert browser.run(IN_BROWSER, url, TOKEN) == "refused"
    site.daemon.wait_log("stranger.test")
    assert site.admin.status()["counters"]["updates"] == 0


def test_npms_ws_drives_a_sale_and_a_killed_till_loses_its_claim(store):
    site, url = start(store)
    script = SALE + ('sale(require("ws"), ...process.argv.slice(1))'
                     ".then(result => console.log(JSON.stringify(result)));")
    with subprocess.Popen(["timeout", str(PATIENCE), "node", "-e", script, url, TOKEN],
                          cwd=ROOT / "build/peers/web", stdout=subprocess.PIPE) as till:
        try:
            assert json.loads(till.stdout.readline()) == WHOLE_SALE
            assert (site.lines(), site.admin.status()["claimed"]) == (LAST_SCREEN, True)
        finally:
            till.terminate()
    wait_claim_ends(site)
