"""Reloading: what changed changes, and nothing else notices."""

import signal
import socket

import pytest

from admin import is_closed
from harness import b64, display, listener, padded, wait_for

RECEIPT = b"".join(b"%04d An item\n" % number for number in range(100))


def lane(sim, name="lane1", **keys):
    return display(sim.path, "epson", name, baud=115200, **keys)


def names(client):
    return [entry["name"] for entry in client.ok("status")["displays"]]


def assert_nothing_listens(address):
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(address)


def test_displays_come_and_go_while_an_unchanged_one_gets_not_a_byte(store):
    kept, leaving, coming = (store.sim("epson", name=name) for name in "abc")
    daemon = store.start(lane(kept) + lane(leaving, "lane2", goodbye1="Closed"))
    client = daemon.client()
    client.ok("claim", display="lane1")
    client.ok("show", display="lane1", lines=["Tea"], wait=True)
    before = client.status()
    store.configure(lane(coming, "lane3", idle1="New") + lane(kept))
    daemon.process.send_signal(signal.SIGHUP)
    coming.wait_lines("        New")
    leaving.wait_lines("       Closed")
    assert names(client) == ["lane3", "lane1"]
    client.refused("unknown_display", "read", display="lane2")
    after = client.status()
    assert after["claimed"] and after["counters"]["bytes"] == before["counters"]["bytes"]
    kept.wait_lines("Tea")


def test_a_running_job_and_a_waiting_one_outlive_a_reload(store):
    wire = store.wire()
    section = display(wire.path, "epson", printer="yes", flow="xonxoff")
    daemon = store.start(section)
    till, admin = daemon.client(), daemon.client()
    till.send("print", data=b64(RECEIPT * 2))
    till.send("print", data=b64(b"The second"))
    wire.wait_bytes(b"0001")
    wire.write(b"\x13")
    assert len(admin.wait_state("blocked")["jobs"]) == 2
    store.configure(section + "idle1 = New\n" + display("sim", "aedex", "lane2"))
    admin.ok("reload")
    wire.write(b"\x11")
    assert till.reply()["ok"] and till.reply()["ok"]
    wire.wait_bytes(b"The second", wire.wait_bytes(RECEIPT * 2))


def test_a_display_takes_its_screen_to_a_new_port_and_driver(store):
    old, new = store.sim("epson", name="old"), store.sim("aedex", name="new")
    client = store.start(lane(old)).client()
    client.ok("show", lines=["Tea", "2.50"], wait=True)
    store.configure(display(new.path, "aedex"))
    client.ok("reload")
    assert new.wait_lines("Tea", "2.50")["undefined"] == 0


def test_two_displays_swap_ports(store):
    left, right = store.sim("epson", name="left"), store.sim("epson", name="right")
    client = store.start(lane(left, idle1="One") + lane(right, "lane2", idle1="Two")).client()
    left.wait_lines("        One")
    store.configure(lane(right, idle1="One") + lane(left, "lane2", idle1="Two"))
    client.ok("reload")
    left.wait_lines("        Two")
    right.wait_lines("        One")


def test_a_new_idle_screen_does_not_cover_a_price(store):
    client = store.start(display("sim", "epson", idle1="Old")).client()
    client.ok("show", lines=["Tea"])
    store.configure(display("sim", "epson", idle1="New", brightness=1))
    client.ok("reload")
    screen = client.ok("read")
    assert (screen["lines"], screen["brightness"]) == (padded("Tea"), 1)
    client.ok("idle")
    assert client.ok("read")["lines"] == padded("        New")


def test_listeners_are_added_changed_and_removed(store):
    at = {name: ("127.0.0.1", store.free_port()) for name in ("kept", "changed", "gone", "new")}

    def sections(*present, **changed):
        return display("sim", "epson") + "".join(
            listener(name, "tcp:%s:%d" % at[name], **(changed if name == "changed" else {}))
            for name in present)
    daemon = store.start(sections("kept", "changed", "gone"))
    kept, changed, gone = (daemon.client(at[name]) for name in ("kept", "changed", "gone"))
    for client in kept, changed, gone:
        client.ok("watch")
    store.configure(sections("new", "changed", "kept", access="read"))
    daemon.client().ok("reload")
    assert is_closed(gone) and is_closed(changed)
    assert_nothing_listens(at["gone"])
    daemon.client(at["changed"]).refused("denied", "clear")
    daemon.client(at["new"]).ok("show", lines=["Tea"])
    kept.event("screen", lines=padded("Tea"))


def test_a_new_token_shuts_out_the_old_one(store):
    token, path = store.folder / "token", store.folder / "till"
    token.write_text("old")
    daemon = store.start(display("sim", "epson")
                         + listener("till", f"unix:{path}", token_file=token))
    till = daemon.client(path)
    till.ok("auth", token="old")
    token.write_text("new")
    daemon.client().ok("reload")
    assert is_closed(till)
    daemon.client(path).ok("auth", token="new")


def test_a_bad_file_changes_nothing_and_its_line_is_logged(store):
    daemon = store.start(display("sim", "epson"))
    client = daemon.client()
    client.ok("show", lines=["Tea"])
    store.configure(display("sim", "epson", "lane2", baud=1))
    daemon.process.send_signal(signal.SIGHUP)
    daemon.wait_log(f"error: not reloaded: {store.config}:5: baud: expected one of")
    store.config.write_text("")
    assert "no [display NAME]" in client.refused("bad_request", "reload")
    store.config.unlink()
    assert "No such file" in client.refused("bad_request", "reload")
    assert names(client) == ["lane1"] and daemon.client().ok("read")["lines"] == padded("Tea")


def test_a_failed_bind_changes_nothing(store):
    old, new = (("127.0.0.1", store.free_port()) for _ in range(2))
    sim = store.sim("epson")
    link = store.folder / "till"
    daemon = store.start(lane(sim) + listener("old", "tcp:%s:%d" % old)
                         + listener("legacy", f"pty:{link}", protocol="aedex"))
    till, pty = daemon.client(old), link.resolve()
    till.ok("hello")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        store.configure(display("sim", "epson", "lane2") + listener("new", "tcp:%s:%d" % new)
                        + listener("taken", "tcp:%s:%d" % taken.getsockname()))
        message = daemon.client().refused("bad_request", "reload")
    assert "listener taken: cannot listen on" in message and "in use" in message
    assert names(till) == names(daemon.client(old)) == ["lane1"]
    assert_nothing_listens(new)
    assert link.resolve() == pty
    link.write_bytes(b"!#1Still here\r")
    sim.wait_lines("Still here")


def test_a_listener_that_reloads_itself_away_still_answers(store):
    path = store.folder / "other"
    daemon = store.start(display("sim", "epson") + listener("other", f"unix:{path}"))
    client = daemon.client(path)
    store.configure(display("sim", "epson"))
    client.ok("reload")
    assert is_closed(client) and not path.exists()
    daemon.client().ok("status")


def test_a_renamed_listener_keeps_its_socket_file(store):
    daemon = store.start(display("sim", "epson"))
    store.config.write_text(store.config.read_text().replace("[listen admin]", "[listen other]"))
    client = daemon.client()
    client.ok("reload")
    assert is_closed(client)
    daemon.client().ok("status")


def test_a_removed_display_fails_its_waiting_job(store):
    wire = store.wire()
    daemon = store.start(display(wire.path, "epson", printer="yes", flow="xonxoff"))
    till, admin = daemon.client(), daemon.client()
    wire.write(b"\x13")
    admin.wait_state("blocked")
    till.send("print", data=b64(RECEIPT))
    wait_for(lambda: admin.status()["jobs"])
    store.configure(display("sim", "epson", "lane2"))
    admin.ok("reload")
    reply = till.reply()
    assert (reply["error"]["code"], reply["sent"]) == ("cancelled", 0)
