"""The real telnet and PuTTY's plink, each on a pty as if a person sat there."""

import fcntl
import os
import select
import subprocess
import termios

import pytest

from harness import PATIENCE, display, listener, padded

CONTROL_C = b"\x03"


class Person:
    def __init__(self, store, *command):
        self.master, slave = os.openpty()
        self.seen = b""
        self.process = subprocess.Popen(
            list(map(str, command)), stdin=slave, stdout=slave, stderr=slave,
            start_new_session=True, env={**os.environ, "HOME": str(store.folder)},
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        store.defer(lambda: (self.process.kill(), self.process.wait(), os.close(self.master),
                             os.close(slave)))

    def type(self, keys):
        os.write(self.master, keys)

    def read_until(self, wanted):
        while wanted not in self.seen:
            assert select.select([self.master], [], [], PATIENCE)[0], self.seen
            self.seen += os.read(self.master, 4096)
        before, _, self.seen = self.seen.partition(wanted)
        return before


@pytest.fixture
def lane(store):
    port = store.free_port()
    daemon = store.start(display("sim", "epson") + listener("till", f"tcp:127.0.0.1:{port}"))
    return daemon.client(), port


# With a minus before the port, telnet offers its options as it does on port 23.
@pytest.mark.parametrize("minus", ["", "-"])
def test_telnet(store, lane, minus):
    admin, port = lane
    person = Person(store, "telnet", "--", "127.0.0.1", f"{minus}{port}")
    person.read_until(b"Escape character")
    person.type("show Käse\n".encode())
    assert b"error" not in person.read_until(b"ok\r")
    assert admin.ok("read")["lines"] == padded("Käse")

    person.type(b"trace\n")
    person.read_until(b"ok\r")
    admin.ok("brightness", level=2)
    person.read_until(b"brightness 2")
    person.type(CONTROL_C)
    person.read_until(b"the watch has ended")
    admin.ok("brightness", level=3, wait=True)
    person.type(b"version\n")
    assert b"brightness 3" not in person.read_until(b"your access")
    person.type(b"exit\n")
    person.read_until(b"Connection closed")


def test_putty(store, lane):
    admin, port = lane
    person = Person(store, "plink", "-telnet", "-P", port, "127.0.0.1")
    person.type(b"show Hello\n")
    assert b"error" not in person.read_until(b"ok\r")
    assert admin.ok("read")["lines"] == padded("Hello")
    person.type(b"exit\n")
    assert person.process.wait(PATIENCE) == 0
