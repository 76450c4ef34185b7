"""A daemon with a listener for legacy input, for the tests that write a till's bytes."""

import os
import socket

from harness import PATIENCE, display, listener, padded, wait_for


class Lane:
    """`sender` is the till's command set, and `till` has more keys for its listener. The display is
    `device`, or else a polesim."""

    def __init__(self, store, sender, driver, kind="pty", device=None, access="write", till=None,
                 **keys):
        self.kind = kind
        self.link = store.folder / "com"
        self.port = store.free_port()
        self.sim = device or store.sim(driver, "--model", keys.get("model", "generic"))
        address = f"pty:{self.link}" if kind == "pty" else f"tcp:127.0.0.1:{self.port}"
        self.daemon = store.start(display(self.sim.path, driver, **{"baud": 115200, **keys})
                                  + listener("till", address, protocol=sender, access=access,
                                             **(till or {})))
        self.client = self.daemon.client()

    def open(self):
        """The till's end, as an unbuffered file."""
        if self.kind == "pty":
            return open(os.open(self.link, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0)
        with socket.create_connection(("127.0.0.1", self.port), PATIENCE) as connection:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            connection.settimeout(None)
            return open(connection.detach(), "r+b", buffering=0)

    def send(self, *writes):
        """Opens, writes and closes, for each of them."""
        for data in writes:
            with self.open() as port:
                assert port.write(data) == len(data)

    def wait_lines(self, *lines):
        return self.sim.wait(lines=padded(*lines), undefined=0)

    def wait_count(self, name, count):
        def counters():
            return self.client.status()["counters"]
        wait_for(lambda: counters()[name] == count, counters)
