"""A stop that hits a running job. Its pin only says where it was running, so a repair may release it."""

from nrgui.core.document.calendar_edits import Told
from nrgui.core.document.plan import Plan
from nrgui.core.document.schedule_edits import pin
from solvers import Kind, check
from solvers.support.wording import listed


def release_interrupted(plan: Plan) -> Told:
    """What is left of such a job can then follow the stop, or go to another machine."""
    running = [at for at, entry in enumerate(plan.schedule) if entry.pinned and entry.job in plan.running]
    if not running:
        return Told(plan, [])
    violations = check(plan.problem, [plan.schedule[at] for at in running]).conflicts
    names = sorted({name for each in violations if each.kind == Kind.DOWNTIME for name in each.jobs})
    if not names:
        return Told(plan, [])
    released = pin(plan, [at for at in running if plan.schedule[at].job in names], pinned=False)
    return Told(released, [f"Interrupted by a stop, and so no longer pinned: {listed(names)}."])
