"""How many cores a solve may keep busy."""

import os

_reserved = 0


def reserve_a_core() -> None:
    """For the window, in the process that solves for it."""
    global _reserved
    _reserved = 1


def usable_cores() -> int:
    """Never under two, since a search and a proof run side by side."""
    own = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(2, own - _reserved)
