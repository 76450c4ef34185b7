"""docs/protocol.md against the daemon. The marks in its examples are explained at its top."""

import json
import re

from harness import ROOT, display

PAGE = (ROOT / "docs" / "protocol.md").read_text(encoding="utf-8")
STEPS = re.findall(r"^> (\{.*)\n(?:< (.*)\n)?((?:\|.*\|\n)*)", PAGE, re.MULTILINE)
# A model that has all that the examples use.
LANE = display("sim", "epson", model="ld220", printer="yes", baud=115200)


def test_every_example_does_what_the_page_says(store):
    daemon = store.start(LANE)
    client, onlooker = daemon.client(), daemon.client()
    for request, expected, rows in STEPS:
        client.socket.sendall(request.encode() + b"\n")
        if json.loads(request).get("reply") is False:
            continue
        reply = client.reader.readline().decode().rstrip()
        if expected:
            # An ellipsis stands for what is left out, and a fraction for any time.
            pattern = re.sub(r"\d+\\\.\d+", "[0-9.]+", re.escape(expected)).replace("…", ".*")
            assert re.fullmatch(pattern, reply), request
        else:
            assert json.loads(reply)["ok"], (request, reply)
        if rows:
            assert onlooker.ok("read")["lines"] == re.findall(r"\|(.*)\|", rows), request


def test_the_page_has_every_command_field_and_member(store):
    client = store.start(LANE).client()
    commands = client.ok("help")["commands"]
    shown = {json.loads(request)["cmd"] for request, _, _ in STEPS}
    assert shown == {command["name"] for command in commands}

    names = {field["name"] for command in commands for field in command["fields"]}
    status = client.status()
    for members in (status, status["counters"], status["capabilities"], status["modem"],
                    client.ok("read"), client.ok("hello")):
        names |= set(members)
    assert names - set(re.findall(r'[`"](\w+)[`"]', PAGE)) == set()
