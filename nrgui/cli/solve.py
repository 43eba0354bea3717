"""`nrgui solve`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from nrgui.cli.asking import add_search_options, check_output, with_progress
from nrgui.cli.options import add_objective, add_plans, not_negative, positive
from nrgui.cli.output import FAILED, PASSED, Answer, aligned, answer_each, save
from nrgui.cli.progress import standing
from nrgui.files import Plan
from nrgui.files.writing import entry_fields
from solvers import Objective, Result, solve
from solvers.methods.mip.fit import FORMULATIONS
from solvers.registry import METHODS
from solvers.runtime.options import DEFAULT_EPSILON
from solvers.solving import DEFAULT_TIME_LIMIT

_MOST_ROWS = 40


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser)
    add = parser.add_argument
    add("--method", metavar="M", choices=METHODS, default="auto", help="%(choices)s (default auto)")
    add(
        "--formulation",
        metavar="F",
        choices=FORMULATIONS,
        help="for mip: %(choices)s (default: the best that fits)",
    )
    add_objective(parser)
    add(
        "--epsilon",
        metavar="E",
        type=positive,
        help=f"for fptas: within 1 + E of the best (default {DEFAULT_EPSILON})",
    )
    add(
        "--gap",
        metavar="G",
        type=not_negative,
        default=0.0,
        help="stop this near the bound: 0.02 is 2%%",
    )
    add_search_options(parser, DEFAULT_TIME_LIMIT, saves="its new schedule")


def run(options: Namespace) -> int:
    check_output(options)
    for setting in ("formulation", "epsilon"):
        if getattr(options, setting) is not None and setting not in METHODS[options.method].settings:
            print(f"nrgui: --{setting} has no effect on the method {options.method}", file=sys.stderr)
    return answer_each(options, partial(_answer, options))


def _answer(options: Namespace, file: str, plan: Plan) -> Answer:
    if options.objective:
        plan = plan.with_problem(objective=Objective(options.objective))
    result = with_progress(options, file, plan, partial(_solve, options, plan))
    return answer_with_schedule(options, file, plan, result)


def answer_with_schedule(options: Namespace, file: str, plan: Plan, result: Result, **more: object) -> Answer:
    status = FAILED if result.schedule is None else PASSED
    if options.output and result.schedule is not None:
        status = save(replace(plan, schedule=result.schedule), options.output)
    fields: dict[str, object] = {
        "status": result.status,
        "objective": result.objective,
        "bound": result.bound,
        "method": result.method,
        "seconds": round(result.seconds, 4),
        "schedule": None if result.schedule is None else [entry_fields(entry) for entry in result.schedule],
        "message": result.message,
    }
    return Answer(status, fields | more, _summary(file, plan, result))


def _solve(options: Namespace, plan: Plan, on_progress: Callable[[Result], None]) -> Result:
    return solve(
        plan.problem,
        plan.schedule,
        method=options.method,
        time_limit=options.time_limit,
        gap=options.gap,
        seed=options.seed,
        epsilon=options.epsilon or DEFAULT_EPSILON,
        formulation=options.formulation,
        cancel=options.cancel,
        on_progress=on_progress,
    )


def _summary(file: str, plan: Plan, result: Result) -> Iterator[str]:
    if result.schedule is None:
        yield f"{file}: {result.status} after {result.seconds:.2f} s"
        yield f"  {result.message}"
        return
    yield f"{file}: {result.status}, {plan.problem.objective} {standing(result, plan.problem)}"
    yield f"  {result.message} Method: {result.method}; {result.seconds:.2f} s."
    jobs, clock = {job.id: job for job in plan.problem.jobs}, plan.problem.clock
    rows = [("start", "end", "machine", "job", "")]
    for entry in sorted(result.schedule, key=lambda entry: entry.start)[:_MOST_ROWS]:
        job = jobs[entry.job]
        end = entry.start + job.duration * entry.count
        notes = [f"{clock.span(end - job.due)} late"] if job.due is not None and end > job.due else []
        name = entry.job if entry.count == 1 else f"{entry.job} x{entry.count}"
        rows.append(
            (
                clock.start(entry.start),
                clock.end(end),
                entry.machine,
                name,
                ", ".join(notes + ["pinned"] * entry.pinned),
            )
        )
    if result.schedule:
        yield from aligned(rows)
    if (hidden := len(result.schedule) - _MOST_ROWS) > 0:
        yield f"  and {hidden:,} more; --output or --json gives them all"
