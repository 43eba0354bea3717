"""Holds a plan against a case's `right.json`, which was worked out without nrgui."""

import json
import re
from collections import Counter
from datetime import date

from nrgui.core.clock.moments import with_time


def case_of(folder):
    return sorted(each for each in folder.iterdir() if each.suffix != ".json"), json.loads(
        (folder / "right.json").read_text("utf-8")
    )


def differences(plan, right):
    """By what the case states: the plan's value, and the right one."""
    found = {
        name: (read(plan, right), _RIGHT.get(name, dict)(right[name]))
        for name, read in _READERS.items()
        if name in right
    }
    return {name: pair for name, pair in found.items() if pair[0] != pair[1]}


def _code(name):
    """Odoo writes a code before the name."""
    return re.sub(r"^\[(.+?)\].*", r"\1", name).lstrip("0").casefold()


def _amounts(amounts):
    return {_code(name): round(float(each), 3) for name, each in amounts.items() if each}


def _tasks(plan):
    return [each.left for each in plan.expansion.origins]


def _order(task, right):
    """A case may leave its orders without names, and may not name their lines."""
    name = task.order or task.id
    named = {job["order"] for job in right.get("jobs", ())}
    return next(
        (each for each in (name, name.rpartition("/")[0]) if each in named), "" if "" in named else name
    )


def _jobs(plan, right):
    """A work centre's machines count as one, under either name."""
    tasks = _tasks(plan)
    named = {name for job in right["jobs"] for name in job["machines"]}
    centres = {each.id: each.centre for each in plan.shop.machines if each.id not in named and each.centre}
    positions = {task.id: at for at, task in enumerate(tasks)}
    jobs = [
        {
            "order": _order(task, right),
            "minutes": min(task.durations.values(), default=task.duration),
            "machines": {centres.get(name, name) for name in task.allowed_machines},
            "after": [positions[name] for name in job.after],
        }
        for task, job in zip(tasks, plan.problem.jobs, strict=True)
    ]
    return _as_a_set(jobs)


def _as_a_set(jobs):
    def label(job):
        return job["order"], round(float(job["minutes"]), 1), *sorted(job["machines"])

    return sorted((label(job), sorted(label(jobs[at]) for at in job.get("after", ()))) for job in jobs)


def _due(plan, right):
    dues = {_order(task, right): task.due for task in _tasks(plan) if isinstance(task.due, date)}
    return {name: with_time(due).date().isoformat() for name, due in dues.items()}


def _uses(plan, _):
    totals = Counter()
    for task in _tasks(plan):
        totals.update({name: amount * task.count for name, amount in task.uses.items()})
    return _amounts(totals)


def _stock(plan, _):
    return _amounts(
        {
            item.id: item.initial + sum(lot.quantity for lot in item.supplies if lot.is_on_hand)
            for item in plan.shop.materials
        }
    )


def _deliveries(plan, _):
    return _delivery_rows(
        (item.id, with_time(each.time).date().isoformat(), each.quantity)
        for item in plan.shop.materials
        for each in item.supplies
        if not each.is_on_hand
    )


def _delivery_rows(rows):
    return sorted((_code(name), day, round(float(quantity), 3)) for name, day, quantity in rows)


def _most_important(plan, right):
    top = max(task.weight for task in _tasks(plan))
    return {_order(task, right) for task in _tasks(plan) if task.weight == top}


_READERS = {
    "jobs": _jobs,
    "due": _due,
    "uses": _uses,
    "stock": _stock,
    "deliveries": _deliveries,
    "most_important": _most_important,
}
_RIGHT = {
    "jobs": _as_a_set,
    "uses": _amounts,
    "stock": _amounts,
    "deliveries": _delivery_rows,
    "most_important": set,
}
