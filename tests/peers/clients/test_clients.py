"""The client packages, as installed, through all that can happen to poled. The same tests steer a
till in Python, in Node and in Chromium."""

import functools
import http.server
import json
import signal
import socket
import subprocess
import sys
import threading

import pytest

from browser import Browser
from harness import PATIENCE, Store, display, listener, wait_for
from saved_state import shown, wait_saved
from web import token_file

IDLE, TOTAL = ["Our shop", ""], ["TOTAL 2.50", ""]


@pytest.fixture(scope="session")
def page(project):
    """A browser, and the origin from which it can load the project's files."""
    with Store() as store:
        (project / "index.html").write_text("<!doctype html><title>Till</title>")
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(
            http.server.SimpleHTTPRequestHandler, directory=project))
        threading.Thread(target=server.serve_forever).start()
        store.defer(server.server_close)
        store.defer(server.shutdown)
        yield Browser(store), f"http://127.0.0.1:{server.server_port}"


class Till:
    """Its methods are the calls in till.py. Each returns the result, or the code of the error."""

    def __init__(self, call):
        self.call = call

    def __getattr__(self, name):
        def method(*arguments):
            result = self.call([name, *arguments])
            return result.get("code") or result["value"]
        return method


class Lane:
    def __init__(self, store, project, kind, page):
        self.store, self.project, self.kind, self.page = store, project, kind, page
        self.port = store.free_port()
        self.address = f"ws://127.0.0.1:{self.port}/api/ws" if page else f"127.0.0.1:{self.port}"
        self.configure()

    def configure(self, port="sim", extra="", till={}, **keys):
        web = {"protocol": "http", "origins": self.page[1]} if self.page else {}
        self.store.configure(
            display(port, "epson", baud=115200, printer="yes", idle1="Welcome", **keys) + extra
            + listener("till", f"tcp:127.0.0.1:{self.port}", access="print", **web, **till))

    def start(self):
        self.daemon = self.store.start()
        self.admin = self.daemon.client()

    def wait_shown(self, lines):
        def glass():
            return [line.strip() for line in self.admin.ok("read")["lines"]]
        wait_for(lambda: glass() == lines, glass)

    def till(self, **options):
        # A test that is not about the timeout must not meet it on a busy machine.
        options = {"timeout": PATIENCE, **options}
        return Till(self._in_browser(options) if self.page else self._in_process(options))

    def _in_browser(self, options):
        browser, origin = self.page
        browser.open(origin)
        self.store.defer(lambda: browser.open("about:blank"))
        browser.run("""return Promise.all([import("/node_modules/poled/display.js"),
                                           import("/till_calls.mjs")])
            .then(([poled, { makeTill }]) => { window.call = makeTill(poled, ...arguments); })""",
                    self.address, options)
        return lambda call: browser.run("return call(arguments[0])", call)

    def _in_process(self, options):
        command = ["venv/bin/python", "till.py"] if self.kind == "python" else ["node", "till.mjs"]
        process = subprocess.Popen([*command, self.address, json.dumps(options)], text=True,
                                   cwd=self.project, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE)

        def end():
            """The package must not keep a till alive that has nothing left to do."""
            try:
                errors = process.communicate(timeout=PATIENCE)[1]
            finally:
                process.kill()
            assert process.returncode == 0 and "Traceback" not in errors, errors

        def call(line):
            print(json.dumps(line), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())
        self.store.defer(end)
        return call

    def end(self, till, how="kill"):
        getattr(self.daemon, how)()
        wait_for(lambda: not till.connected())

    def come_back(self, till):
        """Returns the glass once the till has done what it does after a reconnect."""
        self.start()
        wait_for(till.connected)
        till.request("hello")
        return shown(self.daemon)


@pytest.fixture(params=["python", "node", "browser"])
def lane(request, store, project):
    page = request.getfixturevalue("page") if request.param == "browser" else None
    return Lane(store, project, request.param, page)


def begin_sale(lane, **options):
    lane.start()
    till = lane.till(**options)
    assert till.idle(["Our shop"]) is True and till.show(["TOTAL 2.50"]) is True
    return till


@pytest.mark.parametrize("how", ["kill", "stop"])
def test_the_sale_and_the_idle_screen_are_back_after_a_restart(lane, how):
    lane.configure(goodbye1="Closed")
    till = begin_sale(lane)
    for _ in range(2):
        lane.end(till, how)
        assert lane.come_back(till) == TOTAL
    lane.admin.ok("idle")
    assert shown(lane.daemon) == IDLE


def test_a_till_starts_and_sells_while_poled_is_away(lane):
    till = lane.till(timeout=0.2)
    assert [till.idle(["Our shop"]), till.show(["Tea"]), till.show(["TOTAL 2.50"]),
            till.show(["Thank you"], 600)] == [False] * 4
    assert till.print("Receipt", "1") == till.request("status") == "offline"
    lane.start()
    lane.wait_shown(TOTAL)


@pytest.mark.parametrize("call, seconds, wanted", [
    (["show", ["TOTAL 42.50"]], 0, ["TOTAL 42.50", ""]),
    (["show", ["TOTAL 42.50"]], 61, IDLE),
    (["show", [{"nonsense": 1}]], 0, IDLE),
    (["idle"], 0, IDLE),
], ids=["a new total", "that total a minute later", "a refused screen", "the end of the sale"])
def test_what_came_meanwhile_replaces_the_saved_total(lane, store, call, seconds, wanted):
    lane.configure(extra=f"[daemon]\nstate_file = {store.folder}/state\n")
    till = begin_sale(lane)
    wait_saved(store.folder / "state")
    lane.end(till)
    assert till.call(call) == {"value": False}
    till.skip(seconds)
    assert lane.come_back(till) == wanted


def test_a_sale_that_poled_kept_once_is_put_back_when_it_does_not(lane, store):
    lane.configure(extra=f"[daemon]\nstate_file = {store.folder}/state\n")
    till = begin_sale(lane)
    lane.end(till, "stop")
    assert lane.come_back(till) == TOTAL
    lane.end(till)
    lane.configure()
    assert lane.come_back(till) == TOTAL


def test_a_total_is_not_put_back_after_a_long_outage(lane):
    till = begin_sale(lane)
    lane.end(till)
    till.skip(61)
    assert lane.come_back(till) == IDLE


def test_a_long_sale_is_put_back_after_a_short_outage(lane):
    till = begin_sale(lane)
    till.skip(3600)
    till.request("hello")
    lane.end(till)
    assert lane.come_back(till) == TOTAL


@pytest.mark.parametrize("ended_by", ["idle_after", "another client", "a request"])
def test_a_total_that_had_left_the_glass_stays_away(lane, ended_by):
    lane.configure(idle_after=1 if ended_by == "idle_after" else 0, goodbye1="Closed")
    till = begin_sale(lane)
    if ended_by == "another client":
        lane.admin.ok("show", lines=["TOTAL 42.50"], wait=True)
    elif ended_by == "a request":
        till.request("clear", {"wait": True})
    else:
        lane.wait_shown(IDLE)
    till.request("hello")
    lane.end(till, "stop")
    lane.configure()
    assert lane.come_back(till) == IDLE


@pytest.mark.parametrize("cmd, fields", [("idle", {}), ("show", {"lines": ["TOTAL 42.50"]})])
def test_a_total_that_was_replaced_under_a_timed_message_stays_away(lane, cmd, fields):
    till = begin_sale(lane)
    lane.admin.ok("show", lines=["Thank you", "Goodbye"], ttl=600, wait=True)
    lane.admin.ok(cmd, **fields)
    lane.admin.ok("brightness", level=4, wait=True)  # the display has had a turn since
    till.request("hello")
    lane.end(till)
    assert lane.come_back(till) == IDLE


@pytest.mark.parametrize("lane", ["python", "node"], indirect=True)
def test_a_listener_that_keeps_replies_back_answers_the_package(lane):
    lane.configure(till={"replies": "none"})
    till = begin_sale(lane)
    assert shown(lane.daemon) == TOTAL and till.request("dance") == "unknown_command"


def test_a_newer_total_of_another_client_is_left_alone(lane, store):
    till = begin_sale(lane)
    lane.end(till)
    store.configure(display("sim", "epson"))
    lane.start()
    lane.admin.ok("show", lines=["TOTAL 42.50"])
    lane.configure()
    lane.admin.ok("reload")
    wait_for(till.connected)
    assert till.request("read")["lines"][0].strip() == "TOTAL 42.50"


def test_a_poled_that_hangs_does_not_hang_the_till(lane):
    lane.start()
    till = lane.till(timeout=0.5)
    wait_for(till.connected)
    lane.daemon.process.send_signal(signal.SIGSTOP)
    try:
        assert till.show(["TOTAL 1.00"]) is False
        assert till.request("status") in ("timeout", "disconnected")
        wait_for(lambda: not till.connected())
        assert till.show(["TOTAL 2.50"]) is False
    finally:
        lane.daemon.process.send_signal(signal.SIGCONT)
    wait_for(till.connected)
    lane.wait_shown(TOTAL)


def test_something_else_on_the_address_is_no_crash(lane):
    with socket.create_server(("127.0.0.1", lane.port)) as server:
        till = lane.till(timeout=0.2)
        server.settimeout(PATIENCE)
        for noise in b"SSH-2.0\r\n", b'[1]\n"ok"\nnull\n', b'{"ok":false}\n':
            with server.accept()[0] as client:
                client.recv(4096)
                client.sendall(noise)
        assert till.show(["TOTAL 2.50"]) is False
    lane.start()
    lane.wait_shown(TOTAL)


def test_a_refusal_has_poleds_code_and_the_next_call_works(lane):
    till = begin_sale(lane)
    assert till.show(["1", "2", "3"]) == till.idle([{"align": "up"}]) == "bad_request"
    assert till.request("dance") == "unknown_command"
    assert till.request("reload") == "denied"
    assert till.request("watch", {"events": []}) == "bad_request"
    assert till.request("show", {"lines": [[0] * 5000], "wait": True}) == "too_large"
    lane.admin.ok("claim")
    assert till.show(["Tea"]) == "claimed"
    lane.admin.ok("release")
    assert till.idle() is True and till.show(["Käse 4,50 £"]) is True
    assert till.request("read")["lines"][0].strip() == "Käse 4,50 £"


def test_an_absent_display_is_no_error_for_a_screen(lane, store):
    lane.configure(store.folder / "port")
    till = begin_sale(lane)
    assert till.print("Receipt", "1") == "offline"
    store.sim("epson").wait_lines("TOTAL 2.50")


def test_a_receipt_that_is_asked_for_again_is_printed_once(lane, store):
    wire = store.wire()
    lane.configure(wire.path, flow="xonxoff")
    till = begin_sale(lane)
    wire.wait_bytes(b"2.50")
    wire.write(b"\x13")
    lane.admin.wait_state("blocked")
    assert till.print("Receipt one\n", "1", 0.1) == "timeout"
    assert till.show(["Please wait"]) is True  # this reply overtakes the receipt's
    wire.write(b"\x11")
    assert till.print("Receipt one\n", "1")["bytes"] == 12
    assert till.print("Receipt number two\n", "2")["bytes"] == 19
    wire.wait_bytes(b"number two")
    assert wire.data.count(b"Receipt one") == 1


def test_token_display_and_claim_hold_on_every_connection(lane, store):
    lane.configure(extra=display("sim", "epson", "lane2"),
                   till={"token_file": token_file(store, "a secret of some length")})
    till = begin_sale(lane, display="lane1", token="a secret of some length", claim=True)
    lane.end(till)
    assert lane.come_back(till) == TOTAL
    lane.admin.refused("claimed", "clear", display="lane1")
    till.close()
    wait_for(lambda: shown(lane.daemon) == IDLE)


@pytest.mark.parametrize("options, code", [({"display": "lane9"}, "unknown_display"),
                                           ({"token": "a wrong one"}, "denied")])
def test_a_wrong_setting_is_an_error(lane, store, options, code):
    lane.configure(till={"token_file": token_file(store, "a secret of some length")})
    lane.start()
    assert lane.till(**{"token": "a secret of some length", **options}).show(["Tea"]) == code


def run_in(project, *command):
    return subprocess.run(command, cwd=project, capture_output=True, text=True,
                          timeout=4 * PATIENCE)


def test_calls_that_nobody_awaits_keep_their_order_and_crash_nothing(store, project):
    daemon = store.start(display("sim", "epson"))
    result = run_in(project, "node", "--input-type=module", "-e", f"""
        import {{ Display }} from "poled";
        const display = new Display("unix:{store.socket}", {{ timeout: {PATIENCE} }});
        display.show(["1", "2", "3"]);
        display.print(new Uint8Array(1), {{ key: "1" }});
        for (let total = 1; total <= 500; total++) display.show([`TOTAL ${{total}}`]);""")
    assert result.returncode == 0 and "(bad_request)" in result.stderr
    assert shown(daemon) == ["TOTAL 500", ""]


def test_threads_share_a_display_and_each_gets_its_own_reply(store, project):
    store.start(display("sim", "epson"))
    result = run_in(project, "venv/bin/python", "-X", "dev", "-c", f"""if True:
        from concurrent.futures import ThreadPoolExecutor
        from poled import Display
        names = ["show", "idle", "print", "read"] * 50
        with Display("{store.socket}", timeout={PATIENCE}) as display:
            with ThreadPoolExecutor(8) as pool:
                replies = pool.map(lambda name: display.request("help", command=name), names)
                assert [reply["commands"][0]["name"] for reply in replies] == names""")
    assert result.returncode == 0 and "Traceback" not in result.stderr, result.stderr


def test_a_forked_python_till_is_told_why_it_cannot_use_its_parents_display(store, project):
    daemon = store.start(display("sim", "epson"))
    result = run_in(project, "venv/bin/python", "-c", f"""if True:
        import multiprocessing, pathlib
        from poled import Display
        with Display(pathlib.Path("{store.socket}"), timeout={PATIENCE}) as display:
            child = multiprocessing.get_context("fork").Process(target=display.show, args=["Tea"])
            child.start()
            child.join()
            assert child.exitcode == 1 and display.show("TOTAL 2.50")""")
    assert result.returncode == 0 and "does not survive a fork" in result.stderr, result.stderr
    assert shown(daemon) == TOTAL


@pytest.mark.parametrize("command", [
    ["venv/bin/python", "-c", 'from poled import Display; Display("unix:none", display="*")'],
    ["node", "--input-type=module", "-e",
     'import { Display } from "poled"; new Display("unix:none", { display: "*" });'],
], ids=["python", "node"])
def test_one_object_cannot_stand_for_all_displays(project, command):
    assert "make a Display for each" in run_in(project, *command).stderr


@pytest.mark.parametrize("name, text, checker", [
    ("typed.py", 'from poled import Display\nDisplay().show({"left": "Tea", "align": "%s"})\n',
     [sys.executable, "-m", "mypy", "--strict", "--python-executable", "venv/bin/python"]),
    ("typed.mts", 'import { Display } from "poled";\nnew Display().show([{ align: "%s" }]);\n',
     ["tsc", "--strict", "--noEmit", "--module", "node16", "--target", "es2022"]),
], ids=["python", "node"])
def test_the_installed_types_catch_a_mistake(project, name, text, checker):
    (project / name).write_text(text % "right")
    result = run_in(project, *checker, name)
    assert result.returncode == 0, result.stdout
    (project / name).write_text(text % "up")
    assert "up" in run_in(project, *checker, name).stdout
