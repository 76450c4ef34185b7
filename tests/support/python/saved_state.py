"""A lane with a state file, on a disk that a test can make slow or full."""

import contextlib
import fcntl
import json
import os
from pathlib import Path

from harness import BUILD, display, wait_for


def lane(state, port="sim", **keys):
    keys = {"model": "dm-d110", "baud": 115200, "idle1": "Welcome", **keys}
    return f"[daemon]\nstate_file = {state}\n" + display(port, "epson", **keys)


def wait_saved(state, text=""):
    wait_for(lambda: state.exists() and text in state.read_text(), f"{text} in the state file")


def header_of(state):
    return json.loads(state.read_text().partition("\n")[0])


def journal_of(state):
    return Path(header_of(state)["journal"])


def shown(daemon):
    return [line.strip() for line in daemon.client().ok("read", display="lane1")["lines"]]


class Disk:
    """A folder behind disk_shim.so, which `make check` builds. `state` is the file in it."""

    def __init__(self, store):
        self.store = store
        self.folder = store.folder / "disk"
        self.folder.mkdir()
        self.state = self.folder / "state"
        assert (BUILD / "disk_shim.so").exists(), "make disk_shim.so first"

    def start(self, text=None, **env):
        return self.store.start(text, env={
            "LD_PRELOAD": BUILD / "disk_shim.so", "DISK_SHIM_FOLDER": self.folder,
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
            **env})

    @contextlib.contextmanager
    def stalled(self, call):
        with open(self.folder.with_suffix(f".{call}"), "w") as gate:
            fcntl.flock(gate, fcntl.LOCK_EX)
            yield

    @contextlib.contextmanager
    def full(self):
        mark = self.folder.with_suffix(".full")
        mark.touch()
        yield
        mark.unlink()
