"""Handlers of progress, and a stage's share of the whole."""

from collections.abc import Callable
from typing import TypeAlias

Handler: TypeAlias = Callable[[str, float], object]


def silent(_message: str, _percent: float) -> None:
    """A handler that shows nothing."""


def part_of(handler: Handler, start: float, end: float) -> Handler:
    """A handler for one stage, whose 0 to 100 is `start` to `end` of the whole."""
    return lambda message, percent: handler(message, start + (end - start) * percent / 100)
