"""Runs the real programs for the end-to-end tests. POLED_BUILD names the build folder."""

import base64
import contextlib
import json
import os
import select
import shutil
import signal
import socket
import subprocess
import tempfile
import textwrap
import threading
import time
import tty
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ.get("POLED_BUILD", ROOT / "build" / "plain")).resolve()
# Only a test that is about to fail waits this long.
PATIENCE = 30
FOUR_SETS = ["cd5220", "epson", "aedex", "pd3000"]


def wait_for(condition, what=None, timeout=PATIENCE):
    """Returns the first true result. `what` may be a function that describes the failure."""
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        assert time.monotonic() < deadline, f"timed out: {what() if callable(what) else what}"
        time.sleep(0.005)
    return result


def padded(*lines, columns=20, rows=2):
    return [line.ljust(columns) for line in [*lines, *[""] * rows][:rows]]


def b64(data):
    return base64.b64encode(data).decode()


def run(program, *arguments, **options):
    options = {"capture_output": True, "timeout": PATIENCE, "text": True, **options}
    return subprocess.run([BUILD / program, *map(str, arguments)], **options)


def decode(data, driver, *arguments):
    """What a simulated unit makes of these bytes: polesim's JSON."""
    result = run("polesim", "--driver", driver, *arguments, "--json", "--decode", "-",
                 input=bytes(data), text=False)
    assert result.returncode in (0, 1), result.stderr
    return json.loads(result.stdout)


class Client:
    """One connection to a `json` listener. `address` is a socket's path or (host, port)."""

    def __init__(self, address):
        if isinstance(address, tuple):
            self.socket = socket.create_connection(address, timeout=PATIENCE)
        else:
            self.socket = socket.socket(socket.AF_UNIX)
            self.socket.settimeout(PATIENCE)
            self.socket.connect(str(address))
        self.reader = self.socket.makefile("rb")
        self.events = []

    def send(self, cmd, **fields):
        self.socket.sendall(json.dumps({"cmd": cmd, **fields}, ensure_ascii=False).encode() + b"\n")

    def reply(self):
        """The next reply. Events that come before it are kept in `events`."""
        while "event" in (message := self.message()):
            self.events.append(message)
        return message

    def message(self):
        line = self.reader.readline()
        assert line, "poled closed the connection"
        return json.loads(line)

    def event(self, kind, **members):
        """The next event of this kind that has these members."""
        while True:
            event = self.events.pop(0) if self.events else self.message()
            if event.get("event") == kind and members.items() <= event.items():
                return event

    def ask(self, cmd, **fields):
        self.send(cmd, **fields)
        return self.reply()

    def ok(self, cmd, **fields):
        reply = self.ask(cmd, **fields)
        assert reply["ok"], reply
        return reply

    def refused(self, code, cmd, **fields):
        """Returns the error's message."""
        reply = self.ask(cmd, **fields)
        assert not reply["ok"] and reply["error"]["code"] == code, reply
        return reply["error"]["message"]

    def status(self, display="lane1"):
        return self.ok("status", display=display)["displays"][0]

    def wait_state(self, state, display="lane1"):
        wait_for(lambda: self.status(display)["state"] == state, lambda: self.status(display))
        return self.status(display)

    def close(self):
        self.reader.close()
        self.socket.close()


class Daemon:
    """A running poled. It must end cleanly, which under the sanitizers means without a leak."""

    def __init__(self, store, command, env=None, **options):
        self.store = store
        self.log_path = store.unique("poled.log")
        self.killed = False
        with open(self.log_path, "w") as log:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                env={**os.environ, "RUNTIME_DIRECTORY": store.folder, **(env or {})}, **options)

    def log(self):
        return self.log_path.read_text()

    def wait_log(self, text, count=1):
        def logged():
            ended = self.process.poll() is not None
            found = self.log().count(text) >= count
            assert found or not ended, f"poled ended:\n{self.log()}"
            return found
        wait_for(logged, lambda: f"{text!r} in\n{self.log()}")

    def client(self, address=None):
        """On the admin socket, unless another address is given."""
        client = Client(address or self.store.socket)
        self.store.defer(client.close)
        return client

    def cpu_seconds(self):
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    @contextlib.contextmanager
    def frozen(self):
        """What is sent meanwhile, it finds all at once."""
        self.process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.process.send_signal(signal.SIGCONT)

    def kill(self):
        self.killed = True
        self.process.kill()
        self.process.wait()

    def stop(self, how=signal.SIGTERM):
        if self.killed:
            return
        self.process.send_signal(how)
        try:
            assert self.process.wait(PATIENCE) == 0, self.log()
        finally:
            self.kill()

    def finish(self):
        """Stops it without waiting for a job that a test has left stuck."""
        if not self.killed and self.process.poll() is None:
            self.process.terminate()
            self.wait_log("poled: stopping")
        self.stop(signal.SIGINT)


class Sim:
    """A polesim on a pty, under the link `path`. `glass` is its latest report."""

    def __init__(self, path, driver, arguments):
        self.path = path
        self.history = []
        self.process = subprocess.Popen(
            [BUILD / "polesim", "--driver", driver, *map(str, arguments), "--json", "--link", path],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.thread = threading.Thread(
            target=lambda: self.history.extend(map(json.loads, self.process.stdout)))
        self.thread.start()
        wait_for(lambda: self.history, "polesim to start")

    @property
    def glass(self):
        return self.history[-1]

    def wait(self, **members):
        wait_for(lambda: members.items() <= self.glass.items(),
                 lambda: f"{members} in {self.glass}")
        return self.glass

    def wait_lines(self, *lines):
        return self.wait(lines=padded(*lines))

    def fault(self, words):
        """One of polesim's faults: reset, drop N, paper out, paper in. Returns the report of that
        very moment. Do not wait for it in `glass`: a refresh may have undone the fault by then."""
        start, count = len(self.history), self.glass["faults"] + len(words.splitlines())
        print(words, file=self.process.stdin, flush=True)
        return wait_for(lambda: [glass for glass in self.history[start:]
                                 if glass["faults"] >= count], f"polesim to take {words!r}")[0]

    def stop(self):
        """Unplugs it."""
        if self.process.returncode is None:
            self.process.terminate()
            self.process.wait(PATIENCE)
            self.thread.join()
            self.process.stdin.close()
            self.process.stdout.close()


class Wire:
    """A bare pty under the link `path`, for tests of the bytes themselves."""

    def __init__(self, path, reading=True):
        self.path = path
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.data = bytearray()
        self.reading = reading
        self.closed = False
        link = path.with_name(path.name + ".new")
        link.symlink_to(os.ttyname(self.slave))
        link.replace(path)
        self.thread = threading.Thread(target=self._read)
        self.thread.start()

    def _read(self):
        while not self.closed:
            if select.select([self.master] if self.reading else [], [], [], 0.02)[0]:
                self.data += os.read(self.master, 65536)

    def wait_bytes(self, wanted, start=0):
        """Returns the offset just after them."""
        wait_for(lambda: wanted in self.data[start:],
                 lambda: f"{wanted[:60].hex(' ')} in {self.data[start:][-400:].hex(' ')}")
        return self.data.index(wanted, start) + len(wanted)

    def write(self, data):
        """What the device sends."""
        os.write(self.master, data)

    def stop(self):
        """Unplugs it."""
        if not self.closed:
            self.closed = True
            self.thread.join()
            if self.path.is_symlink() and os.readlink(self.path) == os.ttyname(self.slave):
                self.path.unlink()
            os.close(self.master)
            os.close(self.slave)


class Store:
    def __init__(self):
        # Not pytest's own folder: a socket's path has at most 107 bytes.
        self.folder = Path(tempfile.mkdtemp(prefix="poled-"))
        self.socket = self.folder / "poled.sock"
        self.config = self.folder / "poled.conf"
        self.cleanups = contextlib.ExitStack()
        self.cleanups.callback(shutil.rmtree, self.folder, ignore_errors=True)
        self.count = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.cleanups.close()

    def defer(self, cleanup):
        self.cleanups.callback(cleanup)

    def unique(self, name):
        self.count += 1
        return self.folder / f"{self.count}-{name}"

    def free_port(self):
        """A loopback port that stays ours: it is kept bound, but not listening."""
        holder = socket.socket()
        self.defer(holder.close)
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        return holder.getsockname()[1]

    def sim(self, driver, *arguments, name="port"):
        sim = Sim(self.folder / name, driver, arguments)
        self.defer(sim.stop)
        return sim

    def wire(self, name="port", reading=True):
        wire = Wire(self.folder / name, reading)
        self.defer(wire.stop)
        return wire

    def configure(self, text):
        """Writes the configuration: `text`, and an admin socket."""
        self.config.write_text(
            f"{textwrap.dedent(text)}\n[listen admin]\naddress = unix:{self.socket}\n")

    def start(self, text=None, wrapper=(), **options):
        """Starts poled on `text`, or on the file as it is. `wrapper` must end in an exec."""
        if text is not None:
            self.configure(text)
        daemon = Daemon(self, [*wrapper, BUILD / "poled", "-c", self.config], **options)
        self.defer(daemon.finish)
        daemon.wait_log(f"listening on unix:{self.socket}")
        return daemon


def display(port, driver, name="lane1", **keys):
    """A [display] section. It has no refresh unless the test asks for one."""
    keys = {"port": port, "driver": driver, "refresh": 0, **keys}
    return f"[display {name}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())


def listener(name, address, **keys):
    keys = {"address": address, **keys}
    return f"[listen {name}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())
