"""The unit's system call filter lets through every call that this machine's poled makes."""

import functools
import os
import re
import signal
import subprocess
import urllib.request

from harness import PATIENCE, ROOT, b64, display, listener
from serial_rig import DEVICE, SerialRig

# The rig's /dev has no node from which to make a pty.
WITH_PTMX = ["sh", "-ec", 'ln -sf pts/ptmx /dev/ptmx; exec "$@"', "sh"]


@functools.cache
def expand(name):
    """The calls that a name in SystemCallFilter= stands for."""
    if not name.startswith("@"):
        return {name}
    listing = subprocess.check_output(["systemd-analyze", "syscall-filter", name], text=True)
    return set().union(*map(expand, re.findall(r"(?m)^ +(@?[\w-]+)$", listing)))


def allowed_calls():
    allowed = set(expand("@default"))
    unit = (ROOT / "systemd" / "poled.service.in").read_text()
    for denies, names in re.findall(r"(?m)^SystemCallFilter=(~?)(.*)", unit):
        calls = set().union(*map(expand, names.split()))
        allowed = allowed - calls if denies else allowed | calls
    return allowed


def use_every_kind_of_port_and_listener(store, tracer):
    sim, web, server = store.sim("epson"), store.free_port(), store.free_port()
    rig = SerialRig(store, sim)
    group = os.getgid()
    daemon = store.start(
        display(DEVICE, "epson", printer="yes", idle1='{"clock":"%H:%M"}')
        + display(store.sim("cd5220", name="pty").path, "cd5220", "lane2")
        + display(f"tcp:localhost:{server}", "aedex", "lane3")
        + listener("web", f"tcp:127.0.0.1:{web}", protocol="http")
        + listener("group", f"unix:{store.folder}/group.sock", group=group)
        + listener("old", f"pty:{store.folder}/old", protocol="epson", displays="lane2",
                   group=group)
        + f"[daemon]\nstate_file = {store.folder}/state\n",
        wrapper=[*rig.wrapper(), *WITH_PTMX, *tracer])
    client = daemon.client()
    client.wait_state("open")
    client.ok("show", display="lane1", lines=["Käse 4,50 €", "Хлеб 面包 خبز"], wait=True)
    client.ok("print", display="lane1", data=b64(b"A receipt\n"))
    (store.folder / "old").write_bytes(b"Tea")
    with urllib.request.urlopen(f"http://127.0.0.1:{web}/", timeout=PATIENCE) as page:
        assert page.read()
    client.ok("reload")
    daemon.stop(signal.SIGTERM)


def test_the_filter_allows_every_call(store):
    # With -D the tracer stands aside, so that the process which the test signals is poled.
    trace = store.folder / "trace"
    use_every_kind_of_port_and_listener(store, ["strace", "-D", "-f", "-o", trace])
    made = set(re.findall(r"(?m)^\d+ +(\w+)\(", trace.read_text()))
    assert made & {"chown", "chown32", "fchownat"}, "the trace lacks the listener's group"
    assert made - allowed_calls() == set()
