#!/usr/bin/python3
"""Shows a price. Usage: show.py [PORT]"""

import json
import socket
import sys


def show(port: int, lines: list[str | dict[str, str]]) -> None:
    with socket.create_connection(("127.0.0.1", port), timeout=10) as poled:
        poled.sendall(json.dumps({"cmd": "show", "lines": lines}).encode() + b"\n")
        reply = json.loads(poled.makefile("rb").readline())
    if not reply["ok"]:
        sys.exit(reply["error"]["message"])


show(int(sys.argv[1]) if sys.argv[1:] else 5220, [{"left": "Käse", "right": "4.50"}, "from Python"])
