"""After a crash the screens come back; after a clean stop they do not."""

import random
import time

import pytest

from harness import ROOT, b64, display, padded, wait_for

SMILE = [".....", ".#.#.", ".....", "#...#", ".###.", ".....", "....."]
WHOLE = b'{"version":1}\n{"cmd":"show","display":"lane1","lines":["Old"]}\n{"end":true}\n'


@pytest.fixture
def state(store):
    return store.folder / "state"


def lane(state, port="sim", **keys):
    keys = {"model": "dm-d110", "baud": 115200, "idle1": "Welcome", **keys}
    return f"[daemon]\nstate_file = {state}\n" + display(port, "epson", **keys)


def wait_saved(state, text):
    wait_for(lambda: state.exists() and text in state.read_text(), f"{text} in the state file")


def test_screen_brightness_and_glyphs_are_back_after_kill_9(store, state):
    sim = store.sim("epson", "--model", "dm-d110")
    daemon = store.start(lane(state, sim.path))
    client = daemon.client()
    client.ok("glyph", char="☺", rows=SMILE)
    client.ok("brightness", level=2)
    client.ok("show", lines=[{"left": "Käse ☺", "right": "4,50 €"}, "Thank you"], wait=True)
    wait_for(lambda: "Thank you" in sim.glass["lines"][1] and sim.glass["brightness"] == 2)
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


def test_a_screen_that_went_idle_stays_gone(store, state):
    daemon = store.start(lane(state, idle_after=1.5))
    daemon.client().ok("show", lines=["Tea"])
    wait_saved(state, "Tea")
    wait_for(lambda: "Tea" not in state.read_text())


def test_it_holds_no_print_data_and_no_timed_message(store, state):
    client = store.start(lane(state, printer="yes")).client()
    client.ok("print", data=b64(b"CARD 4111"))
    client.ok("show", lines=["Declined"], ttl=60)
    client.ok("brightness", level=1)
    wait_saved(state, "brightness")
    assert state.read_text() == (
        '{"version":1}\n{"cmd":"brightness","display":"lane1","level":1}\n{"end":true}\n')
    assert state.stat().st_mode & 0o777 == 0o600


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


def test_a_clean_stop_says_goodbye_and_starts_afresh(store, state):
    sim = store.sim("epson", "--model", "dm-d110")
    daemon = store.start(lane(state, sim.path, goodbye1="Closed"))
    daemon.client().ok("show", lines=["Tea"])
    wait_saved(state, "Tea")
    daemon.stop()
    sim.wait_lines("       Closed")
    assert not state.exists() and not store.socket.exists()
    store.start()
    sim.wait_lines("      Welcome")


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
    assert f"state file {state}: " in daemon.log() and cause in daemon.log()
    assert daemon.client().ok("read")["lines"] == padded("      Welcome")
    wait_for(lambda: state.read_bytes() == b'{"version":1}\n{"end":true}\n')


def test_what_no_longer_applies_is_passed_over(store, state):
    gone = b'{"cmd":"blink","display":"gone","interval":500}\n'
    state.write_bytes(WHOLE.replace(b'{"cmd', gone + b'{"cmd'))
    daemon = store.start(lane(state))
    assert "blink no longer applies" in daemon.log()
    assert daemon.client().ok("read")["lines"] == padded("Old")


def test_a_file_that_cannot_be_written_is_logged_and_tried_again(store):
    state = store.folder / "later" / "state"
    daemon = store.start(lane(state))
    daemon.wait_log(f"cannot write {state}: No such file")
    daemon.client().ok("show", lines=["Tea"], wait=True)
    state.parent.mkdir()
    wait_saved(state, "Tea")
    assert daemon.log().count("cannot write") == 1


def test_a_version_1_file_still_opens(store, state):
    state.write_bytes((ROOT / "tests" / "data" / "state-1.jsonl").read_bytes())
    wire = store.wire()
    daemon = store.start(lane(state) + display(wire.path, "aedex", "lane2")
                         + display("sim", "epson", "lane3", model="ld220"))
    assert "restored the screens" in daemon.log() and "warning" not in daemon.log()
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
    wait_saved(state, "The last")
    daemon.kill()
    daemon = store.start()
    after = daemon.client().ok("read", display="*")["displays"]
    assert "no longer applies" not in daemon.log()
    for old, new in zip(before, after):
        assert old == new, f"{old}\n{new}"
