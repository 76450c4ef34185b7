"""A serial port with modem lines, made of a pty, for a daemon that uses the real libserialport.

The daemon runs in a mount namespace of its own, where the pty is /dev/ttyTEST0 and no real port
exists. modem_shim.so, which `make check` builds, supplies what a pty lacks.
"""

import ctypes
import mmap
import os
import struct
import subprocess
import termios
import unittest
from collections import namedtuple

from harness import BUILD, wait_for

DEVICE = "/dev/ttyTEST0"
BY_ID = "/dev/serial/by-id/usb-Test_UART_0001-if00-port0"
SHIM = BUILD / "modem_shim.so"

# $1 is an empty folder, $2 the pty.
MAKE_DEVICES = f"""
    mount -t tmpfs tmpfs "$1"
    mkdir -p "$1/pts" "$1/serial/by-id"
    touch "$1/null" "$1/urandom" "$1/ttyTEST0"
    mount --bind /dev/null "$1/null"
    mount --bind /dev/urandom "$1/urandom"
    mount --bind /dev/pts "$1/pts"
    mount --bind "$2" "$1/ttyTEST0"
    mount -n --rbind "$1" /dev
    ln -s ../../ttyTEST0 {BY_ID}
    mount -n -t tmpfs tmpfs /sys/class/tty
    ln -s ../../devices/virtual/tty/ttyTEST0 /sys/class/tty/ttyTEST0
    shift 2
"""

# The calls that Uart.hanging can name.
READ_LINES, SET_MODES, CLOSE = 1, 2, 4

Write = namedtuple("Write", "at looked_at length")


def in_mount_namespace(script, *arguments):
    """A wrapper for Store.start. The shell script must shift its arguments away."""
    as_root = [] if os.geteuid() == 0 else ["--map-root-user"]
    unshare = ["unshare", *as_root, "--mount"]
    if subprocess.run([*unshare, "true"]).returncode != 0:
        raise unittest.SkipTest("this system allows no mount namespace")
    return [*unshare, "sh", "-ec", script + '\nexec "$@"', "sh", *arguments]


class Uart(ctypes.Structure):
    """As in modem_shim.c."""
    _fields_ = [(name, ctypes.c_uint32) for name in [
        "inputs", "outputs", "framing", "written", "busy_from", "polls",
        "hanging", "hung", "failing_reads", "is_acm", "closing_cflag"]]


class SerialRig:
    """`far_end` is the harness's Wire or Sim whose pty becomes the port."""

    def __init__(self, store, far_end, dsr=True, cts=True):
        if not SHIM.exists():
            subprocess.check_output(["make", "-s", "-C", BUILD, SHIM.name])
        self.store = store
        self.pty = os.path.realpath(far_end.path)
        self.trace = store.unique("writes")
        self.trace.touch()
        shared = store.unique("uart")
        shared.write_bytes(bytes(ctypes.sizeof(Uart)))
        with open(shared, "r+b") as file:
            self.uart = Uart.from_buffer(mmap.mmap(file.fileno(), 0))
        self.set(dsr=dsr, cts=cts)
        # ASan wants to be the first library, but works behind one that replaces no allocator.
        self.environment = {
            "LD_PRELOAD": SHIM, "MODEM_SHIM_FILE": shared, "MODEM_SHIM_TTY": self.pty,
            "MODEM_SHIM_TRACE": self.trace,
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}

    def wrapper(self):
        """What to put before a command to give it the port, as DEVICE and BY_ID."""
        folder = self.store.unique("dev")
        folder.mkdir()
        return [*in_mount_namespace(MAKE_DEVICES, folder, self.pty),
                "env", *(f"{name}={value}" for name, value in self.environment.items())]

    def start(self, text=None, **options):
        daemon = self.store.start(text, wrapper=self.wrapper(), **options)
        self.store.defer(lambda: setattr(self.uart, "hanging", 0))
        return daemon

    def set(self, **lines):
        """Drives dsr, cts, cd or ri."""
        inputs = self.uart.inputs
        for name, high in lines.items():
            bit = getattr(termios, f"TIOCM_{name.upper()}")
            inputs = inputs | bit if high else inputs & ~bit
        self.uart.inputs = inputs

    @property
    def dtr(self):
        return bool(self.uart.outputs & termios.TIOCM_DTR)

    @property
    def rts(self):
        return bool(self.uart.outputs & termios.TIOCM_RTS)

    def wait_polls(self, count=3):
        """Until the program has read the lines so many more times, and so acted on them."""
        goal = self.uart.polls + count
        wait_for(lambda: self.uart.polls >= goal, "the modem lines to be read")

    def writes(self):
        """Each write so far, timed inside the program, in seconds of time.monotonic()."""
        return [Write(at / 1e9, looked_at / 1e9, length)
                for at, looked_at, length in struct.iter_unpack("qqq", self.trace.read_bytes())]

    def arrivals(self, baud, bits=10):
        """For each byte so far, when a UART would have finished sending it."""
        times, free_at = [], 0
        for write in self.writes():
            start = max(free_at, write.at)
            times += [start + (i + 1) * bits / baud for i in range(write.length)]
            free_at = times[-1]
        return times
