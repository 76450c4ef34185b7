"""A made-up USB bus: a sysfs tree, and ptys as the devices' nodes.

The daemon runs in a mount namespace where these hide the machine's own /dev and /sys, and with
usb_shim.so in the place of libusb. It cannot reach a real device.
"""

import os
import shutil
import subprocess

from harness import BUILD
from serial_rig import in_mount_namespace

SHIM = BUILD / "usb_shim.so"


def report_descriptor(usage):
    """A Wincor interface: the vendor's usage page FF45, and reports of 32 bytes each way."""
    return bytes.fromhex(f"06 45 ff  0a {usage.to_bytes(2, 'little').hex()}  a1 01  15 00  26 ff 00"
                         "75 08  95 20  09 01  81 02  09 02  91 02  c0")


FIRMWARE, DISPLAY = report_descriptor(0xa000), report_descriptor(0x2400)


def report_data(reports, size=33):
    """What a Wincor unit takes from data reports: 02 00, a length of at most 29, and the data.
    hidraw is given the report number 00 before each."""
    data = b""
    for start in range(0, len(reports) - size + 1, size):
        report = bytes(reports[start:start + size]).rjust(33, b"\0")
        length = report[3]
        assert report[:3] == b"\0\2\0" and 0 < length <= 29, report.hex(" ")
        assert not any(report[4 + length:]), report.hex(" ")
        data += report[4:4 + length]
    return data


# $1 is the rig's folder. A pty cannot be mounted on a name once the daemon runs, so each node is a
# link, except for the printer's, which poled knows by its real path.
HIDE_THE_MACHINE = """
    for name in null urandom pts; do mount --bind "/dev/$name" "$1/dev/$name"; done
    [ ! -e "$1/lp0" ] || mount --bind "$1/lp0" "$1/dev/usb/lp0"
    mount -n --rbind "$1/dev" /dev
    mount -n --bind "$1/sys" /sys
    shift
"""


class UsbRig:
    def __init__(self, store):
        self.store = store
        self.root = store.unique("usb")
        self.devices = self.root / "sys/bus/usb/devices"
        for folder in self.devices, self.root / "dev/pts", self.root / "dev/usb":
            folder.mkdir(parents=True)
        for name in "null", "urandom", "usb/lp0":
            (self.root / "dev" / name).touch()
        self.wires = {}
        self.count = 0

    def start(self, text, **variables):
        if not SHIM.exists():
            subprocess.check_output(["make", "-s", "-C", BUILD, SHIM.name])
        variables = {
            "LD_PRELOAD": SHIM, **variables,
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}
        return self.store.start(text, wrapper=[
            *in_mount_namespace(HIDE_THE_MACHINE, self.root),
            "env", *(f"{name}={value}" for name, value in variables.items())])

    def _add_node(self, socket, path):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        wire = self.store.wire(self.root / path)
        self.wires.setdefault(socket, []).append(wire)
        return wire

    def _add_device(self, socket, ids, files):
        """The folder appears whole. Each device gets new numbers, as it may in the kernel."""
        folder = self.store.unique("device")
        vendor, product = ids.split(":")
        for name, content in {"idVendor": vendor, "idProduct": product, **files}.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(
                content if isinstance(content, bytes) else f"{content}\n".encode())
        folder.rename(self.devices / socket)

    def plug_other(self, socket, ids):
        self._add_device(socket, ids, {})

    def plug_wincor(self, socket, ids="0aa7:0200", interfaces=(FIRMWARE, DISPLAY), **attributes):
        """Returns a Wire for each interface."""
        for number, descriptor in enumerate(interfaces):
            self.count += 1
            self._add_node(socket, f"dev/hidraw{self.count}")
            hid = f"{socket}:1.{number}/0003:{ids.upper()}.{self.count:04X}"
            attributes[f"{hid}/report_descriptor"] = descriptor
            attributes[f"{hid}/hidraw/hidraw{self.count}/dev"] = f"247:{self.count}"
        self._add_device(socket, ids, attributes)
        return self.wires[socket]

    def plug_logic_controls(self, socket, **attributes):
        self.count += 1
        wire = self._add_node(socket, f"dev/bus/usb/001/{self.count:03}")
        self._add_device(socket, "0fa8:a090", {"busnum": 1, "devnum": self.count, **attributes})
        return wire

    def plug_printer(self, socket):
        """Only before the daemon starts."""
        wire = self._add_node(socket, "lp0")
        self._add_device(socket, "04b8:0e27", {f"{socket}:1.0/usbmisc/lp0/dev": "180:0"})
        return wire

    def unplug(self, socket):
        shutil.rmtree(self.devices / socket)
        for wire in self.wires.pop(socket):
            wire.stop()
