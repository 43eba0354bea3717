"""What a plan's clock adds to its rules. In plain steps that is nothing; the application's clock has more."""

from dataclasses import dataclass
from typing import NamedTuple

from solvers.support.arrays import NO_SPANS, Spans
from solvers.support.time_words import TimeWords


class Cycle(NamedTuple):
    """From `start` on, all opening hours repeat after `steps`."""

    start: int
    steps: int


@dataclass(frozen=True)
class Calendar(TimeWords):
    @property
    def has_own_hours(self) -> bool:
        """Some machine or crew does. No unit may then end after `reach`."""
        return False

    @property
    def reach(self) -> int:
        """The step up to which the spans below are worked out."""
        return 0

    @property
    def cycle(self) -> Cycle:
        return Cycle(0, 1)

    @property
    def step_seconds(self) -> int:
        return 1

    @property
    def closed_seconds(self) -> Spans:
        """When the whole plant is closed, in seconds on the wall from step 0. A wait goes on meanwhile."""
        return NO_SPANS

    def breaks_of(self, machine: str) -> Spans:
        return NO_SPANS

    def time_off_of(self, crew: str) -> Spans:
        return NO_SPANS
