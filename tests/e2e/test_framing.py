"""How bytes on a socket become requests, and what becomes of clients that misbehave."""

import http.client
import json
import select
import socket
import subprocess
import textwrap
import threading
import time

import pytest

from harness import PATIENCE, display, listener, padded, wait_for

each_socket = pytest.mark.parametrize("kind", ["unix", "tcp"])
BOM = b"\xef\xbb\xbf"


class Till:
    """A daemon with one simulated display, an admin's connection, and a way to make more."""

    def __init__(self, store, kind="tcp", **keys):
        port = store.free_port()
        self.daemon = store.start(display("sim", "epson", model="dm-d110", **keys)
                                  + listener("till", f"tcp:127.0.0.1:{port}"))
        self.address = ("127.0.0.1", port) if kind == "tcp" else store.socket
        self.admin = self.daemon.client()

    def connect(self):
        return self.daemon.client(self.address)

    def exchange(self, data):
        """Sends all, half-closes, and returns the lines up to the daemon's close."""
        client = self.connect()
        client.socket.sendall(data)
        client.socket.shutdown(socket.SHUT_WR)
        return client.reader.read().splitlines()

    def lines(self):
        return self.admin.ok("read")["lines"]

    def wait_lines(self, *lines):
        wait_for(lambda: self.lines() == padded(*lines), self.lines)

    def wait_alone(self):
        wait_for(lambda: self.admin.ok("status")["clients"] == 1)


def show(text, **fields):
    return json.dumps({"cmd": "show", "lines": [text], **fields}, ensure_ascii=False).encode()


@each_socket
def test_line_ends_blank_lines_and_marks(store, kind):
    till = Till(store, kind)
    replies = till.exchange(
        BOM + show("a", id=1) + b"\r\n\r\n\n \t\n" + b"  " + show("b", id=2) + b" \t\r\n"
        + BOM + show("c", id=3) + b"\n" + BOM + b"\n" + show("4,50 €", id=4))
    assert replies == [b'{"ok":true,"id":%d}' % number for number in (1, 2, 3, 4)]
    assert till.lines() == padded("4,50 €")


@each_socket
def test_no_greeting(store, kind):
    assert Till(store, kind).exchange(b"") == []


def test_a_request_split_at_every_byte(store):
    till = Till(store, "unix")
    client = till.connect()
    request = BOM + show("Käse € \"x\"", id="ü") + b"\r\n"
    for split in range(1, len(request)):
        client.socket.sendall(request[:split])
        # Two round trips of another client: the first part has been read by itself.
        till.admin.ok("clear")
        assert till.lines() == padded()
        client.socket.sendall(request[split:])
        assert client.reply() == {"ok": True, "id": "ü"}
        assert till.lines() == padded('Käse € "x"')


def test_an_unfinished_line_does_not_swallow_the_next(store):
    replies = Till(store).exchange(b'{"cmd":"show","lines":["a\n{"cmd":\n' + show("b", id=1))
    assert [json.loads(reply)["ok"] for reply in replies] == [False, False, True]


SALE = {"cmd": "show", "id": 1, "lines": [{"left": 'a "}', "right": "4,50"}, "clear"]}


@pytest.mark.parametrize("text", [
    pytest.param(json.dumps(SALE, indent=2), id="spaces"),
    pytest.param(json.dumps(SALE, indent="\t").replace("\n", " \r\n\n"), id="tabs-and-crlf"),
    pytest.param(json.dumps(SALE, indent=0), id="no-indent"),
    pytest.param(textwrap.indent(json.dumps(SALE, indent=2), "    "), id="in-a-script"),
    pytest.param("{\n" + json.dumps(SALE)[1:], id="closed-on-its-last-line"),
])
def test_an_object_may_span_lines(store, text):
    till = Till(store)
    replies = till.exchange(f"{text}\n{text}\nbrightness 2\n{text}".encode())
    assert replies == [b'{"ok":true,"id":1}'] * 2 + [b"ok", b'{"ok":true,"id":1}']
    assert till.lines() == ['a "}            4,50', "clear".ljust(20)]


@pytest.mark.parametrize("indent", [2, 0])
def test_no_fragment_of_a_broken_object_runs(store, indent):
    """Each character in turn is left out of an object that is full of things that could run."""
    till = Till(store, "unix")
    whole = json.dumps({"x": ["clear", "WORD", "OBJECT", {"y": ["OBJECT"]}, "clear"], "z": 1},
                       indent=indent)
    whole = whole.replace('"OBJECT"', '{"cmd":"clear"}').replace('"WORD"', "clear")
    for at in range(2, len(whole)):
        broken = whole[:at] + whole[at + 1:]
        replies = till.exchange(broken.encode() + b'\n{"cmd":"hello","id":"next"}\n')
        assert till.admin.status()["counters"]["updates"] == 0, broken
        *refusals, last = [json.loads(reply)["ok"] for reply in replies]
        assert last and set(refusals) == {False} and (len(refusals) == 1 or indent == 0), broken


@pytest.mark.parametrize("nested", [b'{"cmd":"clear"}\n', b'{\n"cmd":"clear"\n}\n'])
def test_a_fragment_does_not_run_while_the_rest_is_on_its_way(store, nested):
    till = Till(store, "unix")
    client = till.connect()
    client.socket.sendall(b'{\n"x": [\n1\n' + nested * 2)
    till.lines()  # gives poled a turn
    client.socket.sendall(b"]\n}\n")
    assert client.reply()["error"]["code"] == "bad_json"
    assert client.ok("status")["displays"][0]["counters"]["updates"] == 0


def test_requests_after_an_object_that_was_left_open_are_served(store):
    till = Till(store)
    client = till.connect()
    client.socket.sendall(b'{\n"cmd": "clear"\n' + show("2.50") + b"\n" + show("42.50") + b"\n")
    assert [client.reply()["ok"] for _ in range(3)] == [False, True, True]
    assert till.lines() == padded("42.50")


@pytest.mark.parametrize("broken", [
    b'{\n"cmd": "clear",}', b'{\n  "cmd": "clear"\n},', b'{\n  "cmd": "clear"\n} // done'])
def test_plain_words_are_served_after_a_broken_object_has_closed(store, broken):
    till = Till(store)
    refusal, reply = till.exchange(broken + b"\nshow 1 42.50\n")
    assert (json.loads(refusal)["error"]["code"], reply) == ("bad_json", b"ok")
    assert till.lines() == padded("42.50")


def test_an_object_that_is_never_closed_is_refused(store):
    till = Till(store)
    client = till.connect()
    client.socket.sendall(b'{\n  "cmd": "show",\n  "lines": [\n')
    assert "never closed" in client.reply()["error"]["message"]
    client.socket.sendall(b"    clear\n  ]\n}\nshow 1 Next\n")
    assert client.reader.readline() == b"ok\n"
    assert till.admin.status()["counters"]["updates"] == 1


def test_an_object_that_spans_lines_has_a_requests_limit(store):
    long = b'{\n "x": [\n' + b' "clear",\n' * 8000 + b' 1]\n}\n'
    replies = Till(store).exchange(long + show("a"))
    assert [json.loads(reply).get("error", {}).get("code") for reply in replies] == [
        "too_large", None]


def test_a_quoted_word_after_a_broken_line_is_no_command(store):
    till = Till(store)
    till.exchange(show("Kept") + b'\n{"cmd": "show", "lines": [\n  "clear"\n]}\n')
    assert till.lines() == padded("Kept")


@each_socket
@pytest.mark.parametrize("count", [1, 5000])
def test_a_client_that_writes_and_closes_is_served(store, kind, count):
    till = Till(store, kind)
    client = till.connect()
    requests = [show(f"Update {number + 1}", id=number) for number in range(count)]
    client.socket.sendall(b"\n".join(requests))
    client.close()
    till.wait_alone()
    till.wait_lines(f"Update {count}")
    assert till.admin.status()["counters"]["updates"] == count


def test_a_client_that_writes_line_by_line_and_closes_is_served(store):
    till, judged = Till(store), 0
    for _ in range(1000):
        before = till.admin.status()["counters"]["updates"]
        client, began = till.connect(), time.monotonic()
        for number in range(5):
            client.socket.sendall(show(f"Update {number}") + b"\n")
        client.close()
        # A client that stalls for longer is sent replies, and TCP may then drop its last line.
        if time.monotonic() - began < 0.003:
            wait_for(lambda: till.admin.status()["counters"]["updates"] >= before + 5)
            judged += 1
        till.wait_alone()
        if judged == 20:
            break
    assert judged == 20


def test_a_batch_that_ends_in_half_a_request_is_answered(store):
    client = Till(store).connect()
    client.socket.sendall(b'{"cmd":"clear"}\n' * 500 + b'{"cmd":')
    assert all(client.reply()["ok"] for _ in range(500))


@each_socket
def test_a_half_closed_client_gets_the_reply_that_waits(store, kind):
    replies = Till(store, kind).exchange(show("A whole line of text", wait=True, id=1) + b"\n")
    assert replies == [b'{"ok":true,"id":1}']


@each_socket
def test_a_client_may_go_while_its_reply_waits(store, kind):
    till = Till(store, kind, baud=1200)
    client = till.connect()
    client.send("watch")
    client.send("show", lines=["Stays up"], wait=True)
    client.close()
    till.wait_lines("Stays up")
    till.wait_alone()


def test_quit_answers_what_came_before_it_and_nothing_after(store):
    till = Till(store)
    client = till.connect()
    client.socket.sendall(show("Kept", wait=True, id=1) + b'\n{"cmd":"quit","id":2}\n'
                          + show("Too late") + b"\n")
    assert sorted(json.loads(line)["id"] for line in client.reader) == [1, 2]
    assert till.lines() == padded("Kept")


@pytest.mark.parametrize("start", [
    b"POST / HTTP/1.1", b"GET /display?text=x HTTP/1.0", b"OPTIONS * HTTP/1.1",
    b"PROPFIND /a HTTP/1.1", b"PRI * HTTP/2.0",
    pytest.param(b"POST /" + b"a" * 70000 + b" HTTP/1.1", id="over-long"),
])
def test_http_closes_the_connection_unread(store, start):
    till = Till(store)
    client = till.connect()
    try:
        client.socket.sendall(start + b"\r\nHost: localhost\r\n\r\n" + show("From a page") + b"\n")
        assert client.reader.read().startswith(b"HTTP/1.1 400 ")
    except ConnectionError:
        pass  # closed with bytes unread
    till.daemon.wait_log("spoke HTTP")
    till.wait_alone()
    assert till.lines() == padded()


@pytest.mark.parametrize("host", [None, "127.0.0.1"])
def test_a_browser_is_told_where_the_page_is(store, host):
    port, web = store.free_port(), store.free_port()
    page = listener("web", f"tcp:{host}:{web}", protocol="http") if host else ""
    store.start(display("sim", "epson") + listener("till", f"tcp:127.0.0.1:{port}") + page)
    browser = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
    store.defer(browser.close)
    browser.request("GET", "/")
    with browser.getresponse() as response:
        text = response.read().decode()
    assert (f"page is at http://127.0.0.1:{web}/\n" if host else "protocol = http") in text


def test_http_inside_a_request_is_text(store):
    till = Till(store)
    assert till.exchange(show("GET / HTTP/1.1")) == [b'{"ok":true}']
    assert till.lines() == padded("GET / HTTP/1.1")


@each_socket
def test_a_client_that_does_not_read_is_not_read_from(store, kind):
    till = Till(store, kind)
    client, count = till.connect(), 2000
    # The replies are 15 MB, far more than the socket holds.
    requests = b'{"cmd":"help"}\n' * count + show("Done") + b"\n"
    sender = threading.Thread(target=client.socket.sendall, args=[requests])
    sender.start()
    assert select.select([client.socket], [], [], PATIENCE)[0]
    for _ in range(300):
        assert till.lines() == padded()
    assert all(client.reader.readline().startswith(b'{"ok":true') for _ in range(count + 1))
    sender.join()
    assert till.lines() == padded("Done")


def test_a_watcher_that_falls_behind_is_dropped(store):
    till = Till(store, "unix")
    slow, quick = till.connect(), till.connect()
    slow.ok("watch")
    quick.ok("watch", events=["screen"])
    for batch in range(200):
        for number in range(100):
            till.admin.send("show", lines=[f"{batch} {number}"])
            till.admin.send("read")
        assert all(till.admin.reply()["ok"] for _ in range(200))
        quick.event("screen", lines=padded(f"{batch} 99"))
        if "fell behind" in till.daemon.log():
            break
    wait_for(lambda: till.admin.ok("status")["clients"] == 2)
    assert till.daemon.log().count("dropped a watcher") == 1


REQUESTS = show("Käse", id=1).decode() + '\n{"cmd":"show","line":2,"right":"4,50 €","id":2}\n'


def netcat(till, data):
    result = subprocess.run(["nc", "-N", *map(str, till.address)], input=data,
                            capture_output=True, timeout=PATIENCE, check=True)
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.mark.parametrize("data", [
    pytest.param(REQUESTS.encode("utf-8-sig"), id="mark"),
    pytest.param(REQUESTS.replace("\n", "\r\n").encode(), id="crlf"),
    pytest.param(REQUESTS.replace("\n", "\r\r\n").encode(), id="crlf-converted-twice"),
    pytest.param(REQUESTS.rstrip().encode(), id="no-last-newline"),
    pytest.param(REQUESTS.replace("ä", "a\u0308").encode(), id="decomposed"),
    pytest.param(REQUESTS.replace("50 ", "50\u00a0").encode(), id="no-break-space"),
    pytest.param(REQUESTS.replace(":2", ":2.0").encode(), id="whole-numbers-with-a-point"),
    pytest.param(REQUESTS.replace("€", "\\u20AC").encode(), id="escaped"),
])
def test_a_saved_file_of_requests(store, data):
    till = Till(store)
    assert netcat(till, data) == [{"ok": True, "id": 1}, {"ok": True, "id": 2}]
    assert till.lines() == padded("Käse", "4,50 €".rjust(20))


@pytest.mark.parametrize("data, cause", [
    pytest.param(REQUESTS.encode("utf-16"), "UTF-16", id="utf-16"),
    pytest.param(REQUESTS.encode("utf-16-le"), "UTF-16", id="utf-16-le"),
    pytest.param(REQUESTS.encode("utf-16-be"), "UTF-16", id="utf-16-be"),
    pytest.param(REQUESTS.encode("cp1252"), "legacy code page", id="cp1252"),
    pytest.param(REQUESTS.replace("\n", "\r").encode(), "end each line with LF", id="cr"),
    pytest.param(REQUESTS.replace("\n", "").encode(), "end each line with LF", id="one-line"),
    pytest.param(REQUESTS.replace("}", ", }").encode(), "a comma too many", id="last-comma"),
    pytest.param(REQUESTS.replace("}", "},").encode(), "a comma too many", id="list-items"),
    pytest.param(REQUESTS.replace("}", "} // sale").encode(), "no comments", id="comments"),
    pytest.param(REQUESTS.replace('"', "'").encode(), "double quotes", id="single-quotes"),
    pytest.param(REQUESTS.replace('"', "”").encode(), "plain double quotes", id="curly-quotes"),
])
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(store, data, cause):
    till = Till(store)
    replies = netcat(till, data)
    assert replies and all(cause in reply["error"]["message"] for reply in replies), replies
    assert till.lines() == padded()
