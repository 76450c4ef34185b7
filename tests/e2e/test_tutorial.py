"""docs/tutorial.md, on scripts/run."""

import json
import re
import subprocess
import sys

import pytest

from demo import Demo, code_blocks, console_examples
from harness import PATIENCE, ROOT, Client, wait_for

PAGE = "docs/tutorial.md"
CLIENTS = ROOT / "src" / "clients"
# scripts/run builds, and two builds in one folder would get in each other's way.
pytestmark = pytest.mark.xdist_group("scripts/run")


@pytest.fixture
def demo(store):
    return Demo(store)


def test_the_sale_with_netcat(demo):
    examples = console_examples(PAGE)
    assert len(examples) >= 10
    for command, output in examples:
        if command.startswith("cat "):  # the simulator may be late to save
            wait_for(lambda: demo.type(command) == output, demo.receipts.read_text)
        assert demo.type(command) == output, command
        if '"print"' in command:
            assert json.loads(demo.type(command))["job"] == 1
    demo.wait_drawn("Corner Shop")


@pytest.mark.parametrize("language, name, program, number", [
    ("python", "sale.py", sys.executable, 1002), ("js", "sale.mjs", "node", 1003)])
def test_the_sale_as_a_program(store, demo, language, name, program, number):
    (store.folder / "node_modules").mkdir()
    (store.folder / "node_modules" / "poled").symlink_to(CLIENTS / "node")
    (store.folder / "poled").symlink_to(CLIENTS / "python" / "poled")
    (store.folder / name).write_text(demo.localise(*code_blocks(PAGE, language)))
    result = subprocess.run([program, name], cwd=store.folder, capture_output=True, text=True,
                            timeout=PATIENCE)
    assert (result.returncode, result.stdout) == (0, ""), result.stderr
    for row in "Crème brûlée  4,90 €", "TOTAL         7,40 €", "CHANGE        2,60 €", "Thank you!":
        demo.wait_drawn(row)
    wait_for(lambda: demo.receipts.read_text() == f"Receipt {number}\nTOTAL 7,40 EUR\n",
             demo.receipts.read_text)
    wait_for(lambda: "Corner Shop" in demo.type("echo read | nc -N 127.0.0.1 5220"))


def test_the_example_of_every_command(store, demo):
    rows = re.findall(r"^\| `(\{.*\})` \|(.*)", (ROOT / PAGE).read_text(), re.M)
    client = Client(("127.0.0.1", demo.port))
    store.defer(client.close)
    assert ({json.loads(request)["cmd"] for request, _ in rows}
            == {command["name"] for command in client.ok("help")["commands"]})
    for request, meaning in rows:
        client.socket.sendall(request.encode() + b"\n")
        reply = client.reply()
        assert reply["ok"] == ("refused" not in meaning), (request, reply)
