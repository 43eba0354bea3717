"""What an import has changed, in a few sentences."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from nrgui.core.document.plan import Plan
from nrgui.core.expansion.origins import duration_text, task_of, when_text
from solvers import Job
from solvers.model.decimals import figure
from solvers.support.wording import counted, listed

_MOST = 6
_OTHER_FIELDS = (
    "weight",
    "count",
    "machines",
    "uses",
    "yields",
    "durations",
    "after",
    "order",
    "family",
    "crews",
    "hold",
    "info",
)


def changes(old: Plan, new: Plan) -> list[str]:
    before, after = ({job.id: job for job in plan.problem.jobs} for plan in (old, new))
    lines = list(_comings_and_goings("job", before, after))
    altered = [
        text
        for name in after
        if name in before and (text := _job_change(old, before[name], new, after[name]))
    ]
    if altered:
        lines.append(f"{counted(len(altered), 'job')} changed: {listed(altered, _MOST)}.")
    stores, now = ({row.id: row for row in plan.problem.materials} for plan in (old, new))
    lines += _comings_and_goings("material", stores, now)
    stock = [
        f"{name} {figure(stores[name].initial)} → {figure(row.initial)}"
        for name, row in now.items()
        if name in stores and stores[name].initial != row.initial
    ]
    if stock:
        lines.append(f"Opening stock: {listed(stock, _MOST)}.")
    had = _deliveries(old)
    has = _deliveries(new)
    for verb, some in (("added", has - had), ("removed", had - has)):
        if names := [f"{material} of {time}" for material, time, _ in some.elements()]:
            lines.append(f"{counted(len(names), 'delivery', 'deliveries')} {verb}: {listed(names, _MOST)}.")
    had_machines = dict.fromkeys(old.problem.machines if before else ())
    lines += _comings_and_goings("machine", had_machines, dict.fromkeys(new.problem.machines))
    lines += _comings_and_goings("product", old.shop.product_named, new.shop.product_named)
    if lines or is_as_before(old, new):
        return lines or ["Nothing has changed."]
    return ["The schedule, the downtime, a capacity or a setting changed."]


def is_as_before(old: Plan, new: Plan) -> bool:
    """To a planner. Progress that was assumed may have been confirmed."""
    rows = (
        (plan.problem, plan.schedule, plan.name, plan.scenarios, plan.shop.products, plan.shop.materials)
        for plan in (old, new)
    )
    return next(rows) == next(rows)


def _comings_and_goings(noun: str, before: Mapping[str, Any], after: Mapping[str, Any]) -> Iterator[str]:
    for verb, these, those in (("added", after, before), ("removed", before, after)):
        if names := [name for name in these if name not in those]:
            yield f"{counted(len(names), noun)} {verb}: {listed(names, _MOST)}."


def _job_change(old: Plan, before: Job, new: Plan, after: Job) -> str:
    was, task = task_of(old.problem, before), task_of(new.problem, after)
    parts = (
        [f"duration {duration_text(new.clock, task)}"]
        if duration_text(old.clock, was) != duration_text(new.clock, task)
        else []
    )
    parts += (
        f"{name} {'none' if value is None else when_text(new.clock, value)}"
        for name in ("release", "due")
        if (value := getattr(task, name)) != getattr(was, name)
    )
    parts += (name for name in _OTHER_FIELDS if getattr(before, name) != getattr(after, name))
    return f"{after.id} ({', '.join(parts)})" if parts else ""


def _deliveries(plan: Plan) -> Counter[tuple[str, str, object]]:
    return Counter(
        (item.id, when_text(plan.clock, each.time), (each.quantity, each.expires))
        for item in plan.shop.materials
        for each in item.supplies
    )
