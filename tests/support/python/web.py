"""A client for an `http` listener, for the end-to-end tests."""

import contextlib
import http.client
import json
import socket

from harness import PATIENCE, display, listener


class Reply:
    def __init__(self, response):
        self.status = response.status
        self.headers = response.headers
        self.body = response.read()

    @property
    def json(self):
        assert self.headers["Content-Type"] == "application/json", self.body
        return json.loads(self.body)

    def refused(self, status, code):
        """Returns the error's message."""
        assert (self.status, self.json["error"]["code"]) == (status, code), self.body
        return self.json["error"]["message"]


class Stream:
    """Server-sent events."""

    def __init__(self, connection):
        self.connection = connection
        self.response = connection.getresponse()
        assert self.response.status == 200, self.response.read()
        assert self.response.headers["Content-Type"] == "text/event-stream"

    def block(self):
        """The lines up to the next empty one."""
        lines = []
        while (line := self.response.readline()) != b"\n":
            assert line, "poled ended the stream"
            lines.append(line.decode().removesuffix("\n"))
        return lines

    def event(self):
        while not (lines := self.block())[0].startswith("event: "):
            pass
        name, data = lines
        event = json.loads(data.removeprefix("data: "))
        assert name == f"event: {event['event']}"
        return event

    def close(self):
        self.response.close()
        self.connection.close()


class Site:
    """A poled with one `http` listener, which has these keys. `admin` is a client beside it."""

    def __init__(self, store, sections=None, **keys):
        self.store = store
        self.port = store.free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.sections = sections or display("sim", "epson", baud=115200)
        self.configure(**keys)
        self.start()

    def configure(self, **keys):
        keys = {"address": f"tcp:127.0.0.1:{self.port}", "protocol": "http", **keys}
        self.store.configure(self.sections + listener("web", **keys))

    def start(self):
        self.daemon = self.store.start()
        self.admin = self.daemon.client()

    def connect(self):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        self.store.defer(connection.close)
        return connection

    def raw(self, data=b""):
        """A bare socket that has sent `data`."""
        raw = socket.create_connection(("127.0.0.1", self.port), timeout=PATIENCE)
        self.store.defer(raw.close)
        raw.sendall(data)
        return raw

    def request(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        with contextlib.closing(connection):
            connection.request(method, path, body, headers or {})
            return Reply(connection.getresponse())

    def get(self, path, headers=None):
        return self.request("GET", path, None, headers)

    def api(self, cmd, headers=None, **fields):
        return self.request("POST", "/api", json.dumps({"cmd": cmd, **fields}), headers)

    def events(self, query="", headers=None):
        connection = self.connect()
        connection.request("GET", "/api/events" + query, None, headers or {})
        stream = Stream(connection)
        self.store.defer(stream.close)
        return stream

    def lines(self, name="lane1"):
        return self.admin.ok("read", display=name)["lines"]

    def clients(self):
        """How many there are besides `admin`."""
        return self.admin.ok("status")["clients"] - 1


def post(cmd, **fields):
    """The bytes of a request to /api."""
    body = json.dumps({"cmd": cmd, **fields}).encode()
    return b"POST /api HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n" % len(body) + body


def read_reply(raw):
    response = http.client.HTTPResponse(raw)
    response.begin()
    return Reply(response)


def read_to_end(raw):
    data = b""
    try:
        while chunk := raw.recv(1 << 16):
            data += chunk
    except ConnectionResetError:
        pass
    return data


def token_file(store, token):
    path = store.unique("token")
    path.write_text(token + "\n")
    path.chmod(0o600)
    return path
