"""A time limit that can also be cancelled, and work that is not waited for past it."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, field, replace
from typing import TypeVar

Outcome = TypeVar("Outcome")

_POLL = 0.02  # seconds between looks at a cancellation
_WINDING_DOWN = 0.3  # seconds that work gets to hand in what it has, once it is cancelled


class Stopped(Exception):
    """Lets work leave a deep recursion, or a half-built model, once its time is up."""


@dataclass(frozen=True)
class Deadline:
    limit: float = math.inf  # seconds from `began`
    cancel: threading.Event = field(default_factory=threading.Event)
    began: float = field(default_factory=time.monotonic)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.limit - self.seconds)

    @property
    def is_over(self) -> bool:
        return self.cancel.is_set() or not self.seconds_left

    def within(self, seconds: float) -> "Deadline":
        """This one, or `seconds` from now if that is sooner."""
        return replace(self, limit=min(self.limit, self.seconds + seconds))


class _Worker(threading.Thread):
    """No daemon: a solver library crashes if Python shuts down under it."""


def in_background(work: Callable[[], Outcome], name: str) -> Future[Outcome]:
    future: Future[Outcome] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    _Worker(target=run, name=name, daemon=False).start()
    return future


def finishes(future: Future[Outcome], deadline: Deadline) -> bool:
    """Wait for it, but not past the deadline.

    A solver library's presolve cannot be interrupted, and may take many times the limit. Such work is
    left to end by itself.
    """
    while not future.done() and not deadline.is_over:
        wait([future], min(_POLL, deadline.seconds_left))
    if deadline.cancel.is_set():
        wait([future], min(_WINDING_DOWN, deadline.seconds_left))
    return future.done()


def has_work_in_background(patience: float) -> bool:
    """Even after `patience` seconds. Python would wait for it before it exits."""
    until = time.monotonic() + patience
    workers = [thread for thread in threading.enumerate() if isinstance(thread, _Worker)]
    for worker in workers:
        worker.join(max(0.0, until - time.monotonic()))
    return any(worker.is_alive() for worker in workers)
