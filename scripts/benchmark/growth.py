"""CPU time and memory at one size and at ten times that."""

import base64
import os
import time
from collections.abc import Callable
from contextlib import ExitStack

from .line import Line, open_pty
from .load import OK, pipeline
from .printing import print_job, receipt
from .programs import Poled, encode
from .report import Table, Targets, require

FACTOR = 10
# A cost that is exactly linear measures a little over or under, with caches and clocks.
FACTOR_MAX = 12.5
RUNS = 3
AT_ONCE = 100  # clients that have a request under way


def displays(stack: ExitStack, count: int) -> Poled:
    """They are simulated inside the daemon, because a machine has only so many ptys."""
    poled = Poled(stack, ["sim"] * count)
    poled.ask("scroll", display="*", text="A line that is too long to stand still", interval=1000)
    time.sleep(2.5)  # the first drawing, and two steps
    return poled


def clients(stack: ExitStack, count: int) -> Poled:
    poled = Poled(stack, [open_pty(stack)[1]])
    connections = [poled.connect() for _ in range(count)]
    for turn in range(5):
        for first in range(0, count, AT_ONCE):
            group = connections[first:first + AT_ONCE]
            for connection in group:
                connection.sendall(encode("show", lines=[f"Turn {turn}"]))
            require(all(connection.recv(len(OK)) == OK for connection in group),
                    "a client was not served")
    return poled


def requests(stack: ExitStack, characters: int) -> Poled:
    poled = Poled(stack, [open_pty(stack)[1]])
    text = "Käse 4,50€" * (characters // 10)
    pipeline(poled, encode("show", lines=[{"scroll": text}, text]) * 2000)
    return poled


def queued_jobs(stack: ExitStack, size: int) -> Poled:
    poled = Poled(stack, [open_pty(stack)[1]], printer="yes")
    request = encode("print", data=base64.b64encode(receipt(size)).decode())
    for job in range(1, 51):
        poled.socket.sendall(request + encode("cancel", job=job))
        replies = poled.replies.readline() + poled.replies.readline()
        require(b'"cancelled"' in replies and b'"ok":true' in replies, f"poled replied {replies!r}")
    return poled


def sent_job(stack: ExitStack, size: int) -> Poled:
    line = Line(stack, 115200)
    poled = Poled(stack, [line.path], printer="yes", baud=line.baud)
    print_job(poled, line, receipt(size))
    return poled


CASES: list[tuple[str, Callable[[ExitStack, int], Poled], int]] = [
    ("displays scrolling", displays, 256),
    ("clients, five requests each", clients, 1000),
    ("characters a line, 2,000 requests", requests, 100),
    ("bytes a job, 50 taken and cancelled", queued_jobs, 100_000),
    ("bytes a job, sent", sent_job, 4000),
]


def cost(work: Callable[[ExitStack, int], Poled], size: int) -> tuple[float, int]:
    """CPU seconds and KiB of the fastest run: whatever else the machine does can only add time."""
    runs = []
    for _ in range(RUNS):
        with ExitStack() as stack:
            # Waking a client on another core costs CPU time, and how often is the scheduler's whim.
            cores = os.sched_getaffinity(0)
            os.sched_setaffinity(0, [max(cores)])
            stack.callback(os.sched_setaffinity, 0, cores)
            poled = work(stack, size)
            runs.append((poled.cpu_seconds(), poled.peak_heap_kib()))
    return min(runs)


def measure() -> list[Table]:
    targets = Targets("At ten times the work")
    for name, work, size in CASES:
        (cpu, heap), (more_cpu, more_heap) = cost(work, size), cost(work, size * FACTOR)
        targets.judge(f"{size:,} to {size * FACTOR:,} {name}",
                      f"CPU {cpu * 1000:,.0f} to {more_cpu * 1000:,.0f} ms "
                      f"(×{more_cpu / cpu:.1f}), "
                      f"peak heap {heap:,} to {more_heap:,} KiB (×{more_heap / heap:.1f})",
                      f"linear (at most ×{FACTOR_MAX})",
                      max(more_cpu / cpu, more_heap / heap) <= FACTOR_MAX)
    return [targets]
