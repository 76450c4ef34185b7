"""USB devices that make no tty, on a made-up bus. tests/vm has them on a real kernel."""

import json
import termios

import pytest

from harness import b64, decode, display, padded, run, wait_for
from receipts import framed, lane, text
from usb_rig import DISPLAY, FIRMWARE, UsbRig, report_data

WINCOR, LOGIC_CONTROLS = "usb:0aa7:0200", "usb:0fa8:a090"


@pytest.fixture
def bus(store):
    return UsbRig(store)


def wait_glass(received, driver, *lines, model="generic"):
    def glass():
        return decode(received(), driver, "--model", model)
    wait_for(lambda: glass()["lines"] == padded(*lines), glass)
    assert glass()["undefined"] == 0


def wait_reason(client, words):
    wait_for(lambda: words in client.status().get("reason", ""), client.status)
    return client.status()


@pytest.mark.parametrize("order", [(FIRMWARE, DISPLAY), (DISPLAY, FIRMWARE)], ids=["1", "0"])
def test_a_wincor_unit_gets_reports_on_its_display_interface_alone(bus, order):
    wires = dict(zip(order, bus.plug_wincor("1-2", interfaces=order)))
    client = bus.start(display(WINCOR, "wincor", model="ba63")).client()
    client.ok("show", lines=["Käse", "TOTAL        12,40 €"], wait=True)
    wait_glass(lambda: report_data(wires[DISPLAY].data), "wincor", "Käse", "TOTAL        12,40 €",
               model="ba63")
    assert wires[FIRMWARE].data == b""

    wires[DISPLAY].write(b"\x04\0\0\0")  # a status report is no byte of the line
    client.ok("show", lines=["Next"], wait=True)
    status = client.status()
    assert (status["state"], status["port"], status["modem"]) == ("open", WINCOR, None)
    assert status["counters"]["bytes_received"] == 0


def test_a_wincor_unit_with_only_its_firmware_interface_is_left_alone(bus):
    firmware, = bus.plug_wincor("1-2", interfaces=[FIRMWARE])
    wait_reason(bus.start(display(WINCOR, "wincor")).client(), "is not a Wincor or Logic Controls")
    assert firmware.data == b""


def test_a_logic_controls_unit_gets_its_bytes_unframed(bus):
    wire = bus.plug_logic_controls("1-2")
    client = bus.start(display("USB:0FA8:A090", "pd3000")).client()
    client.ok("show", lines=["Tea", "2.50"], wait=True)
    wait_glass(lambda: wire.data, "pd3000", "Tea", "2.50")
    assert len(wire.data) == client.status()["counters"]["bytes"]


@pytest.mark.parametrize("port, driver", [(WINCOR, "wincor"), (LOGIC_CONTROLS, "pd3000")])
def test_the_screen_comes_back_after_a_replug_into_another_socket(bus, port, driver):
    def plug(socket):
        if port == WINCOR:
            wire = bus.plug_wincor(socket)[1]
            return lambda: report_data(wire.data)
        wire = bus.plug_logic_controls(socket)
        return lambda: wire.data

    daemon = bus.start(display(port, driver))
    client = daemon.client()
    assert "polectl ports" in wait_reason(client, f"no such device: {port}")["advice"]
    client.ok("show", lines=["Before"])
    wait_glass(plug("1-2"), driver, "Before")
    bus.unplug("1-2")
    daemon.wait_log(f"absent: {port} was unplugged")
    client.ok("show", line=2, text="meanwhile")
    wait_glass(plug("1-3.1"), driver, "Before", "meanwhile")
    assert client.status()["counters"]["reconnects"] == 1


def test_a_refresh_and_a_reload_reach_a_usb_unit(store, bus):
    wire = bus.plug_logic_controls("1-2")
    daemon = bus.start(display(LOGIC_CONTROLS, "pd3000", refresh=1))
    client = daemon.client()
    client.ok("show", lines=["Tea"], wait=True)
    wire.wait_bytes(b"Tea", wire.wait_bytes(b"Tea"))
    store.configure(display(LOGIC_CONTROLS, "pd3000", baud=19200))
    client.ok("reload")
    client.ok("show", lines=["Coffee"], wait=True)
    assert "absent" not in daemon.log()


def test_of_two_alike_only_the_one_with_the_serial_number_is_opened(store, bus):
    first, second = (bus.plug_logic_controls(f"1-{i}", serial=f"LC:{i} ") for i in (1, 2))
    client = bus.start(display(LOGIC_CONTROLS, "pd3000")).client()
    assert "SERIAL" in wait_reason(client, f"2 devices are {LOGIC_CONTROLS}")["advice"]
    store.configure(display(f"{LOGIC_CONTROLS}:LC:2", "pd3000"))
    client.ok("reload")
    client.ok("show", lines=["Second"], wait=True)
    second.wait_bytes(b"Second")
    assert first.data == b""


def test_two_displays_cannot_share_a_unit_under_two_names(bus):
    bus.plug_wincor("1-2", serial="W1")
    daemon = bus.start(display(WINCOR, "wincor") + display(f"{WINCOR}:W1", "wincor", "lane2"))
    daemon.wait_log("is held by another program")
    daemon.wait_log("opened")


def test_a_kernel_module_that_has_the_unit_is_named_as_the_cause(bus):
    wire = bus.plug_logic_controls("1-2")
    client = bus.start(display(LOGIC_CONTROLS, "pd3000"), USB_SHIM_BUSY=1).client()
    assert "lsusb -t" in wait_reason(client, "a kernel module")["advice"]
    assert wire.data == b""


def test_a_device_of_another_kind_is_not_opened(bus):
    bus.plug_other("1-2", "0403:6001")
    client = bus.start(display("usb:0403:6001", "epson")).client()
    assert "if it makes a tty" in wait_reason(client, "is not a Wincor")["advice"]


def test_a_unit_that_takes_nothing_blocks_its_port_and_loses_nothing(bus):
    wire = bus.plug_logic_controls("1-2")
    client = bus.start(display(LOGIC_CONTROLS, "pd3000")).client()
    client.ok("show", lines=["Tea"], wait=True)
    termios.tcflow(wire.slave, termios.TCOOFF)
    client.ok("show", lines=["Pea"])
    assert client.wait_state("blocked")["reason"] == "the port takes no more bytes"
    client.ok("show", lines=["Coffee", "3.00"])
    termios.tcflow(wire.slave, termios.TCOON)
    wait_glass(lambda: wire.data, "pd3000", "Coffee", "3.00")
    termios.tcflow(wire.slave, termios.TCOOFF)
    client.ok("show", lines=["Left in flight"])
    client.wait_state("blocked")


@pytest.mark.parametrize("port", ["/dev/usb/lp0", "usb:04b8:0e27"])
def test_a_receipt_waits_for_a_busy_usb_printer_and_its_replies_come_back(bus, port):
    wire = bus.plug_printer("1-2")
    daemon = bus.start(lane(port, baud=115200))
    client, printing = daemon.client(), daemon.client()
    client.ok("show", lines=["Tea"], wait=True)
    termios.tcflow(wire.slave, termios.TCOOFF)
    printing.send("print", data=b64(text(3000)))
    client.wait_state("blocked")
    termios.tcflow(wire.slave, termios.TCOON)
    assert printing.reply()["ok"]
    wire.wait_bytes(framed(text(3000)))

    client.ok("watch", events=["input"])
    wire.write(b"\x12")
    assert client.event("input")["hex"] == "12"
    wire.stop()
    daemon.wait_log(f"absent: {port} was unplugged")


@pytest.mark.parametrize("keys, words", [
    *(({"port": port}, "expected usb:VID:PID or usb:VID:PID:SERIAL") for port in [
        "usb:", "usb:aa7:200", "usb:0aa7", "usb:0aa7:02000", "usb:0aa7:0200:", "usb:0aa7:020g",
        "usb:0aa7:0200:" + "x" * 128]),
    ({"port": WINCOR, "flow": "dsr"}, "a usb: port has none")])
def test_what_the_check_refuses(store, keys, words):
    store.configure(display(driver="epson", **keys))
    result = run("poled", "--check", "-c", store.config)
    assert result.returncode == 1 and words in result.stderr


def test_polectl_ports_gives_the_lines_to_configure(store, bus):
    (bus.root / "sys/class/tty").mkdir(parents=True)
    bus.plug_wincor("1-1", "0aa7:0201", manufacturer="Wincor", product="BA66", serial="W1")
    bus.plug_logic_controls("1-2", serial="A")
    bus.plug_logic_controls("1-10", serial="B")
    bus.plug_printer("2-1")
    bus.plug_other("2-2", "046d:c077")
    assert run("polectl", "--root", bus.root, "ports").stdout.splitlines() == [
        "/dev/hidraw2  USB 0aa7:0201 Wincor BA66, serial W1",
        "  port = usb:0aa7:0201", "  driver = wincor", "  model = ba66",
        "/dev/bus/usb/001/003  USB 0fa8:a090, serial A",
        "  port = usb:0fa8:a090:A", "  driver = pd3000",
        "/dev/bus/usb/001/004  USB 0fa8:a090, serial B",
        "  port = usb:0fa8:a090:B", "  driver = pd3000",
        "/dev/usb/lp0  USB 04b8:0e27",
        "  port = usb:04b8:0e27", "  driver = epson", "  wiring = printer-first"]

    found = json.loads(run("polectl", "--root", bus.root, "--json", "ports").stdout)["usb"]
    store.configure("".join(display(name=f"lane{i}", **entry["settings"])
                            for i, entry in enumerate(found)))
    result = run("poled", "--check", "-c", store.config)
    assert result.returncode == 0, result.stderr
