"""A client for poled, the daemon for point-of-sale pole displays."""

from .display import Display
from .protocol import Line, LineFields, PoledError, Reply

__all__ = ["Display", "Line", "LineFields", "PoledError", "Reply"]
