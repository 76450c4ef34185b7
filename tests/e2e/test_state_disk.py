"""A slow or full disk under the state file delays no lane, and brings back no old total."""

import resource

import pytest

from admin import Supervisor, type_words
from harness import wait_for
from saved_state import Disk, journal_of, lane, shown, wait_saved


@pytest.fixture
def disk(store):
    return Disk(store)


def wait_trouble(client, text):
    wait_for(lambda: any(text in trouble for trouble in client.ok("status").get("troubles", [])),
             lambda: client.ok("status"))


def sell(disk, daemon, total):
    daemon.client().ok("show", lines=[total])
    wait_saved(disk.state, total)


@pytest.mark.parametrize("call", ["open", "rename", "unlink"])
def test_while_a_call_hangs_lanes_and_watchdog_go_on_and_status_says_so(store, disk, call):
    supervisor, sim = Supervisor(store), store.sim("epson", "--model", "dm-d110")
    daemon = disk.start(lane(disk.state, sim.path), NOTIFY_SOCKET=supervisor.path,
                        WATCHDOG_USEC="100000")
    client = daemon.client()
    with disk.stalled(call):
        client.ok("show", lines=["2.50"])
        wait_trouble(client, f"the disk of the state file {disk.state} is slow")
        assert "is slow" in type_words(store.socket, "status")
        client.ok("show", lines=["42.50"], wait=True)
        sim.wait_lines("42.50")
        client.ok("reload")
        supervisor.wait("WATCHDOG=1", supervisor.lines.count("WATCHDOG=1") + 2)
    wait_saved(disk.state, "42.50")
    wait_for(lambda: "troubles" not in client.ok("status"))


@pytest.mark.parametrize("end", ["kill", "stop"])
@pytest.mark.parametrize("fault", ["slow", "full"])
def test_the_newest_total_comes_back_though_the_file_has_an_older_one(disk, fault, end):
    daemon = disk.start(lane(disk.state))
    sell(disk, daemon, "Old 2.50")
    with disk.stalled("open") if fault == "slow" else disk.full():
        daemon.client().ok("show", lines=["42.50"])
        getattr(daemon, end)()
        assert "Old 2.50" in disk.state.read_text()
        daemon = disk.start()
        assert shown(daemon) == ["42.50", ""]
        wait_trouble(daemon.client(), "is slow" if fault == "slow" else "No space left")


def test_a_start_does_not_wait_for_the_disk(disk):
    daemon = disk.start(lane(disk.state))
    sell(disk, daemon, "Old 2.50")
    daemon.client().ok("show", lines=["42.50"])
    daemon.kill()
    with disk.stalled("read"):
        daemon = disk.start()
        assert shown(daemon) == ["42.50", ""]
        wait_trouble(daemon.client(), "is slow")


@pytest.mark.parametrize("updated, wanted", [(False, "Old 2.50"), (True, "42.50")])
def test_a_file_that_comes_late_is_used_unless_the_till_was_quicker(disk, updated, wanted):
    daemon = disk.start(lane(disk.state))
    sell(disk, daemon, "Old 2.50")
    daemon.stop()
    with disk.stalled("read"):
        daemon = disk.start()
        assert shown(daemon) == ["Welcome", ""]
        if updated:
            daemon.client().ok("show", lines=["42.50"])
    daemon.wait_log("restored the screens")
    assert shown(daemon) == [wanted, ""]


@pytest.mark.parametrize("left_by", ["a clean stop", "release 0.1"])
def test_a_file_that_could_not_be_replaced_is_not_believed_twice(disk, left_by):
    if left_by == "a clean stop":
        daemon = disk.start(lane(disk.state))
        sell(disk, daemon, "Old 2.50")
        daemon.stop()
    else:
        disk.state.write_text('{"version":1}\n{"cmd":"show","display":"lane1",'
                              '"lines":["Old 2.50"]}\n{"end":true}\n')
    with disk.full():
        daemon = disk.start(lane(disk.state))
        wait_for(lambda: shown(daemon) == ["Old 2.50", ""])
        daemon.client().ok("show", lines=["42.50"])
        daemon.kill()
        assert shown(disk.start()) == ["42.50", ""]


def test_without_room_for_the_journal_no_sale_comes_back(store, disk):
    # Python ignores SIGXFSZ, and so does a child that keeps its signals. Writes then just fail.
    daemon = store.start(lane(disk.state), restore_signals=False)
    client = daemon.client()
    client.ok("brightness", level=2)
    sell(disk, daemon, "Old 2.50")
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (10, 10))
    client.ok("show", lines=["42.50"])
    wait_trouble(client, f"cannot write {journal_of(disk.state)}")
    daemon.kill()
    daemon = store.start()
    daemon.wait_log("restored the settings")
    assert shown(daemon) == ["Welcome", ""] and daemon.client().status()["brightness"] == 2


def test_trying_the_journal_again_does_not_write_the_state_file(store, disk):
    memory = store.folder / "memory"
    daemon = store.start(lane(disk.state), env={"RUNTIME_DIRECTORY": memory})
    client = daemon.client()
    client.ok("show", lines=["Tea"])
    wait_saved(disk.state, "Tea")
    wait_trouble(client, f"cannot write {journal_of(disk.state)}")
    written_at = disk.state.stat().st_mtime_ns
    memory.mkdir()
    wait_for(lambda: "troubles" not in client.ok("status"))
    assert "Tea" in journal_of(disk.state).read_text()
    # On a busy machine the disk may have seemed slow, and then poled does write again.
    assert disk.state.stat().st_mtime_ns == written_at or "is slow" in daemon.log()


def test_a_reload_moves_the_state_off_a_disk_that_hangs(store, disk):
    daemon = disk.start(lane(disk.state))
    client, other = daemon.client(), store.folder / "other"
    wait_saved(disk.state)
    journal = journal_of(disk.state)
    with disk.stalled("rename"):
        client.ok("show", lines=["Tea"])
        wait_trouble(client, "is slow")
        store.configure(lane(other))
        client.ok("reload")
        wait_saved(other, "Tea")
    wait_for(lambda: not list(disk.folder.iterdir()) and "troubles" not in client.ok("status"))
    assert not journal.exists()
