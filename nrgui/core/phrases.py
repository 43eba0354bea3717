"""How objectives, values and gaps are put to a planner, in the window and on a terminal alike."""

import math
from collections.abc import Sequence
from decimal import Decimal

from nrgui.core.clock.clock import clock_of
from nrgui.core.clock.moments import minutes_text
from solvers import Objective, Problem, Result, Status
from solvers.model.decimals import figure
from solvers.model.problem import Quantity
from solvers.runtime.context import GIVEN
from solvers.support.wording import listed, shown

GOALS = {
    Objective.MAKESPAN: ("Finish time", "When the last job ends"),
    Objective.MAX_LATENESS: ("Worst lateness", "The most that any job is late"),
    Objective.TOTAL_COMPLETION: ("Total completion", "The end times, weighted and added up"),
    Objective.TOTAL_TARDINESS: ("Total tardiness", "Time late, weighted and added up"),
    Objective.TARDY_JOBS: ("Late jobs", "The weights of the late jobs, added up"),
    Objective.EARLINESS_TARDINESS: (
        "Just in time",
        "Time early or late, weighted and added up",
    ),
}


def goal_text(problem: Problem) -> str:
    """What the value means."""
    is_in_working_time = clock_of(problem) and problem.objective != Objective.TARDY_JOBS
    unit = ", counting only working hours" if is_in_working_time else ""
    return f"{GOALS[problem.objective][1]}{unit}. Lower is better."


def worth(problem: Problem, value: Quantity) -> str:
    """A value of the objective. With a clock, all but a count of late jobs is working time."""
    clock = clock_of(problem)
    if clock is None or problem.objective == Objective.TARDY_JOBS:
        return figure(value)
    minutes = Decimal(value) * clock.step
    for length, unit in [(clock.day_minutes, "d")] * clock.counts_days + [(60, "h")]:
        if (amount := minutes / length) == round(amount, 2):
            return f"{figure(amount)} {unit}"
    return minutes_text(minutes)


def signed(problem: Problem, value: Quantity) -> str:
    return f"{'−' if value < 0 else '+'}{worth(problem, value).removeprefix('-')}"


def credit(result: Result) -> str:
    """Which part found the schedule, and which proved the bound."""
    found = "It is the plan's own schedule" if result.method == GIVEN else f"Found by {result.method}"
    if result.proved_by is None:
        return f"{found}."
    proof = "proved by" if result.status == Status.OPTIMAL else "bound from"
    return f"{found}; {proof} {result.proved_by}."


def percent(gap: float) -> str:
    """Rounded up, so that a schedule never looks closer to the best than it is proved to be."""
    return "unbounded" if math.isinf(gap) else f"{math.ceil(gap * 1000 - 1e-9) / 10:g}%"


def not_planned_text(headings: Sequence[str]) -> str:
    """Beside every verdict and proof. Empty if all of the tables' rules are planned."""
    names = listed(list(map(shown, headings)), 12)
    return f"Not planned, so no verdict or proof covers it: {names}" if headings else ""
