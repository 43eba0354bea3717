"""Lets whoever waits for an import see how far it is, and cancel it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Watcher = Callable[[str], object]  # hears what is being done, and may raise `Cancelled`

_EVERY = 500  # rows
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


class Cancelled(BaseException):
    """Not an `Exception`, so that no reader takes it for a damaged file."""


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def tracked(rows: Iterable[Item], activity: str) -> Iterator[Item]:
    if (watcher := _watcher.get()) is None:
        yield from rows
        return
    for count, row in enumerate(rows):
        if count % _EVERY == 0:
            watcher(f"{activity}: {count:,} rows" if count else activity)
        yield row
