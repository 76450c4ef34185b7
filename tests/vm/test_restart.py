"""Under real systemd, a till keeps its pty and its sale through a reload, a restart and a crash."""

import pytest

from guest import Guest
from harness import Store, listener

CONFIG = "/etc/poled/poled.conf"
LINK = "/run/poled/com1"


@pytest.fixture(scope="module")
def guest():
    """Its till opens the port once, and copies to it whatever is written to /run/till."""
    with Store() as store:
        guest = Guest(store)
        section = listener("com1", f"pty:{LINK}", protocol="epson", group="dialout")
        guest.run(f"dpkg -i /root/poled.deb\n"
                  f"cat >>{CONFIG} <<'END'\n{section}END\nsystemctl reload poled")
        guest.wait(f"readlink {LINK}", "/dev/pts/")
        guest.run(f"""mkfifo -m 666 /run/till
                      systemd-run --unit till --uid nobody --gid dialout \\
                          sh -c 'exec cat <>/run/till >{LINK}'""")
        sell(guest, "TOTAL 1.00")
        yield guest


def sell(guest, total):
    guest.run(f"printf '\\f{total}' >/run/till")
    guest.wait("polectl read", total)
    assert guest.run("systemctl is-active till") == "active"


def wait_restarted(guest, pid):
    guest.wait(f'[ "$(systemctl show --value -p MainPID poled)" != {pid} ] && polectl hello',
               "your access")


def test_a_reload_that_edits_the_listener(guest):
    guest.run(f"echo 'displays = lane1' >>{CONFIG}; polectl reload")
    sell(guest, "TOTAL 2.00")


@pytest.mark.parametrize("total, event", [
    ("3.00", "systemctl restart poled"),
    ("4.00", "systemctl kill -s KILL poled"),
    ("5.00", "dpkg -i /root/poled.deb"),
], ids=["restart", "crash", "upgrade"])
def test_the_sale_comes_back_and_the_till_goes_on(guest, total, event):
    sell(guest, f"Before {total}")
    pid = guest.unit("MainPID")
    guest.run(event)
    wait_restarted(guest, pid)
    guest.wait("polectl read", f"Before {total}")
    sell(guest, f"TOTAL {total}")
    assert guest.unit("NFileDescriptorStore") == "2"


def test_a_stop_and_a_start_keep_the_sale_but_not_the_pty(guest):
    sell(guest, "TOTAL 6.00")
    guest.run(f"systemctl stop poled; test ! -L {LINK}")
    assert guest.unit("NFileDescriptorStore") == "0"
    guest.run("systemctl start poled")
    guest.wait("polectl read", "TOTAL 6.00")
