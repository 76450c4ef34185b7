"""A till on the Python package that a test steers: a call on each line, answered on a line."""

import json
import sys
import time

from poled import Display, PoledError

display = Display(sys.argv[1], **json.loads(sys.argv[2]))
real_time = time.time


def skip(seconds):
    time.time = lambda: real_time() + seconds


CALLS = {
    "show": lambda lines, ttl=None: display.show(*lines, ttl=ttl),
    "idle": lambda lines=(): display.idle(*lines),
    "print": lambda text, key, timeout=30: display.print(text.encode(), key=key, timeout=timeout),
    "request": lambda cmd, fields={}: display.request(cmd, **fields),
    "connected": lambda: display.connected,
    "close": display.close,
    "skip": skip,
}

for line in sys.stdin:
    name, *arguments = json.loads(line)
    try:
        print(json.dumps({"value": CALLS[name](*arguments)}), flush=True)
    except PoledError as error:
        print(json.dumps({"code": error.code}), flush=True)
