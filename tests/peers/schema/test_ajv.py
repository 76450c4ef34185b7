"""ajv, given poled's schema, against poled itself."""

import json
import re
import subprocess
from pathlib import Path

from harness import PATIENCE, ROOT, display, run

PAGES = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md"), *(ROOT / "man").iterdir(),
         *(ROOT / "tests" / "data").glob("*.scenario")]
# Refusals that depend on the display's state or on what a string holds. A schema cannot tell them.
BEYOND_A_SCHEMA = re.compile("|".join([
    r"job: \d+ is neither", r"window: (\d is not defined|it would overlap)", "the window would end",
    "clock: the format", r"rows: expected (7|5 dots)", "char: expected one",
    "data: (not base64|it)", r"interval: expected 0, or", r"missing for \w+",
    "(code|from): expected two", "baud: expected 300, ", "screens: name at least",
    "data: does not go with text", "the select code"]))
SHAPE_ERRORS = "bad_request", "unknown_command", "too_large"


def requests_in(text):
    """Every JSON object in the text that has a `cmd`, as it is spelled there."""
    for start in re.finditer(r'\{\s*"(cmd|CMD)"', text):
        try:
            _, end = json.JSONDecoder().raw_decode(text, start.start())
        except json.JSONDecodeError:
            continue  # broken on purpose, or shortened with an ellipsis
        yield text[start.start():end].replace("\n", " ")


def ajv_verdicts(store, requests):
    schema = store.folder / "schema.json"
    schema.write_text(run("polectl", "schema").stdout)
    result = subprocess.run(
        ["node", Path(__file__).with_name("validate.cjs"), ROOT / "build" / "peers" / "schema",
         schema], input="\n".join(requests), text=True, capture_output=True, timeout=PATIENCE)
    assert (result.returncode, result.stderr) == (0, "")
    return [line == "true" for line in result.stdout.split()]


def poled_refusal(daemon, request):
    """The error, or None. A new connection keeps a `claim` or a `quit` from the next request."""
    client = daemon.client()
    # A reply is needed to judge by. Either value of the field is valid.
    client.socket.sendall(re.sub(r'"reply":\s*false', '"reply":true', request).encode() + b"\n")
    reply = client.reply()
    client.close()
    return reply.get("error")


def compare(store, requests):
    """Returns how many requests ajv took, after checking that poled agrees on each."""
    # The schema allows the largest size. Without a port, no job takes any time.
    daemon = store.start(display(store.folder / "none", "epson", model="ld220", size="40x4",
                                 printer="yes"))
    verdicts = ajv_verdicts(store, requests)
    disagreements = []
    for request, is_valid in zip(requests, verdicts, strict=True):
        error = poled_refusal(daemon, request)
        if is_valid:
            is_help = json.loads(request)["cmd"] == "help"
            agrees = (not error or error["code"] not in SHAPE_ERRORS
                      or (is_help and error["code"] == "unknown_command")
                      or BEYOND_A_SCHEMA.search(error["message"]))
        else:
            # A unit that lacks a `device` action says so before it looks at the action's fields.
            agrees = error and (error["code"] in SHAPE_ERRORS
                                or error["message"].endswith("does not have it"))
        if not agrees:
            disagreements.append((request[:200], is_valid, error))
    assert disagreements == []
    return sum(verdicts)


def test_the_requests_in_the_docs_and_the_scenarios(store):
    requests = sorted({request for page in PAGES
                       for request in requests_in(page.read_text(encoding="utf-8"))})
    valid = compare(store, requests)
    assert valid > 100 and len(requests) - valid > 20


def test_every_field_with_every_kind_of_value(store):
    values = [None, True, -1, 0, 1, 2.0, 2.5, 4, 5, 40, 41, 86401, "", "left", "x" * 129,
              "x" * 1025, {}, [], [1], [None], ["a", "b"], ["a", 2.5], [["a"]], ["a"] * 9,
              [{"text": "a"}]]
    examples = {}
    for request in requests_in((ROOT / "docs" / "protocol.md").read_text(encoding="utf-8")):
        examples.setdefault(json.loads(request)["cmd"], json.loads(request))
    requests = []
    for command in json.loads(run("polectl", "--json", "help").stdout)["commands"]:
        example = examples.get(command["name"])
        names = [field["name"] for field in command["fields"]] + ["id", "reply", "wait", "colour"]
        for name in names if example else []:
            for value in values:
                requests.append({**example, name: value})
                if command["name"] == "show":
                    requests += [{"cmd": "show", name: value},
                                 {"cmd": "show", "lines": [{"scroll": "a", name: value}]}]
    # `print` and `raw` get their data only from polectl's files, so its help leaves that out.
    requests += [{"cmd": name, "data": value} for name in ("print", "raw") for value in values]
    valid = compare(store, [json.dumps(request) for request in requests])
    assert 500 < valid < len(requests) - 500
