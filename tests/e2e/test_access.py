"""Who may do what: levels, tokens, networks, claims, and the room for clients."""

import contextlib
import os
import resource
import socket
import time

import pytest

from admin import Supervisor, is_closed, polectl, type_words
from harness import b64, display, listener, padded, wait_for

TOKEN = "correct horse ÿ"
LANES = display("sim", "epson", printer="yes", baud=115200) + display("sim", "aedex", "lane2")


def start(store, **keys):
    """Returns the daemon and the address of a loopback listener with these keys."""
    address = "127.0.0.1", store.free_port()
    section = listener("till", "tcp:%s:%d" % address, **keys)
    return store.start(LANES + section + "[daemon]\nlog_level = debug"), address


def token_file(store, content=f"{TOKEN}\n".encode()):
    path = store.unique("token")
    path.write_bytes(content)
    return path


@pytest.mark.parametrize("access, allowed", [(None, 2), ("read", 1), ("print", 3), ("admin", 4)])
def test_each_level_may_do_its_own_and_no_more(store, access, allowed):
    daemon, address = start(store, **({"access": access} if access else {}))
    client = daemon.client(address)
    requests = [("read", {}), ("clear", {}), ("print", {"data": b64(b"x")}),
                ("raw", {"data": "Cw=="})]
    for command, fields in requests[:allowed]:
        client.ok(command, display="lane1", **fields)
    for command, fields in requests[allowed:]:
        client.refused("denied", command, display="lane1", **fields)


def test_without_the_token_nothing_is_told_or_done(store):
    daemon, address = start(store, token_file=token_file(store))
    client = daemon.client(address)
    hello = client.ok("hello")
    assert hello["access"] == "none" and "displays" not in hello
    for command in "status", "read", "watch", "clear", "claim":
        assert "lane" not in client.refused("denied", command, display="none")
    assert client.ok("auth", token=TOKEN)["access"] == "write"
    client.ok("clear", display="lane1")
    assert type_words(address, f"auth {TOKEN}", "clear lane1") == "ok, access write\nok\n"


def test_wrong_tokens_are_slowed_across_connections_and_no_token_is_logged(store):
    daemon, address = start(store, token_file=token_file(store))
    began = time.monotonic()
    for wrong in TOKEN[:-1], TOKEN + "horse" * 100, TOKEN.upper():
        assert daemon.client(address).refused("denied", "auth", token=wrong) == "wrong token"
    daemon.client(address).ok("auth", token=TOKEN)
    assert time.monotonic() - began >= 1.5
    assert daemon.log().count("wrong token from 127.0.0.1") == 3
    assert "horse" not in daemon.log().lower()


def test_a_connection_without_the_token_is_closed_after_10_s(store):
    daemon, address = start(store, token_file=token_file(store))
    began = time.monotonic()
    good, silent, chatty = (daemon.client(address) for _ in range(3))
    good.ok("auth", token=TOKEN)
    chatty.ok("hello")
    chatty.socket.sendall(b'{"cmd":')
    for client in silent, chatty:
        assert client.reply()["error"] == {
            "code": "denied", "message": "no valid token within 10 s"}
        assert is_closed(client)
    assert time.monotonic() - began >= 10
    good.ok("status")


def test_token_files_as_people_save_them(store):
    _, address = start(store, token_file=token_file(store, f"{TOKEN}\r\n".encode("utf-16")))

    def hello(content):
        return polectl(store, "-c", "%s:%d" % address, "--token-file", token_file(store, content),
                       "hello")
    for content in map(str.encode, [f"\ufeff{TOKEN}", f"\n  {TOKEN} \r\n\r\n", f"{TOKEN}\u00a0"]):
        assert "your access: write" in hello(content).stdout
    for content in b"\n", b"horse\nhorse", b"horse" * 60, TOKEN.encode("cp1252"):
        result = hello(content)
        assert result.returncode == 2 and "one line of 1 to 256 bytes of UTF-8" in result.stderr
        assert "horse" not in result.stderr
    assert hello(b"wrong").returncode == 1


def test_allow_lets_in_only_its_networks(store):
    daemon, address = start(store, allow="192.0.2.1, 127.0.0.4/31")

    def served(source):
        with socket.create_connection(address, source_address=(source, 0)) as client:
            try:
                client.sendall(b"hello\n")
                return client.recv(100) != b""
            except ConnectionError:
                return False
    assert [served(f"127.0.0.{host}") for host in (3, 4, 5, 6)] == [False, True, True, False]
    assert "refused 127.0.0.6, which is not in allow" in daemon.log()


def test_a_listener_neither_reaches_nor_shows_other_displays(store):
    daemon, address = start(store, displays="lane2")
    admin, till = daemon.client(), daemon.client(address)
    for command in "hello", "status", "watch":
        assert [entry["name"] for entry in till.ok(command)["displays"]] == ["lane2"]
    till.refused("unknown_display", "read", display="lane1")
    assert "lane1" not in till.refused("unknown_display", "clear", display="lane9")
    admin.ok("show", display="lane1", lines=["Private"], wait=True)
    till.ok("show", display="*", lines=["Tea"], wait=True)
    till.ok("show", lines=["Cake"], wait=True)
    assert {event["display"] for event in till.events} == {"lane2"}
    assert admin.ok("read", display="lane1")["lines"] == padded("Private")


@pytest.mark.parametrize("ending", ["release", "close"])
def test_a_claim_keeps_others_off_the_glass_until_it_ends(store, ending):
    daemon = store.start(LANES)
    owner, other = daemon.client(), daemon.client()
    owner.ok("claim", display="lane2")
    owner.ok("show", display="lane2", lines=["Mine"])
    for command in "clear", "claim", "release":
        other.refused("claimed", command, display="lane2")
    other.refused("claimed", "show", display="*", lines=["Theirs"])
    assert [screen["lines"] for screen in other.ok("read", display="*")["displays"]] == [
        padded(), padded("Mine")]
    if ending == "release":
        owner.ok("release", display="lane2")
    else:
        owner.close()
    wait_for(lambda: not other.status("lane2")["claimed"])
    other.ok("clear", display="lane2")


def test_at_max_clients_the_next_is_told_and_the_others_stay(store):
    daemon = store.start(LANES + "[daemon]\nmax_clients = 2")
    first, second = daemon.client(), daemon.client()
    assert second.ok("status")["clients"] == 2
    third = daemon.client()
    assert third.reply()["error"]["code"] == "busy" and is_closed(third)
    result = polectl(store, "status")
    assert result.returncode == 1 and "max_clients is reached" in result.stderr
    second.close()
    wait_for(lambda: first.ok("status")["clients"] == 1)
    daemon.client().ok("status")


def fill(daemon, address):
    """Connects until the daemon is busy, and returns the clients that got in."""
    clients = []
    while True:
        client = daemon.client(address)
        with contextlib.suppress(BrokenPipeError):
            client.send("hello")
        if not client.reply()["ok"]:
            return clients
        clients.append(client)


def test_a_listener_has_a_limit_of_its_own(store):
    daemon, address = start(store, max_clients=3)
    clients = fill(daemon, address)
    assert len(clients) == 3
    daemon.wait_log("listener till: refused a client: its max_clients (3) is reached")
    clients[0].close()
    wait_for(lambda: clients[1].ok("status")["clients"] == 2)
    assert len(fill(daemon, address)) == 1


def test_no_listener_starves_another_or_the_admin(store):
    first, second = [("127.0.0.1", store.free_port()) for _ in range(2)]
    daemon = store.start(LANES + "[daemon]\nmax_clients = 64\n"
                         + listener("first", "tcp:%s:%d" % first)
                         + listener("second", "tcp:%s:%d" % second))
    assert [len(fill(daemon, address)) for address in (first, second, None)] == [60, 4, 8]


def test_a_sender_of_raw_bytes_that_is_refused_gets_a_reset(store):
    daemon, address = start(store, protocol="printer", displays="lane1", max_clients=1)
    daemon.client(address)
    with pytest.raises(ConnectionResetError):
        daemon.client(address).socket.recv(1)


def test_clients_leave_descriptors_for_the_watchdog_the_state_and_the_ports(store):
    supervisor, state = Supervisor(store), store.folder / "state"
    daemon = store.start(
        display(store.folder / "port", "epson") + f"[daemon]\nstate_file = {state}",
        wrapper=["prlimit", "--nofile=64"],
        env={"NOTIFY_SOCKET": supervisor.path, "WATCHDOG_USEC": "100000"})
    assert "by the limit of 64 open files" in daemon.log()
    clients = [daemon.client() for _ in range(80)]
    assert clients[-1].reply()["error"]["code"] == "busy"
    clients[0].ok("show", lines=["Tea"])
    clients[0].ok("reload")
    store.sim("epson").wait_lines("Tea")
    wait_for(lambda: "Tea" in state.read_text())
    supervisor.wait("WATCHDOG=1", supervisor.lines.count("WATCHDOG=1") + 2)


def test_with_no_descriptor_left_it_neither_spins_nor_drops_clients_and_the_admin_gets_in(store):
    daemon, address = start(store)
    pid, old = daemon.process.pid, daemon.client()
    old.ok("status")
    used = {int(name) for name in os.listdir(f"/proc/{pid}/fd")}
    lowest_free = min(set(range(len(used) + 1)) - used)
    limits = resource.prlimit(pid, resource.RLIMIT_NOFILE)
    resource.prlimit(pid, resource.RLIMIT_NOFILE, (lowest_free, limits[1]))
    try:
        began, late = time.monotonic(), daemon.client(address)
        late.send("status")
        daemon.wait_log("cannot accept a client: Too many open files", 4)
        assert time.monotonic() - began >= 0.75
        old.ok("show", display="lane1", lines=["Tea"], wait=True)
        assert polectl(store, "status").returncode == 0
    finally:
        resource.prlimit(pid, resource.RLIMIT_NOFILE, limits)
    assert late.reply()["ok"]
