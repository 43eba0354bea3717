"""The table of jobs."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from functools import lru_cache
from itertools import count
from operator import attrgetter
from typing import Any

import numpy as np

from nrgui.core.document import crew_edits, job_edits, material_edits, rows, schedule_edits
from nrgui.core.document.document import Document
from nrgui.core.document.own_columns import Owner
from nrgui.core.document.plan import Plan
from nrgui.core.document.selection import Selection
from nrgui.core.expansion.lateness import lateness
from nrgui.core.finding import shown_jobs
from nrgui.core.orders import job_ends
from nrgui.core.shop import Task
from nrgui.ui.tables.sheet import Column, Content, OwnColumns, Sheet, field_columns
from solvers import Entry, InvalidPlan, Objective, Verdict
from solvers.support.arrays import FOREVER, Ints


@lru_cache(maxsize=1)
def _job_times(verdict: Verdict) -> tuple[Ints, Ints]:
    """Each job's first start and last end; FOREVER and 0 for one that is not on the board."""
    placement = verdict.placement
    count = verdict.data.count
    start = np.full_like(count, FOREVER)
    np.minimum.at(start, placement.job, placement.start)
    return start, job_ends(placement)


def _start(document: Document, job: int) -> object:
    start = int(_job_times(document.verdict)[0][job])
    clock = document.plan.clock
    return None if start == FOREVER else clock.start_moment(start) if clock else start


def _end(document: Document, job: int) -> object:
    end = int(_job_times(document.verdict)[1][job])
    clock = document.plan.clock
    return None if not end else clock.end_moment(end) if clock else end


def _lateness(document: Document, job: int) -> int | None:
    end = int(_job_times(document.verdict)[1][job])
    late = lateness(document.plan.problem, document.plan.problem.jobs[job], end) if end else None
    return late.length if late else None


def selected_jobs(document: Document) -> set[int]:
    return {document.verdict.data.job_index[name] for name in document.selection.jobs}


def passes_filter(document: Document, job: int) -> bool:
    passing = shown_jobs(document.verdict, document.view)
    return passing is None or bool(passing[job])


def _task(plan: Plan, job: int) -> Task:
    return plan.expansion.origins[job].left


def is_typed_over(plan: Plan, job: int, column: Column) -> bool:
    work = plan.expansion.origins[job].work
    return work.order is not None and column.field in work.order.typed.get(work.operation, ())


def _duration(document: Document, job: int) -> object:
    return _task(document.plan, job).duration or None


def change_jobs(plan: Plan, changes: rows.Changes[int]) -> Plan:
    own = {at: _own_fields(_task(plan, at), row) for at, row in changes.items()}
    if any(own.values()):
        used = (name for row in own.values() for side in ("uses", "yields") for name in row.get(side, ()))
        needs = sorted((need, name) for row in own.values() for name, need in row.get("crews", {}).items())
        plan = crew_edits.with_crews_named(plan, {name: need for need, name in needs})
        plan = with_goal(plan, job_edits.change_jobs(material_edits.with_materials_named(plan, used), own))
    starts = {at: row["start"] for at, row in changes.items() if "start" in row}
    return _with_starts(plan, starts) if starts else plan


def with_goal(old: Plan, new: Plan) -> Plan:
    """The first due date is a sign that the finish time is no longer all that matters."""
    if new.problem.objective != Objective.MAKESPAN:
        return new
    had_due, has_due = (any(job.due is not None for job in plan.problem.jobs) for plan in (old, new))
    is_first = has_due and not had_due
    return new.with_shop(objective=Objective.TOTAL_TARDINESS) if is_first else new


def _own_fields(job: Task, row: Mapping[str, Any]) -> dict[str, Any]:
    """A job has one duration and its machines, or else a duration for each. Typing the one replaces the
    other."""
    fields = {name: value for name, value in row.items() if name != "start"}
    if not fields.keys() & {"duration", "durations", "machines"} or (
        fields.keys() == {"machines"} and not job.durations
    ):
        return fields
    longest = job.longest_duration
    if durations := fields.get("durations"):
        return fields | {"duration": 0, "durations": durations, "machines": ()}
    if "duration" in fields and fields["duration"] is None and not job.durations:
        raise InvalidPlan(["a duration is needed here"])
    machines = fields.get("machines", job.allowed_machines)
    if job.durations and machines and fields.get("duration") is None and "durations" not in fields:
        durations = {name: job.durations.get(name, longest) for name in machines}
        return fields | {"duration": 0, "durations": durations, "machines": ()}
    duration = longest if fields.get("duration") is None else fields["duration"]
    return fields | {"duration": duration, "durations": {}, "machines": tuple(machines)}


def _any_has(field: str) -> Callable[[Plan], bool]:
    return lambda plan: any(map(attrgetter(field), plan.problem.jobs))


def _with_starts(plan: Plan, starts: Mapping[int, Any]) -> Plan:
    """Moves all of a job's runs, plans it if it has none, and unplans it if its cell is emptied."""
    runs_of: dict[str, dict[int, Entry]] = defaultdict(dict)
    for at, entry in enumerate(plan.schedule):
        runs_of[entry.job][at] = entry
    moved = dict[int, Entry]()
    gone = set[int]()
    free = count(len(plan.schedule))
    for position, start in starts.items():
        job = plan.problem.jobs[position]
        runs = runs_of[job.id]
        if start is None:
            gone.update(runs)
            continue
        start = plan.clock.step_from(start) if plan.clock and isinstance(start, date) else start
        if not isinstance(start, int):
            raise InvalidPlan([f"start must be a whole number, not {start}"])
        runs = runs or {
            next(free): Entry(job.id, (job.allowed_machines or plan.problem.machines)[0], start, job.count)
        }
        shift = start - min(entry.start for entry in runs.values())
        moved |= {at: replace(entry, start=entry.start + shift) for at, entry in runs.items()}
    return schedule_edits.unplan(schedule_edits.put(plan, moved), gone)


_job = field_columns(_task)
_SHOP_COLUMNS = (
    _job("Order", "order", Content.NAME, "The order of which it is an operation"),
    _job(
        "After",
        "after",
        Content.WAITS,
        "The jobs that it comes after, each with its wait if it has one, as in A/10: 2 h; B/20",
    ),
    _job(
        "Durations",
        "durations",
        Content.DURATIONS,
        "How long it takes on each machine that it may use, as in Saw 1: 2 h; Saw 2: 3 h",
    ),
    _job("Family", "family", Content.NAME, "What a machine must be set up for"),
    _job("Crews", "crews", Content.AMOUNTS, "Who it needs while it works, as in painters: 1"),
    _job("Hold", "hold", Content.YES_NO, "Yes takes it out of the plan, with the jobs that come after it"),
)
JOBS = Sheet(
    "job",
    (
        _job("Job", "id", Content.NAME, "Its name"),
        Column(
            "Duration", "How long one unit takes", Content.DURATION, _duration, "duration", None, "by machine"
        ),
        _job("Release", "release", Content.MOMENT, "It cannot start before this", empty=None),
        _job("Due", "due", Content.MOMENT, "It is late if it ends after this", empty=None, if_empty="none"),
        _job("Weight", "weight", Content.NUMBER, "How much it counts in the goal"),
        _job("Count", "count", Content.NUMBER, "How many identical units there are"),
        Column(
            "Machines",
            "Where it may run, as in Press 1; Press 2",
            Content.NAMES,
            lambda document, key: document.plan.problem.jobs[key].allowed_machines,
            "machines",
            if_empty="any",
        ),
        _job("Uses", "uses", Content.AMOUNTS, "What a unit takes as it starts, as in steel: 3.5; resin: 2"),
        _job("Yields", "yields", Content.AMOUNTS, "What a unit adds as it ends, as in frame: 1"),
        Column("Start", "When it starts in your schedule", Content.MOMENT, _start, "start", None, "–"),
        Column("End", "When it ends in your schedule", Content.MOMENT, _end),
        Column("Late", "By how much it misses its due date, on the calendar", Content.LATENESS, _lateness),
        *(replace(column, is_shown=_any_has(column.field)) for column in _SHOP_COLUMNS),
    ),
    keys=lambda plan: range(len(plan.problem.jobs)),
    change=change_jobs,
    add=lambda plan, _, rows: job_edits.add_jobs(plan, rows),
    duplicate=job_edits.duplicate_jobs,
    delete=job_edits.delete_jobs,
    select=lambda plan, keys: Selection.of_jobs(plan, (plan.problem.jobs[key].id for key in keys)),
    selected=selected_jobs,
    passes=passes_filter,
    is_typed_over=is_typed_over,
    own=OwnColumns(Owner.JOB, 1, lambda document, key: document.plan.problem.jobs[key].info),
)
