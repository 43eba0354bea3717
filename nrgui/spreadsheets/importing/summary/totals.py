"""What an import has understood, in figures that a planner can hold against the ERP system."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from nrgui.core.clock.moments import with_time
from nrgui.core.document.plan import Plan
from nrgui.core.expansion.origins import duration_text, length_text, task_of, when_text
from nrgui.spreadsheets.spelling.typed import write_amounts, write_lengths
from solvers import Job
from solvers.model.decimals import figure, rounded
from solvers.support.wording import listed

JOB_HEADINGS = (
    "Job",
    "Takes",
    "Machines",
    "After",
    "Release",
    "Due",
    "Weight",
    "Uses",
    "Yields",
    "Family",
    "Crews",
)


class Figures(NamedTuple):
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]


def job_row(plan: Plan, job: Job) -> tuple[str, ...]:
    clock = plan.clock
    given = task_of(plan.problem, job)
    return (
        f"{job.id} (on hold)" if job.hold else job.id,
        duration_text(clock, given),
        listed(job.allowed_machines, joiner="or") or "any",
        write_lengths(clock, given.after),
        when_text(clock, given.release) if given.release else "",
        "" if given.due is None else when_text(clock, given.due),
        figure(job.weight),
        write_amounts(job.uses),
        write_amounts(job.yields),
        job.family,
        write_amounts(job.crews),
    )


def material_totals(plan: Plan) -> Figures:
    used: dict[str, Decimal] = defaultdict(Decimal)
    made: dict[str, Decimal] = defaultdict(Decimal)
    for job in (job for job in plan.problem.jobs if not job.hold):
        for totals, amounts in ((used, job.uses), (made, job.yields)):
            for name, amount in amounts.items():
                totals[name] += amount * job.count
    rows: list[tuple[str, ...]] = []
    for material in sorted(plan.problem.materials, key=lambda each: each.id not in used):
        incoming = sum(each.quantity for each in material.supplies)
        left = material.initial + incoming + made[material.id] - used[material.id]
        figures = (material.initial, incoming, made[material.id], used[material.id], left)
        rows.append((material.id, *(f"{figure(each)} {material.unit}".strip() for each in figures)))
    return Figures(("Material", "In stock", "Incoming", "Yielded", "Used", "Left"), rows)


def machine_totals(plan: Plan) -> Figures:
    """Work with a choice of machines is shared evenly between them."""
    machines = plan.problem.machines
    by_choice: dict[tuple[str, ...], Decimal] = defaultdict(Decimal)
    work: dict[str, Decimal] = defaultdict(Decimal)
    for job in (job for job in plan.problem.jobs if not job.hold):
        given = task_of(plan.problem, job)
        by_choice[tuple(job.machines or machines)] += given.duration * job.count
        for name, length in given.durations.items():
            work[name] += Decimal(length) * job.count / len(given.durations)
    for choice, length in by_choice.items():
        for name in choice:
            work[name] += length / len(choice)
    rows: list[tuple[str, ...]] = [
        (name, length_text(plan.clock, rounded(round(work[name], 0)))) for name in machines
    ]
    return Figures(("Machine", "Work"), rows)


def date_ranges(plan: Plan) -> list[str]:
    jobs = [origin.left for origin in plan.expansion.origins]
    supplies = [each for material in plan.shop.materials for each in material.supplies]
    dates = {
        "Releases": {job.release or None for job in jobs},
        "Due dates": {job.due for job in jobs},
        "Deliveries": {supply.time for supply in supplies},
    }
    sentences = []
    for title, given in dates.items():
        if moments := [each for each in given if each is not None]:
            ends = (extreme(moments, key=with_time if plan.clock else int) for extreme in (min, max))
            texts = dict.fromkeys(plan.clock.text(each) if plan.clock else str(each) for each in ends)
            sentences.append(f"{title}: {' to '.join(texts)}.")
    return sentences
