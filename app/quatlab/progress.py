"""How long work tells how far it is, and learns that it is no longer wanted."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Listener = Callable[[float], None]
"""Takes the share that is done, from 0 to 1. It stops the work by raising `CancelledError`."""

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


class CancelledError(Exception):
    """The user has called the work off."""


def report(share: float) -> None:
    listener = _listener.get()
    if listener:
        listener(share)


@contextmanager
def reporting_to(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def part(start: float, end: float) -> Iterator[None]:
    """Within this block, 0 to 1 stands for `start` to `end` of the whole."""
    whole = _listener.get()
    report(start)
    with reporting_to(whole and (lambda share: whole(start + share * (end - start)))):
        yield


def steps(items: Sequence[T]) -> Iterator[T]:
    """`items`, with a report before each."""
    for done, item in enumerate(items):
        report(done / len(items))
        yield item


def blocks(count: int, size: int = 20_000) -> Iterator[slice]:
    """Slices that cover `count` rows, with a report before each."""
    return (slice(start, min(start + size, count)) for start in steps(range(0, count, size)))
