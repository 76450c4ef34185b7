"""A person at telnet or PuTTY. The bytes are those of RFC 854 and RFC 860."""

import socket

import pytest

from admin import read_until
from harness import display, listener, padded

IAC, DONT, DO, WONT, WILL, SB, EL, IP, NOP, SE = (
    bytes([code]) for code in (255, 254, 253, 252, 251, 250, 248, 244, 241, 240))
TIMING_MARK = b"\x06"
# PuTTY offers its window size, speed, terminal type and environment, asks for echo, and offers and
# asks to suppress go-ahead.
PUTTY = [(WILL, 31), (WILL, 32), (WILL, 24), (WILL, 39), (DO, 1), (WILL, 3), (DO, 3)]


@pytest.fixture
def lane(store):
    port = store.free_port()
    daemon = store.start(display("sim", "epson") + listener("till", f"tcp:127.0.0.1:{port}"))
    return daemon.client(), daemon.client(("127.0.0.1", port))


@pytest.mark.parametrize("piece", [1, 1000])
def test_every_option_is_refused_and_the_first_line_counts(lane, piece):
    admin, person = lane
    person.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    typed = (b"".join(IAC + verb + bytes([option]) for verb, option in PUTTY)
             + IAC + SB + b"\x1f\0\x50\0\x18" + IAC + SE + IAC + NOP + b"show Hello\r\n")
    for at in range(0, len(typed), piece):
        person.socket.sendall(typed[at:at + piece])
        admin.ok("hello")  # so that poled sees each piece by itself
    refusals = b"".join(IAC + (DONT if verb == WILL else WONT) + bytes([option])
                        for verb, option in PUTTY)
    assert person.reader.readline() == refusals + b"ok\r\n"
    assert admin.ok("read")["lines"] == padded("Hello")


@pytest.mark.parametrize("command", ["watch", "trace"])
@pytest.mark.parametrize("control_c, answer, end", [
    (IAC + IP + IAC + DO + TIMING_MARK, IAC + WONT + TIMING_MARK, b"\r\n"),
    (IAC + EL + b"\x03\r\n", b"", b"\r\n"),
    (b"\x03", b"", b"\n"),
], ids=["telnet", "putty", "raw"])
def test_control_c_ends_a_watch_and_the_session_goes_on(lane, command, control_c, answer, end):
    admin, person = lane
    admin.ok("clear", wait=True)
    person.socket.sendall(command.encode() + b"\r\nhello\r\n")
    read_until(person.reader, "  has: ")
    person.socket.sendall(control_c)
    assert person.reader.readline() == answer + end
    assert person.reader.readline() == b"the watch has ended" + end

    admin.ok("show", lines=["Tea"], wait=True)
    person.socket.sendall(control_c + b"quit\r\n")
    assert person.reader.read() == answer + b"ok" + end
