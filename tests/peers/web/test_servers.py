"""Prometheus's own checker, and the nginx examples in docs/http.md."""

import re
import socket
import subprocess

from harness import PATIENCE, ROOT, display, padded, wait_for
from web import Site

PEERS = ROOT / "build" / "peers" / "web"


def test_promtool_accepts_the_metrics(store):
    site = Site(store, display("sim", "epson") + display(store.folder / "none", "aedex", "lane-2"))
    metrics = site.get("/metrics").body
    assert b'display="lane-2"' in metrics
    result = subprocess.run([PEERS / "usr/bin/promtool", "check", "metrics"], input=metrics,
                            capture_output=True, timeout=PATIENCE)
    assert (result.returncode, result.stdout + result.stderr) == (0, b"")


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def start_nginx(store, index, replacements, more=""):
    """Runs one of the documented examples, with this test's addresses. Returns its port."""
    example = re.findall(r"```nginx\n(.*?)```", (ROOT / "docs/http.md").read_text(), re.S)[index]
    port = store.free_port()
    example = re.sub(r"listen [\d.:]+", f"listen 127.0.0.1:{port}", example)
    for old, new in replacements.items():
        assert old in example
        example = example.replace(old, new)
    assert all(target.startswith("127.0.0.1:")
               for target in re.findall(r"proxy_pass http://(\S+)", example))
    folders = "".join(f"{kind}_temp_path {kind};"
                      for kind in ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"])
    config = store.unique("nginx.conf")
    config.write_text("daemon off; master_process off; pid nginx.pid; events {}\n"
                      f"http {{ access_log off; {folders}\n{example}{more} }}")
    nginx = subprocess.Popen([PEERS / "usr/sbin/nginx", "-p", store.folder, "-e", "stderr",
                              "-c", config])
    store.defer(lambda: (nginx.terminate(), nginx.wait()))
    wait_for(lambda: is_listening(port), "nginx to start")
    return port


def test_the_page_and_a_websocket_through_tls(store, browser, certificate):
    site = Site(store, hosts="shop.test")
    port = start_nginx(store, 0, {"127.0.0.1:5280": f"127.0.0.1:{site.port}",
                                  "/etc/ssl/certs": str(store.folder),
                                  "/etc/ssl/private": str(store.folder)})
    browser.open(f"https://shop.test:{port}/poled/")
    browser.type("section input", "Secure")
    browser.wait_text(".text", "\n".join(padded("Secure")))
    assert site.lines() == padded("Secure")
    assert browser.run("""return new Promise((resolve, reject) => {
        const socket = new WebSocket("api/ws");
        socket.onopen = () => socket.send('{"cmd":"clear"}');
        socket.onmessage = event => resolve(event.data);
        socket.onclose = reject;
    })""") == '{"ok":true}'


def test_odoos_one_address_is_shared(store):
    site = Site(store, compat="odoo")
    box = store.free_port()
    addresses = {"127.0.0.1:5280": f"127.0.0.1:{site.port}", "192.0.2.20:8069": f"127.0.0.1:{box}"}
    site.port = start_nginx(store, 1, addresses,
                            f"server {{ listen 127.0.0.1:{box}; return 200 'the box'; }}")
    for name in ["status_json", "default_printer_action"]:
        assert site.request("POST", f"/hw_proxy/{name}", "{}").body == b"the box"
    reply = site.request("POST", "/hw_proxy/send_text_customer_display",
                         r'{"id":1,"params":{"text_to_display":"[\"Tea\"]"}}')
    assert (reply.json["result"], site.lines()) == (True, padded("Tea"))
