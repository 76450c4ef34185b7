"""What a wedged adapter, a slow disk, or a log that nobody reads costs another lane."""

import os
import time
from collections.abc import Callable
from contextlib import ExitStack
from importlib import import_module

from . import workloads
from .line import Display
from .report import Table, Targets, milliseconds, require
from .senders import Sender, Update

BAUD = 9600
OVERHEAD_MAX = 0.010

# The tests' own code, which has no type annotations.
admin, harness, saved_state, serial_rig = map(
    import_module, ["admin", "harness", "saved_state", "serial_rig"])


class Lanes(Sender):
    """Sends to the lane `good`. The lane `bad` is on an adapter that can be made to hang."""

    def __init__(self, stack: ExitStack) -> None:
        self.display = Display(stack, BAUD, "epson")
        self.store = stack.enter_context(harness.Store())
        self.rig = serial_rig.SerialRig(self.store, self.store.wire())
        self.stack, self.disk = stack, saved_state.Disk(self.store)
        self.rig.environment.update(
            LD_PRELOAD=f"{serial_rig.SHIM}:{harness.BUILD / 'disk_shim.so'}",
            DISK_SHIM_FOLDER=self.disk.folder)
        self.configure()
        screen, terminal = os.openpty()  # the log's; nobody reads it
        supervisor = admin.Supervisor(self.store)
        self.daemon = harness.Daemon(
            self.store, [*self.rig.wrapper(), "sh", "-c", f'exec "$@" 2>{os.ttyname(terminal)}',
                         "sh", harness.BUILD / "poled", "-c", self.store.config],
            env={"NOTIFY_SOCKET": supervisor.path})
        stack.callback(os.close, screen)
        stack.callback(os.close, terminal)
        stack.callback(self.daemon.kill)
        supervisor.wait("READY=1")
        self.client, self.admin = self.daemon.client(), self.daemon.client()
        self.admin.wait_state("open", "bad")
        self.start()

    def configure(self, more: str = "", **keys: object) -> None:
        self.store.configure(harness.display(self.display.path, "epson", "good") +
                             harness.display(serial_rig.DEVICE, "epson", "bad", **keys) + more)

    def show(self, screen: str) -> None:
        self.client.send("show", display="good", lines=workloads.lines_of(screen), reply=False)


def hang_reading(lanes: Lanes) -> None:
    lanes.rig.uart.hanging = serial_rig.READ_LINES
    lanes.admin.send("show", display="bad", lines=["Held"], reply=False)


def hang_close(lanes: Lanes) -> None:
    lanes.rig.uart.hanging = serial_rig.CLOSE
    lanes.configure(baud=2400)
    lanes.admin.send("reload", reply=False)


def hang_disk(lanes: Lanes) -> None:
    lanes.stack.enter_context(lanes.disk.stalled("rename"))
    lanes.configure(f"[daemon]\nstate_file = {lanes.disk.state}\n")
    lanes.admin.ok("reload")


def fill_log(lanes: Lanes) -> None:
    """Each display that is added logs a long line, to say that it is absent."""
    nowhere = lanes.store.folder / ("x" * 200)
    lanes.configure("".join(harness.display(f"{nowhere}{i}", "epson", f"absent{i}")
                            for i in range(100)))
    lanes.admin.ok("reload")


# What goes wrong, for how many seconds, and what `status` must then say.
STALLS: dict[str, tuple[Callable[[Lanes], None], int, str]] = {
    "another lane's TIOCMGET takes 5 s": (hang_reading, 5, "reading its modem lines"),
    "another lane's close takes 30 s": (hang_close, 30, "closing it"),
    "the state file's disk hangs": (hang_disk, 5, "is slow"),
    "nobody reads standard error": (fill_log, 5, "standard error"),
}


def worst_overhead(begin: Callable[[Lanes], None], seconds: int, words: str) -> float:
    with ExitStack() as stack:
        lanes = Lanes(stack)
        screens = workloads.checkout()
        updates: list[Update] = []
        begin(lanes)
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            updates.append(lanes.update(screens[len(updates) % len(screens)]))
            status = lanes.admin.ok("status", display="bad")
        require(words in str(status), f"status does not name the trouble: {status}")
    return max(update.latency - update.wire_time for update in updates)


def measure() -> list[Table]:
    targets = Targets("Beside a stall")
    for name, stall in STALLS.items():
        overhead = worst_overhead(*stall)
        targets.judge(f"Request to glass while {name}, worst",
                      f"wire time + {milliseconds(overhead)}",
                      f"wire time + {milliseconds(OVERHEAD_MAX)}", overhead <= OVERHEAD_MAX)
    return [targets]
