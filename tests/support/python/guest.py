"""The virtual machine of scripts/test-vm. POLED_VM names the folder with its disk and its root."""

import base64
import json
import os
import socket
import struct
import subprocess
import termios
from pathlib import Path

from harness import BUILD, b64, wait_for

# Without KVM everything in the guest is slow.
GUEST_PATIENCE = 300


class Guest:
    """A simulated display hangs on its 16550 port ttyS1, another on an FTDI adapter that is not
    plugged in yet. Both have a printer, and they share one DSR line."""

    def __init__(self, store):
        self.store = store
        self.printed = {name: store.folder / f"{name}.printed" for name in ("uart", "ftdi")}
        self.sims = {
            name: store.sim("epson", "--model", "dm-d110", "--printer-file", path, name=name)
            for name, path in self.printed.items()}
        self.lines = store.folder / "modem"
        self.lines.touch()
        self.set_dsr(True)
        self.agent, self.monitor = self._boot(Path(os.environ["POLED_VM"]))
        assert self.agent.readline() == "ready\n"
        self.monitor.readline()
        self.control("qmp_capabilities")

    def _boot(self, folder):
        pairs = [socket.socketpair() for _ in range(2)]
        agent, monitor = (theirs.fileno() for _, theirs in pairs)
        qemu = subprocess.Popen(
            ["qemu-system-x86_64", "-accel", "tcg", "-m", "768", "-nodefaults", "-nic", "none",
             "-display", "none", "-no-reboot",
             "-kernel", max(folder.glob("root/boot/vmlinuz-*")),
             "-initrd", max(folder.glob("root/boot/initrd.img-*")),
             "-append", "root=/dev/vda rw console=ttyS0 quiet panic=-1 systemd.wants=agent.service"
             f" systemd.default_device_timeout_sec={GUEST_PATIENCE}",
             "-drive", f"file={folder}/disk,format=raw,if=virtio,snapshot=on",
             "-serial", f"file:{folder}/console.log",
             "-chardev", f"serial,id=uart,path={self.sims['uart'].path}",
             "-device", "isa-serial,chardev=uart,index=1",
             "-chardev", f"serial,id=ftdi,path={self.sims['ftdi'].path}", "-device", "qemu-xhci",
             "-chardev", f"socket,id=agent,fd={agent}", "-device", "virtio-serial",
             "-device", "virtserialport,chardev=agent,name=agent",
             "-chardev", f"socket,id=monitor,fd={monitor}", "-mon", "monitor,mode=control"],
            stdin=subprocess.DEVNULL, pass_fds=(agent, monitor),
            env={**os.environ, "LD_PRELOAD": BUILD / "modem_shim.so",
                 "MODEM_SHIM_FILE": self.lines})
        self.store.defer(qemu.wait)
        self.store.defer(qemu.kill)
        for ours, theirs in pairs:
            theirs.close()
            ours.settimeout(GUEST_PATIENCE)
            self.store.defer(ours.close)
        return [ours.makefile("rw") for ours, _ in pairs]

    def set_dsr(self, high):
        with open(self.lines, "r+b") as lines:
            lines.write(struct.pack("I", termios.TIOCM_CTS | termios.TIOCM_DSR * high))

    def drop_dsr(self, port):
        """Returns how much had been printed by then. The guest pauses for the count, or bytes
        that the simulator was merely late to read would seem to have come afterwards."""
        self.control("stop")
        reader = Path(f"/proc/{self.sims[port].process.pid}/stat")
        sizes = []

        def drained():
            sizes.append(self.printed[port].stat().st_size)
            return ") S " in reader.read_text() and sizes[-5:] == sizes[-1:] * 5
        wait_for(drained, "the simulator to catch up")
        self.set_dsr(False)
        self.control("cont")
        return sizes[-1]

    def control(self, command, **arguments):
        print(json.dumps({"execute": command, "arguments": arguments}),
              file=self.monitor, flush=True)
        while "event" in (reply := json.loads(self.monitor.readline())):
            pass
        assert "return" in reply, reply

    def plug(self):
        self.control("device_add", driver="usb-serial", id="adapter", chardev="ftdi",
                     serial="A1B2C3", **{"always-plugged": True})

    def unplug(self):
        self.control("device_del", id="adapter")

    def attempt(self, script):
        """Runs it as root. Returns its exit status and its output."""
        print(b64(script.encode()), file=self.agent, flush=True)
        status, _, output = self.agent.readline().partition(" ")
        return int(status), base64.b64decode(output).decode().strip()

    def run(self, script):
        status, output = self.attempt(script)
        assert status == 0, f"{output}\n{self.attempt('journalctl -n 40')[1]}"
        return output

    def wait(self, script, text):
        """Runs it until its output holds the text, and returns that output."""
        output = ""

        def found():
            nonlocal output
            output = self.attempt(script)[1]
            return text in output
        wait_for(found, lambda: f"{text!r} in {output}\n{self.run('journalctl -n 40')}", timeout=90)
        return output

    def unit(self, name):
        return self.run(f"systemctl show --value -p {name} poled")
