"""The planned dates, as the system that the orders came from imports them."""

from collections.abc import Iterator

from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.exporting.page import Page
from nrgui.spreadsheets.importing.systems import SYSTEMS
from nrgui.spreadsheets.importing.systems.system import Planned, System
from solvers import InvalidPlan, Verdict
from solvers.support.wording import counted, listed

TAKERS = {system.option: system for system in SYSTEMS if system.write}


def takers_of(plan: Plan) -> list[System]:
    """Those that its tables came from."""
    return [system for system in TAKERS.values() if system.name in _sources(plan)]


def dates_for(system: System, plan: Plan, verdict: Verdict) -> Page:
    """Raises `InvalidPlan`."""
    assert system.write
    sources = _sources(plan)
    if sources and system.name not in sources:
        raise InvalidPlan(
            [f"the plan came from {listed(sorted(sources))}, so {system.name} knows none of its orders"]
        )
    if verdict.conflicts:
        raise InvalidPlan([f"the schedule has {counted(len(verdict.conflicts), 'problem')}; repair it first"])
    headings, rows = system.write(list(_planned(plan, verdict)))
    if not rows:
        raise InvalidPlan([f"none of the work from {system.name} is planned and yet to begin"])
    return Page("Planned dates", headings, rows)


def _sources(plan: Plan) -> set[str]:
    return {habit.system for habit in plan.import_settings.habits} - {""}


def _planned(plan: Plan, verdict: Verdict) -> Iterator[Planned]:
    """Without the planner's own orders, which that system does not know."""
    if (clock := plan.clock) is None:
        raise InvalidPlan(["the plan has no dates"])
    placement = verdict.placement
    origins = plan.expansion.origins
    orders = [each.work.order.id if each.work.order else each.left.order or each.left.id for each in origins]
    placed = set(placement.job.tolist())
    unfinished = {order for job, order in enumerate(orders) if placement.missing[job] or job not in placed}
    begun = {
        work.order.id if work.order else work.task.order or work.task.id for work in plan.expansion.begun
    }
    said = plan.import_settings.said
    known = {getattr(row, "order", "") or row.id for row in said.work} if said else set(orders)
    for at, job in enumerate(placement.job.tolist()):
        task = origins[job].left
        machine = placement.machine_name(at)
        if orders[job] in known:
            yield Planned(
                orders[job],
                machine,
                clock.begins(int(placement.start[at])),
                clock.ends(int(placement.end[at])),
                task.durations.get(machine, task.duration),
                task.progress.has_begun,
                orders[job] not in unfinished and orders[job] not in begun,
                task.info,
            )
