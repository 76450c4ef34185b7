"""Serial device servers on loopback, for one client at a time. `data` is what the device got."""

import contextlib
import re
import select
import socket
import struct
import threading

from harness import wait_for

IP_MINTTL = 21


def drop_all_packets(sock):
    """The kernel silently drops those with a lower time to live, and none is sent with 255."""
    sock.setsockopt(socket.IPPROTO_IP, IP_MINTTL, 255)


class DeviceServer:
    scheme = "tcp"

    def __init__(self, store):
        self.port = store.free_port()
        self.name = f"{self.scheme}:127.0.0.1:{self.port}"
        self.data = bytearray()
        self.connections = 0
        self.reading, self.hangs_up, self.delays_acks = True, False, False
        self.thread = self.peer = None
        store.defer(self.stop)

    def listen(self, receive_buffer=None, deaf=False):
        self.listener = socket.create_server(("127.0.0.1", self.port))
        if receive_buffer:
            self.listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_buffer)
        if deaf:
            drop_all_packets(self.listener)
        self.running = True
        self.thread = threading.Thread(target=self._serve)
        self.thread.start()

    def _serve(self):
        while self.running:
            wanted = [self.listener, *([self.peer] if self.peer and self.reading else [])]
            ready = select.select(wanted, [], [], 0.02)[0]
            if self.peer in ready:
                self._read()
            elif ready:
                self._drop()
                self.peer = self.listener.accept()[0]
                self.connections += 1
                if self.hangs_up:
                    self._drop()
        self._drop()
        self.listener.close()

    def _read(self):
        with contextlib.suppress(ConnectionError):
            if data := self.peer.recv(65536):
                return self.take(data)
        self._drop()

    def _drop(self):
        if self.peer:
            self.peer.close()
        self.peer = None

    def take(self, data):
        self.data += data
        if self.delays_acks:
            self.peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 0)

    def reply(self, data):
        """What the device sends."""
        self.peer.sendall(data)

    def wait_bytes(self, wanted, start=0):
        """Returns the offset just after them."""
        wait_for(lambda: wanted in self.data[start:],
                 lambda: f"{wanted[:60]} in {self.data[-400:]}")
        return self.data.index(wanted, start) + len(wanted)

    def hang_up(self):
        self.peer.shutdown(socket.SHUT_RDWR)

    def play_dead(self):
        """As if its cable were pulled: no packet is answered any more."""
        wait_for(lambda: self.peer)
        drop_all_packets(self.listener)
        drop_all_packets(self.peer)

    def stop(self):
        if self.thread:
            self.running = False
            self.thread.join()


class Rfc2217Server(DeviceServer):
    """With `modem=None` it never reports the lines; with `baud` it knows no other rate."""

    scheme = "rfc2217"
    TOKEN = re.compile(rb"(?P<data>[^\xff]+|\xff\xff)|\xff(?P<option>[\xfb-\xfe].)|"
                       rb"\xff\xfa\x2c(?P<command>(?:[^\xff]|\xff\xff)*)\xff\xf0", re.DOTALL)

    def __init__(self, store, modem=0x30, baud=None):
        super().__init__(store)
        self.modem, self.baud = modem, baud
        self.pending = b""
        self.commands_before_data = []

    def _drop(self):
        super()._drop()
        self.pending = b""

    def take(self, data):
        self.pending += data
        while token := self.TOKEN.match(self.pending):
            self.pending = self.pending[token.end():]
            if token["data"]:
                self.data += token["data"].replace(b"\xff\xff", b"\xff")
            elif token["option"]:
                verb, option = token["option"]
                self.peer.sendall(bytes([0xff, {0xfb: 0xfd, 0xfd: 0xfb}[verb], option]))
            else:
                self._obey(token["command"].replace(b"\xff\xff", b"\xff"))

    def _obey(self, command):
        if not self.data:
            self.commands_before_data.append(command)
        code, value = command[0], command[1:]
        if code == 1 and self.baud:
            value = struct.pack(">I", self.baud)
        if code != 7:
            self.tell(bytes([code + 100]) + value)
        elif self.modem is not None:
            self.tell(bytes([107, self.modem]))

    def tell(self, command):
        self.peer.sendall(b"\xff\xfa\x2c" + command.replace(b"\xff", b"\xff\xff") + b"\xff\xf0")

    def reply(self, data):
        super().reply(data.replace(b"\xff", b"\xff\xff"))
