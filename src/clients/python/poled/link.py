"""One connection to poled. It matches replies to requests, and notices when poled is gone."""

import asyncio
import json
import socket
import struct
import time
from typing import Any

from .protocol import Reply, failure

# After this many seconds of silence poled is asked something. After as many again it is given up.
SILENCE = 3
REPLY_BYTES_MAX = 16 << 20
JOBS = {"print", "raw", "device"}


def parse_address(address: str) -> str | tuple[str, int]:
    """Returns the path of a Unix socket, or a host and a port."""
    if address.startswith(("unix:", "/", ".")):
        return address.removeprefix("unix:")
    host, colon, port = address.removeprefix("tcp:").rpartition(":")
    if not colon or port.endswith("]"):
        host, port = ("", port) if port.isdigit() else (host + colon + port, "5220")
    if not port.isdigit() or not 0 < int(port) < 65536:
        raise ValueError(f"address: expected HOST:PORT or unix:PATH, got {address!r}")
    return host.strip("[]") or "127.0.0.1", int(port)


class Link:
    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self.heard_at = time.time()
        self.revision: int | None = None  # of the main screen, as of the last screen event
        self._writer = writer
        self._waiting: dict[int, asyncio.Future[Reply]] = {}
        self._last_sent = self._last_answered = 0
        self.ended = asyncio.create_task(self._serve(reader))

    @classmethod
    async def open(cls, address: str | tuple[str, int]) -> "Link":
        opening = (asyncio.open_unix_connection(address, limit=REPLY_BYTES_MAX)
                   if isinstance(address, str)
                   else asyncio.open_connection(*address, limit=REPLY_BYTES_MAX))
        return cls(*await asyncio.wait_for(opening, SILENCE))

    def ask(self, cmd: str, **fields: Any) -> asyncio.Future[Reply]:
        """Sends the request now, without the fields that are None. The future always gets a reply,
        if need be one that is made up here."""
        request = {name: value for name, value in fields.items() if value is not None}
        # "reply" overrules a listener whose `replies` is set for tills that never read.
        request.update(cmd=cmd, id=self._last_sent + 1, reply=True)
        line = json.dumps(request, default=str)
        future: asyncio.Future[Reply] = asyncio.get_running_loop().create_future()
        if self.ended.done() or self._writer.is_closing():
            future.set_result(failure("offline", "the connection to poled is lost"))
            return future
        self._last_sent += 1
        self._waiting[self._last_sent] = future
        self._writer.write(line.encode() + b"\n")
        if cmd in JOBS or fields.get("wait"):
            self.ask("hello")  # its reply shows that poled has read the request that waits
        return future

    def _receive(self, message: Reply) -> None:
        self.heard_at = time.time()
        if message.get("event") == "dropped":  # the till was suspended, and has missed replies
            self.revision = None
            self.close()
        if message.get("event") == "screen" or "cursor" in message:
            self.revision = message.get("revision")
        if "ok" in message:
            if not message["ok"] and not {"code", "message"} <= message["error"].keys():
                raise ValueError("this is not poled")
            # poled cannot repeat the id of a request that it could not read.
            number = message.pop("id", self._last_answered + 1)
            self._last_answered = max(self._last_answered, number)
            self._answer(number, message)

    def _answer(self, number: int, reply: Reply) -> None:
        future = self._waiting.pop(number, None)
        if future and not future.cancelled():
            future.set_result(reply)

    async def _read_line(self, reader: asyncio.StreamReader) -> bytes:
        try:
            return await asyncio.wait_for(reader.readline(), SILENCE)
        except asyncio.TimeoutError:
            self.ask("hello")
            return await asyncio.wait_for(reader.readline(), SILENCE)

    async def _serve(self, reader: asyncio.StreamReader) -> None:
        try:
            while line := await self._read_line(reader):
                self._receive(json.loads(line))
        except (OSError, asyncio.TimeoutError, ValueError, LookupError, TypeError, AttributeError):
            pass  # poled is gone or hangs, or something else has its address
        finally:
            self.close()

    def close(self) -> None:
        """Resets the connection. After a plain close, the kernel would go on trying to deliver old
        requests, which could then overwrite what the next connection shows."""
        if not self._writer.is_closing():
            self._writer.get_extra_info("socket").setsockopt(
                socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        self._writer.transport.abort()
        lost = failure("disconnected", "the connection was lost before poled answered")
        for number in sorted(self._waiting):
            self._answer(number, lost)
