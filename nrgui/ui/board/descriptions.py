"""What the board says about jobs, on bars and in tooltips."""

from nrgui.core.clock.given import clock_of, given_text
from nrgui.ui.widgets.basic import tooltip
from solvers import Job, Problem, Verdict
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
    names = ["duration", *["release"] * (job.release > 0), *["due"] * (job.due is not None)]
    return {name: given_text(clock_of(problem), job, name) for name in names}


def job_details(job: Job, data: ProblemData) -> list[str]:
    words = {"duration": "Takes {}" + " a unit" * (job.count > 1), "release": "release {}", "due": "due {}"}
    dates = [words[name].format(text) for name, text in job_dates(job, data.problem).items()]
    dates += [f"weight {figure(job.weight)}"] * (job.weight != 1)
    lines = [", ".join(dates)]
    for verb, amounts in (("Uses", job.uses), ("Yields", job.yields)):
        if amounts:
            units = {name: data.stores[data.material_index[name]].unit for name in amounts}
            parts = [
                " ".join(filter(None, (figure(each), units[name], name))) for name, each in amounts.items()
            ]
            lines.append(f"{verb} {listed(parts, 6)}")
    if job.machines:
        lines.append(f"Runs only on {listed(job.machines, 6, 'or')}")
    return lines


def entry_tooltip(verdict: Verdict, entry: int, proposed: bool) -> str:
    placement, problem = verdict.placement, verdict.data.problem
    job, end = problem.jobs[placement.job[entry]], int(placement.end[entry])
    clock, machine = problem.clock, problem.machines[placement.machine[entry]]
    place = f"{machine}, from {clock.start(placement.start[entry])} to {clock.end(end)}"
    if job.due is not None:
        place += f", {clock.span(end - job.due)} late" if end > job.due else ", on time"
    place += ", pinned" * bool(placement.pinned[entry])
    problems = [f"Problem: {v.message}" for v in verdict.conflicts if entry in v.entries][:_MOST_PROBLEMS]
    title = run_name(job, int(placement.count[entry])) + " (proposal)" * proposed
    return tooltip(place, *job_details(job, verdict.data), *problems, title=title)
