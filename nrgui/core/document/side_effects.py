"""Tells of what an edit did beyond the cell or bar that the planner was looking at."""

from nrgui.core.document.plan import Plan
from nrgui.core.phrases import GOALS
from solvers.support.wording import counted, listed


def side_effects(old: Plan, new: Plan, now: int) -> str | None:
    before, after = old.problem, new.problem
    if len(before.materials) != len(after.materials) and len(before.jobs) == len(after.jobs):
        names = listed(sorted({row.id for row in before.materials} ^ {row.id for row in after.materials}))
        jobs = sum(one != other for one, other in zip(before.jobs, after.jobs, strict=True))
        if jobs and len(after.materials) > len(before.materials):
            return f"Added to the materials: {names}."
        if jobs:
            return f"Removed {names}, also from the uses and yields of {counted(jobs, 'job')}."
    if before.objective != after.objective and before.jobs != after.jobs:
        return f"The goal is now {GOALS[after.objective][0].lower()}."
    if before is after and now and (into_past := _moved_into_past(old, new, now)):
        return f"Now in the past: {listed(into_past)}."
    return None


def _moved_into_past(old: Plan, new: Plan, now: int) -> list[str]:
    """The step that is under way does not count."""
    begun = {entry.job for entry in old.schedule if entry.start < now}
    return sorted({entry.job for entry in new.schedule if entry.start < now - 1} - begun)
