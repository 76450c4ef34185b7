"""The command-line client, and its completion."""

import json
import os
import select
import signal
import socket
import subprocess

import pytest

from admin import box, polectl, read_until, type_words
from harness import BUILD, PATIENCE, ROOT, display, listener, padded, run, wait_for

LANE = display("sim", "epson", model="dm-d110", printer="yes", baud=115200)
RECEIPT = bytes(range(32, 256)) * 4 + b"\0\n"


def spawn(store, *words, **options):
    process = subprocess.Popen([BUILD / "polectl", "-c", store.socket, *map(str, words)],
                               stdin=subprocess.DEVNULL, env={**os.environ, "TERM": "vt100"},
                               **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options})
    store.defer(process.communicate)
    store.defer(process.kill)
    return process


class Terminal:
    def __init__(self, store):
        self.master, self.slave = os.openpty()
        self.text = b""
        store.defer(lambda: (os.close(self.master), os.close(self.slave)))

    def wait(self, wanted):
        while wanted not in self.text:
            assert select.select([self.master], [], [], PATIENCE)[0], self.text
            self.text += os.read(self.master, 4096)


def test_it_answers_as_netcat_is_answered(store):
    store.start(LANE)
    for words in "show lane1 1 Käse 4,50 €", "read", "hello", "help show", "show 2 " + "x" * 30, \
            "show Hello", "scroll Hello there", "clock %H:%M", "brightness max", "show 1 a ttl=3":
        result = polectl(store, *words.split())
        assert (result.returncode, result.stdout) == (0, type_words(store.socket, words))


@pytest.mark.parametrize("replies", ["errors", "none"])
def test_it_is_answered_on_a_listener_that_keeps_replies_back(store, replies):
    path, token = store.folder / "till", store.folder / "token"
    token.write_text("correct horse battery staple\n")
    token.chmod(0o600)
    store.start(LANE + listener("till", f"unix:{path}", replies=replies, token_file=token))
    options = "--connect", f"unix:{path}", "--token-file", token
    assert run("polectl", *options, "show", "Hello").stdout == "ok\n"
    assert "expected 0 to 4" in run("polectl", *options, "brightness", 9).stderr
    token.write_text("another secret altogether\n")
    assert "(denied)" in run("polectl", *options, "show", "Hello").stderr


def test_options_may_follow_but_prices_and_dashes_stay_text(store):
    store.start(LANE)
    assert polectl(store, "show", 1, "-5.00", "---", "a  b", "--json").stdout == '{"ok":true}\n'
    polectl(store, "show", 2, "--", "--json")
    screen = json.loads(polectl(store, "--json", "read", "lane1").stdout)
    assert screen["lines"] == padded("-5.00 --- a  b", "--json")


def test_a_refusal_exits_with_1(store):
    store.start(LANE)
    result = polectl(store, "brightness", 9)
    assert (result.returncode, result.stdout) == (1, "")
    assert "expected 0 to 4, got 9" in result.stderr
    result = polectl(store, "--json", "watch", "lane9")
    assert result.returncode == 1
    assert json.loads(result.stdout)["error"]["code"] == "unknown_display"
    with open("/dev/full", "w") as full:
        result = polectl(store, "read", capture_output=False, stdout=full, stderr=subprocess.PIPE)
    assert result.returncode == 1 and "cannot write to stdout" in result.stderr


def test_a_usage_error_exits_with_2_and_needs_no_daemon(store):
    large = store.folder / "large"
    large.write_bytes(bytes((1 << 20) + 1))
    for words, message in [
        ([], "no command"), (["prots"], "did you mean ports?"),
        (["help", "x"], 'no command "x"'),
        (["--bogus"], "--bogus is not an option"), (["status", "--connect"], "needs a value"),
        (["--connect", "pty:/x", "status"], "expected unix:PATH or tcp:HOST:PORT"),
        (["--timeout", "0", "status"], "--timeout: expected 0.1 to"),
        (["print"], "usage: print [DISPLAY] FILE"),
        (["print", "lane1", "none"], "cannot read none"),
        (["print", large], "more than 1048576 bytes"), (["ports", "x"], "no further words"),
        (["\x1b[2J"], 'no command "\ufffd[2j"'),
    ]:
        result = polectl(store, *words, cwd=store.folder)
        assert result.returncode == 2 and message in result.stderr, words


def test_help_and_version_need_no_daemon(store):
    assert "print DISPLAY FILE" in polectl(store, "help").stdout
    assert "timeout" in polectl(store, "help", "print").stdout
    assert "opening none" in polectl(store, "help", "ports").stdout
    assert polectl(store, "--help").stdout.startswith("Usage: polectl")
    version = run("poled", "--version").stdout.split()[1]
    assert polectl(store, "--version").stdout == f"polectl {version}\n"


def test_an_address_may_name_a_host(store):
    port = store.free_port()
    store.start(LANE + listener("till", f"tcp:127.0.0.1:{port}"))
    assert "your access: write" in run("polectl", "-c", f"tcp:localhost:{port}", "hello").stdout


def test_no_daemon_or_another_program_exits_with_3(store):
    result = polectl(store, "status")
    assert result.returncode == 3 and f"unix:{store.socket} (No such file" in result.stderr
    with socket.create_server(str(store.socket), family=socket.AF_UNIX) as server:
        process = spawn(store, "status")
        with server.accept()[0] as peer:
            peer.sendall(b"SSH-2.0\r\n")
            assert process.wait(PATIENCE) == 3
    assert b"is not a json listener" in process.stderr.read()


def test_it_gives_up_on_a_stopped_daemon(store):
    daemon = store.start(LANE)
    job = store.folder / "job"
    job.write_bytes(bytes(1 << 20))
    daemon.process.send_signal(signal.SIGSTOP)
    store.defer(lambda: daemon.process.send_signal(signal.SIGCONT))
    for words in ["status"], ["watch"], ["print", job]:
        result = polectl(store, "--timeout", 0.1, *words)
        assert result.returncode == 3 and "is poled stopped?" in result.stderr


def test_watch_into_a_pipe_is_a_stream_that_ends_with_the_daemon(store):
    daemon = store.start(LANE)
    plain, as_json = spawn(store, "watch"), spawn(store, "watch", "--json")
    read_until(plain.stdout, box("", ""))
    assert json.loads(as_json.stdout.readline())["ok"]
    daemon.client().ok("show", lines=["Tea"])
    assert "\x1b" not in read_until(plain.stdout, "lane1\n" + box("Tea", ""))
    read_until(as_json.stdout, '"lines":["Tea ')
    daemon.stop()
    assert plain.wait(PATIENCE) == 3 and b"closed the connection" in plain.stderr.read()


def test_watch_on_a_terminal_redraws_in_place(store):
    wire = store.wire()
    client = store.start(LANE + display(wire.path, "aedex", "lane2")).client()
    terminal = Terminal(store)
    spawn(store, "watch", stdout=terminal.slave)
    terminal.wait(b"\x1b[J")
    client.ok("show", display="lane1", lines=["Tea"])
    terminal.wait(b"|Tea ")
    wire.stop()
    terminal.wait(b"lane2: absent for")
    picture = terminal.text.rpartition(b"\x1b[H")[2].replace(b"\x1b[K\r", b"").decode()
    assert picture.startswith("lane1\n" + box("Tea", "") + "lane2 (absent")


def test_trace(store):
    client = store.start(LANE).client()
    client.ok("clear", wait=True)
    trace = spawn(store, "trace", "lane1")
    read_until(trace.stdout, "ok")
    client.ok("brightness", level=1)
    read_until(trace.stdout, "lane1 > 1F 58 01                brightness 1\n")


@pytest.mark.parametrize("words", [
    "print FILE", "print lane1 timeout=20 FILE", "print -", "raw FILE"])
def test_a_file_goes_out_byte_for_byte(store, words):
    wire, path = store.wire(), store.folder / "a receipt"
    path.write_bytes(RECEIPT)
    store.start(display(wire.path, "epson", printer="yes", baud=115200))
    result = polectl(store, *[path if word == "FILE" else word for word in words.split()],
                     input=RECEIPT, text=False)
    assert (result.returncode, result.stdout) == (0, b"ok, job 1, bytes %d\n" % len(RECEIPT))
    wire.wait_bytes(RECEIPT)


def test_print_shows_progress_and_waits_longer_than_its_timeout(store):
    wire, path, terminal = store.wire(), store.folder / "receipt", Terminal(store)
    path.write_bytes(RECEIPT)
    client = store.start(display(wire.path, "epson", printer="yes", flow="xonxoff")).client()
    wire.write(b"\x13")
    client.wait_state("blocked")
    process = spawn(store, "--timeout", 2, "print", path, stderr=terminal.slave)
    terminal.wait(b"job 1 waits: the device sent XOFF")
    terminal.wait(b"\r\x1b[Kjob 1: 0 of 898 bytes (0%)")
    wait_for(lambda: client.status()["seconds"] > 2.5)
    wire.write(b"\x11")
    assert process.wait(PATIENCE) == 0
    wire.wait_bytes(RECEIPT)


def make_tty(root, name, device=None, driver=None, **attributes):
    folder = root / "sys/class/tty" / name
    folder.mkdir(parents=True)
    for key, value in attributes.items():
        (folder / key).write_text(f"{value}\n")
    if device:
        (root / device).mkdir(parents=True, exist_ok=True)
        (folder / "device").symlink_to(root / device)
        (root / device / "driver").symlink_to(f"../../bus/drivers/{driver}")
    os.mkfifo(root / "dev" / name)  # opening it would hang


def test_ports_reads_sysfs_and_opens_nothing(store):
    root = store.folder
    (root / "dev/serial/by-id").mkdir(parents=True)
    make_tty(root, "tty1")
    make_tty(root, "ttyS0", "sys/devices/pnp0", "serial", type=4)
    make_tty(root, "ttyS1", "sys/devices/serial8250", "serial8250", type=0)
    make_tty(root, "ttyUSB10", "sys/devices/usb1/1-2/1-2:1.0/ttyUSB10", "ftdi_sio")
    make_tty(root, "ttyACM0", "sys/devices/usb1/1-3/1-3:1.0", "cdc_acm")
    for device, attributes in {
        "usb1": {"idVendor": "1d6b", "serial": "the hub's"},
        "usb1/1-2": {"idVendor": "0403", "idProduct": "6001", "product": "FT232R", "serial": "A1"},
        "usb1/1-3": {"idVendor": "1234", "idProduct": "5678", "product": "\x1b[2J"},
    }.items():
        for key, value in attributes.items():
            (root / "sys/devices" / device / key).write_text(f"{value}\n")
    (root / "dev/serial/by-id/usb-FTDI_A1").symlink_to("../../ttyUSB10")
    assert polectl(store, "--root", root, "ports").stdout.splitlines() == [
        "/dev/ttyACM0  cdc_acm  USB 1234:5678 \ufffd[2J",
        "/dev/ttyS0  serial",
        "/dev/ttyUSB10  ftdi_sio  USB 0403:6001 FT232R, serial A1",
        "  /dev/serial/by-id/usb-FTDI_A1"]
    ports = json.loads(polectl(store, "--root", root, "--json", "ports").stdout)["ports"]
    assert ports[2]["links"] == ["/dev/serial/by-id/usb-FTDI_A1"]
    assert polectl(store, "--root", root / "none", "ports").returncode == 1


def test_completion_offers_commands_displays_fields_and_files(store):
    commands = store.start(LANE + display("sim", "aedex", "lane2")).client().ok("help")["commands"]
    (store.folder / "receipt").touch()

    def offers(typed):
        script = 'source "$1"; COMP_LINE=$3 COMP_POINT=${#3}; _polectl "$2"; echo "${COMPREPLY[@]}"'
        return subprocess.check_output(
            ["bash", "-c", script, "bash", ROOT / "conf" / "polectl.bash", BUILD / "polectl",
             f"polectl --connect unix:{store.socket} {typed}"], text=True, cwd=store.folder).split()
    assert set(offers("")) == {command["name"] for command in commands} | {
        "trace", "ports", "identify", "schema"}
    assert offers("help bri") == ["brightness"]
    assert offers("--to") == ["--token-file"]
    assert offers("--timeout 5 read ") == ["lane1", "lane2"]
    assert offers("show lane1 t") == ["ttl=", "text="]
    assert offers("print lane1 re") == ["receipt"]
