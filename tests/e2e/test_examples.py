"""The client in docs/examples."""

import subprocess

from harness import PATIENCE, ROOT, display, listener, padded


def test_the_example_in_c_shows_a_price_and_notices_a_refusal(store):
    port, program = store.free_port(), store.folder / "show"
    subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", "-o", program,
                    ROOT / "docs" / "examples" / "show.c"], check=True)
    client = store.start(display("sim", "epson")
                         + listener("till", f"tcp:127.0.0.1:{port}")).client()
    assert subprocess.run([program, str(port)], timeout=PATIENCE).returncode == 0
    assert client.ok("read")["lines"] == padded("Käse            4.50", "from C")
    client.ok("claim")
    assert subprocess.run([program, str(port)], timeout=PATIENCE).returncode == 1
