"""A serial line, simulated on a pty."""

import os
import select
import subprocess
import time
import tty
from contextlib import ExitStack

from .programs import BUILD, PATIENCE
from .report import require

BITS_A_BYTE = 10  # 8N1


def open_pty(stack: ExitStack) -> tuple[int, str]:
    """The master, which does not block, and the path of the other side."""
    master, slave = os.openpty()
    stack.callback(os.close, master)
    stack.callback(os.close, slave)
    tty.setraw(slave)
    os.set_blocking(master, False)
    return master, os.ttyname(slave)


class Line:
    """A pty delivers at once, so each byte is stamped with the time when its last bit would arrive:
    one byte's time after it was read, or after the byte before it, whichever is later."""

    def __init__(self, stack: ExitStack, baud: int) -> None:
        self.master, self.path = open_pty(stack)
        self.baud = baud
        self.byte_time = BITS_A_BYTE / baud
        self.data = bytearray()
        self.arrivals: list[float] = []
        self.free_at = 0.0

    def read(self, timeout: float) -> bytes:
        if not select.select([self.master], [], [], max(timeout, 0))[0]:
            return b""
        start = max(time.monotonic(), self.free_at)
        data = os.read(self.master, 1024)
        self.data += data
        self.arrivals += [start + (i + 1) * self.byte_time for i in range(len(data))]
        self.free_at = self.arrivals[-1]
        return data

    def run(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        while self.read(until - time.monotonic()) or time.monotonic() < until:
            pass

    def settle(self, quiet: float = 0) -> None:
        """Returns once the line has been idle for that long."""
        while self.read(self.free_at + quiet - time.monotonic()):
            pass


class Display(Line):
    """A line with polesim's decoder at its end. `screens` has the glass after each byte."""

    def __init__(self, stack: ExitStack, baud: int, driver: str, model: str = "generic",
                 lenient: bool = False) -> None:
        super().__init__(stack, baud)
        self.driver, self.model = driver, model
        self.screens: list[str] = []
        self.decoder = stack.enter_context(subprocess.Popen(
            [BUILD / "scripts/benchmark/glass", driver, model, "lenient" if lenient else "strict"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE))

    def read(self, timeout: float) -> bytes:
        data = super().read(timeout)
        assert self.decoder.stdin and self.decoder.stdout
        os.write(self.decoder.stdin.fileno(), data)
        for _ in data:
            screen = self.decoder.stdout.readline().decode()
            require(screen, f"{self.driver} does not define one of {self.data[-40:].hex(' ')}")
            self.screens.append(screen.removesuffix("\n"))
        return data

    def wait_for(self, screen: str, since: int) -> float:
        """When the glass first showed this, from the byte `since` on."""
        deadline = time.monotonic() + PATIENCE
        while screen not in self.screens[since:]:
            require(time.monotonic() < deadline,
                    f"the glass has {self.screens[-1:]}, not {screen!r}")
            self.read(1)
        return self.arrivals[self.screens.index(screen, since)]
