"""The shapes of what poled takes and answers. poled-protocol(7) describes them."""

from collections.abc import Sequence
from typing import Any, Literal, TypedDict

Reply = dict[str, Any]


class LineFields(TypedDict, total=False):
    """Give one of `text`, `left` and `right`, `scroll`, or `clock`. A list holds wordings of the
    same thing, best first."""

    text: str | Sequence[str]
    left: str | Sequence[str]
    right: str
    scroll: str | Sequence[str]
    clock: str
    align: Literal["left", "center", "right"]
    interval: int
    direction: Literal["left", "right"]
    repeat: int
    blink: bool
    reverse: bool
    native: bool


Line = str | LineFields | None


class PoledError(Exception):
    """`code` is one of poled's error codes, or `disconnected` if the connection was lost after
    the request had been sent. `reply` is the whole reply."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.reply = reply
        self.code: str = reply["error"]["code"]

    def __str__(self) -> str:
        return f"{self.reply['error']['message']} ({self.code})"


def failure(code: str, message: str) -> Reply:
    return {"ok": False, "error": {"code": code, "message": message}}


def checked(reply: Reply) -> Reply:
    if not reply["ok"]:
        raise PoledError(reply)
    return reply
