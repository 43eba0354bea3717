"""What is known about when an order can be finished."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Promised:
    end: int | None = None
    undisturbed_end: int | None = None  # with every other job where it is
