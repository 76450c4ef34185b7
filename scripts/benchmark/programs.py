"""The programs under test, and what the kernel counts about them."""

import json
import os
import re
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .report import require

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("POLED_BUILD", ROOT / "build/plain")).resolve()
LOOPBACK = "127.0.0.1"
PATIENCE = 30


class Server:
    """A program that takes `-c FILE`, and whose configuration says {port} for its TCP port."""

    def __init__(self, stack: ExitStack, command: list[str], configuration: str) -> None:
        self.stack = stack
        holder = stack.enter_context(socket.socket())  # stays bound, so that the port stays ours
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind((LOOPBACK, 0))
        self.address = holder.getsockname()
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="poled-bench-")))
        (folder / "conf").write_text(configuration.replace("{port}", str(self.address[1])))
        self.log = folder / "log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen([*command, "-c", folder / "conf"],
                                            stderr=log, stdout=log)
        stack.enter_context(self.process)
        stack.callback(self.process.kill)

    def connect(self) -> socket.socket:
        deadline = time.monotonic() + PATIENCE
        while True:
            try:
                client = socket.create_connection(self.address, PATIENCE)
            except ConnectionRefusedError:
                require(self.process.poll() is None and time.monotonic() < deadline,
                        f"the server did not start:\n{self.log.read_text()}")
                time.sleep(0.01)
            else:
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                return self.stack.enter_context(client)

    def _status(self, field: str) -> list[int]:
        """For each thread."""
        return [int(re.findall(rf"^{field}:\s*(\d+)", path.read_text(), re.MULTILINE)[0])
                for path in Path(f"/proc/{self.process.pid}/task").glob("*/status")]

    def heap_kib(self) -> int:
        return self._status("RssAnon")[0]

    def peak_heap_kib(self) -> int:
        """The kernel keeps only the peak of all that is resident; the files' share never falls."""
        return self._status("VmHWM")[0] - self._status("RssFile")[0]

    def wakeups(self) -> int:
        return sum(self._status("voluntary_ctxt_switches"))

    def cpu_seconds(self) -> float:
        return time.clock_gettime(~self.process.pid << 3 | 2)  # as clock_getcpuclockid has it


def encode(cmd: str, **fields: object) -> bytes:
    return json.dumps({"cmd": cmd, **fields}).encode() + b"\n"


class Poled(Server):
    """Its displays are named d0, d1 and so on. It comes with one connection."""

    def __init__(self, stack: ExitStack, ports: list[str], state_file: Path | None = None, /,
                 **keys: object) -> None:
        keys.setdefault("driver", "epson")
        settings = "".join(f"{key} = {value}\n" for key, value in keys.items())
        displays = "".join(f"[display d{i}]\nport = {port}\n{settings}"
                           for i, port in enumerate(ports))
        state = f"state_file = {state_file}\n" if state_file else ""
        super().__init__(stack, [str(BUILD / "poled")], (
            f"[daemon]\nmax_clients = 20000\n{state}"
            f"[listen till]\naddress = tcp:{LOOPBACK}:{{port}}\naccess = print\n{displays}"))
        self.socket = self.connect()
        self.replies = stack.enter_context(self.socket.makefile("rb"))

    def send(self, cmd: str, **fields: object) -> None:
        self.socket.sendall(encode(cmd, **fields))

    def reply(self) -> Any:
        reply = json.loads(self.replies.readline())
        require(reply["ok"], f"poled refused: {reply}")
        return reply

    def ask(self, cmd: str, **fields: object) -> Any:
        self.send(cmd, **fields)
        return self.reply()
