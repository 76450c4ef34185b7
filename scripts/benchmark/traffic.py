"""How many bytes a workload takes."""

from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack

from . import workloads
from .report import Table, Targets
from .senders import NumericSender, PoledSender, Redrawer

# Each update is drawn to its end before the next, so the rate does not change the count.
BAUD = 115200
BYTES_MAX = 21550
REDRAW = "clear and redraw, epson"
UNITS = ["epson", "epson dm-d110", "cd5220", "aedex", "pd3000", "dsp800", "utc", "utc-enhanced",
         "iee", "wincor ba63", "ncr", "led8"]


def count(unit: str) -> list[tuple[int, int]]:
    """For each workload, the bytes and the updates that flickered."""
    with ExitStack() as stack:
        kind = NumericSender if unit == "led8" else PoledSender
        sender = (Redrawer(stack, BAUD) if unit == REDRAW
                  else kind(stack, BAUD, *unit.split(), refresh=0))
        runs = [sender.play(screens) for screens in (workloads.checkout(), workloads.cafe())]
    return [(sum(u.byte_count for u in run), sum(u.flickered for u in run)) for run in runs]


def measure() -> list[Table]:
    units = [*UNITS, REDRAW]
    with ProcessPoolExecutor(len(units)) as pool:
        counts = dict(zip(units, pool.map(count, units)))

    targets = Targets("Bytes")
    total = counts["epson"][0][0]
    flickers = sum(flickered for unit in UNITS for _, flickered in counts[unit])
    targets.judge("Bytes for the checkout trace, Epson, `refresh = 0`", f"{total:,}",
                  f"at most {BYTES_MAX:,}", total <= BYTES_MAX)
    targets.judge("Updates that flicker, on any set and either workload", f"{flickers:,}", "0",
                  flickers == 0)

    table = Table("Bytes for 1,000 updates", "Set and model", "Checkout", "Café",
                  "Updates that flicker")
    for unit, (checkout, cafe) in counts.items():
        table.add(unit, f"{checkout[0]:,}", f"{cafe[0]:,}", f"{checkout[1]:,} and {cafe[1]:,}")
    return [targets, table]
