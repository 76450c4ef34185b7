"""Plays tests/data/*.scenario: requests in, exact screens, warnings and refusals out.

    driver = epson     a key of the display's section, before the first request
    > {...}            a request. It must succeed without a warning, unless these follow:
    ~ TEXT             a warning
    ! CODE: TEXT       a refusal whose message begins so. It must change nothing
    |TEXT|             a row of the glass afterwards, as `read` and as the simulator have it
"""

import re

import pytest

from harness import ROOT, display

SCENARIOS = sorted((ROOT / "tests" / "data").glob("*.scenario"))


def marked(lines, mark):
    return [line[len(mark):] for line in lines if line.startswith(mark)]


def play(client, sim, request, expected):
    before = client.ok("read")
    client.socket.sendall(request.encode() + b"\n")
    reply = client.reply()
    after = client.ok("read")
    if refusal := marked(expected, "! "):
        assert "{code}: {message}".format(**reply["error"]).startswith(refusal[0]), (request, reply)
        assert after == before, request
    else:
        assert reply["ok"] and reply.get("warnings", []) == marked(expected, "~ "), (request, reply)
    if rows := [row[:-1] for row in marked(expected, "|")]:
        assert after["lines"] == rows, request
        sim.wait(lines=rows, undefined=0)


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: path.stem)
def test_scenario(store, path):
    head, *steps = path.read_text(encoding="utf-8").split("\n> ")
    keys = dict(re.findall(r"^(\w+) = (.*)$", head, re.MULTILINE))
    sim = store.sim(keys["driver"], "--model", keys.get("model", "generic"))
    client = store.start(display(sim.path, baud=115200, **keys)).client()
    assert steps
    for step in steps:
        request, *expected = step.split("\n")
        assert all(line[:1] in "#~!|" for line in expected), step
        play(client, sim, request, expected)
