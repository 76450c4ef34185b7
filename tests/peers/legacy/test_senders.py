"""Other people's programs write their bytes to poled, which has a display of another set."""

import getpass
import socket
import subprocess
from pathlib import Path

import pytest

from harness import PATIENCE, ROOT, wait_for
from legacy import Lane

HERE = Path(__file__).parent
CLIENTS = ROOT / "build" / "peers" / "legacy"
LCDPROC = ROOT / "build" / "peers" / "lcdproc"


def node(script, *arguments):
    subprocess.run(["node", HERE / script, CLIENTS, *map(str, arguments)], check=True,
                   timeout=PATIENCE)


def test_escpos_screen_onto_pd3000(store):
    lane = Lane(store, "epson", "pd3000", "tcp", model="ldx")
    node("escpos_screen.cjs", lane.port)
    lane.sim.wait(lines=["Café crème          ", "TOTAL          £4.50"], brightness=2, undefined=0)
    assert lane.client.status()["counters"]["legacy_skipped"] == 0


@pytest.mark.parametrize("language, driver, name", [("bixolon", "cd5220", "Käse"),
                                                    ("digipos", "aedex", "Kase")])
def test_webserial_customer_display(store, language, driver, name):
    lane = Lane(store, "epson", driver)
    node("webserial.mjs", lane.link, language, "Käse          4,50 €", "Thank you, come back")
    lane.wait_lines(f"{name}        4,50 EUR", "Thank you, come back")
    assert lane.client.status()["counters"]["legacy_skipped"] == 0


def test_lcdd_as_an_aedex_sender_onto_epson(store):
    lane, port = Lane(store, "aedex", "epson"), store.free_port()
    [driver] = LCDPROC.glob("usr/lib/**/serialPOS.so")
    config = store.folder / "LCDd.conf"
    config.write_text(
        f"[server]\nDriverPath={driver.parent}/\nDriver=serialPOS\nBind=127.0.0.1\nPort={port}\n"
        f"User={getpass.getuser()}\nForeground=yes\nServerScreen=no\nHeartbeat=off\n"
        f"ReportToSyslog=no\n[serialPOS]\nDevice={lane.link}\nSize=20x2\nType=AEDEX\nSpeed=9600\n")
    lcdd = subprocess.Popen([LCDPROC / "usr/sbin/LCDd", "-c", config])
    store.defer(lcdd.wait)
    store.defer(lcdd.kill)

    def connect():
        assert lcdd.poll() is None
        try:
            return socket.create_connection(("127.0.0.1", port))
        except ConnectionRefusedError:
            return None

    with wait_for(connect) as client:
        client.sendall(b"hello\nscreen_add s\nscreen_set s -priority foreground -heartbeat off\n"
                       b"widget_add s top string\nwidget_add s bottom string\n"
                       b'widget_set s top 1 1 "Tea"\nwidget_set s bottom 17 2 "2.50"\n')
        lane.wait_lines("Tea", "2.50".rjust(20))
        client.sendall(b'widget_set s top 1 1 "Wow!#1 seller"\n')
        lane.wait_lines("Wow!#1 seller", "2.50".rjust(20))
    assert lane.client.status()["counters"]["legacy_skipped"] == 0
