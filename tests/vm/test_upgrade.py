"""This release installed over release 0.1, in a guest of its own."""

import pytest

from guest import Guest
from harness import Store, padded, run

CONFIG = "/etc/poled/poled.conf"
STATE = "/run/poled/state"
SALE = ["Käse          4,50 €", "TOTAL        12,40 €"]


@pytest.fixture(scope="module")
def guest():
    with Store() as store:
        yield Guest(store)


def test_release_0_1_serves_a_sale(guest):
    guest.run(f"""dpkg -i /root/previous.deb
        sed -i 's|^port = sim|port = /dev/ttyS1|; s/^model = .*/model = dm-d110/
                s/^idle1 = .*/idle1 = Our shop/' {CONFIG}
        systemctl reload poled
        polectl idle lane1 'lines=Set by the till'
        polectl brightness lane1 2
        polectl show lane1 1 left=Käse 'right=4,50 €'
        polectl show lane1 2 left=TOTAL 'right=12,40 €'""")
    assert "poled 0.1.0" in guest.run("polectl hello")
    guest.sims["uart"].wait(lines=SALE, brightness=2)
    guest.wait(f"cat {STATE}", "12,40")
    # Release 0.1 removes its state file at a clean stop, so this keeps what a crash would leave.
    guest.run(f"cp -p {STATE} {CONFIG} /root")


def test_the_upgrade_keeps_the_configuration_and_starts_on_it(guest):
    guest.run("dpkg -i --force-confold /root/poled.deb")
    version = run("poled", "--version").stdout.strip()
    assert version != "poled 0.1.0"
    guest.wait("polectl hello", version)
    guest.run(f"cmp {CONFIG} /root/poled.conf")
    assert guest.run("poled --check") == f"{CONFIG} is valid: displays 1, listeners 2"
    guest.run("echo show lane1 2 Upgraded | nc -N 127.0.0.1 5220")
    guest.sims["uart"].wait_lines("      Our shop", "Upgraded")


def test_the_state_file_of_release_0_1_opens_whole(guest):
    guest.run("systemctl stop poled")
    guest.sims["uart"].wait(lines=padded("    LANE CLOSED"))
    guest.run(f"""rm -rf /run/poled
        install -d -o poled -g poled /run/poled
        cp -p /root/state {STATE}
        systemctl start poled""")
    guest.sims["uart"].wait(lines=SALE, brightness=2)
    guest.run("polectl idle lane1")
    assert "Set by the till" in guest.run("polectl read lane1")
    assert guest.run("journalctl -q -u poled -p warning") == ""


def test_a_user_outside_the_group_is_told_to_join_it(guest):
    status, output = guest.attempt("runuser -u nobody polectl reload")
    assert status == 1 and '"sudo usermod -aG poled nobody"' in output
    guest.run("usermod -aG poled nobody; runuser -u nobody polectl reload")
