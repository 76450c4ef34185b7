"""A WebSocket client written from RFC 6455, which can also send what no library would."""

import json
import struct

from harness import Client

CONTINUATION, TEXT, BINARY, CLOSE, PING, PONG = 0, 1, 2, 8, 9, 10
# The example in section 1.3.
KEY, ACCEPT = "dGhlIHNhbXBsZSBub25jZQ==", b"s3pPLMBiTxaQ9kYGzzhZRbK+xOo="
MASK = b"\x37\xfa\x21\x3d"


def upgrade_headers(**more):
    return {"Upgrade": "websocket", "Connection": "keep-alive, Upgrade", "Sec-WebSocket-Key": KEY,
            "Sec-WebSocket-Version": "13", **more}


def frame(payload, opcode=TEXT, final=True):
    size = len(payload)
    length = (bytes([0x80 | size]) if size < 126 else struct.pack("!BH", 0xfe, size)
              if size < 1 << 16 else struct.pack("!BQ", 0xff, size))
    masked = bytes(byte ^ MASK[at % 4] for at, byte in enumerate(payload))
    return bytes([final << 7 | opcode]) + length + MASK + masked


class WebSocket(Client):
    """Like a `json` listener's client. `early` is sent along with the handshake."""

    def __init__(self, site, path="/api/ws", early=b"", **headers):
        super().__init__(("127.0.0.1", site.port))
        site.store.defer(self.close)
        lines = "".join(f"{key}: {value}\r\n" for key, value in upgrade_headers(**headers).items())
        self.socket.sendall(f"GET {path} HTTP/1.1\r\n{lines}\r\n".encode() + early)
        response = b"".join(iter(self.reader.readline, b"\r\n"))
        assert response.startswith(b"HTTP/1.1 101 ") and ACCEPT in response, response

    def write(self, payload, opcode=TEXT, final=True):
        self.socket.sendall(frame(payload, opcode, final))

    def read(self):
        """The next frame's opcode and payload."""
        first, size = self.reader.read(2)
        assert first >> 4 == 8 and size < 128
        if size >= 126:
            size = int.from_bytes(self.reader.read(2 if size == 126 else 8), "big")
        return first & 15, self.reader.read(size)

    def send(self, cmd, **fields):
        self.write(json.dumps({"cmd": cmd, **fields}, ensure_ascii=False).encode())

    def message(self):
        while (received := self.read())[0] == PING:
            self.write(received[1], PONG)
        assert received[0] == TEXT, received
        return json.loads(received[1])

    def close_code(self):
        """Waits for poled's close frame, and for the end of the connection."""
        opcode, payload = self.read()
        assert opcode == CLOSE and self.reader.read() == b""
        return int.from_bytes(payload[:2], "big")
