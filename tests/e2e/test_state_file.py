"""After a crash or a restart the screens come back, and never an older one than the last."""

import json
import os
import random
import time

import pytest

from harness import ROOT, b64, display, listener, padded, wait_for
from saved_state import header_of, journal_of, lane, shown, wait_saved
from web import Site

SMILE = [".....", ".#.#.", ".....", "#...#", ".###.", ".....", "....."]
WHOLE = b'{"version":1}\n{"cmd":"show","display":"lane1","lines":["Old"]}\n{"end":true}\n'


@pytest.fixture
def state(store):
    return store.folder / "state"


def restart(store):
    """A busy machine may deliver the file only after poled has begun to serve."""
    daemon = store.start()
    daemon.wait_log(" from " + str(store.folder))
    return daemon


def test_screen_brightness_and_glyphs_are_back_after_kill_9(store, state):
    sim = store.sim("epson", "--model", "dm-d110")
    daemon = store.start(lane(state, sim.path))
    client = daemon.client()
    client.ok("glyph", char="☺", rows=SMILE)
    client.ok("brightness", level=2)
    client.ok("show", lines=[{"left": "Käse ☺", "right": "4,50 €"}, "Thank you"], wait=True)
    wait_for(lambda: "Thank you" in sim.glass["lines"][1] and sim.glass["brightness"] == 2
             and sim.glass["lines"][0].endswith("€") and sim.glass["glyphs"])
    before = {key: sim.glass[key] for key in ("lines", "glyphs", "brightness")}
    assert SMILE in [glyph["rows"] for glyph in before["glyphs"]]
    wait_saved(state, "Thank you")
    daemon.kill()
    sim.fault("reset")
    sim.wait_lines()
    store.start()
    sim.wait(**before)
    assert not any("Welcome" in glass["lines"][0] for glass in sim.history[-20:]
                   if glass["resets"] == sim.glass["resets"])


def test_it_outlives_a_second_crash_and_an_absent_port(store, state):
    daemon = store.start(lane(state, store.folder / "port"))
    daemon.client().ok("show", lines=["Tea"])
    wait_saved(state, "Tea")
    daemon.kill()
    store.start().kill()
    store.start()
    store.sim("epson", "--model", "dm-d110").wait_lines("Tea")


def test_a_full_line_still_scrolls_after_a_crash(store, state):
    daemon = store.start(lane(state))
    client = daemon.client()
    client.ok("mode", mode="horizontal")
    client.ok("write", text="  TOTAL         12.5")
    wait_saved(state, "12.5")
    daemon.kill()
    daemon = restart(store)
    daemon.client().ok("write", text="0")
    assert shown(daemon) == ["TOTAL         12.50", ""]


def test_a_screen_that_went_idle_stays_gone(store, state):
    daemon = store.start(lane(state, idle_after=1.5))
    daemon.client().ok("show", lines=["Tea"])
    wait_saved(state, "Tea")
    wait_for(lambda: "Tea" not in state.read_text())


def test_it_holds_no_print_data_and_is_private(store, state):
    client = store.start(lane(state, printer="yes")).client()
    client.ok("print", data=b64(b"CARD 4111"))
    client.ok("brightness", level=1)
    wait_saved(state, "brightness")
    for copy in state, journal_of(state):
        assert copy.read_text().splitlines()[1:] == [
            '{"cmd":"brightness","display":"lane1","level":1}', '{"end":true}']
        assert copy.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("route", ["json", "http"])
def test_a_kill_right_after_the_reply_brings_back_that_very_screen(store, state, route):
    site = Site(store, lane(state))
    wait_saved(state)
    for total in range(10):
        for text in "2.50", f"4{total}.50":
            if route == "json":
                site.admin.ok("show", lines=["TOTAL", text])
            else:
                assert site.api("show", lines=["TOTAL", text]).status == 200
        site.daemon.kill()
        site.start()
        assert site.lines() == padded("TOTAL", text)


@pytest.mark.parametrize("protocol, update", [
    ("json", b'{"cmd":"show","lines":["%s"],"reply":false}\n'), ("epson", b"\x0c%s")])
def test_what_was_drawn_comes_back_for_a_till_without_replies(store, state, protocol, update):
    wire, path = store.wire(), store.folder / "till"
    daemon = store.start(lane(state, wire.path)
                         + listener("till", f"unix:{path}", protocol=protocol))
    wait_saved(state)
    till = daemon.client(path).socket
    for total in b"11111", b"22222":
        till.sendall(update % total)
        wire.wait_bytes(total)
    daemon.kill()
    assert shown(store.start()) == ["22222", ""]


def test_a_timed_message_comes_back_for_the_rest_of_its_time(store, state):
    daemon = store.start(lane(state))
    wait_saved(state)
    client = daemon.client()
    client.ok("show", lines=["Tea", "TOTAL 2.50"])
    client.ok("show", line=1, text="Declined", ttl=0.2)
    client.ok("show", line=2, text="CHANGE 7.50", ttl=600)
    wait_for(lambda: shown(daemon)[0] == "Tea")
    daemon.kill()
    assert shown(store.start()) == ["Tea", "CHANGE 7.50"]


def test_a_restart_does_not_give_idle_after_a_new_start(store, state):
    daemon = store.start(lane(state, idle_after=5))
    daemon.client().ok("show", lines=["Tea"])
    daemon.stop()
    header, show, end = map(json.loads, state.read_text().splitlines())
    show["updated"] -= 5_000_000
    state.write_text("".join(json.dumps(line, separators=",:") + "\n"
                             for line in (header, show, end)))
    assert shown(restart(store)) == ["Welcome", ""]


def test_after_a_power_cut_the_settings_come_back_but_no_sale(store, state):
    daemon = store.start(lane(state))
    client = daemon.client()
    client.ok("idle", lines=["Our shop"])
    client.ok("show", lines=["TOTAL 2.50"])
    wait_saved(state, "2.50")
    daemon.kill()
    journal_of(state).unlink()
    assert shown(restart(store)) == ["Our shop", ""]


@pytest.mark.parametrize("text, wanted", [(None, "Welcome"), (WHOLE, "Old")])
def test_removing_or_replacing_the_file_overrules_the_journal(store, state, text, wanted):
    daemon = store.start(lane(state))
    daemon.client().ok("show", lines=["Tea"])
    wait_saved(state, "Tea")
    daemon.kill()
    journal = journal_of(state)
    state.unlink()
    if text:
        wait_for(lambda: state.write_bytes(text)
                 and state.stat().st_ctime_ns > journal.stat().st_ctime_ns)
    assert shown(store.start()) == [wanted, ""]


def test_a_change_that_the_crash_cut_short_is_left_out(store, state):
    daemon = store.start(lane(state))
    wait_saved(state)
    daemon.client().ok("show", lines=["Tea"])
    daemon.kill()
    with journal_of(state).open("a") as journal:
        journal.write('{"display":"lane1","requests":[{"cmd":"sh')
    assert shown(store.start()) == ["Tea", ""]


def test_outside_systemd_the_journal_lies_in_shared_memory(store, state):
    store.configure(lane(state))
    daemon = store.start(env={"RUNTIME_DIRECTORY": ""})
    wait_saved(state)
    journal = journal_of(state)
    store.defer(lambda: journal.unlink(missing_ok=True))
    assert str(journal.parent) == "/dev/shm"
    daemon.client().ok("show", lines=["Tea"])
    daemon.kill()
    daemon = store.start(env={"RUNTIME_DIRECTORY": ""})
    assert shown(daemon) == ["Tea", ""]
    daemon.stop()
    assert not journal.exists()


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_a_journal_of_another_user_is_not_believed(store, state):
    daemon = store.start(lane(state))
    daemon.client().ok("show", lines=["Tea"])
    wait_saved(state, "Tea")
    daemon.kill()
    os.chown(journal_of(state), 65534, 65534)
    assert shown(restart(store)) == ["Welcome", ""]


def test_under_a_flood_it_is_always_whole_and_written_once_a_second(store, state):
    began = time.monotonic()
    client = store.start(lane(state)).client()
    versions, count = set(), 0
    while len(versions) < 3:
        count += 1
        client.ok("show", lines=[f"Total {count}"])
        if state.exists():
            versions.add(state.read_text())
    assert time.monotonic() - began >= 2
    assert all(text.endswith('{"end":true}\n') for text in versions)
    wait_saved(state, f'"Total {count}"')


def stop_during_a_sale(store, state, port="sim"):
    daemon = store.start(lane(state, port, goodbye1="Closed"))
    daemon.client().ok("idle", lines=["Our shop"])
    daemon.client().ok("show", lines=["Tea"])
    daemon.stop()


def test_a_clean_stop_says_goodbye_and_a_restart_goes_on_with_the_sale(store, state):
    sim = store.sim("epson", "--model", "dm-d110")
    stop_during_a_sale(store, state, sim.path)
    sim.wait_lines("       Closed")
    assert not store.socket.exists()
    daemon = store.start()
    sim.wait_lines("Tea")
    daemon.client().ok("idle")
    sim.wait_lines("      Our shop")


@pytest.mark.parametrize("steady, wall, wanted", [
    (-20, -20, "Tea"), (-61, -61, "Welcome"), (0, -61, "Welcome"), (3600, 0, "Welcome"),
], ids=["soon", "a minute later", "after a suspend", "after a boot without a battery"])
def test_a_later_start_is_a_fresh_one(store, state, steady, wall, wanted):
    stop_during_a_sale(store, state)
    header = header_of(state)
    header["stopped"]["steady"] += steady * 1_000_000
    header["stopped"]["wall"] += wall * 1_000_000
    state.write_text(json.dumps(header) + "\n" + state.read_text().partition("\n")[2])
    daemon = store.start()
    daemon.wait_log("restored" if wanted == "Tea" else "starting afresh")
    assert shown(daemon) == [wanted, ""]


def test_a_changed_attention_code_is_forgotten_at_a_clean_stop(store, state):
    wire = store.wire()
    daemon = store.start(f"[daemon]\nstate_file = {state}\n" + display(wire.path, "aedex"))
    daemon.client().ok("device", action="attention", code="@%")
    daemon.stop()
    wire.stop()
    wire = store.wire()
    restart(store).client().ok("show", lines=["Tea"])
    wire.wait_bytes(b"!#1Tea")
    assert b"@%" not in wire.data


@pytest.mark.parametrize("content, cause", [
    (b"", "it is cut short in line 1"),
    (WHOLE[:40], "it is cut short in line 2"),
    (WHOLE.replace(b'{"end":true}\n', b""), "it is cut short in line 3"),
    (WHOLE.replace(b":1}", b":2}"), 'expected version 1, got "2"'),
    (WHOLE.replace(b'{"end', b'\xff\0\x1b[2J\n{"end'), "line 3"),
    (WHOLE.replace(b'{"end', b'{"cmd":"print","data":"QQ=="}\n{"end'),
     "line 3: not a saved request"),
], ids=["empty", "cut in a line", "cut after a line", "version 2", "noise", "a print job"])
def test_a_damaged_file_is_logged_and_ignored_whole(store, state, content, cause):
    state.write_bytes(content)
    daemon = store.start(lane(state))
    daemon.wait_log("ignored")
    assert f"state file {state}: " in daemon.log() and cause in daemon.log()
    assert daemon.client().ok("read")["lines"] == padded("      Welcome")
    wait_saved(state, "journal")
    assert state.read_text().splitlines()[1:] == ['{"end":true}']


def test_what_no_longer_applies_is_passed_over(store, state):
    gone = b'{"cmd":"blink","display":"gone","interval":500}\n'
    state.write_bytes(WHOLE.replace(b'{"cmd', gone + b'{"cmd'))
    daemon = store.start(lane(state))
    daemon.wait_log("blink no longer applies")
    assert daemon.client().ok("read")["lines"] == padded("Old")


def test_a_file_that_cannot_be_written_is_logged_and_tried_again(store):
    state = store.folder / "later" / "state"
    daemon = store.start(lane(state))
    daemon.wait_log(f"cannot write {state}: No such file")
    daemon.client().ok("show", lines=["Tea"], wait=True)
    state.parent.mkdir()
    wait_saved(state, "Tea")
    assert daemon.log().count("error: cannot write") == 1


def test_a_version_1_file_still_opens(store, state):
    state.write_bytes((ROOT / "tests" / "data" / "state-1.jsonl").read_bytes())
    wire = store.wire()
    daemon = store.start(lane(state) + display(wire.path, "aedex", "lane2")
                         + display("sim", "epson", "lane3", model="ld220"))
    daemon.wait_log("restored the screens")
    assert "warning" not in daemon.log()
    client = daemon.client()
    first, second, third = client.ok("read", display="*")["displays"]
    assert first["lines"] == ["Käse ☺        4,50 €", "           Thank you"]
    assert (first["brightness"], first["reverse_lines"]) == (2, [2])
    assert first["glyphs"] == [{"char": "☺", "rows": SMILE}]
    assert first["cursor"] == {"line": 2, "column": 3, "visible": True}
    assert second["lines"][0] == "Tea".ljust(20)
    wire.wait_bytes(b"@%")
    assert (third["blink"], third["marks"]) == (500, [1, 20])
    client.ok("write", display="lane1", window=1, text="ABCDEF")
    assert client.ok("read", display="lane1")["lines"][1].startswith("CDEF ")
    client.ok("idle", display="lane1")
    assert client.ok("read", display="lane1")["lines"][0].strip() == "Open"


def random_request(rng):
    def text():
        return "".join(rng.choices('Ab 1.,"\\€äłЖ☺中…\t\u0301', k=rng.randrange(30)))

    def line():
        return rng.choice([text(), {"text": text(), "align": rng.choice(["center", "right"])},
                           {"left": text(), "right": text()[:8], "reverse": True}])
    place = {"line": rng.randint(1, 2), "column": rng.randint(1, 20)}
    return rng.choice([
        ("show", {"lines": [line(), line()]}), ("idle", {"lines": [line()]}), ("idle", {}),
        ("show", {"line": place["line"], "text": text()}), ("clear", {"line": place["line"]}),
        ("write", {"text": text()}), ("write", {"text": text(), "window": 1}),
        ("window", {"window": 1, **place}), ("cursor", {"visible": True, **place}),
        ("mode", {"mode": rng.choice(["overwrite", "vertical", "horizontal"])}),
        ("glyph", {"char": rng.choice("A€☺"), "rows": SMILE}),
        ("brightness", {"level": rng.randrange(5)}), ("marks", {"columns": [place["column"]]})])


def test_whatever_clients_did_reads_the_same_after_a_crash(store, state):
    rng = random.Random(1)
    # Where a unit shows one page at a time and two do equally well, the page in use wins. That is
    # not saved, so such units get one page here.
    units = [("epson", {"model": "dm-d110"}), ("epson", {"model": "ld220", "codepages": "0:cp437"}),
             ("cd5220", {}), ("aedex", {})]
    daemon = store.start(lane(state) + "".join(
        display("sim", driver, f"d{number}", idle1="Welcome", baud=115200, **keys)
        for number, (driver, keys) in enumerate(units * 25)))
    client = daemon.client()
    for number in range(100):
        for _ in range(rng.randint(1, 12)):
            command, fields = random_request(rng)
            client.ask(command, display=f"d{number}", **fields)
    client.ok("show", display="lane1", lines=["The last"])
    before = client.ok("read", display="*")["displays"]
    wait_saved(state)
    daemon.kill()
    daemon = store.start()
    after = daemon.client().ok("read", display="*")["displays"]
    assert "no longer applies" not in daemon.log()
    for old, new in zip(before, after):
        assert {**old, "revision": 0} == {**new, "revision": 0}, f"{old}\n{new}"
