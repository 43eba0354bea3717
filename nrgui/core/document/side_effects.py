"""Tells of what an edit did beyond the cell or bar that the planner was looking at."""

from nrgui.core.document.plan import Plan
from solvers.model.schedule import pins_of
from solvers.support.wording import counted, listed


def side_effects(old: Plan, new: Plan) -> str | None:
    before, after = old.problem, new.problem
    if len(before.materials) != len(after.materials) and len(before.jobs) == len(after.jobs):
        names = listed(sorted({row.id for row in before.materials} ^ {row.id for row in after.materials}))
        jobs = sum(one != other for one, other in zip(before.jobs, after.jobs, strict=True))
        if jobs and len(after.materials) > len(before.materials):
            return f"Added to the materials: {names}."
        if jobs:
            return f"Removed {names}, also from the uses and yields of {counted(jobs, 'job')}."
    if before is after and len(pins := pins_of(new.schedule)) == len(old_pins := pins_of(old.schedule)):
        moved = sorted({pin.job for pin in set(pins) - set(old_pins)})
        return f"Moved, and still pinned: {listed(moved)}. Pins bind only the optimiser." if moved else None
    return None
