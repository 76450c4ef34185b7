"""systemd's descriptor store, as sd_notify(3) and sd_listen_fds(3) describe it."""

import os
import socket
import sys

from harness import wait_for

# Moves the descriptors to 3, 4 and so on, and becomes poled. Like systemd, it makes them blocking.
PASS_ON = """
import fcntl, os, sys
fds = [int(fd) for fd in sys.argv[1].split()]
for number, copy in enumerate([fcntl.fcntl(fd, fcntl.F_DUPFD_CLOEXEC, 500) for fd in fds], 3):
    os.set_blocking(os.dup2(copy, number), True)
for fd in fds:
    if fd >= 3 + len(fds):
        os.close(fd)
os.execve(sys.argv[2], sys.argv[2:], {**os.environ, "LISTEN_PID": str(os.getpid())})
"""


class DescriptorStore:
    """It keeps at most `room` descriptors, and passes them to each poled that it starts."""

    def __init__(self, store, room=1024):
        self.store, self.room = store, room
        self.path = store.unique("notify")
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(str(self.path))
        self.socket.setblocking(False)
        self.kept = []
        store.defer(self.socket.close)
        store.defer(self.empty)

    def count(self):
        """Takes in the messages that have come, and tells how many descriptors it then has."""
        while True:
            try:
                message, fds, _, _ = socket.recv_fds(self.socket, 4096, 16)
            except BlockingIOError:
                return len(self.kept)
            fields = dict(line.split("=", 1) for line in message.decode().splitlines())
            if "FDSTOREREMOVE" in fields:
                self.empty(fields["FDNAME"])
            for fd in fds:
                assert fields["FDSTORE"] == "1" and ":" not in fields["FDNAME"]
                if len(self.kept) < self.room:
                    self.kept.insert(0, (fields["FDNAME"], fd))  # no order is promised
                else:
                    os.close(fd)

    def wait_count(self, count):
        wait_for(lambda: self.count() == count, lambda: self.kept)

    def empty(self, name=None):
        for entry in [entry for entry in self.kept if name in (None, entry[0])]:
            self.kept.remove(entry)
            os.close(entry[1])

    def start(self, text=None):
        self.count()
        names, fds = [name for name, _ in self.kept], [fd for _, fd in self.kept]
        return self.store.start(
            text, wrapper=[sys.executable, "-c", PASS_ON, " ".join(map(str, fds))], pass_fds=fds,
            env={"NOTIFY_SOCKET": self.path, "LISTEN_FDS": str(len(fds)),
                 "LISTEN_FDNAMES": ":".join(names)})
