"""polectl identify, with a script as the person who reads the glass."""

import os
import re
import select
import subprocess
import termios

import pytest
from harness import BUILD, PATIENCE, decode, run
from models import all_drivers
from serial_rig import DEVICE, SerialRig

PROMPT = re.compile(r"\[y/N[a-z/]*\] $")


class Unit:
    """A unit on a serial port, with no ready signal. It hears only its own rate and parity."""

    def __init__(self, store, driver, baud=9600, odd=False):
        self.driver, self.speed, self.odd = driver, getattr(termios, f"B{baud}"), odd
        self.wire = store.wire(reading=False)
        self.rig = SerialRig(store, self.wire, dsr=False, cts=False)
        self.sent, self.heard = b"", b""

    def listen(self):
        _, _, flags, _, _, speed, _ = termios.tcgetattr(self.wire.slave)
        while select.select([self.wire.master], [], [], 0)[0]:
            data = os.read(self.wire.master, 4096)
            self.sent += data
            if speed == self.speed and bool(flags & termios.PARODD) == self.odd:
                self.heard += data

    def lines(self):
        glass = decode(self.heard, self.driver)
        return [] if glass["dark"] else glass["lines"]


def truthful(unit, question):
    if "Go on?" in question:
        return "yes"
    if pattern := re.findall(r"\|(.*)\|", question):
        return "y" if unit.lines() == pattern else ""
    labels = re.findall(r'"([^"]+)"', question)
    return "y" if any(label in line for label in labels for line in unit.lines()) else "n"


def identify(unit, person=truthful):
    """Returns polectl's exit status, its output, and the last thing that it said."""
    command = [*unit.rig.wrapper(), BUILD / "polectl", "identify", DEVICE]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, bufsize=0) as process:
        said = ""
        while select.select([process.stderr], [], [], PATIENCE)[0]:
            if not (more := process.stderr.read(4096).decode()):
                break
            said += more
            if PROMPT.search(said):
                unit.listen()
                process.stdin.write(person(unit, said).encode() + b"\n")
                said = ""
        process.stdin.close()
        status, output = process.wait(PATIENCE), process.stdout.read().decode()
    unit.listen()
    return status, output, said


@pytest.mark.parametrize("driver", all_drivers())
def test_every_set_is_found_and_poled_takes_the_section(store, driver):
    baud, odd = 2400 if driver == "led8" else 9600, driver == "wincor"
    unit = Unit(store, driver, baud, odd)
    status, section, _ = identify(unit)
    assert status == 0
    assert section.startswith(f"[display lane1]\nport = {DEVICE}\ndriver = {driver}\n"
                              f"baud = {baud}\nframing = 8{'O' if odd else 'N'}1\n")
    assert decode(unit.sent, driver)["eeprom_writes"] == 0
    (store.folder / "found.conf").write_text(section)
    assert run("poled", "--check", "--config", store.folder / "found.conf").returncode == 0


def test_an_unusual_rate_is_found(store):
    _, section, _ = identify(Unit(store, "aedex", 19200))
    assert "driver = aedex\nbaud = 19200\nframing = 8N1\n" in section


@pytest.mark.parametrize("answer", ["", "no", "maybe"])
def test_nothing_is_sent_without_a_yes(store, answer):
    unit = Unit(store, "epson")
    assert identify(unit, lambda *_: answer) == (1, "", "polectl: nothing was sent\n")
    assert unit.sent == b""


def test_the_first_text_is_plain_and_can_be_sent_again(store):
    unit, answers = Unit(store, "epson"), iter(["y", "again", "quit"])
    status, section, said = identify(unit, lambda *_: next(answers))
    assert (status, section) == (1, "") and "stopped" in said
    assert unit.sent == (b"\r" + b"9600 8N1 " * 5) * 2


def test_a_unit_of_no_known_set(store):
    status, section, said = identify(
        Unit(store, "epson"), lambda unit, question: "n" if "|" in question else "y")
    assert (status, section) == (1, "") and "none of poled's command sets" in said


def test_a_port_that_cannot_be_opened_and_wrong_words(store):
    missing = run("polectl", "identify", store.folder / "nothing", input="y\n")
    assert missing.returncode == 1 and "no such device" in missing.stderr
    assert run("polectl", "identify", store.folder / "nothing", input="").returncode == 1
    for words in [], ["sim"], ["COM1"], ["/dev/null", "/dev/null"]:
        assert run("polectl", "identify", *words, input="").returncode == 2
