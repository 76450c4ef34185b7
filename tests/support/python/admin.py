"""What an admin uses: netcat's plain words, polectl, and a supervisor's notification socket."""

import socket
import threading

from harness import PATIENCE, Client, run, wait_for


def type_words(address, *lines):
    """Types the lines as at netcat, and returns all that comes back."""
    client = Client(address)
    client.socket.sendall(b"".join(
        (line if isinstance(line, bytes) else line.encode()) + b"\n" for line in lines))
    client.socket.shutdown(socket.SHUT_WR)
    answer = client.reader.read().decode()
    client.close()
    return answer


def read_until(stream, wanted):
    """Returns the text up to the end of the line that holds `wanted`."""
    text = ""
    while wanted not in text:
        line = stream.readline()
        assert line, f"it ended without {wanted!r}:\n{text}"
        text += line.decode()
    return text


def is_closed(client):
    """Whether the next thing that the client gets is the end."""
    try:
        return client.reader.read(1) == b""
    except ConnectionResetError:
        return True


def polectl(store, *words, **options):
    return run("polectl", "--connect", f"unix:{store.socket}", *words, **options)


def box(*lines):
    edge = "+" + "-" * 20 + "+\n"
    return edge + "".join(f"|{line:20}|\n" for line in lines) + edge


class Supervisor:
    """Stands where systemd does. `lines` is all that it has been told."""

    def __init__(self, store):
        self.path = store.unique("notify")
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(str(self.path))
        self.lines = []
        self.thread = threading.Thread(target=self._read)
        self.thread.start()
        store.defer(self._stop)

    def _read(self):
        while message := self.socket.recv(4096):
            self.lines += message.decode().splitlines()

    def _stop(self):
        self.socket.sendto(b"", str(self.path))
        self.thread.join(PATIENCE)
        self.socket.close()

    def wait(self, line, count=1):
        wait_for(lambda: self.lines.count(line) >= count, lambda: f"{line} in {self.lines}")
