"""A display that a till can use without caring whether poled is there."""

import asyncio
import base64
import copy
import logging
import os
import threading
import time
from collections.abc import Coroutine
from dataclasses import dataclass, field
from typing import Any, TypeVar

from .link import Link, parse_address
from .protocol import Line, PoledError, Reply, checked, failure

RETRY_SECONDS = 0.25
# A main screen is not put back once the display has been out of reach for this many seconds.
SCREEN_LIFE = 60
# These errors say that poled or the display is away, and not that the request is wrong.
AWAY = {"offline", "timeout", "cancelled", "busy", "disconnected"}

log = logging.getLogger("poled")
T = TypeVar("T")


@dataclass
class Screen:
    """What the till last asked for."""

    lines: list[Line] | None  # None for the idle screen
    true_at: float = field(default_factory=time.time)  # when it was last known to be current
    is_taken: bool = False
    glass: Reply = field(default_factory=dict)  # the reply to `read` once it was taken


class Display:
    """Connects in the background, and again whenever the connection is lost. Any thread may call
    it. `timeout` is the number of seconds that a call waits for poled."""

    def __init__(self, address: str | int | os.PathLike[str] | None = None, *,
                 display: str | None = None, token: str | None = None, claim: bool = False,
                 timeout: float = 1) -> None:
        if display == "*":
            raise ValueError("display: expected one display's name; make a Display for each")
        if isinstance(address, os.PathLike):
            address = f"unix:{os.fspath(address)}"
        self._address = parse_address(str(address or os.environ.get("POLED_ADDRESS") or 5220))
        self._process = os.getpid()
        self._name, self._token, self._claim, self._timeout = display, token, claim, timeout
        self._link: Link | None = None
        self._trouble = failure("offline", "poled has not answered yet")
        self._screen: Screen | None = None
        self._idle_lines: list[Line] | None = None
        self._tried, self._linked = asyncio.Event(), asyncio.Event()
        self._loop = asyncio.new_event_loop()
        self._loop.call_later(timeout, self._tried.set)
        self._keeper = self._loop.create_task(self._stay_connected())
        threading.Thread(target=self._run_loop, name="poled", daemon=True).start()

    @property
    def connected(self) -> bool:
        return self._link is not None

    def show(self, *lines: Line, ttl: float | None = None) -> bool:
        """Replaces the main screen, or covers it for `ttl` seconds. Returns False if poled is
        away; a main screen is then shown when it is back."""
        return self._call(self._show(copy.deepcopy(list(lines)), ttl))

    def idle(self, *lines: Line) -> bool:
        """Ends the sale and goes to the idle screen, which `lines` replace if there are any.
        Returns False if poled is away; it is then done when poled is back."""
        return self._call(self._idle(copy.deepcopy(list(lines))))

    def print(self, data: bytes, *, key: str, timeout: float = 30) -> Reply:
        """Returns once the receipt has left the port. After the errors `timeout` and
        `disconnected` it may still be printed: ask again with the same `key` to find out."""
        fields = {"data": base64.b64encode(data).decode(), "key": key}
        return checked(self._call(self._request("print", fields, timeout)))

    def request(self, cmd: str, /, **fields: Any) -> Reply:
        """Sends any other command. It is not repeated after a reconnect."""
        if cmd == "watch":
            raise PoledError(failure("bad_request", "the package needs its own watch"))
        patience = 30 if fields.get("wait") or cmd in ("raw", "device") else self._timeout
        return checked(self._call(self._request(cmd, fields, patience)))

    def close(self) -> None:
        """The screen stays as it is, unless the display was claimed."""
        if not self._keeper.done() and os.getpid() == self._process:
            self._call(self._close())
            self._loop.call_soon_threadsafe(self._loop.stop)

    def __enter__(self) -> "Display":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _call(self, work: Coroutine[Any, Any, T]) -> T:
        if self._keeper.done():
            work.close()
            raise ValueError("the display is closed")
        if os.getpid() != self._process:
            work.close()
            raise RuntimeError("a Display's thread does not survive a fork; make it afterwards")
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    # All that follows runs on the display's own thread.

    def _run_loop(self) -> None:
        self._loop.run_forever()
        if calls := asyncio.all_tasks(self._loop):  # of other threads, which wait for their end
            self._loop.run_until_complete(asyncio.wait(calls))
        self._loop.close()

    async def _close(self) -> None:
        while not self._keeper.done():  # wait_for can swallow a cancellation
            self._keeper.cancel()
            await asyncio.wait([self._keeper], timeout=RETRY_SECONDS)

    async def _await(self, reply: asyncio.Future[Reply], seconds: float) -> Reply:
        await asyncio.wait([reply], timeout=seconds)
        return reply.result() if reply.done() else failure("timeout", "poled has not answered")

    async def _request(self, cmd: str, fields: dict[str, Any], seconds: float) -> Reply:
        try:
            await asyncio.wait_for(self._linked.wait(), self._timeout)
        except asyncio.TimeoutError:
            pass
        if not self._link:
            return self._trouble
        return await self._await(self._link.ask(cmd, **{"display": self._name, **fields}), seconds)

    async def _outcome(self, answer: asyncio.Future[Reply] | None) -> bool:
        reply = await self._await(answer, self._timeout) if answer else self._trouble
        if not reply["ok"] and reply["error"]["code"] not in AWAY:
            raise PoledError(reply)
        return bool(reply["ok"])

    async def _show(self, lines: list[Line], ttl: float | None) -> bool:
        await self._tried.wait()
        if ttl is None:
            return await self._change(Screen(lines))
        if not self._link:
            return await self._outcome(None)
        return await self._outcome(self._link.ask("show", display=self._name, lines=lines, ttl=ttl))

    async def _idle(self, lines: list[Line]) -> bool:
        await self._tried.wait()
        self._idle_lines = lines or self._idle_lines
        return await self._change(Screen(None))

    async def _change(self, screen: Screen) -> bool:
        self._screen = screen
        return await self._outcome(self._draw(self._link, screen) if self._link else None)

    def _draw(self, link: Link, screen: Screen) -> asyncio.Future[Reply]:
        lines = self._idle_lines if screen.lines is None else screen.lines
        answer = link.ask("idle" if screen.lines is None else "show",
                          display=self._name, lines=lines)
        screen.is_taken = False
        # The caller waits for both replies, so that a screen which it was told of as shown is
        # never sent again over a newer one.
        outcome: asyncio.Future[Reply] = asyncio.get_running_loop().create_future()

        def note_outcome(glass: asyncio.Future[Reply]) -> None:
            reply = answer.result()
            screen.is_taken = reply["ok"] and glass.result()["ok"]
            screen.glass = glass.result()
            if not reply["ok"] and reply["error"]["code"] not in AWAY:
                log.warning("poled refused a screen: %s", PoledError(reply))
                self._screen = None if self._screen is screen else self._screen
                if self._idle_lines is lines and reply["error"]["code"] != "claimed":
                    self._idle_lines = None
            if not outcome.cancelled():
                outcome.set_result(reply)
        link.ask("read", display=self._name).add_done_callback(note_outcome)
        return outcome

    def _restore(self, link: Link, glass: Reply) -> None:
        screen = self._screen
        is_owed = screen is not None and not screen.is_taken
        if "revision" in glass and not is_owed:
            if screen and screen.lines is not None and screen.glass["lines"] == glass["lines"]:
                screen.glass = glass  # poled has kept the sale
            else:
                self._screen = None  # another client has shown a newer one
            return
        if is_owed:
            link.ask("idle", display=self._name)  # the old total goes even if the rest is refused
        if self._idle_lines:
            link.ask("idle", display=self._name, lines=self._idle_lines)
        if screen:
            if not 0 <= time.time() - screen.true_at <= SCREEN_LIFE:
                screen.lines = None
            self._draw(link, screen)

    def _note_loss(self, link: Link) -> None:
        if self._screen and self._screen.is_taken:
            self._screen.true_at = link.heard_at
            if link.revision != self._screen.glass.get("revision"):
                self._screen = None  # `idle_after` or another client had already ended it

    async def _serve(self, link: Link) -> None:
        if self._token:
            checked(await link.ask("auth", token=self._token))
        checked(await link.ask("watch", display=self._name, events=["screen"]))
        if self._claim:
            reply = await link.ask("claim", display=self._name, idle=True)
            if not reply["ok"] and reply["error"]["code"] == "claimed":
                # The holder may be this till's last connection, which poled has yet to give up.
                reply = failure("busy", reply["error"]["message"])
            checked(reply)
        self._restore(link, checked(await link.ask("read", display=self._name)))
        self._link = link
        self._linked.set()
        self._tried.set()
        await asyncio.wait([link.ended])
        self._note_loss(link)

    async def _stay_connected(self) -> None:
        while True:
            link, trouble = None, failure("offline", "the connection to poled is lost")
            try:
                link = await Link.open(self._address)
                await self._serve(link)
            except (OSError, asyncio.TimeoutError) as error:
                trouble = failure("offline", f"cannot reach poled: {str(error) or 'no answer'}")
            except PoledError as error:
                trouble = trouble if error.code == "disconnected" else error.reply
            finally:
                was_linked, self._link = self._link, None
                self._linked.clear()
                self._tried.set()
                if link:
                    link.close()
            if was_linked or trouble != self._trouble:
                log.warning("%s", PoledError(trouble))
            self._trouble = trouble
            await asyncio.sleep(RETRY_SECONDS)
