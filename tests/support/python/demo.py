"""scripts/run, as the README and the tutorial have their reader start it."""

import os
import re
import subprocess

from harness import PATIENCE, ROOT, wait_for


class Demo:
    """`screen` is the file with what its terminal shows."""

    def __init__(self, store):
        self.port = store.free_port()
        self.screen, self.receipts = store.folder / "screen", store.folder / "receipts"
        with open(self.screen, "w") as output:
            script = subprocess.Popen(
                [ROOT / "scripts" / "run"], stdin=subprocess.DEVNULL, stdout=output, stderr=output,
                env={**os.environ, "POLED_TCP": str(self.port), "POLED_RECEIPTS": self.receipts,
                     "POLED_HTTP": str(store.free_port())})
        store.defer(lambda: (script.terminate(), script.wait(PATIENCE)))
        # On a fresh machine it first installs and builds.
        wait_for(lambda: "WELCOME" in self.screen.read_text() or script.poll() is not None,
                 self.screen.read_text, timeout=600)
        assert script.poll() is None, self.screen.read_text()

    def localise(self, text):
        return text.replace("5220", str(self.port)).replace("build/receipts", str(self.receipts))

    def type(self, command):
        return subprocess.run(self.localise(command), shell=True, text=True, capture_output=True,
                              timeout=PATIENCE).stdout

    def wait_drawn(self, text, count=1):
        wait_for(lambda: self.screen.read_text().count(text) >= count, self.screen.read_text)


def code_blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.S)


def console_examples(page):
    """Each command after a prompt, with its output."""
    return [example.partition("\n")[::2] for block in code_blocks(page, "console")
            for example in re.split(r"^\$ ", block, flags=re.M)[1:]]
