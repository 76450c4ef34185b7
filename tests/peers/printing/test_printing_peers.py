"""Printing with ser2net, the CUPS socket backend and a receipt encoder. Run ./setup first."""

import os
import subprocess
import termios
from pathlib import Path

import pytest

from harness import PATIENCE, ROOT, b64, listener, padded, wait_for
from receipts import THREE_SETS, Printer, dots_changed, framed, lane, raster, text
from serial_rig import DEVICE, SerialRig

PEERS = ROOT / "build" / "peers" / "printing"
ACCEPTERS = {"tcp": "tcp", "rfc2217": "telnet(rfc2217),tcp"}


class Ser2net:
    """It serves a rig's port, and sees no other."""

    def __init__(self, store, far_end, scheme):
        self.rig = SerialRig(store, far_end)
        port = store.free_port()
        self.name = f"{scheme}:127.0.0.1:{port}"
        self.config = store.unique("ser2net.yaml")
        self.config.write_text(
            "%YAML 1.1\n---\nconnection: &lane\n"
            f"  accepter: {ACCEPTERS[scheme]},127.0.0.1,{port}\n"
            f"  connector: serialdev(nouucplock),{DEVICE},9600n81,local\n"
            "  options:\n    mdns: false\n")
        self.start()
        store.defer(self.stop)

    def start(self):
        # Without a bus it cannot announce itself through the machine's Avahi.
        self.process = subprocess.Popen(
            [*self.rig.wrapper(), PEERS / "usr/sbin/ser2net", "-d", "-c", self.config],
            env={**os.environ, "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={self.config}.no-bus"})

    def stop(self):
        self.process.kill()
        self.process.wait()


@pytest.mark.parametrize("scheme", ACCEPTERS)
def test_ser2net_carries_a_lane_and_is_restarted_in_mid_job(store, scheme):
    printer = Printer(store)
    server = Ser2net(store, printer, scheme)
    client = store.start(lane(server.name)).client()
    client.wait_state("open")
    every_byte, long = bytes(range(256)) * 4 + b"\xff" * 99 + b"\r\0\r\n", text(200000)
    client.ok("print", data=b64(every_byte))
    client.ok("show", lines=["Before"])
    printer.sim.wait_lines("Before")
    assert printer.paper(len(every_byte)) == every_byte

    client.send("print", data=b64(long))
    printer.paper(len(every_byte) + 500)
    server.stop()
    reply = client.reply()
    assert reply["error"]["code"] == "offline"
    client.ok("show", lines=["After", "the restart"])
    server.start()
    printer.sim.wait(lines=padded("After", "the restart"), printer_selected=False, undefined=0)
    cut = printer.paper(0)[len(every_byte):]
    assert long[:reply["sent"]].startswith(cut)
    client.ok("print", data=b64(b"NEXT"))
    assert printer.paper(len(every_byte + cut) + 4) == every_byte + cut + b"NEXT"


def test_ser2net_takes_the_line_settings_and_reports_dsr(store):
    wire = store.wire()
    server = Ser2net(store, wire, "rfc2217")
    client = store.start(lane(server.name, baud=19200, framing="8O2", flow="dsr")).client()
    assert client.wait_state("open")["modem"]["dsr"]
    _, _, cflag, _, _, speed, _ = termios.tcgetattr(wire.slave)
    assert speed == termios.B19200 and cflag & termios.CSTOPB and not cflag & termios.CRTSCTS
    assert cflag & termios.PARODD
    wait_for(lambda: server.rig.dtr)

    server.rig.set(dsr=False)
    assert client.wait_state("blocked")["reason"] == "DSR is low"
    client.send("print", data=b64(b"receipt"))
    assert client.status()["jobs"][0]["state"] == "queued"
    server.rig.set(dsr=True)
    assert client.reply()["ok"]
    wire.wait_bytes(framed(b"receipt"))


def test_ser2net_honours_cts_itself_when_that_is_the_flow_control(store):
    wire = store.wire()
    client = store.start(lane(Ser2net(store, wire, "rfc2217").name, flow="cts")).client()
    client.wait_state("open")
    client.ok("print", data=b64(b"receipt"))
    wire.wait_bytes(framed(b"receipt"))
    assert termios.tcgetattr(wire.slave)[2] & termios.CRTSCTS


@pytest.mark.parametrize("scheme", ACCEPTERS)
def test_a_ser2net_port_that_is_in_use_counts_as_absent(store, scheme):
    server = Ser2net(store, store.wire(), scheme)
    daemon = store.start(lane(server.name))
    client = daemon.client()
    client.wait_state("open")
    alias = server.name.replace("127.0.0.1", "localhost")
    store.configure(lane(server.name) + lane(alias, name="rival"))
    client.ok("reload")
    daemon.wait_log(f"rival: absent: {alias} accepts the connection and closes it at once")
    client.ok("show", display="lane1", lines=["Still mine"], wait=True)


def test_the_cups_socket_backend_prints_and_returns_when_all_is_out(store):
    printer, port = Printer(store), store.free_port()
    client = store.start(lane(printer.path) +
                         listener("raw", f"tcp:127.0.0.1:{port}", protocol="printer")).client()
    job, file = raster(bytes(range(256)) * 32) + text(3000), store.unique("receipt")
    file.write_bytes(job)
    # The backend's own settings would have it ask the host about its toner, by SNMP. It takes
    # descriptors 3 and 4 for the scheduler's channels.
    ppd = store.unique("printer.ppd")
    ppd.write_text('*PPD-Adobe: "4.3"\n*cupsSNMPSupplies: False\n')
    subprocess.run(
        ["sh", "-c", 'exec "$@" 3>/dev/null 4</dev/null', "sh",
         PEERS / "usr/lib/cups/backend-available/socket", "1", "till", "receipt", "1", "", file],
        env={"DEVICE_URI": f"socket://127.0.0.1:{port}/?snmp=false", "PPD": ppd},
        timeout=PATIENCE, check=True)
    assert client.status()["counters"]["jobs_done"] == 1
    assert printer.paper(len(job)) == job


@pytest.mark.parametrize("driver", THREE_SETS)
@pytest.mark.parametrize("packing", ["raster", "column"])
def test_an_encoders_receipt_prints_with_at_most_one_dot_changed(store, driver, packing):
    job = subprocess.run(["node", Path(__file__).with_name("receipt.cjs"), packing],
                         env={**os.environ, "NODE_PATH": PEERS / "node_modules"},
                         stdout=subprocess.PIPE, check=True).stdout
    assert job.count(b"\x1b=\x02") == 1
    assert {"raster": b"\x1dv0", "column": b"\x1b*"}[packing] in job
    printer = Printer(store, driver)
    client = store.start(lane(printer.path, driver)).client()
    warnings = client.ok("print", data=b64(job)).get("warnings", [])
    client.ok("show", lines=["Thank you"])
    printer.sim.wait(lines=padded("Thank you"), undefined=0)
    assert dots_changed(printer.paper(len(job)), job) == len(warnings) == (driver != "pd3000")
