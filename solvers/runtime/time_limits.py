"""How a time limit is shared out. The promise is an answer within the limit plus 10% and half a second."""

from dataclasses import replace

from solvers.model.problem import Problem
from solvers.support.deadline import Deadline

# The methods stop this much early, which leaves time to wind down and to tidy.
_RESERVED_SHARE = 0.03
_MOST_RESERVED = 0.3  # seconds
_RESERVED_A_JOB = 35e-6  # seconds, to check a large plan's last schedules

# The promised margin goes half to getting ready, and half to work that does not stop when it is told.
_MARGIN_SHARE = 0.05
_MARGIN = 0.2  # seconds

_LEAST_WORK = 0.25  # seconds that are left after any loading, which is enough for a small plan
_LONGEST_LOADING = 4.0  # seconds; any longer and it was compiling, which is done once and not counted


def after_loading(deadline: Deadline, seconds: float) -> Deadline:
    """For a solve that has just spent `seconds` on loading code. Its own clock leaves those out."""
    counted = max(0.0, seconds - _margin(deadline.limit)) if seconds < _LONGEST_LOADING else 0.0
    return replace(deadline, limit=shortened(deadline.limit, counted), began=deadline.began + seconds)


def shortened(limit: float, spent: float) -> float:
    return max(limit - spent, min(limit, _LEAST_WORK))


def for_methods(deadline: Deadline, problem: Problem) -> Deadline:
    return replace(deadline, limit=deadline.limit - _reserve(deadline, problem))


def for_tidying(deadline: Deadline, problem: Problem) -> Deadline:
    reserve = _reserve(deadline, problem)
    return replace(deadline, limit=deadline.limit - reserve / 3).within(2 * reserve / 3)


def last_call(deadline: Deadline) -> Deadline:
    """When the answer is given, whatever is still going on."""
    return replace(deadline, limit=max(deadline.limit, deadline.seconds) + _margin(deadline.limit))


def _margin(limit: float) -> float:
    return _MARGIN_SHARE * limit + _MARGIN


def _reserve(deadline: Deadline, problem: Problem) -> float:
    for_tidying = min(_MOST_RESERVED, _RESERVED_SHARE * deadline.limit)
    for_checking = min(deadline.limit / 2, _RESERVED_A_JOB * len(problem.jobs))
    return max(for_tidying, for_checking)
