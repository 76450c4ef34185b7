"""No source files, and no folders, may call each other in a circle. The object files tell."""

import graphlib
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, ROOT


def read_calls():
    """For each source file, the others whose functions or tables it names."""
    owners, needs = {}, {}
    for source in sorted((ROOT / "src").rglob("*.c")):
        name = source.relative_to(ROOT / "src")
        symbols = subprocess.check_output(
            ["nm", "--extern-only", "--portability", BUILD / "src" / name.with_suffix(".o")],
            text=True)
        needs[name] = set()
        for symbol, kind, *_ in map(str.split, symbols.splitlines()):
            if kind == "U":
                needs[name].add(symbol)
            else:
                owners[symbol] = name
    return {name: {owners[symbol] for symbol in symbols if symbol in owners}
            for name, symbols in needs.items()}


def find_circle(calls, group):
    graph = {}
    for caller, called in calls.items():
        graph.setdefault(group(caller), set()).update(set(map(group, called)) - {group(caller)})
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return " <- ".join(map(str, error.args[1]))


@pytest.mark.parametrize("group", [lambda path: path, lambda path: path.parts[0]],
                         ids=["files", "folders"])
def test_calls_go_one_way(group):
    calls = read_calls()
    assert find_circle(calls, group) is None
    # The check does see a circle: the display calls the buffers, so let them call it back.
    calls[Path("base/buffer.c")].add(Path("display/display.c"))
    assert "display" in find_circle(calls, group)
