"""Three ways to get a screen to a display: poled, and the two baselines."""

import os
import pwd
import random
import re
import time
from abc import ABC, abstractmethod
from contextlib import ExitStack
from dataclasses import dataclass

from .line import Display
from .programs import LOOPBACK, ROOT, Poled, Server
from .report import require
from .workloads import BLANK, lines_of

LCDPROC = ROOT / "build/peers/lcdproc"
STARTING = "starting".center(len(BLANK), ".")


@dataclass
class Update:
    byte_count: int
    latency: float  # from the request until the glass is right
    wire_time: float  # of the bytes that this took
    flickered: bool  # a lit cell that was to stay as it was, did not


class Sender(ABC):
    display: Display
    # How far apart its turns are, if it works in turns. Requests must not fall in step with them.
    period = 0.0

    @abstractmethod
    def show(self, screen: str) -> None:
        """Sends the request, and waits for nothing."""

    def finish(self) -> None:
        """Takes the replies so far."""

    def glass_of(self, screen: str) -> str:
        """What the unit is to show for this screen."""
        return screen

    def start(self, first: str = STARTING) -> None:
        for screen in first, BLANK:
            since = len(self.display.screens)
            self.show(screen)
            self.display.wait_for(self.glass_of(screen), since)
            self.finish()
            self.display.settle(0.3)

    def update(self, screen: str) -> Update:
        display = self.display
        before, since, asked = display.screens[-1], len(display.screens), time.monotonic()
        self.show(screen)
        screen = self.glass_of(screen)
        shown, needed = asked, 0
        if screen != before:
            shown = display.wait_for(screen, since)
            needed = display.screens.index(screen, since) + 1 - since
        self.finish()
        display.settle()
        require(display.screens[-1] == screen, f"{screen!r} became {display.screens[-1]!r}")
        staying = [i for i, cell in enumerate(screen) if cell == before[i] != " "]
        between = display.screens[since:]
        return Update(len(between), shown - asked, needed * display.byte_time,
                      any(glass[i] != screen[i] for glass in between for i in staying))

    def play(self, screens: list[str]) -> list[Update]:
        """Each update finds the line idle."""
        chance = random.Random(2)
        updates = []
        for screen in screens:
            updates.append(self.update(screen))
            time.sleep(chance.uniform(0, self.period))
        return updates


class PoledSender(Sender):
    def __init__(self, stack: ExitStack, baud: int, driver: str, model: str = "generic",
                 **keys: object) -> None:
        self.display = Display(stack, baud, driver, model)
        self.server = Poled(stack, [self.display.path], driver=driver, model=model, baud=baud,
                            **keys)
        self.unanswered = 0
        self.start()

    def show(self, screen: str) -> None:
        self.server.send("show", lines=lines_of(screen), wait=True)
        self.unanswered += 1

    def finish(self) -> None:
        for _ in range(self.unanswered):
            self.server.reply()
        self.unanswered = 0


class NumericSender(PoledSender):
    """poled on a unit with digits alone. Every price in the workloads has two decimals."""

    def glass_of(self, screen: str) -> str:
        prices = re.findall(r"\d+\.\d\d\b", " ".join(lines_of(screen)))
        return "".join(prices[-1:]).rjust(len(BLANK))

    def start(self, first: str = "0.00".ljust(len(BLANK))) -> None:
        super().start(first)


class Redrawer(Sender):
    """A till that writes to an Epson display itself: CLR, and 40 characters."""

    def __init__(self, stack: ExitStack, baud: int) -> None:
        self.display = Display(stack, baud, "epson")
        self.port = os.open(self.display.path, os.O_WRONLY | os.O_NOCTTY)
        stack.callback(os.close, self.port)
        self.start()

    def show(self, screen: str) -> None:
        os.write(self.port, b"\x0c" + screen.encode())

    def finish(self) -> None:
        self.display.read(0.01 if self.display.screens[-1] == BLANK else 0)


class LcddSender(Sender):
    """Debian's LCDd on Aedex, the one type of its serialPOS driver that works."""

    period = 1 / 8

    def __init__(self, stack: ExitStack, baud: int) -> None:
        self.display = Display(stack, baud, "aedex", lenient=True)
        drivers = next(LCDPROC.glob("usr/lib/**/serialPOS.so")).parent
        self.server = Server(stack, [str(LCDPROC / "usr/sbin/LCDd"), "-f"], (
            f"[server]\nDriverPath={drivers}/\nDriver=serialPOS\nBind={LOOPBACK}\nPort={{port}}\n"
            f"User={pwd.getpwuid(os.getuid()).pw_name}\nServerScreen=no\nHeartbeat=off\n"
            f"[serialPOS]\nDevice={self.display.path}\nType=AEDEX\nSize=20x2\nSpeed={baud}\n"))
        self.socket = self.server.connect()
        self.socket.sendall(b"hello\nscreen_add s\nscreen_set s -priority foreground\n"
                            b"widget_add s 1 string\nwidget_add s 2 string\n")
        self.start()

    def show(self, screen: str) -> None:
        self.socket.sendall("".join(f'widget_set s {row} 1 {row} "{line}"\n'
                                    for row, line in enumerate(lines_of(screen), 1)).encode())

    def finish(self) -> None:
        replies = self.socket.recv(1 << 16)
        require(b"huh?" not in replies, f"LCDd refused: {replies!r}")
