"""What the README, the man pages and the architecture page say, against the programs."""

import re
import subprocess

import pytest

from demo import Demo, console_examples
from harness import PATIENCE, ROOT, run


def man_page(name):
    return (ROOT / "man" / name).read_text().replace("\\-", "-").replace("\\f", " \\f ")


def words_of(text):
    return set(re.findall(r"[\w-]+", re.sub(r"\\f [BIRP]", "", text)))


@pytest.mark.xdist_group("scripts/run")
def test_the_readmes_examples_on_scripts_run(store):
    demo, examples = Demo(store), console_examples("README.md")
    assert len(examples) >= 5
    for index, (command, expected) in enumerate(examples):
        assert demo.type(command) == expected, command
        if index == 0:
            demo.wait_drawn("TOTAL        12,40 €")

    hint = re.search(r"echo '\{.*", demo.screen.read_text())[0]
    assert subprocess.check_output(hint, shell=True, timeout=PATIENCE) == b'{"ok":true}\n'


def test_the_client_packages_have_poleds_version():
    version = run("poled", "--version").stdout.split()[-1]
    clients = ROOT / "src" / "clients"
    assert f'version = "{version}"' in (clients / "python" / "pyproject.toml").read_text()
    assert f'"version": "{version}"' in (clients / "node" / "package.json").read_text()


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
