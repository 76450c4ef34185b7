"""A till opens its pty once. It must survive a reload, and under systemd a restart and a crash."""

import errno
import fcntl
import os
import select
import socket
import termios

import pytest

from descriptor_store import DescriptorStore
from harness import PATIENCE, display, listener, wait_for
from saved_state import shown

LANE = display("sim", "epson", baud=115200)


@pytest.fixture
def link(store):
    return store.folder / "com:1"


def till_on(link, name="till", **keys):
    return listener(name, f"pty:{link}", **{"protocol": "epson", **keys})


def hold(store, link):
    """Opens the port exclusively, as Java's serial libraries do."""
    port = os.open(link, os.O_RDWR | os.O_NOCTTY)
    store.defer(lambda: os.close(port))
    fcntl.ioctl(port, termios.TIOCEXCL)
    return port


def sell(daemon, port, total):
    os.write(port, b"\x0c" + total.encode())
    wait_shown(daemon, total)


def wait_shown(daemon, text):
    client = daemon.client()
    wait_for(lambda: client.ok("read")["lines"][0].strip() == text, lambda: shown(daemon))


def wait_hung_up(port):
    def is_hung_up():
        try:
            os.write(port, b"\0")
        except OSError as error:
            return error.errno == errno.EIO
    wait_for(is_hung_up, "a hang-up")


def test_it_survives_a_reload_that_edits_or_renames_its_listener(store, link):
    daemon = store.start(LANE + till_on(link))
    port = hold(store, link)
    sell(daemon, port, "TOTAL 1.00")
    store.configure(LANE + till_on(link, displays="lane1", mode="0600"))
    daemon.client().ok("reload")
    sell(daemon, port, "TOTAL 2.00")
    assert link.stat().st_mode & 0o777 == 0o600
    store.configure(LANE + till_on(link, "other", protocol="aedex"))
    daemon.client().ok("reload")
    os.write(port, b"!#1TOTAL 3.00\r")
    wait_shown(daemon, "TOTAL 3.00")


@pytest.mark.skipif(os.geteuid() != 0, reason="only root is in every group")
def test_a_group_that_a_reload_takes_away_loses_the_pty(store, link):
    daemon = store.start(LANE + till_on(link, group=20))
    assert link.stat().st_gid == 20
    store.configure(LANE + till_on(link))
    daemon.client().ok("reload")
    assert link.stat().st_gid == os.getegid()


def test_it_survives_a_reload_that_fails(store, link):
    daemon = store.start(LANE + till_on(link))
    port, other = hold(store, link), store.folder / "com2"
    with socket.create_server(("127.0.0.1", 0)) as taken:
        store.configure(LANE + till_on(link, protocol="aedex") + till_on(other, "other")
                        + listener("taken", "tcp:%s:%d" % taken.getsockname()))
        daemon.client().refused("bad_request", "reload")
    sell(daemon, port, "TOTAL 2.00")
    assert list(store.folder.glob("com2*")) == []


@pytest.mark.parametrize("end", ["stop", "kill"])
def test_under_systemd_it_survives_and_what_it_wrote_meanwhile_is_shown(store, link, end):
    systemd = DescriptorStore(store)
    daemon = systemd.start(LANE + till_on(link) + till_on(store.folder / "com2", "other")
                           + f"[daemon]\nstate_file = {store.folder}/state\n")
    port = hold(store, link)
    for number in range(2):
        sell(daemon, port, f"TOTAL {number}.00")
        getattr(daemon, end)()
        os.write(port, b"\x0cTOTAL 4%d.50" % number)
        daemon = systemd.start()
        wait_shown(daemon, f"TOTAL 4{number}.50")
        assert os.readlink(link) == os.ttyname(port) and systemd.count() == 4


def test_a_total_that_is_still_settling_is_saved_at_a_stop(store, link):
    daemon = store.start(LANE + till_on(link, protocol="iee")
                         + f"[daemon]\nstate_file = {store.folder}/state\n")
    port = hold(store, link)
    os.write(port, b"\x15TOTAL 2.50")
    wait_shown(daemon, "TOTAL 2.50")
    # The answer to the enquiry at the end shows that poled has read it all.
    os.write(port, b"\x15TOTAL 42.50\x1d\x05")
    assert select.select([port], [], [], PATIENCE)[0]
    daemon.stop()
    wait_shown(store.start(), "TOTAL 42.50")


@pytest.mark.parametrize("by", ["reload", "restart"])
def test_a_pty_that_is_no_longer_configured_is_closed(store, link, by):
    systemd = DescriptorStore(store)
    daemon = systemd.start(LANE + till_on(link))
    port = hold(store, link)
    systemd.wait_count(2)
    store.configure(LANE)
    if by == "reload":
        daemon.client().ok("reload")
    else:
        daemon.stop()
        systemd.start()
    systemd.wait_count(0)
    wait_hung_up(port)
    wait_for(lambda: not list(store.folder.glob("com*")))


def test_half_a_pty_from_a_full_store_is_replaced(store, link):
    systemd = DescriptorStore(store, room=1)
    systemd.start(LANE + till_on(link)).kill()
    daemon = systemd.start()
    sell(daemon, hold(store, link), "TOTAL 2.00")
