"""JSON lines in, the right glass out."""

import pytest

from harness import FOUR_SETS, display

each_set = pytest.mark.parametrize("driver", FOUR_SETS)


@each_set
def test_all_40_cells_then_a_shorter_text(store, driver):
    sim = store.sim(driver)
    client = store.start(display(sim.path, driver)).client()
    client.ok("show", lines=["ABCDEFGHIJKLMNOPQRST", "abcdefghijklmnopqrst"])
    sim.wait_lines("ABCDEFGHIJKLMNOPQRST", "abcdefghijklmnopqrst")
    client.ok("show", lines=["Tea"])
    assert sim.wait_lines("Tea")["undefined"] == 0
