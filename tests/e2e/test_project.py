"""What the README, the man pages and the architecture page say, against the programs."""

import os
import re
import subprocess

import pytest

from harness import PATIENCE, ROOT, run, wait_for


def man_page(name):
    return (ROOT / "man" / name).read_text().replace("\\-", "-").replace("\\f", " \\f ")


def words_of(text):
    return set(re.findall(r"[\w-]+", re.sub(r"\\f [BIRP]", "", text)))


def test_the_readmes_examples_on_scripts_run(store):
    tcp, screen = store.free_port(), store.folder / "screen"
    with open(screen, "w") as output:
        script = subprocess.Popen(
            [ROOT / "scripts" / "run"], stdin=subprocess.DEVNULL, stdout=output, stderr=output,
            env={**os.environ, "POLED_TCP": str(tcp), "POLED_HTTP": str(store.free_port())})
    store.defer(lambda: (script.terminate(), script.wait(PATIENCE)))
    wait_for(lambda: "WELCOME" in screen.read_text(), screen.read_text, timeout=600)

    examples = [example.partition("\n") for block in
                re.findall(r"```console\n(.*?)```", (ROOT / "README.md").read_text(), re.S)
                for example in re.split(r"^\$ ", block, flags=re.M)[1:]]
    assert len(examples) >= 5
    for index, (command, _, expected) in enumerate(examples):
        result = subprocess.run(command.replace("5220", str(tcp)), shell=True, text=True,
                                capture_output=True, timeout=PATIENCE)
        assert result.stdout == expected, command
        if index == 0:
            wait_for(lambda: "TOTAL        12,40 €" in screen.read_text(), screen.read_text)

    hint = re.search(r"echo '\{.*", screen.read_text())[0]
    assert subprocess.check_output(hint, shell=True, timeout=PATIENCE) == b'{"ok":true}\n'


@pytest.mark.parametrize("section", ["daemon", "display a", "listen a"])
def test_the_configurations_page_has_every_key(store, section):
    store.config.write_text(f"[{section}]\nnonsense = 1\n[listen b]\naddress = tcp:127.0.0.1:1\n")
    error = run("poled", "--check", "-c", store.config).stderr
    listed = re.search("unknown key; expected one of(.*)", error)[1]
    keys = set(re.findall(r"\w+", listed)) - {"to"}
    assert keys and keys - words_of(man_page("poled.conf.5.in")) == set()


def test_the_daemons_page_has_every_option():
    options = set(re.findall(r"--\w+", run("poled", "--help").stdout))
    assert options and options - words_of(man_page("poled.8.in")) == set()


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_includes_point_one_way():
    allowed = {}
    table = (ROOT / "docs" / "architecture.md").read_text()
    for folders, uses in re.findall(r"^\| (`\w+/`[^|]*)\|[^|]*\|([^|]*)\|$", table, re.M):
        row = set(re.findall(r"\w+", folders))
        below = row.union(*(allowed[name] for name in re.findall(r"\w+", uses)))
        allowed.update(dict.fromkeys(row, below))
    for path in (ROOT / "src").rglob("*.[ch]"):
        folder, text = path.relative_to(ROOT / "src").parts[0], path.read_text()
        assert set(re.findall(r'#include "(\w+)/', text)) <= allowed[folder], path
        if folder in ("base", "text", "screen", "drivers", "planner", "decode", "glass", "sim"):
            assert not re.search(r"#include <(event2|json-c)/", text), path
