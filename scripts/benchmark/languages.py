"""What names in other scripts than Latin cost."""

import random
import time
from contextlib import ExitStack

from .load import pipeline
from .programs import Poled, encode
from .report import Table, Targets, milliseconds, percentile, require

FIRST_USE_MAX = 0.010
FIRST_USE_WATCH = 0.1
UPDATES = 100
PIPELINED = 20_000

# Milk, bread and cheese or tea; then the word for the total, and a currency.
SHOPS = {
    "Latin": (["Milk", "Bread", "Cheese"], "TOTAL", "$"),
    "Hebrew": (["חלב", "לחם", "גבינה"], 'סה"כ', "₪"),
    "Arabic": (["حليب", "خبز", "جبن"], "المجموع", "ر.س"),
    "Chinese": (["牛奶", "面包", "奶酪"], "合计", "元"),
    "Korean": (["우유", "빵", "치즈"], "합계", "원"),
    "Thai": (["นม", "ขนมปัง", "ชา"], "รวม", "฿"),
    "Hindi": (["दूध", "रोटी", "पनीर"], "कुल", "₹"),
}
MORE_WORDS = ["რძე", "կաթ", "ወተት", "দুধ", "பால்", "పాలు", "പാൽ", "નમક", "ਦੁੱਧ", "နို့", "ކިރު",
              "ㄋㄞ", "γάλα", "молоко", "ミルク"]
CASES = [("Latin", "generic"), ("Hebrew", "bixolon"), ("Hebrew", "dm-d110"), ("Arabic", "bixolon"),
         ("Arabic", "dm-d110"), ("Arabic", "generic"), ("Chinese", "generic"),
         ("Korean", "generic"), ("Thai", "generic"), ("Hindi", "generic")]


def checkout(script: str) -> list[list[dict[str, str]]]:
    names, total_word, currency = SHOPS[script]
    chance, total, screens = random.Random(4), 0, []
    for _ in range(UPDATES):
        price = chance.randrange(100, 2000)
        total = price + (total if chance.randrange(10) else 0)
        screens.append([{"left": chance.choice(names), "right": f"{price / 100:.2f}"},
                        {"left": total_word, "right": f"{total / 100:.2f} {currency}"}])
    return screens


def measure_shop(table: Table, script: str, model: str) -> None:
    screens = checkout(script)
    with ExitStack() as stack:
        poled = Poled(stack, ["sim"], model=model, baud=9600, refresh=0)
        poled.ask("clear", wait=True)
        sent = poled.ask("status")["displays"][0]["counters"]["bytes"]
        times = []
        for lines in screens:
            began = time.monotonic()
            poled.ask("show", lines=lines, wait=True)
            times.append(time.monotonic() - began)
        sent = poled.ask("status")["displays"][0]["counters"]["bytes"] - sent
        cpu = poled.cpu_seconds()
        pipeline(poled, b"".join(encode("show", lines=lines) for lines in screens)
                 * (PIPELINED // UPDATES))
        cpu = poled.cpu_seconds() - cpu
        table.add(script, model, f"{sent / UPDATES:.1f}", milliseconds(percentile(times, 0.5)),
                  f"{cpu / PIPELINED * 1e6:.1f} µs", f"{poled.heap_kib():,} KiB")


def measure_first_uses() -> Targets:
    """One lane is sent a word of each script in turn, while another is updated without pause."""
    words = [names[0] for names, _, _ in SHOPS.values()] + MORE_WORDS
    times = []
    with ExitStack() as stack:
        poled = Poled(stack, ["sim", "sim"], baud=115200)
        poled.ask("clear", display="*", wait=True)
        for word in words:
            poled.send("show", display="d0", lines=[word], reply=False)
            end = time.monotonic() + FIRST_USE_WATCH
            while (began := time.monotonic()) < end:
                poled.ask("show", display="d1", lines=["TOTAL 1.00"])
                times.append(time.monotonic() - began)
                time.sleep(0.0005)
        require(poled.ask("read", display="d0")["lines"][0].startswith("miruku"),
                "the last word was not romanised")
        heap = poled.heap_kib()
    targets = Targets("The first word of a script")
    targets.judge(f"Another lane's reply, worst over {len(words)} scripts",
                  f"{milliseconds(max(times))} (heap after all: {heap:,} KiB)",
                  f"at most {milliseconds(FIRST_USE_MAX)}", max(times) <= FIRST_USE_MAX)
    return targets


def measure() -> list[Table]:
    shops = Table("Shops in other scripts", "Script", "Epson model", "Bytes an update",
                  "Request to glass, median", "CPU a pipelined request", "Heap")
    for script, model in CASES:
        measure_shop(shops, script, model)
    return [shops, measure_first_uses()]
