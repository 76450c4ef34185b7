"""The live page, in Chromium."""

import json
import signal

from harness import display, padded, wait_for
from web import Site, token_file

LANES = (display("sim", "epson", model="dm-d110", baud=115200) +
         display("sim", "aedex", "lane2", baud=115200))
ENTER = "\ue007"
LETTER_L = ["#...."] * 6 + ["#####"]
DARK = ["....."] * 7

# Reads one cell's dots off a 20-column canvas, by the measures in glass.js.
READ_DOTS = """
const [name, line, column] = arguments;
const canvas = document.querySelector(`[data-name="${name}"] canvas`);
const scale = canvas.width / (19 * 6.6 + 12), context = canvas.getContext("2d");
const isLit = (x, y) => {
    const [red, , , alpha] = context.getImageData((4 + (column - 1) * 6.6 + x) * scale,
                                                  (4 + (line - 1) * 10.5 + y) * scale, 1, 1).data;
    return red * alpha / 255 > 100;
};
return [0, 1, 2, 3, 4, 5, 6].map(y => [0, 1, 2, 3, 4].map(x => isLit(x, y) ? "#" : ".").join(""));
"""


def part(selector, name="lane1"):
    return f'[data-name="{name}"] {selector}'


def wait_lines(browser, *lines, name="lane1"):
    browser.wait_text(part(".text", name), "\n".join(padded(*lines)))


def wait_dots(browser, line, column, rows):
    def read():
        return browser.run(READ_DOTS, "lane1", line, column)
    wait_for(lambda: read() == rows, read)


def test_it_follows_a_sale(store, browser):
    site = Site(store, LANES)
    site.admin.ok("show", display="lane1", lines=["Hello"])
    browser.open(site.url)
    wait_lines(browser, "Hello")
    for item, price, total in [("Käse", "4,50 €", "4,50 €"), ("Leek", "1,20 €", "5,70 €")]:
        site.admin.ok("show", display="*", lines=[{"left": item, "right": price},
                                                  {"left": "TOTAL", "right": total}])
        wait_lines(browser, item.ljust(14) + price, "TOTAL".ljust(14) + total)
    wait_lines(browser, "Leek        1,20 EUR", "TOTAL       5,70 EUR", name="lane2")
    wait_dots(browser, 1, 1, LETTER_L)
    wait_dots(browser, 1, 5, DARK)
    assert browser.errors() == []


def test_it_draws_glyphs_reverse_blinking_and_darkness(store, browser):
    site = Site(store, display("sim", "epson", model="dm-d110", baud=115200))
    browser.open(site.url)
    steps = ["#....", "##...", "###..", "####.", "#####", "....#", "...#."]
    site.admin.ok("glyph", char="☃", rows=steps)
    site.admin.ok("show", lines=["☃", {"text": "L", "reverse": True}])
    wait_lines(browser, "☃", "L")
    wait_dots(browser, 1, 1, steps)
    wait_dots(browser, 2, 1, [".####"] * 6 + ["....."])

    site.admin.ok("show", lines=[{"text": "L", "blink": True}, "L"])
    for rows in [LETTER_L, DARK, LETTER_L]:
        wait_dots(browser, 1, 1, rows)
    site.admin.ok("brightness", level=0)
    wait_dots(browser, 2, 1, DARK)


def test_a_point_rides_on_its_digit(store, browser):
    site = Site(store, display("sim", "epson", model="dm-d110", punctuation="yes"))
    browser.open(site.url)
    site.admin.ok("show", lines=["1.2,L"])
    browser.wait_text(part(".text"), "1.2,L".ljust(22) + "\n" + " " * 20)
    wait_dots(browser, 1, 3, LETTER_L)


def test_typing_changes_the_glass(store, browser):
    sim = store.sim("cd5220")
    site = Site(store, display(sim.path, "cd5220", idle1="WELCOME"))
    browser.open(site.url)
    browser.type(part("input:nth-child(1)"), "Back in 5 minutes")
    browser.type(part("input:nth-child(2)"), "Sorry!" + ENTER)
    sim.wait_lines("Back in 5 minutes", "Sorry!")
    wait_lines(browser, "Back in 5 minutes", "Sorry!")
    browser.type(part("input:nth-child(1)"), " or so")
    browser.wait_text(part(".outcome"), "the text was cut from 23 to 20 characters")
    browser.click(part("button"))
    sim.wait_lines("      WELCOME")


def test_each_control_acts_and_shows_the_json_that_it_sent(store, browser):
    site = Site(store, LANES)
    browser.open(site.url)

    def wait_sent(cmd, **fields):
        request = {"cmd": cmd, "display": "lane1", **fields}
        browser.wait_text(part(".sent code"), json.dumps(request, separators=(",", ":")))

    browser.type(part(".name"), "Organic bananas")
    browser.type(part(".price"), "1234.50" + ENTER)
    wait_sent("show", line=1, left="Organic bananas", right="1234.50")
    wait_lines(browser, "Organic bana 1234.50")

    browser.type(part(".scroll input"), "Two for one on all cheese" + ENTER)
    wait_sent("scroll", line=2, text="Two for one on all cheese")
    wait_for(lambda: "cheese" in site.lines()[1])

    browser.click(part(".test"))
    wait_sent("test")
    wait_for(lambda: site.lines()[0].startswith("#"))

    browser.type(part(".brightness"), "Brightness 2")
    wait_sent("brightness", level=2)
    wait_for(lambda: site.admin.status()["brightness"] == 2)
    assert browser.errors() == []


def test_it_says_why_a_lane_is_dark_and_marks_a_simulated_one(store, browser):
    site = Site(store, LANES + display(store.folder / "unplugged", "epson", "lane3"))
    browser.open(site.url)

    def wait_reason(words, name="lane1"):
        wait_for(lambda: words in (browser.text(part(".why-dark", name)) or ""), words)

    wait_reason("nothing to show")
    wait_reason("cannot reach this unit", "lane3")
    assert [browser.text(part(".simulated", name)) for name in ("lane1", "lane3")] == [
        "simulated", None]
    site.admin.ok("show", display="lane1", lines=["Tea"])
    browser.wait_text(part(".why-dark"), "")
    site.admin.ok("brightness", display="lane1", level=0)
    wait_reason("brightness is 0")
    assert browser.run("return document.querySelector('.brightness').value") == "0"
    site.daemon.kill()
    wait_reason("has lost poled")


def test_with_read_access_there_is_no_field(store, browser):
    browser.open(Site(store, access="read").url)
    wait_lines(browser)
    assert browser.text(part("input")) is None


def test_markup_in_a_product_name_stays_text(store, browser):
    site = Site(store, LANES + display(store.folder / "<i>unplugged", "epson", "lane3"))
    browser.open(site.url)
    lines = ["<script>x=1</script>", "<img src onerror=x>"]
    site.admin.ok("show", display="lane1", lines=lines)
    wait_lines(browser, *lines)
    assert browser.text(part(".state", "lane3")) == "absent"
    assert site.admin.status("lane3")["reason"] in browser.text(part(".reason", "lane3"))
    assert browser.run("return [document.querySelector('main :is(script, img, i)'), window.x]") == [
        None, None]
    assert browser.errors() == []


def test_it_shows_an_unplugged_display_and_follows_a_reload(store, browser):
    sim = store.sim("epson")
    site = Site(store, display(sim.path, "epson"))
    browser.open(site.url)
    browser.wait_text(part(".state"), "open")
    sim.stop()
    browser.wait_text(part(".state"), "absent")
    site.sections = display("sim", "pd3000", "lane5")
    site.configure()
    site.admin.ok("reload")
    browser.wait_text(part(".model", "lane5"), "pd3000")
    wait_lines(browser, name="lane5")
    assert browser.text(part("h2")) is None


def test_one_display_fills_the_window(store, browser):
    site = Site(store, LANES)
    browser.open(site.url)
    browser.click(part(".fill", "lane2"))
    browser.wait_text(part("canvas"), None)
    assert browser.run("return location.hash") == "#lane2"
    assert browser.run("return document.querySelector(arguments[0]).clientWidth",
                       part("canvas", "lane2")) == 1200
    browser.open(site.url + "/#lane9")
    browser.wait_text("#nothing", "There is no display lane9.")


def test_it_fits_a_phone(store, browser):
    browser.resize(360, 740)
    browser.open(Site(store, LANES).url)
    wait_lines(browser, name="lane2")
    assert browser.run("return document.documentElement.scrollWidth") == 360


def test_an_old_price_goes_when_the_daemon_does_and_the_page_comes_back(store, browser):
    site = Site(store)
    site.admin.ok("show", lines=["Leek 1.20"])
    browser.open(site.url + "/#lane1")
    wait_lines(browser, "Leek 1.20")
    wait_dots(browser, 1, 1, LETTER_L)
    site.daemon.kill()
    browser.wait_text("#link", "poled cannot be reached. Trying again…")
    wait_dots(browser, 1, 1, DARK)
    assert browser.text(part(".text")) == ""
    site.start()
    site.admin.ok("show", lines=["Next"])
    wait_lines(browser, "Next")


def test_an_old_price_goes_when_the_line_falls_silent(store, browser):
    site = Site(store)
    site.admin.ok("show", lines=["Leek 1.20"])
    browser.open(site.url + "/#lane1")
    wait_lines(browser, "Leek 1.20")
    site.daemon.process.send_signal(signal.SIGSTOP)
    try:
        wait_dots(browser, 1, 1, DARK)
    finally:
        site.daemon.process.send_signal(signal.SIGCONT)
    wait_dots(browser, 1, 1, LETTER_L)


def test_it_asks_for_the_token_once(store, browser):
    site = Site(store, token_file=token_file(store, "correct-horse-battery"))
    browser.open(site.url)
    browser.type("#token", "wrong" + ENTER)
    browser.wait_text("#login-note", "That token was refused.")
    browser.type("#token", "correct-horse-battery" + ENTER)
    browser.type(part("input"), "In")
    wait_lines(browser, "In")
    browser.call("/refresh")
    wait_lines(browser, "In")
    assert browser.run("return [location.href, localStorage.length]") == [site.url + "/", 0]
