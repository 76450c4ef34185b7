"""Many displays and clients, and one client that never waits."""

import gc
import os
import random
import select
import socket
import tempfile
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from . import workloads
from .line import Display, open_pty
from .programs import PATIENCE, Poled, encode
from .report import Table, Targets, percentile, require

DISPLAYS = 256
CLIENTS = 1000
REQUESTS_A_SECOND = 2000
SECONDS = 10
PIPELINED = 300_000

HEAP_KIB = 1536
HEAP_KIB_A_DISPLAY = 32
P99_MAX = 0.005
PIPELINED_MIN = 50_000
STATE_FILE_SHARE_MIN = 0.8

NEWS = "Fresh bread every morning at seven. Ask for our customer card."
OK = b'{"ok":true}\n'


def start_scrolling(poled: Poled, displays: int, interval: int) -> None:
    """One after another over one interval, as tills would that know nothing of each other."""
    for i in range(displays):
        poled.ask("scroll", display=f"d{i}", text=NEWS, interval=interval)
        time.sleep(interval / 1000 / displays)


def reply_times(clients: list[socket.socket], displays: int) -> list[float]:
    """Requests go out at random moments, whether or not the earlier ones have been answered."""
    chance = random.Random(3)
    poller = select.epoll()
    sent: dict[int, deque[float]] = {client.fileno(): deque() for client in clients}
    for client in clients:
        poller.register(client, select.EPOLLIN)
    requests = deque(
        (chance.choice(clients).fileno(), encode("show", display=f"d{chance.randrange(displays)}",
                                                 line=2, left="TOTAL", right=f"{i}.50"))
        for i in range(REQUESTS_A_SECOND * SECONDS))
    count, due = len(requests), time.monotonic()
    times: list[float] = []
    gc.disable()  # its pauses would count against the daemon
    while len(times) < count:
        if requests and time.monotonic() >= due:
            fd, request = requests.popleft()
            sent[fd].append(time.monotonic())
            os.write(fd, request)
            due += chance.expovariate(REQUESTS_A_SECOND)
        require(time.monotonic() < due + PATIENCE, "some requests were never answered")
        for fd, _ in poller.poll(max(due - time.monotonic(), 0) if requests else 1):
            for reply in os.read(fd, 1 << 16).splitlines(keepends=True):
                require(reply == OK, f"poled replied {reply!r}")
                times.append(time.monotonic() - sent[fd].popleft())
    gc.enable()
    poller.close()
    return times


def measure_crowd(targets: Targets) -> None:
    with ExitStack() as stack:
        # A pty holds what this run sends it, so nothing needs to read them meanwhile.
        masters, paths = zip(*(open_pty(stack) for _ in range(DISPLAYS)))
        poled = Poled(stack, list(paths))
        start_scrolling(poled, DISPLAYS, interval=200)
        heap = poled.heap_kib()
        clients = [poled.connect() for _ in range(CLIENTS)]
        cpu = poled.cpu_seconds()
        times = reply_times(clients, DISPLAYS)
        cpu = poled.cpu_seconds() - cpu
        states = {status["state"] for status in poled.ask("status")["displays"]}
        least = min(len(os.read(master, 1 << 16)) for master in masters)
        require(states == {"open"} and least > SECONDS * 5 * workloads.COLUMNS / 2,
                f"not all scrolled: they are {states}, and one got only {least} bytes")

    heap_max, p99 = HEAP_KIB + DISPLAYS * HEAP_KIB_A_DISPLAY, percentile(times, 0.99)
    targets.judge(f"Heap, {DISPLAYS} displays scrolling", f"{heap:,} KiB",
                  f"at most {heap_max:,} KiB", heap <= heap_max)
    targets.judge(f"Reply p99, {DISPLAYS} displays scrolling, {CLIENTS:,} clients",
                  f"{p99 * 1000:.2f} ms (median {percentile(times, 0.5) * 1000:.2f} ms, "
                  f"{cpu / SECONDS:.0%} of a core)", f"under {P99_MAX * 1000:g} ms", p99 < P99_MAX)


def pipeline(poled: Poled, requests: bytes) -> None:
    """Sends them all at once, and takes the replies, which must all be good."""
    with ThreadPoolExecutor(1) as sender:
        sender.submit(poled.socket.sendall, requests)
        missing = requests.count(b"\n")
        replies = bytearray()
        while missing:
            part = poled.socket.recv(1 << 20)
            require(part, "poled closed the connection")
            missing -= part.count(b"\n")
            replies += part
    require(b'"ok":false' not in replies, "poled refused a pipelined request")


class Pipelined(NamedTuple):
    rate: float
    cpu_each: float
    heap: int
    peak_heap: int

    def __str__(self) -> str:
        return f"{self.rate:,.0f} ({self.cpu_each * 1e6:.1f} µs of CPU each)"


def run_pipeline(with_state_file: bool) -> Pipelined:
    screens = workloads.checkout()
    trace = b"".join(encode("show", lines=workloads.lines_of(screen)) for screen in screens)
    requests = trace * (PIPELINED // len(screens))
    with ExitStack() as stack:
        state = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "state"
        display = Display(stack, 9600, "epson")
        poled = Poled(stack, [display.path], state if with_state_file else None)
        began, cpu = time.monotonic(), poled.cpu_seconds()
        pipeline(poled, requests)
        rate, cpu = PIPELINED / (time.monotonic() - began), poled.cpu_seconds() - cpu
        display.wait_for(screens[-1], 0)
        result = Pipelined(rate, cpu / PIPELINED, poled.heap_kib(), poled.peak_heap_kib())
        poled.process.terminate()  # a kill would leave the state's journal behind
        poled.process.wait(PATIENCE)
        require(state.exists() == with_state_file, "the state file was not written")
    return result


def measure_pipeline(targets: Targets) -> None:
    plain, saving = run_pipeline(with_state_file=False), run_pipeline(with_state_file=True)
    targets.judge("Pipelined `show` requests a second", str(plain),
                  f"at least {PIPELINED_MIN:,}", plain.rate >= PIPELINED_MIN)
    targets.judge("The same with `state_file`", str(saving),
                  f"at least {STATE_FILE_SHARE_MIN:.0%} of the rate without",
                  saving.rate >= plain.rate * STATE_FILE_SHARE_MIN)
    targets.judge(f"Heap, one display, after {PIPELINED:,} requests",
                  f"{plain.heap:,} KiB ({plain.peak_heap:,} KiB at the peak)",
                  f"at most {HEAP_KIB:,} KiB", plain.heap <= HEAP_KIB)


def measure() -> list[Table]:
    targets = Targets("Under load")
    measure_crowd(targets)
    measure_pipeline(targets)
    return [targets]
