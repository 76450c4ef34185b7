"""JSON lines in, the right glass out."""

import time

import pytest

from harness import FOUR_SETS, decode, display, listener, padded, wait_for

each_set = pytest.mark.parametrize("driver", FOUR_SETS)
FAST = 115200
CHEESE = {"left": "Käse", "right": "4,50 €"}


def serve(store, driver, *arguments, **keys):
    sim = store.sim(driver, *arguments)
    return sim, store.start(display(sim.path, driver, **{"baud": FAST, **keys})).client()


@each_set
def test_all_40_cells_then_a_shorter_text(store, driver):
    sim, client = serve(store, driver, baud=9600)
    client.ok("show", lines=["ABCDEFGHIJKLMNOPQRST", "abcdefghijklmnopqrst"])
    sim.wait_lines("ABCDEFGHIJKLMNOPQRST", "abcdefghijklmnopqrst")
    client.ok("show", lines=["Tea"])
    assert sim.wait_lines("Tea")["undefined"] == 0


def test_a_real_euro_sign_on_dm_d110(store):
    sim, client = serve(store, "epson", "--model", "dm-d110", model="dm-d110")
    assert "warnings" not in client.ok("show", lines=[CHEESE])
    assert sim.wait_lines("Käse          4,50 €")["undefined"] == 0


@each_set
def test_a_name_is_cut_and_a_price_never(store, driver):
    sim, client = serve(store, driver)
    name = "Käse" if driver in ("cd5220", "epson") else "Kase"
    warnings = client.ok("show", lines=[CHEESE])["warnings"]
    assert "€ is not available and is shown as EUR" in warnings
    sim.wait_lines(f"{name}        4,50 EUR")

    reply = client.ok("show", line=2, left="Abcdefghijklmnopqrstuvwxyzabcd", right="1234,50 €")
    assert "the left part was cut from 30 to 8 characters" in reply["warnings"]
    assert sim.wait_lines(f"{name}        4,50 EUR", "Abcdefgh 1234,50 EUR")["undefined"] == 0


@each_set
def test_no_byte_of_a_text_acts_as_a_command(store, driver):
    sim, client = serve(store, driver, "--printer", printer="no" if driver == "aedex" else "yes")
    client.ok("show", lines=["Before"])
    resets = sim.wait_lines("Before")["resets"]
    client.ok("show", lines=["a\x1b@b\0c\x01d\x0ce\x1ff\rg\x7fh\x9bi", "x!#1y\x1b=\x01z!#\x02."])
    glass = sim.wait_lines("a @b c d e f g h i",
                           "x! 1y = z!  ." if driver == "aedex" else "x!#1y = z!# .")
    assert (glass["undefined"], glass["printed"], glass["resets"]) == (0, 0, resets)


def test_the_attention_code_does_not_form_across_lines_or_parts(store):
    sim, client = serve(store, "aedex")
    client.ok("show", lines=[{"text": "Wow!", "align": "right"}, "#1 seller"])
    assert sim.wait_lines("Wow!".rjust(20), " 1 seller")["undefined"] == 0
    client.ok("show", lines=["!\u200b#1"])
    assert sim.wait_lines("! 1")["undefined"] == 0


@pytest.mark.parametrize("driver, left_in, keys", [
    pytest.param("epson", b"\x1bR\x02", {}, id="epson-german"),
    pytest.param("epson", b"\x1f\x02old\x1f\x03", {}, id="epson-scrolling"),
    pytest.param("epson", b"\x1b=\x01", {}, id="epson-printer"),
    pytest.param("cd5220", b"\x1bfG", {}, id="cd5220-german"),
    pytest.param("cd5220", b"\x1bQAstring mode\r", {}, id="cd5220-string-mode"),
    pytest.param("cd5220", b"\x1bQDmarquee\r", {}, id="cd5220-marquee"),
    pytest.param("cd5220", b"\x1b=\x01", {}, id="cd5220-printer"),
    pytest.param("aedex", b"!#4marquee\r", {}, id="aedex-marquee"),
    pytest.param("aedex", b"!#1half a fra", {}, id="aedex-half-a-frame"),
    pytest.param("pd3000", b"\x12old\x05marquee\r", {}, id="pd3000-marquee"),
    pytest.param("pd3000", b"\x01", {"printer": "yes"}, id="pd3000-printer"),
])
def test_whatever_state_the_unit_was_left_in(store, driver, left_in, keys):
    sim = store.sim(driver, "--printer")
    with open(sim.path, "wb", buffering=0) as port:
        port.write(left_in)
    client = store.start(display(sim.path, driver, baud=FAST, **keys)).client()
    client.ok("show", lines=["[@] {|} \\ ~ 12345678", "abcdefghijklmnopqrst"])
    glass = sim.wait_lines("[@] {|} \\ ~ 12345678", "abcdefghijklmnopqrst")
    assert glass["marquees"] == [] and not glass["printer_selected"]


@each_set
def test_a_flood_leaves_no_backlog(store, driver):
    sim, client = serve(store, driver, baud=9600)
    client.ok("show", lines=["Start"], wait=True)
    started = time.monotonic()
    for number in range(2000):
        client.send("show", lines=[f"{number:04} " * 4, f"{number * 7:05} " * 3])
        if number % 20 == 19:
            assert all(client.reply()["ok"] for _ in range(20))
            time.sleep(max(0, started + number / 1000 - time.monotonic()))
    client.send("show", lines=["The last one", "of the flood"])
    client.send("status")
    assert client.reply()["ok"]
    before = client.reply()["displays"][0]["counters"]
    glass = sim.wait_lines("The last one", "of the flood")
    # In bytes, which no load changes: the rest of one command, and one screen.
    assert glass["bytes"] - before["bytes"] <= 2 * 48
    assert glass["bytes"] <= (time.monotonic() - started + 1) * 960
    assert glass["undefined"] == 0 and before["frames_superseded"] > 1000


@each_set
def test_an_old_timer_never_wipes_a_newer_message(store, driver):
    sim, client = serve(store, driver)
    client.ok("show", lines=["Main"])
    client.socket.sendall(b'{"cmd":"show","lines":["Old","Old"],"ttl":0.05}\n'
                          b'{"cmd":"show","line":1,"text":"New","ttl":600}\n')
    assert client.reply()["ok"] and client.reply()["ok"]
    # The old message's second line goes when its timer runs out. The glass cannot tell that: in
    # mid-draw it may look the same before the line has come.
    wait_for(lambda: client.ok("read")["lines"] == padded("New"))
    sim.wait_lines("New")
    client.ok("show", lines=["Newest main"])
    assert client.ok("read")["lines"] == padded("New")
    client.ok("show", line=1, text="Brief", ttl=0.05)
    sim.wait_lines("Newest main")


@each_set
def test_reading_commands_send_the_device_nothing(store, driver):
    wire = store.wire()
    client = store.start(display(wire.path, driver, baud=FAST)).client()
    client.ok("show", lines=["Tea"], wait=True)
    sent = client.status()["counters"]["bytes"]
    wait_for(lambda: len(wire.data) == sent)
    for command in ["status", "read", "watch", "hello", "help"] * 5:
        client.ok(command)
    client.ok("show", lines=["Tea"], wait=True)
    assert client.status()["counters"]["bytes"] == len(wire.data) == sent


@each_set
def test_scroll_and_clock_run_on_both_lines(store, driver):
    sim, client = serve(store, driver)
    for scrolling, ticking in (0, 1), (1, 0):
        client.ok("clear", wait=True)
        sim.wait_lines()
        start = len(sim.history)
        client.ok("scroll", line=scrolling + 1, text="Fresh bread daily", interval=20)
        client.ok("clock", line=ticking + 1, format="%s", align="left")

        def seen(row):
            return {glass["lines"][row].rstrip() for glass in sim.history[start:]}
        wait_for(lambda: len({line for line in seen(scrolling) if "bread" in line}) > 5)
        wait_for(lambda: str(int(time.time())) in seen(ticking))
    assert sim.glass["undefined"] == 0


@each_set
def test_brightness_0_keeps_the_content(store, driver):
    sim, client = serve(store, driver)
    client.ok("show", lines=["Tea"])
    sim.wait_lines("Tea")
    client.ok("brightness", level=0)
    wait_for(lambda: sim.glass["dark"] or sim.glass["lines"] == padded())
    client.ok("show", line=2, text="Milk")
    client.ok("brightness", level=4)
    sim.wait(lines=padded("Tea", "Milk"), dark=False, brightness=4)
    if driver == "aedex":
        assert "cannot dim" in client.refused("unsupported", "brightness", level=2)
    else:
        for level in 1, 2, 3:
            client.ok("brightness", level=level)
            sim.wait(brightness=level, undefined=0)


@each_set
def test_plugging_and_unplugging(store, driver):
    daemon = store.start(display(store.folder / "port", driver, baud=FAST))
    client = daemon.client()
    assert "absent" in client.ok("show", lines=["While away"])["warnings"][0]
    first = store.sim(driver)
    first.wait_lines("While away")

    first.stop()
    assert client.wait_state("absent")["reason"]
    client.ok("show", lines=["Newest"])
    cpu = daemon.cpu_seconds()
    wait_for(lambda: client.status()["seconds"] > 1.2 or time.sleep(0.1))
    assert daemon.cpu_seconds() - cpu < 0.2

    second = store.sim(driver)
    plugged = time.monotonic()
    second.wait_lines("Newest")
    assert time.monotonic() - plugged < 2
    # The link moves to a new pty while the old one is still there.
    third = store.sim(driver, name="next")
    third.path.replace(second.path)
    assert third.wait_lines("Newest")["undefined"] == 0
    news = [line.split("lane1: ")[1].split()[0] for line in daemon.log().splitlines()
            if "lane1: " in line]
    assert news == ["absent:", "opened", "absent:", "opened", "opened"], daemon.log()
    assert client.status()["counters"]["reconnects"] == 2


@each_set
def test_a_refresh_heals_a_silent_reset_and_lost_bytes(store, driver):
    sim, client = serve(store, driver, refresh=0.3)
    lines = ["ABCDEFGHIJKLMNOPQRST", "abcdefghijklmnopqrst"]
    client.ok("show", lines=lines)
    sim.wait_lines(*lines)
    assert sim.fault("reset")["lines"] == padded()
    sim.wait_lines(*lines)
    for count in 1, 2, 7:
        assert sim.fault(f"drop {count}")["to_drop"] == count
        lines.reverse()
        client.ok("show", lines=lines)
        sim.wait(lines=lines, to_drop=0)


@each_set
def test_a_second_poled_on_the_port_disturbs_nothing(store, driver):
    wire = store.wire()
    first = store.start(display(wire.path, driver, baud=FAST))
    client = first.client()
    client.ok("show", lines=["First"], wait=True)

    store.socket = store.folder / "second.sock"
    second = store.start(display(wire.path, driver, baud=FAST, idle1="Second"))
    assert "held by another program" in second.client().wait_state("absent")["reason"]
    client.ok("show", line=2, text="still", wait=True)
    sent = client.status()["counters"]["bytes"]
    wait_for(lambda: len(wire.data) == sent)
    assert decode(wire.data, driver)["lines"] == padded("First", "still")

    first.stop()
    wire.wait_bytes(b"Second")


def test_four_displays_over_tcp_and_unix_while_one_is_stalled(store):
    sims = {driver: store.sim(driver, name=driver) for driver in FOUR_SETS}
    stalled, port = store.wire("stalled"), store.free_port()
    daemon = store.start(
        "".join(display(sim.path, driver, driver, baud=FAST) for driver, sim in sims.items())
        + display(stalled.path, "epson", "stalled", flow="xonxoff")
        + listener("till", f"tcp:127.0.0.1:{port}"))
    clients = [daemon.client(), daemon.client(("127.0.0.1", port))]
    stalled.write(b"\x13")
    clients[0].ok("show", display="stalled", lines=["Stuck"])
    clients[0].wait_state("blocked", "stalled")
    daemon.client().socket.sendall(b'{"cmd":"show","lines":["half a requ')

    for number, driver in enumerate(FOUR_SETS):
        clients[number % 2].ok("show", display=driver, lines=[driver], wait=True)
    for driver, sim in sims.items():
        sim.wait_lines(driver)
    clients[1].ok("show", display="*", line=2, text="Closing soon")
    for driver, sim in sims.items():
        assert sim.wait_lines(driver, "Closing soon")["undefined"] == 0
    assert clients[0].status("stalled")["state"] == "blocked"
    stalled.write(b"\x11")
    stalled.wait_bytes(b"Closing")


@pytest.mark.parametrize("locale", ["C", "POSIX", "C.UTF-8", "tr_TR.ISO-8859-9"])
def test_the_locale_does_not_matter(store, locale):
    daemon = store.start(display("sim", "pd3000"), env={"LC_ALL": locale, "LANG": locale})
    client = daemon.client()
    client.ok("show", lines=["Łódź Привет İı €"], ttl=60.5)
    assert client.ok("read")["lines"] == padded("Lodz Privet Ii EUR")


def test_the_clock_is_in_local_time(store):
    client = store.start(display("sim", "epson"), env={"TZ": "NPT-5:45"}).client()
    client.ok("clock", format="%Z %z")
    assert client.ok("read")["lines"] == padded("", "NPT +0545".rjust(20))
    assert client.status()["since"].endswith("+05:45")
