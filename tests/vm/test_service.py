"""The package under real systemd and a real kernel. The tests are one story, in one guest."""

import json
import re
import time

import pytest

from guest import Guest
from harness import Store, b64, display, listener, padded, wait_for

CONFIG = "/etc/poled/poled.conf"
BY_ID = "/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_A1B2C3-if00-port0"
LANES = {"uart": "lane1", "ftdi": "lane2"}


@pytest.fixture(scope="module")
def guest():
    with Store() as store:
        yield Guest(store)


def report(text):
    print("".join(f"\n    {line}" for line in text.splitlines()), end="\n    ")


def add_section(guest, section):
    guest.run(f"cat >>{CONFIG} <<'END'\n{section}END\nsystemctl reload poled")


def wait_open(guest, lane):
    return guest.wait(f"polectl status {lane}", f"{lane}: the port has been open")


def show(guest, port, *lines):
    for number, line in enumerate(lines, 1):
        guest.run(f"polectl show {LANES[port]} {number} '{line}'")
    guest.sims[port].wait_lines(*lines)


def test_the_package_installs_and_serves_a_simulated_display(guest):
    guest.run("dpkg -i /root/poled.deb")
    assert guest.unit("ActiveState") == "active"
    assert guest.unit("StatusText") == "1 of 1 ports open"
    assert "WELCOME" in guest.run("echo read | nc -N 127.0.0.1 5220")
    assert "your access: admin" in guest.run("polectl hello")
    assert "your access: write" in guest.run("runuser -u nobody polectl hello")
    assert "/dev/tty" not in guest.run(f"ls -l /proc/{guest.unit('MainPID')}/fd")
    assert guest.attempt("systemctl is-enabled poled.socket")[1] == "disabled"
    report(guest.run("uname -r; systemctl --version | sed -n 1p; dpkg-query -W poled"))


def test_the_unit_is_hardened(guest):
    owner = guest.run(f"ps -o user=,supgrp= -p {guest.unit('MainPID')}")
    assert owner.split()[0] == "poled" and "dialout" in owner
    verdict = guest.run("systemd-analyze security poled | tail -n 1")
    assert float(re.search(r"\d+\.\d", verdict)[0]) <= 1.7
    assert guest.run("systemd-analyze verify --man=no poled.service poled.socket") == ""
    report(f"{owner}\n{verdict}")


def test_five_lines_and_a_reload_drive_a_16550_port(guest):
    pid = guest.unit("MainPID")
    guest.run(f"""sed -i 's|^port = sim|port = /dev/ttyS1|; s/^model = .*/model = dm-d110/
                          s/^printer = no/printer = yes/' {CONFIG}; systemctl reload poled""")
    show(guest, "uart", "Käse 4,50 €", "on the 16550")
    assert guest.unit("MainPID") == pid
    assert "16550A" in guest.run("dmesg | grep ttyS1")
    report(wait_open(guest, "lane1"))


def test_an_ftdi_adapter_that_comes_later_is_driven_by_its_by_id_link(guest):
    add_section(guest, display(BY_ID, "epson", "lane2", model="dm-d110", printer="yes"))
    guest.wait("polectl status lane2", "no such device")
    guest.wait("systemctl status poled", "1 of 2 ports open; lane2 is absent")
    guest.run("cp /usr/share/doc/poled/examples/70-poled.rules /etc/udev/rules.d")
    guest.run("udevadm control --reload")
    guest.plug()
    wait_open(guest, "lane2")
    show(guest, "ftdi", "Käse 4,50 €", "on the FTDI")
    ports = guest.run("polectl ports")
    assert "/dev/ttyUSB0  ftdi_sio  USB 0403:6001" in ports and BY_ID in ports
    assert "/dev/ttyS1" in ports and "/dev/ttyS2" not in ports
    assert "ID_MM_DEVICE_IGNORE=1" in guest.run("udevadm info /dev/poled/lane1")
    report(ports)


@pytest.mark.parametrize("port", LANES)
def test_a_receipt_survives_dsr_toggling(guest, port):
    lane, printed = LANES[port], guest.printed[port]
    receipt = b"".join(b"%04d An item of the receipt       1.00\n" % n for n in range(200))
    before = guest.sims[port].glass["lines"]
    guest.run(f"base64 -d >/run/receipt <<<{b64(receipt)}\n"
              f"polectl print {lane} /run/receipt >/run/outcome 2>&1 &")
    overshoots = []
    for goal in range(1000, 6000, 1000):
        wait_for(lambda: printed.stat().st_size >= goal, f"{goal} bytes", timeout=90)
        dropped_at = guest.drop_dsr(port)
        guest.wait(f"polectl status {lane} | grep -v 'for 0 s'", "DSR is low")
        overshoots.append(printed.stat().st_size - dropped_at)
        guest.set_dsr(True)
    guest.wait("cat /run/outcome", "ok, job")
    wait_for(lambda: receipt in printed.read_bytes(), "the whole receipt")
    assert printed.read_bytes().count(b"An item") == 200
    assert max(overshoots) <= 16
    guest.sims[port].wait(lines=before)
    report(f"{len(receipt)} bytes intact; bytes after each drop of DSR: {overshoots}")


def test_the_adapter_is_unplugged_and_plugged_in_again(guest):
    guest.unplug()
    absent = guest.wait("polectl status lane2", "lane2: absent")
    guest.sims["ftdi"].fault("reset")
    guest.sims["ftdi"].wait_lines()
    assert "absent" in guest.run("polectl show lane2 1 Sent while away")
    guest.plug()
    guest.sims["ftdi"].wait_lines("Sent while away", "on the FTDI")
    journal = guest.run("journalctl -o cat DISPLAY_NAME=lane2")
    assert journal.count("lane2: opened") == 2 and "lane1" not in journal
    report(f"{absent.splitlines()[1]}\n{journal}")


def test_acm_pty_and_tcp_ports_work_under_the_unit(guest):
    guest.run("""modprobe dummy_hcd; modprobe g_serial; stty -F /dev/ttyGS0 raw -echo
                 cat /dev/ttyGS0 >/run/acm &
                 nc -l 127.0.0.1 4001 >/run/tcp &
                 sleep infinity | polesim --driver aedex --link /run/sim >/run/pty &""")
    guest.wait("chgrp dialout /run/sim && chmod 660 /run/sim && echo made", "made")
    ports = {"acm": "/dev/ttyACM0", "pty": "/run/sim", "tcp": "tcp:localhost:4001"}
    for name, port in ports.items():
        add_section(guest, display(port, "aedex", name, idle1=f"Hello-{name}"))
        guest.wait(f"cat /run/{name}", f"Hello-{name}")
    add_section(guest, listener("old", "pty:/run/poled/old", protocol="aedex", displays="pty",
                                group="dialout"))
    guest.wait("stat -Lc %G /run/poled/old", "dialout")
    guest.run(r"printf '!#1Old till\r' >/run/poled/old")
    guest.wait("cat /run/pty", "Old till")
    report(guest.unit("StatusText"))


def test_a_bad_file_fails_the_reload_and_changes_nothing(guest):
    pid = guest.unit("MainPID")
    status, _ = guest.attempt(f"echo 'baudrate = 9600' >>{CONFIG}; systemctl reload poled")
    line = guest.run(f"wc -l <{CONFIG}; sed -i '$d' {CONFIG}")
    assert status != 0 and guest.unit("MainPID") == pid
    report(guest.wait("journalctl -u poled -o cat -g baudrate", f"{CONFIG}:{line}: baudrate"))
    show(guest, "uart", "Still here", "on the 16550")


def test_a_stalled_journal_stalls_no_display(guest):
    pid = guest.unit("MainPID")
    queue = guest.run("sysctl -n net.unix.max_dgram_qlen")
    guest.run("systemctl kill -s STOP systemd-journald")
    try:
        # poled's own log is too sparing to fill the journal's queue.
        guest.attempt(f"seq {int(queue) * 2} | timeout 5 logger")
        guest.run("polectl --timeout 5 reload")
        show(guest, "uart", "No journal", "on the 16550")
    finally:
        guest.run("systemctl kill -s CONT systemd-journald")
    assert guest.unit("MainPID") == pid


@pytest.mark.parametrize("signal, cause", [("KILL", "signal"), ("STOP", "watchdog")])
def test_a_killed_or_stopped_daemon_is_restarted_and_shows_the_same_screen(guest, signal, cause):
    sim, pid = guest.sims["uart"], guest.unit("MainPID")
    guest.run("polectl brightness lane1 2")
    show(guest, "uart", f"Before SIG{signal}", "TOTAL 12,40 €")
    guest.wait("cat /run/poled/state", "12,40")
    guest.wait("cat /run/poled/state", f"SIG{signal}")
    guest.run(f"kill -{signal} {pid}")
    began = time.monotonic()
    assert sim.fault("reset")["lines"] == padded()
    wanted = padded(f"Before SIG{signal}", "TOTAL 12,40 €")
    wait_for(lambda: sim.glass["lines"] == wanted, lambda: sim.glass, timeout=90)
    seconds = time.monotonic() - began
    sim.wait(brightness=2)
    assert guest.unit("MainPID") != pid
    guest.wait("journalctl -u poled", f"Failed with result '{cause}'")
    report(f"the same screen {seconds:.1f} s after the signal")


@pytest.mark.parametrize("address", ["tcp:127.0.0.1:5220", "systemd:till"])
def test_a_client_starts_it_through_the_socket_unit(guest, address):
    guest.run("systemctl stop poled.socket poled")
    assert guest.unit("Result") == "success"
    guest.sims["uart"].wait_lines("    LANE CLOSED")
    guest.run(f"""rm /run/poled/state
                  sed -i 's/^address = tcp:127.0.0.1:5220/address = {address}/' {CONFIG}
                  systemctl start poled.socket""")
    assert guest.unit("ActiveState") == "inactive"
    request = json.dumps({"cmd": "show", "display": "lane1", "lines": [address], "wait": True})
    assert guest.run(f"echo '{request}' | nc -N 127.0.0.1 5220") == '{"ok":true}'
    guest.sims["uart"].wait_lines(address)
    guest.run("polectl reload; polectl --connect tcp:127.0.0.1:5220 status")


def test_an_upgrade_keeps_the_configuration_and_a_purge_removes_it(guest):
    before, pid = guest.run(f"cat {CONFIG}"), guest.unit("MainPID")
    guest.run("dpkg -i /root/poled.deb")
    assert guest.run(f"cat {CONFIG}") == before
    wait_open(guest, "lane1")
    assert guest.unit("MainPID") != pid
    guest.run(f"dpkg --purge poled; test ! -e {CONFIG}")
    assert guest.attempt("nc -z 127.0.0.1 5220")[0] == 1
    assert guest.attempt("pgrep -x poled") == (1, "")
