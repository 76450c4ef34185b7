"""Claims that end without their holder's release."""

import pytest

from harness import display, listener, padded, wait_for
from web import Site

IDLE = padded("      WELCOME")


@pytest.fixture
def lanes(store):
    port = store.free_port()
    daemon = store.start(display("sim", "epson", idle1="WELCOME")
                         + display("sim", "epson", "lane2", idle1="WELCOME")
                         + listener("till", f"tcp:127.0.0.1:{port}"))
    return daemon, daemon.client(), daemon.client(("127.0.0.1", port))


def screens(client):
    return [entry["lines"] for entry in client.ok("read", display="*")["displays"]]


def test_a_claim_with_idle_takes_its_total_along(lanes):
    _, admin, till = lanes
    till.ok("claim", display="lane1", idle=True)
    till.ok("claim", display="lane2")
    till.ok("show", display="*", lines=["42.50"])
    till.close()
    wait_for(lambda: not admin.status()["claimed"])
    assert screens(admin) == [IDLE, padded("42.50")]


def test_a_release_leaves_the_screen_and_cancels_idle(lanes):
    _, admin, till = lanes
    till.ok("claim", display="*", idle=True)
    till.ok("show", display="*", lines=["42.50"])
    till.ok("release", display="lane1")
    till.close()
    wait_for(lambda: not admin.status("lane2")["claimed"])
    assert screens(admin) == [padded("42.50"), IDLE]


def test_only_an_admin_ends_anothers_claim(lanes):
    daemon, admin, till = lanes
    admin.ok("claim", display="lane2")
    assert "admin" in till.refused("denied", "release", display="lane2", force=True)
    till.ok("claim", display="lane1", idle=True)
    till.ok("show", display="lane1", lines=["42.50"])
    admin.refused("claimed", "release", display="lane1")
    admin.ok("release", display="lane1", force=True)
    daemon.wait_log("ended the claim of 127.0.0.1 by force")
    assert screens(admin)[0] == IDLE

    # The former holder has no say in what follows.
    admin.ok("claim", display="lane1")
    admin.ok("show", display="lane1", lines=["Next"])
    till.refused("claimed", "clear", display="lane1")
    till.close()
    wait_for(lambda: admin.ok("status")["clients"] == 1)
    assert admin.status()["claimed"] and screens(admin)[0] == padded("Next")


def test_a_claim_can_be_ended_over_http(store):
    site = Site(store, access="admin")
    site.admin.ok("claim")
    assert site.api("release", force=True).status == 200
    assert not site.admin.status()["claimed"]


@pytest.mark.parametrize("cmd, fields", [
    ("show", {}),
    ("show", {"lines": ["a"], "line": 1}),
    ("show", {"lines": [{"text": "a", "left": "b"}]}),
    ("glyph", {"char": "ab"}),
])
def test_a_claim_is_reported_before_a_fault_in_the_update(lanes, cmd, fields):
    _, admin, till = lanes
    till.ok("claim", display="lane1")
    for client, code in (admin, "claimed"), (till, "bad_request"):
        client.send(cmd, display="lane1", **fields)
        assert client.reply()["error"]["code"] == code
