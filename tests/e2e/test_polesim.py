"""polesim itself, which the other tests rely on."""

import os
import signal
import select

import pytest

from harness import PATIENCE, decode, padded, run, wait_for


def send(sim, data):
    port = os.open(sim.path, os.O_WRONLY | os.O_NOCTTY)
    assert os.write(port, data) == len(data)
    os.close(port)


def test_decoding_a_capture(store):
    capture = store.folder / "capture"
    capture.write_bytes(b"\x1b@Tea\x1f$\x11\x022.50")
    result = run("polesim", "--driver", "epson", "--decode", capture)
    assert result.returncode == 0
    for words in "1F 24 11 02", "move to 17,2", "Tea".ljust(20), "2.50".rjust(20):
        assert words in result.stdout


def test_an_undefined_command_is_reported_and_fails():
    data = b"a\x1fr\x01b"
    result = run("polesim", "--driver", "epson", "--decode", "-", input=data, text=False)
    assert result.returncode == 1 and b"undefined" in result.stdout
    assert [(command["offset"], command["verdict"]) for command in decode(data, "epson")["commands"]
            ] == [(0, "text"), (1, "undefined"), (4, "text")]
    assert decode(data, "epson", "--model", "dm-d110")["reverse"] == [{"line": 1, "column": 2}]


@pytest.mark.parametrize("arguments, words", [
    ("--decode -", "--driver"),
    ("--driver epson", "--link"),
    ("--driver espon --decode -", "epson"),
    ("--driver epson --model emax --decode -", "dm-d110"),
    ("--driver epson --size 41x2 --decode -", "40"),
    ("--driver epson --decode /nonexistent", "/nonexistent"),
])
def test_a_usage_error_names_its_cause(arguments, words):
    result = run("polesim", *arguments.split(), input="")
    assert result.returncode == 2 and words in result.stderr


def test_the_link_replaces_no_file_and_goes_at_the_end(store):
    precious = store.folder / "precious"
    precious.write_text("Kept")
    assert run("polesim", "--driver", "epson", "--link", precious, input="").returncode == 1
    assert precious.read_text() == "Kept"
    sim = store.sim("epson")
    sim.stop()
    assert sim.process.returncode == 0 and not sim.path.is_symlink()


def test_lost_bytes_and_a_power_cut(store):
    sim = store.sim("epson")
    send(sim, b"\x1fX\x01ab")
    sim.wait(lines=padded("ab"), brightness=1)
    sim.fault("drop 2")
    sim.wait(to_drop=2)
    send(sim, b"xyc")
    sim.wait_lines("abc")
    sim.fault("reset")
    sim.wait(lines=padded(), brightness=4, resets=0)


def test_a_fault_is_reported_before_the_bytes_that_undo_it(store):
    sim = store.sim("epson")
    send(sim, b"Tea")
    sim.wait_lines("Tea")
    # As on a busy machine, the fault and the bytes are both waiting when polesim next runs.
    sim.process.send_signal(signal.SIGSTOP)
    os.waitpid(sim.process.pid, os.WUNTRACED)
    print("reset", file=sim.process.stdin, flush=True)
    send(sim, b"Tea")
    sim.process.send_signal(signal.SIGCONT)
    sim.wait(faults=1, lines=padded("Tea"))
    assert next(glass for glass in sim.history if glass["faults"])["lines"] == padded()


def test_the_unit_answers(store):
    sim = store.sim("aedex", "--model", "emax")
    with open(os.open(sim.path, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0) as port:
        port.write(b"!#2Tea\r\x04")
        assert select.select([port], [], [], PATIENCE)[0]
        assert port.read(40) == "".join(padded("", "Tea")).encode()


def test_a_printer_without_paper_holds_the_line_and_loses_nothing(store):
    paper = store.folder / "paper"
    sim = store.sim("epson", "--printer-file", paper, "--printer-speed", 20000)
    sim.fault("paper out\ndrop 1")
    sim.wait(to_drop=1)
    send(sim, b"-\x1b=\x01" + b"z" * 2000 + b"\x1b=\x02Done")
    assert sim.wait(ready=False)["lines"] == padded()
    sim.fault("paper in")
    sim.wait_lines("Done")
    wait_for(lambda: paper.read_bytes() == b"z" * 2000)
