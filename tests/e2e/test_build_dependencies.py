"""The docs list the packages that the scripts install for a build."""

import re

from harness import ROOT


def test_the_docs_list_every_build_dependency():
    script = (ROOT / "scripts" / "common.sh").read_text()
    packages = set(re.search(r"build_packages=\((.*?)\)", script, re.S)[1].split())
    page = (ROOT / "docs" / "service.md").read_text()
    table = page.partition("### What the build needs")[2].partition("\n## ")[0]
    assert set(re.findall(r"`([a-z][\w.+-]+)`(?=[^|\n]*\|[^|\n]*\|$)", table, re.M)) == packages
