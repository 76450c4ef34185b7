"""What a daemon costs while its screen stands still."""

import time
from contextlib import ExitStack

from . import workloads
from .load import HEAP_KIB
from .report import Table, Targets
from .senders import LcddSender, PoledSender

BAUD = 9600
WATCH = 20  # seconds: two whole periods of the default refresh
# poled looks once, two seconds after a reply, whether the client has acknowledged it.
AFTER_REPLY = 6  # seconds
ABOUT_ONE = 1.25


def measure() -> list[Table]:
    with ExitStack() as stack:
        senders: list[PoledSender | LcddSender] = [
            PoledSender(stack, BAUD, "epson", refresh=0),
            PoledSender(stack, BAUD, "epson"),
            LcddSender(stack, BAUD),
        ]
        for sender in senders:
            sender.play(workloads.checkout()[:5])
        time.sleep(AFTER_REPLY)
        before = [sender.server.wakeups() for sender in senders]
        time.sleep(WATCH)
        never, default, lcdd = [(sender.server.wakeups() - count) / WATCH
                                for sender, count in zip(senders, before)]
        _, heap, lcdd_heap = [sender.server.heap_kib() for sender in senders]

    targets = Targets("At rest")
    targets.judge("Wake-ups a second, `refresh = 0`", f"{never:g}", "0", never == 0)
    targets.judge("Wake-ups a second, by default", f"{default:g} (LCDd: {lcdd:.0f})",
                  f"about 1 (at most {ABOUT_ONE})", default <= ABOUT_ONE)
    targets.judge("Heap, one display", f"{heap:,} KiB (LCDd: {lcdd_heap:,})",
                  f"at most {HEAP_KIB:,} KiB", heap <= HEAP_KIB)
    return [targets]
