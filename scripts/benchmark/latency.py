"""From request to glass at 9600 baud, for single updates and after a flood."""

import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from statistics import mean, median

from . import workloads
from .report import Table, Targets, milliseconds, percentile
from .senders import LcddSender, PoledSender, Redrawer, Sender, Update

BAUD = 9600
UPDATES = 200  # LCDd takes about five a second
FLOOD_LENGTH = 100
FLOOD_GAP = 0.002
FLOODS = 10
OVERHEAD_MAX = 0.002
FLOOD_MAX = 0.070

POLED = "poled, Epson"
SENDERS: dict[str, Callable[[ExitStack], Sender]] = {
    POLED: lambda stack: PoledSender(stack, BAUD, "epson", refresh=0),
    "Clear and redraw, Epson": lambda stack: Redrawer(stack, BAUD),
    "poled, CD5220": lambda stack: PoledSender(stack, BAUD, "cd5220", refresh=0),
    "poled, PD3000": lambda stack: PoledSender(stack, BAUD, "pd3000", refresh=0),
    "poled, Aedex": lambda stack: PoledSender(stack, BAUD, "aedex", refresh=0),
    "LCDd, Aedex": lambda stack: LcddSender(stack, BAUD),
}


def flood(sender: Sender, screens: list[str]) -> float:
    """How long the last of the screens takes to reach the glass."""
    display = sender.display
    for screen in screens:
        display.run(FLOOD_GAP)
        since, asked = len(display.screens), time.monotonic()
        sender.show(screen)
    shown = display.wait_for(screens[-1], since)
    sender.finish()
    display.settle()
    return shown - asked


def run(name: str) -> tuple[list[Update], list[float]]:
    with ExitStack() as stack:
        sender = SENDERS[name](stack)
        updates = sender.play(workloads.checkout()[:UPDATES])
        # Floods of different lengths end at different points of a drawing.
        floods = [flood(sender, workloads.noise(FLOOD_LENGTH + 3 * i, seed=i))
                  for i in range(FLOODS)]
    return updates, floods


def measure() -> list[Table]:
    with ProcessPoolExecutor(len(SENDERS)) as pool:
        results = dict(zip(SENDERS, pool.map(run, SENDERS)))

    targets = Targets("Latency")
    updates, floods = results[POLED]
    overhead = median(u.latency - u.wire_time for u in updates if u.wire_time)
    targets.judge("Request to glass, Epson, median", f"wire time + {overhead * 1000:.2f} ms",
                  f"wire time + {milliseconds(OVERHEAD_MAX)}", overhead <= OVERHEAD_MAX)
    targets.judge(f"Last update of a flood to glass, Epson, worst of {FLOODS}",
                  milliseconds(max(floods)), f"at most {milliseconds(FLOOD_MAX)}",
                  max(floods) <= FLOOD_MAX)

    table = Table(f"Against the baselines, on the first {UPDATES} updates of the checkout trace",
                  "Sender", "Bytes an update", "Updates that flicker", "To glass, median", "p99",
                  "After a flood, worst")
    for name, (updates, floods) in results.items():
        latencies = [u.latency for u in updates if u.wire_time]
        table.add(name, f"{mean(u.byte_count for u in updates):.1f}",
                  str(sum(u.flickered for u in updates)), milliseconds(median(latencies)),
                  milliseconds(percentile(latencies, 0.99)), milliseconds(max(floods)))
    return [targets, table]
