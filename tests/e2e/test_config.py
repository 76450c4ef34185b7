"""The configuration as admins save it, and what they are told when it is wrong."""

import re

import pytest

from admin import polectl
from harness import ROOT, Daemon, BUILD, display, listener, padded, run

SHIPPED = (ROOT / "conf" / "poled.conf").read_text()
FROZEN = ROOT / "tests" / "data" / "poled-0.1.conf"
LANE = "[display lane1]\nport = sim\ndriver = epson\n"
PLAIN = LANE + "idle1 = Käse #1; 5%\nbrightness = 2\n"


def check(store, text):
    store.config.write_bytes(text if isinstance(text, bytes) else text.encode())
    return run("poled", "--check", "-c", store.config, cwd=store.folder)


def refusal(store, text):
    result = check(store, text)
    assert result.returncode == 1, result
    return result.stderr.replace(f"poled: error: {store.config}", "FILE")


SAVED = {
    "plain": lambda text: text.encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "no last newline": lambda text: text.rstrip().encode(),
    "indented": lambda text: text.replace("\n", " \n\t  ").encode(),
    "no-break spaces": lambda text: text.replace(" = ", "\u00a0=\u00a0").encode(),
    "colons": lambda text: text.replace(" = ", ": ").encode(),
    "form feeds": lambda text: text.replace("\n", "\n\f\n").encode(),
    "case": lambda text: re.sub(
        r"(?m)^\w+ =|display|sim|epson", lambda m: m[0].upper(), text).encode(),
    "quotes": lambda text: re.sub(r"= (.*)", r'= "\1" # why', text).encode(),
    "curly quotes": lambda text: re.sub(r"= (.*)", r"= “\1”", text).encode(),
    "comments": lambda text: text.replace("epson", "epson ; new").replace("]", "] # x").encode(),
    "long lines": lambda text: text.replace(
        "= 2", "=" + " " * 5000 + "2\n#" + "x" * 50000).encode(),
    "a comment in a legacy code page": lambda text: "# Käse\n".encode("cp1252") + text.encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_means_the_same_however_it_was_saved(store, way):
    store.config.write_bytes(SAVED[way](PLAIN + listener("admin", f"unix:{store.socket}")))
    screen = store.start().client().ok("read")
    assert (screen["lines"], screen["brightness"]) == (padded("    Käse #1; 5%"), 2)


def test_a_long_text_is_kept_whole(store):
    line = '{"left":"%s","right":"the end"}' % ("Cheese; " * 100)
    client = store.start(display("sim", "epson", idle1=line)).client()
    assert client.ok("read")["lines"][0] == "Cheese; Chee the end"


WEB = LANE + "[listen a]\naddress = tcp:127.0.0.1:1\n"
MISTAKES = [
    (LANE + "baudrate = 9600", "4: baudrate: unknown key; expected one of port, driver,"),
    (LANE + "Driver = aedex", "4: driver: repeated; it is already set in line 3"),
    (LANE + LANE, "4: [display lane1]: repeated; it already stands in line 1"),
    (LANE + "model = x", "4: model: with driver epson: expected one of generic, dm-d110,"),
    (LANE + "baud = 9601", "4: baud: expected one of 300, 600,"),
    (LANE + "baud =", "4: baud: it has no value"),
    (LANE + "baud = # later", "4: baud: it has no value"),
    (LANE + "baud 9600", "4: expected KEY = VALUE"),
    (LANE + "size = big", "4: size: expected COLUMNSxLINES"),
    (LANE + "size = 99x9", "4: size: the epson set addresses 1x1 to"),
    (LANE + "framing = 9X1", "4: framing: expected 7 or 8, N, E or O, and 1 or 2"),
    (LANE + "flow = rts", "4: flow: expected one of auto, dsr, cts, xonxoff, none"),
    (LANE + "printer = maybe", "4: printer: expected yes or no"),
    (LANE + "refresh = 1,5", "4: refresh: expected seconds: 0, or 0.1 to 86400"),
    (LANE + "idle_after = -1", "4: idle_after: expected seconds"),
    (LANE + "brightness = 5", '4: brightness: expected 0 to 4, got "5"'),
    (LANE + "idle3 = x", "4: idle3: the display has 2 lines"),
    (LANE + 'idle1 = {"txet":"x"}', "4: idle1: txet"),
    (LANE + 'goodbye1 = {"clock":"%H"}', "4: goodbye1: it would stand still"),
    (LANE + "codepages = cp1", "4: codepages: expected one of"),
    (LANE + "glyphs = many", "4: glyphs: expected 0 to"),
    ("[display a]\nport = COM1\ndriver = epson",
     "2: port: expected a device's path, usb:VID:PID, tcp:HOST:PORT"),
    ("[display a]\nport = sim", "1: [display a]: driver: missing: expected one of cd5220, epson,"),
    ("[display a]\ndriver = epson", "1: [display a]: port: missing: expected a device's path"),
    (display("/x", "epson", "a") + display("/x", "epson", "b"), "6: port: display a has this port"),
    ("port = sim", "1: port: it stands before any [section]"),
    ("[screen a]", "1: [screen a]: expected [daemon], [display NAME] or [listen NAME]"),
    ("[display lane 1]", "1: a section's name is one word"),
    ("", " there is no [display NAME] and no [listen NAME]"),
    (LANE + "[daemon]\nlog_level = loud",
     "5: log_level: expected one of error, warning, info, debug"),
    (LANE + "[daemon]\nmax_clients = 0", "5: max_clients: expected 1 to"),
    (LANE + "[listen a]\naddress = till", "5: address: expected unix:PATH, tcp:HOST:PORT"),
    (LANE + "[listen a]\naddress = tcp:*:70000",
     "5: address: expected a port number from 1 to 65535"),
    (LANE + "[listen a]\naddress = unix:/" + "x" * 200,
     "5: address: the path has at most 107 bytes"),
    (LANE + "[listen a]\naddress = tcp:*:1\naccess = write",
     "6: access: write access beyond loopback needs token_file or allow"),
    (LANE + "[listen a]\naddress = unix:/x\nmode = rw", "6: mode: expected an octal mode"),
    (LANE + "[listen a]\naddress = unix:/x\ngroup = -", '6: group: there is no group "-"'),
    (LANE + "[listen a]\naddress = pty:/x", "4: [listen a]: protocol: a pty takes legacy input"),
    (WEB + "protocol = ftp", "6: protocol: expected one of json,"),
    (WEB + "protocol = printer", "4: [listen a]: displays: a printer listener must reach exactly"),
    (WEB + "displays = lane9", "6: displays: there is no [display lane9]"),
    (WEB + "displays = all\n" + display("sim", "epson", "all"),
     "6: displays: this means every display: rename [display all]"),
    (WEB + "access = all", "6: access: expected one of read, write, print, admin"),
    (WEB + "allow = 192.0.2.0/33", "6: allow: expected networks like 192.0.2.0/24"),
    (WEB + "token_file = none", "6: token_file: cannot read none: No such file"),
    (WEB + "origins = https://a.example", "6: origins: it is only for protocol = http"),
    (PLAIN.encode("cp1252"), "4: byte E4 is not UTF-8: is it a legacy code page? Save the file as"),
    (b"\x7fELF\x02\x01\0\0", " it holds a NUL byte"),
]


def test_each_mistake_names_file_line_key_and_what_is_allowed(store):
    told = {text: (refusal(store, text), f"FILE:{message}") for text, message in MISTAKES}
    assert not [(text, got) for text, (got, wanted) in told.items() if not got.startswith(wanted)]


def places(output):
    """The LINE and KEY of each error."""
    return re.findall(r"(?m)^FILE:(\d+): (?:\[.*?\]: )?(\w+)", output)


MANY_MISTAKES = """\
[listen a]
address = tcp:127.0.0.1:1
displays = lane8, lane9
access = all
[display lane1]
port = COM1
driver = epson
baud 9600
colour = red
brightness = 9
idle3 = x
[daemon]
log_level = loud
"""


def test_every_error_is_reported_in_the_order_of_the_lines(store):
    assert places(refusal(store, MANY_MISTAKES)) == [
        ("3", "displays"), ("3", "displays"), ("4", "access"), ("6", "port"), ("8", "expected"),
        ("9", "colour"), ("10", "brightness"), ("11", "idle3"), ("13", "log_level")]
    assert run("poled", "-c", store.config).stderr.count("poled: error: ") == 9


def test_a_refused_reload_names_the_first_error_and_counts_the_others(store):
    client = store.start(LANE).client()
    store.config.write_text(MANY_MISTAKES)
    message = client.refused("bad_request", "reload")
    assert ":3: displays: there is no [display lane8] (and 8 more;" in message


@pytest.mark.parametrize("text, wanted", [
    ("[display a]\nport = sim\ndriver = aedx\nmodel = x\nsize = 40x4\nidle4 = x\nbaud = 1\n"
     "brightness = 9", [("3", "driver"), ("7", "baud"), ("8", "brightness")]),
    (WEB + "protocol = htp\norigins = https://a.example", [("6", "protocol")]),
    (LANE + "[listen a]\naddress = tcp:x\nallow = 192.0.2.0/24", [("5", "address")]),
    (LANE + "printer = yse\n" + listener("a", "unix:x", protocol="printer"), [("4", "printer")]),
    (LANE + "[display b\nport = sim\ndriver = epson", [("4", "expected")]),
])
def test_one_mistake_is_not_reported_again_as_its_consequences(store, text, wanted):
    assert places(refusal(store, text)) == wanted


def test_every_key_can_be_read_after_the_keys_that_it_relies_on_were_wrong(store):
    examples = re.sub(r"(?m)^#(?=\S)", "", SHIPPED)
    broken = re.sub(r"(?m)^(port|driver|address|protocol) = .*", r"\1 = ?", examples)
    assert {"port", "driver", "address", "protocol"} <= {
        key for _, key in places(refusal(store, broken))}


def test_a_file_that_is_no_configuration_gets_a_bounded_list(store):
    lines = refusal(store, "x\n" * 1500).splitlines()
    assert len(lines) == 1001 and lines[-1] == "poled: 500 more errors are not shown"


@pytest.mark.parametrize("first, second, clash", [
    ("tcp:localhost:1", "tcp:127.0.0.1:1", True),
    ("tcp:127.0.0.1:1", "tcp:*:1", True),
    ("tcp:[::]:1", "tcp:127.0.0.1:1", True),
    ("tcp:[::1]:1", "TCP:[0::1]:01", True),
    ("unix:a.sock", "unix:./a.sock", True),
    ("systemd:a", "systemd:a", True),
    ("tcp:127.0.0.1:1", "tcp:127.0.0.2:1", False),
    ("tcp:*:1", "tcp:[::1]:1", False),
    ("tcp:*:1", "tcp:*:2", False),
    ("unix:a.sock", "unix:../a.sock", False),
    ("systemd:a", "unix:a", False),
])
def test_addresses_clash_however_they_are_spelled(store, first, second, clash):
    result = check(store, LANE + listener("a", first) + listener("b", second))
    assert result.returncode == clash
    assert (f":7: address: listener a has this address already, as {first}"
            in result.stderr) == clash


@pytest.mark.parametrize("text, warning", [
    (LANE, r": there is no \[listen NAME\], so no till can reach poled"),
    (LANE + listener("a", "unix:none/a.sock"), ":5: address: the folder none does not exist"),
    (WEB + "[daemon]\nstate_file = none/state", ":7: state_file: the folder none does not exist"),
    (WEB + "[daemon]\nstate_file = .", ":7: state_file: . is a folder; expected the name of a"),
    (WEB.replace("[l", "idle2 = Welcome to our little shop\n[l"), ":4: idle2: .* cut"),
    (WEB.replace("[l", "goodbye1 = This lane is closed, sorry\n[l"), ":4: goodbye1: .* cut"),
    (WEB.replace("[l", "idle1 = ☃\n[l"), ":4: idle1: ☃ is not available"),
])
def test_a_valid_file_may_get_a_warning(store, text, warning):
    result = check(store, text)
    assert result.returncode == 0 and " is valid" in result.stdout
    assert re.fullmatch(f"poled: warning: {store.config}{warning}.*\n", result.stderr)


def test_a_line_that_fits_or_scrolls_gets_no_warning(store):
    lines = 'idle1 = Exactly twenty long!\nidle2 = {"scroll":"Welcome to our little shop"}\n[l'
    assert check(store, WEB.replace("[l", lines)).stderr == ""


def test_a_file_that_cannot_be_read(store):
    for path, cause in (store.folder / "none", "No such file"), (store.folder, "Is a directory"):
        result = run("poled", "-c", path)
        assert result.returncode == 1 and f"cannot read {path}: {cause}" in result.stderr


def known_keys(store):
    headings = ["[daemon]", "[display a]", "[listen a]"]
    lists = [re.search("unknown key; expected one of (.*)", refusal(store, f"{heading}\nx = 1"))[1]
             for heading in headings]
    return {item.split()[0] for item in ", ".join(lists).split(",")}


def test_the_shipped_file_shows_every_key_and_each_example_is_valid(store):
    assert known_keys(store) <= set(re.findall(r"(?m)^#?(\w+) = ", SHIPPED))
    (store.folder / "token").write_text("secret")
    examples = re.sub(r"(?m)^#(?=\S)", "", SHIPPED).replace("/etc/poled/", "")
    result = check(store, examples.replace("group = poled", "group = 0"))
    assert result.returncode == 0, result.stderr


def test_the_shipped_file_serves_a_display_and_opens_no_port(store):
    assert re.findall(r"(?m)^port = (.*)", SHIPPED) == ["sim"]
    assert re.findall(r"(?m)^idle_after = (.*)", SHIPPED) == ["120"]
    store.config.write_text(
        SHIPPED.replace("/run/poled", str(store.folder)).replace("5220", str(store.free_port())))
    store.start()
    assert "|      WELCOME       |" in polectl(store, "read").stdout


def test_the_configuration_of_release_0_1_is_still_valid(store):
    (store.folder / "token").write_text("secret")
    result = run("poled", "--check", "-c", FROZEN, cwd=store.folder)
    assert result.stdout == f"{FROZEN} is valid: displays 3, listeners 5\n", result.stderr
    assert [path.name for path in store.folder.iterdir()] == ["token"]


def test_one_display_with_no_file(store):
    sim = store.sim("aedex")
    daemon = Daemon(store, [BUILD / "poled", "--port", sim.path, "--driver", "aedex",
                            "--set", "idle1=Hello", "--listen", f"unix:{store.socket}"])
    store.defer(daemon.finish)
    sim.wait_lines("       Hello")
    assert "without a configuration file" in daemon.client().refused("unsupported", "reload")


@pytest.mark.parametrize("arguments, message", [
    (["--bogus"], "--bogus is not an option"),
    (["-c"], "-c needs a value"),
    (["--demo", "--port", "sim"], "only one of"),
])
def test_usage_errors(arguments, message):
    result = run("poled", "--check", *arguments)
    assert result.returncode == 2 and message in result.stderr
