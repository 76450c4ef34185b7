import contextlib
import http.server
import ssl
import subprocess
import threading

import pytest

from browser import Browser
from harness import Store


@pytest.fixture(scope="session")
def chromium():
    with Store() as store:
        yield Browser(store)


@pytest.fixture
def browser(chromium, store):
    """The one browser, at a desktop's size. It leaves its page before the daemon stops."""
    chromium.resize(1200, 800)
    chromium.errors()
    yield chromium
    chromium.open("about:blank")


class EmptyPage(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(b"<!doctype html><title>A site</title>")

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def serve_empty_page(tls=None):
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), EmptyPage) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True,
                                            do_handshake_on_connect=False)
        threading.Thread(target=server.serve_forever).start()
        yield server.server_port
        server.shutdown()


@pytest.fixture
def port():
    """Where a web server answers under any name."""
    with serve_empty_page() as number:
        yield number


@pytest.fixture
def certificate(store):
    """The paths of a self-signed certificate and its key."""
    paths = store.folder / "shop.pem", store.folder / "shop.key"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj",
                    "/CN=shop.test", "-out", paths[0], "-keyout", paths[1]],
                   check=True, capture_output=True)
    return paths


@pytest.fixture
def tls_port(certificate):
    """Like `port`, over HTTPS."""
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(*certificate)
    with serve_empty_page(tls) as number:
        yield number
