"""Requests with "reply":false."""

from harness import b64, display, padded, wait_for
from web import Site


def test_no_reply_comes_whatever_happens(store):
    wire = store.wire()
    daemon = store.start(display(wire.path, "epson", printer="yes", baud=115200))
    client = daemon.client()
    client.wait_state("open")
    client.send("show", lines=["Tea", "€" * 30], wait=True, reply=False)
    client.send("print", data=b64(b"Receipt"), reply=False)
    client.send("status", reply=False)
    client.send("brightness", level=9, reply=False)
    client.send("dance", reply=False)
    client.socket.sendall(b'{"cmd":"show","lines":["reply","K\xe4se"],"reply" : false}\n')
    wire.wait_bytes(b"Receipt")
    wait_for(lambda: not daemon.client().status()["jobs"])
    reply = client.ok("read", id="first", reply=True)
    assert reply["id"] == "first" and reply["lines"][0] == "Tea".ljust(20)
    for reason in "level: expected 0 to 4, got 9", 'no command "dance"', "invalid UTF-8":
        daemon.wait_log(f"wants no reply: {reason}")


def test_only_the_field_itself_stops_a_reply(store):
    client = store.start(display("sim", "epson")).client()
    assert client.refused("bad_request", "clear", reply="false").startswith("reply: expected")
    client.socket.sendall(b'{"cmd":"show","lines":["\\"reply\\":false"\n')
    assert client.reply()["error"]["code"] == "bad_json"


def test_over_http_the_response_is_empty(store):
    site = Site(store)
    for fields in {"lines": ["Tea"], "wait": True}, {"lines": 7}:
        reply = site.api("show", reply=False, **fields)
        assert (reply.status, reply.body) == (204, b"")
    assert site.admin.ok("read")["lines"] == padded("Tea")
