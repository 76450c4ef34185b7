"""The clients in docs/examples."""

import subprocess
import sys

import pytest

from harness import PATIENCE, ROOT, display, listener, padded

EXAMPLES = ROOT / "docs" / "examples"


def command(store, language):
    if language == "C":
        subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", "-o", store.folder / "show",
                        EXAMPLES / "show.c"], check=True)
    return {"the shell": ["sh", EXAMPLES / "show.sh"],
            "Python": [sys.executable, EXAMPLES / "show.py"],
            "Node": ["node", EXAMPLES / "show.js"], "C": [store.folder / "show"]}[language]


@pytest.mark.parametrize("language", ["the shell", "Python", "Node", "C"])
def test_an_example_shows_a_price_and_notices_a_refusal(store, language):
    port = store.free_port()
    till = listener("till", f"tcp:127.0.0.1:{port}")
    client = store.start(display("sim", "epson") + till).client()
    example = [*command(store, language), str(port)]
    assert subprocess.run(example, timeout=PATIENCE).returncode == 0
    assert client.ok("read")["lines"] == padded("Käse            4.50", f"from {language}")
    client.ok("claim")
    assert subprocess.run(example, timeout=PATIENCE).returncode == 1
