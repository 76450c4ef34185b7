"""docs/devices.md against the model table, and each model against a simulated unit of its kind."""

from harness import ROOT, display, padded, run
from models import all_models

PAGE = (ROOT / "docs" / "devices.md").read_text()


def takes_printer(driver, model):
    return run("poled", "--check", "--port", "sim", "--driver", driver, "--model", model,
               "--set", "printer=yes").returncode == 0


def table_row(unit):
    has = unit["capabilities"]
    features = [name for name in ("brightness", "reverse", "marks", "native_clock", "printer")
                if has[name]]
    cells = [f"`{unit['driver']}`", f"`{unit['model']}`",
             " ".join(page.removeprefix("cp") for page in has["codepages"]),
             has["glyphs"], has["native_scroll"], ", ".join(features), ", ".join(has["actions"])]
    return "| " + " | ".join(str(cell or "-") for cell in cells) + " |"


def test_the_table_of_models_is_the_codes(store):
    client = store.start("".join(
        display("sim", driver, f"{driver}.{model}", model=model,
                printer="yes" if takes_printer(driver, model) else "no")
        for driver, model in all_models())).client()
    rows = [table_row(unit) for unit in client.ok("hello")["displays"]]
    table = PAGE.partition("| Driver | Model |")[2].partition("\n\n")[0].splitlines()[2:]
    assert table == rows, "docs/devices.md should have:\n" + "\n".join(rows)


def test_every_model_shows_a_price_through_the_real_programs(store):
    sims = {f"{driver}.{model}": store.sim(driver, "--model", model, name=f"{driver}.{model}")
            for driver, model in all_models()}
    client = store.start("".join(
        display(sim.path, name.split(".")[0], name, model=name.split(".")[1])
        for name, sim in sims.items())).client()
    client.ok("show", display="*", lines=["ABCDEFGHIJKLMNOPQRST", {"left": "TOTAL", "right": "$9"}])
    for unit in client.ok("hello")["displays"]:
        lines = ["ABCDEFGHIJKLMNOPQRST", "TOTAL             $9"]
        if "digits" in unit["capabilities"]:
            lines = ["", "9".rjust(20)]
        assert sims[unit["name"]].wait(lines=padded(*lines, rows=unit["rows"]))["undefined"] == 0


def test_a_units_answer_comes_back_over_a_pty(store):
    sim = store.sim("iee")
    client = store.start(display(sim.path, "iee")).client()
    client.ok("show", lines=["Käse", "4,50 €"])
    assert client.ok("device", action="read_back")["lines"] == padded("Käse", "4,50 €")
    assert client.ok("device", action="identify", what="capacity")["value"] == 40
