"""Finished work keeps its row only for as long as something follows from it."""

from dataclasses import replace

from nrgui.core.document.plan import Plan
from nrgui.core.expansion.set_ups import last_jobs
from nrgui.core.shop.upkeep import without_finished


def forgetting_finished(plan: Plan, keeps_assumed: bool = False) -> Plan:
    """It stays while it is the last that a machine has run, or open work waits for it."""
    source = plan.expansion
    begun = [work.task for work in source.begun]
    if not any(task.progress.is_finished for task in begun):
        return plan
    last = (*source.last_jobs.values(), *last_jobs(begun, by=None).values())
    needed = {task.id for task in last} | {name for origin in source.origins for name in origin.left.after}
    needed.update(task.id for task in begun if keeps_assumed and task.progress.is_assumed)
    shop = without_finished(plan.shop, needed)
    machines = (
        replace(each, set_up=None) if each.set_up and not source.is_current(each.id, each.set_up) else each
        for each in shop.machines
    )
    return plan.with_shop(shop, machines=tuple(machines))
