"""USB displays and a printer under the shipped unit and udev rules, on the guest's real USB stack.

Each device is a gadget on a dummy_hcd controller, which is plugged into the same kernel. What a
gadget receives is collected in a file in /run/usb. The tests are one story, in one guest.
"""

import base64
import json
import re
import struct

import pytest

from guest import Guest
from harness import Store, b64, decode, display, padded, wait_for
from receipts import text
from usb_rig import DISPLAY, FIRMWARE, report_data

CONFIG = "/etc/poled/poled.conf"
# The number of each gadget's controller.
WINCOR, LOGIC_CONTROLS, PRINTER = range(3)
LANES = {WINCOR: "wincor", LOGIC_CONTROLS: "bulk", PRINTER: "printer"}
# Where each gadget's bytes come out, by the name of the file that collects them.
OUTLETS = {WINCOR: {"firmware": "/dev/hidg0", "wincor": "/dev/hidg1"},
           LOGIC_CONTROLS: {"bulk": "/run/ffs/ep1"}, PRINTER: {"printer": "/dev/g_printer0"}}
GADGETS = "/sys/kernel/config/usb_gadget"


@pytest.fixture(scope="module")
def guest():
    with Store() as store:
        guest = Guest(store)
        guest.run("modprobe dummy_hcd num=3; modprobe libcomposite; mkdir /run/usb")
        guest.wait("ls /sys/kernel/config", "usb_gadget")
        yield guest


def put(data, path):
    """In one write, as configfs and FunctionFS want it."""
    return f"echo {b64(data)} | base64 -d | dd status=none iflag=fullblock bs=4096 {path}"


def plug(guest, unit):
    """The readers start first, and keep trying until their nodes are there."""
    for name, node in OUTLETS[unit].items():
        guest.run(f"touch /run/usb/{name}; systemd-run -q -u collect-{name} sh -c 'while :; do "
                  f"dd status=none bs=512 if={node} >>/run/usb/{name} 2>/dev/null; "
                  "sleep 0.2; done'")
    guest.run(f"echo dummy_udc.{unit} >{GADGETS}/{unit}/UDC")


def unplug(guest, unit):
    """Also forgets what the display had received."""
    for name in OUTLETS[unit]:
        guest.run(f"systemctl stop collect-{name}")
    guest.run(f"echo >{GADGETS}/{unit}/UDC; : >/run/usb/{LANES[unit]}")
    guest.wait(f"polectl status {LANES[unit]}", "absent")


def add_gadget(guest, unit, ids, functions):
    """`functions` has the commands that set each one up. Interfaces are numbered in its order."""
    vendor, product = ids.split(":")
    guest.run("\n".join([
        f"mkdir {GADGETS}/{unit}; cd $_",
        f"echo 0x{vendor} >idVendor; echo 0x{product} >idProduct",
        f"mkdir strings/0x409 configs/c.1; echo SN{unit} >strings/0x409/serialnumber",
        *(f"mkdir functions/{name}; (cd functions/{name}; {set_up})\n"
          f"ln -s functions/{name} configs/c.1" for name, set_up in functions.items())]))
    plug(guest, unit)


def add_wincor(guest):
    functions = {
        f"hid.{number}": "echo 32 >report_length; " + put(descriptor, "of=report_desc")
        for number, descriptor in enumerate([FIRMWARE, DISPLAY])}
    add_gadget(guest, WINCOR, "0aa7:0200", functions)


def add_logic_controls(guest):
    """FunctionFS is given one vendor-class interface with a bulk OUT endpoint, for full and for
    high speed. The function lasts while ep0 is open."""
    interface = bytes([9, 4, 0, 0, 1, 0xff, 0, 0, 0])
    speeds = b"".join(interface + struct.pack("<4BHB", 7, 5, 0x02, 2, size, 0)
                      for size in (64, 512))
    descriptors = struct.pack("<5I", 3, 20 + len(speeds), 3, 2, 2) + speeds
    strings = struct.pack("<4I", 2, 16, 0, 0)
    set_up = f"""mkdir /run/ffs; mount -t functionfs bulk /run/ffs; exec 4<>/run/ffs/ep0
                 {put(descriptors, ">&4")}; {put(strings, ">&4")}
                 setsid sleep infinity >/dev/null 2>&1 &"""
    add_gadget(guest, LOGIC_CONTROLS, "0fa8:a090", {"ffs.bulk": set_up})


def add_printer(guest):
    add_gadget(guest, PRINTER, "04b8:0e27", {"printer.0": "echo 10 >q_len"})


def received(guest, name):
    return base64.b64decode(guest.run(f"base64 -w0 /run/usb/{name}"))


def wait_glass(guest, unit, *lines):
    def glass():
        data = received(guest, LANES[unit])
        if unit == WINCOR:
            return decode(report_data(data, size=32), "wincor", "--model", "ba63")
        return decode(data, "pd3000" if unit == LOGIC_CONTROLS else "epson")
    wait_for(lambda: glass()["lines"] == padded(*lines),
             lambda: f"{glass()}\n{guest.run('polectl status; journalctl -n 30')}", timeout=90)


def show(guest, unit, number, line):
    guest.run(f"polectl show {LANES[unit]} {number} '{line}'")


def status(guest, unit):
    return json.loads(guest.run(f"polectl --json status {LANES[unit]}"))["displays"][0]


def add_section(guest, section):
    guest.run(f"cat >>{CONFIG} <<'END'\n{section}END\nsystemctl reload poled")


def test_the_package_lets_poled_at_a_printer_that_was_there_before(guest):
    add_printer(guest)
    guest.wait("udevadm settle; ls /dev/usb", "lp0")
    guest.run("dpkg -i /root/poled.deb; udevadm settle")
    assert guest.run("stat -c '%U %G %a' /dev/usb/lp0") == "poled lp 660"
    verdict = guest.run("systemd-analyze security poled | tail -n 1")
    assert float(re.search(r"\d+\.\d", verdict)[0]) <= 1.7


def test_the_lines_from_polectl_ports_drive_all_three(guest):
    add_wincor(guest)
    add_logic_controls(guest)
    for ids in "0aa7:0200", "0fa8:a090":
        guest.wait("udevadm settle; runuser -u nobody polectl ports", f"port = usb:{ids}")
    found = json.loads(guest.run("polectl --json ports"))["usb"]
    settings = {entry["vendor_id"]: entry["settings"] for entry in found}
    add_section(guest, display(name="wincor", **settings["0aa7"]) +
                display(name="bulk", **settings["0fa8"]) +
                display(name="printer", baud=115200, **settings["04b8"]))
    for unit, lane in LANES.items():
        show(guest, unit, 1, f"Hello, {lane}")
        show(guest, unit, 2, "by USB")
        wait_glass(guest, unit, f"Hello, {lane}", "by USB")
    show(guest, WINCOR, 2, "Käse          4,50 €")
    wait_glass(guest, WINCOR, "Hello, wincor", "Käse          4,50 €")


@pytest.mark.parametrize("unit", LANES, ids=LANES.values())
def test_the_screen_comes_back_after_a_replug(guest, unit):
    pid = guest.unit("MainPID")
    for count in 1, 2:
        unplug(guest, unit)
        show(guest, unit, 2, f"replug {count}")
        plug(guest, unit)
        wait_glass(guest, unit, f"Hello, {LANES[unit]}", f"replug {count}")
    assert status(guest, unit)["counters"]["reconnects"] == 2
    assert guest.unit("MainPID") == pid


def test_the_firmware_interface_got_nothing_and_is_shut_to_poled(guest):
    assert received(guest, "firmware") == b""
    assert guest.run("stat -c '%G %a' /dev/hidraw* | sort").splitlines() == [
        "dialout 660", "root 600"]


def test_a_receipt_reaches_the_printer_by_its_path(guest):
    guest.run(f"sed -i 's|usb:04b8:0e27|/dev/usb/lp0|' {CONFIG}; systemctl reload poled")
    guest.wait("polectl status printer", "/dev/usb/lp0")
    receipt = text(6000)
    guest.run(f"echo {b64(receipt)} | base64 -d >/run/receipt; polectl print printer /run/receipt")
    wait_for(lambda: receipt in received(guest, "printer"))

    unplug(guest, PRINTER)
    plug(guest, PRINTER)
    wait_glass(guest, PRINTER, "Hello, printer", "replug 2")


def test_a_unit_that_stops_reading_holds_up_neither_the_others_nor_the_stop(guest):
    guest.run("systemctl kill --signal=STOP collect-bulk")
    guest.wait("polectl show bulk 2 $RANDOM; polectl status bulk", "the port takes no more bytes")
    show(guest, WINCOR, 2, "still drawn")
    wait_glass(guest, WINCOR, "Hello, wincor", "still drawn")
    guest.run("systemctl stop poled; systemctl kill --signal=CONT collect-bulk")
    assert guest.unit("Result") == "success"
    guest.run("systemctl start poled")
    for number, line in enumerate(["Started", "again"], 1):
        show(guest, LOGIC_CONTROLS, number, line)
    wait_glass(guest, LOGIC_CONTROLS, "Started", "again")


def test_the_unit_lets_a_bluetooth_port_in(guest):
    """No device is behind either node. Only where the unit lets poled in can it learn that."""
    guest.run("mknod -m 666 /dev/rfcomm0 c 216 0; mknod -m 666 /dev/forbidden c 217 0")
    add_section(guest, "".join(display(f"/dev/{name}", "epson", name)
                               for name in ("rfcomm0", "forbidden")))
    guest.wait("polectl status forbidden", "no permission")
    guest.wait("polectl status rfcomm0", "no such device")
