"""What the board says about jobs, on bars and in tooltips."""

from collections.abc import Iterator

import numpy as np

from nrgui.core.clock.clock import clock_of
from nrgui.core.expansion.lateness import lateness
from nrgui.core.expansion.origins import duration_text, length_text, origin_of, task_of, when_text
from nrgui.core.orders import own_columns
from nrgui.ui.widgets.basic import tooltip
from solvers import Job, Problem, Verdict
from solvers.checker.sequence import MachineSequence, changeover_starts
from solvers.model.data import ProblemData
from solvers.model.decimals import figure
from solvers.support.wording import listed

_MOST_PROBLEMS = 4


def run_name(job: Job, units: int) -> str:
    return job.id if job.count == 1 else f"{job.id} ×{units:,}"


def flows(job: Job, with_names: bool = True) -> str:
    """'−3.5 steel +1 frame'."""
    changes = [("−", *use) for use in job.uses.items()] + [("+", *gain) for gain in job.yields.items()]
    parts = [
        f"{sign}{figure(amount)}{f' {name}' * with_names}" for sign, name, amount in changes[:6] if amount
    ]
    return ", ".join(parts)


def job_dates(job: Job, problem: Problem) -> dict[str, str]:
    """Those that it has of its duration, release and due date, as the planner gave them."""
    clock = clock_of(problem)
    task = task_of(problem, job)
    dates = {"release": task.release if job.release else None, "due": task.due}
    texts = {name: when_text(clock, each) for name, each in dates.items() if each is not None}
    return {"duration": duration_text(clock, task), **texts}


def job_details(job: Job, data: ProblemData) -> list[str]:
    words = {
        "duration": "Takes {} a unit" if job.count > 1 else "Takes {}",
        "release": "release {}",
        "due": "due {}",
    }
    dates = [words[name].format(text) for name, text in job_dates(job, data.problem).items()]
    if job.weight != 1:
        dates.append(f"weight {figure(job.weight)}")
    lines = [", ".join(dates), *_shop_details(job, data.problem)]
    for verb, amounts in (("Uses", job.uses), ("Yields", job.yields)):
        if amounts:
            units = {name: data.stores[data.material_index[name]].unit for name in amounts}
            parts = [
                " ".join(filter(None, (figure(each), units[name], name))) for name, each in amounts.items()
            ]
            lines.append(f"{verb} {listed(parts, 6)}")
    if job.machines:
        lines.append(f"Runs only on {listed(job.machines, 6, 'or')}")
    own = own_columns(data, data.job_index[job.id])
    return [*lines, *(f"{heading}: {text}" for heading, text in own.items())]


def _shop_details(job: Job, problem: Problem) -> Iterator[str]:
    clock = clock_of(problem)
    origin = origin_of(problem, job)
    given = origin.left
    if origin.run is not None:
        done = origin.work.task.progress.done
        pieces = origin.work.pieces
        yield f"Under way: {figure(done)} of {figure(pieces)} done" if pieces else "Under way"
    if job.order or job.family:
        labels = (("order", job.order), ("family", job.family))
        text = ", ".join(f"{word} {name}" for word, name in labels if name)
        yield text[0].upper() + text[1:]
    if job.durations:
        speeds = [f"{name} in {length_text(clock, each)}" for name, each in given.durations.items()]
        yield f"Runs on {listed(speeds, 6, 'or')}"
    if job.after:
        waits = [
            f"{length_text(clock, wait)} after {name}" if wait else f"after {name}"
            for name, wait in given.after.items()
        ]
        yield f"Comes {listed(waits, 6)}"
    if job.crews:
        yield f"Needs {listed([f'{need:,} of the {name}' for name, need in job.crews.items()], 6)}"


def entry_tooltip(verdict: Verdict, entry: int, proposed: bool) -> str:
    title, *lines = entry_lines(verdict, entry)
    return tooltip(*lines, title=title + (" (proposal)" if proposed else ""))


def entry_lines(verdict: Verdict, entry: int) -> list[str]:
    """Its name, its place, its details and its problems."""
    placement = verdict.placement
    clock = verdict.data.clock
    job = verdict.data.problem.jobs[placement.job[entry]]
    end = int(placement.end[entry])
    place = [placement.machine_name(entry), f"from {clock.start(placement.start[entry])} to {clock.end(end)}"]
    if job.due is not None:
        place.append(f"{late.text} late" if (late := lateness(verdict.data.problem, job, end)) else "on time")
    if placement.pinned[entry]:
        place.append("pinned")
    problems = [f"Problem: {v.message}" for v in verdict.conflicts if entry in v.entries][:_MOST_PROBLEMS]
    name = run_name(job, int(placement.count[entry]))
    return [name, ", ".join(place), *job_details(job, verdict.data), *problems]


def machine_tooltip(verdict: Verdict, machine: int, step: float) -> str:
    """Of the changeover or the break at this place, if there is one."""
    data = verdict.data
    sequence = MachineSequence(verdict.placement, machine)
    row = int(np.searchsorted(sequence.start, step, "right"))
    if row < len(sequence.entry) and changeover_starts(verdict.placement)[sequence.entry[row]] <= step:
        return tooltip(
            f"{data.clock.length(sequence.changeover[row])}, {sequence.change_text(row)}", title="Changeover"
        )
    breaks = data.breaks.spans[machine]
    for start, end in breaks[(breaks[:, 0] <= step) & (step < breaks[:, 1])].tolist():
        off = (
            f"{data.problem.machines[machine]} is off from {data.clock.end(start)} to {data.clock.start(end)}"
        )
        return tooltip(off, "A job pauses meanwhile")
    return ""
