"""`nrgui solve`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from nrgui.cli.asking import add_search_options, ask, check_output, time_left, with_progress
from nrgui.cli.options import add_objective, add_partial, add_plans, not_negative, positive, whole
from nrgui.cli.output import FAILED, PASSED, Answer, aligned, answer_each, page_lines, save
from nrgui.cli.progress import standing
from nrgui.core.expansion.lateness import lateness
from nrgui.core.explanations.questions import Question, Topic
from nrgui.core.phrases import credit
from nrgui.files import Plan
from nrgui.files.writing import entry_fields
from nrgui.spreadsheets.exporting.order_book import waiting_list
from solvers import Entry, Objective, Problem, Result, check, solve
from solvers.advice.repair.resequencing_report import ResequencingReport
from solvers.checker.placement import Placement
from solvers.methods.mip.fit import FORMULATIONS
from solvers.model.data import ProblemData
from solvers.model.limits import MAX_JOBS
from solvers.registry import METHODS
from solvers.runtime.options import DEFAULT_EPSILON, Options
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
        help=f"for fptas and ptas: within 1 + E of the best (default {DEFAULT_EPSILON})",
    )
    add(
        "--gap",
        metavar="G",
        type=not_negative,
        default=0.0,
        help="stop this near the bound: 0.02 is 2%%",
    )
    add(
        "--plain", action="store_true", help="a paper's algorithm alone: no warm start, added bound or polish"
    )
    add_partial(parser)
    add(
        "--moves",
        metavar="N",
        type=whole(MAX_JOBS, least=0),
        help="at most so many jobs change machine or leave their place in its order",
    )
    add_search_options(parser, DEFAULT_TIME_LIMIT, saves="its new schedule")


def run(options: Namespace) -> int:
    check_output(options)
    if options.moves is not None and options.method != "auto":
        options.refuse("--moves has a search of its own, and takes no --method")
    for setting in ("formulation", "epsilon", "plain"):
        if getattr(options, setting) and setting not in METHODS[options.method].settings:
            print(f"nrgui: --{setting} has no effect on the method {options.method}", file=sys.stderr)
    return answer_each(options, partial(_answer, options))


def _answer(options: Namespace, file: str, plan: Plan) -> Answer:
    if options.objective:
        plan = plan.with_shop(objective=Objective(options.objective))
    if options.moves is not None:
        question = Question(Topic.FEW_MOVES, moves=options.moves, is_partial=options.partial)
        result, made = ask(options, file, plan, question)
        assert isinstance(made, ResequencingReport)
        return answer_with_schedule(
            options, file, plan, result, moved=None if result.schedule is None else made.moved
        )
    if options.partial:
        settings = Options(
            options.epsilon or DEFAULT_EPSILON, options.formulation, options.plain, options.gap
        )
        question = Question(
            Topic.OPTIMISE, is_partial=True, chooses_afresh=True, method=options.method, options=settings
        )
        result, _ = ask(options, file, plan, question)
    else:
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
        "proved_by": result.proved_by,
        "faults": result.faults,
    }
    lines = list(_summary(file, plan, result))
    if options.partial:
        verdict = None if result.schedule is None else check(plan.problem, result.schedule)
        fields["unplanned"] = verdict and [violation.jobs[0] for violation in verdict.violations]
        lines += page_lines(plan, waiting_list(verdict))[: _MOST_ROWS + 1] if verdict else []
    return Answer(status, fields | more, lines)


def _solve(options: Namespace, plan: Plan, on_progress: Callable[[Result], None]) -> Result:
    return solve(
        plan.problem,
        plan.schedule,
        method=options.method,
        time_limit=time_left(options),
        gap=options.gap,
        seed=options.seed,
        epsilon=options.epsilon or DEFAULT_EPSILON,
        formulation=options.formulation,
        plain=options.plain,
        cancel=options.cancel,
        on_progress=on_progress,
    )


def _summary(file: str, plan: Plan, result: Result) -> Iterator[str]:
    if result.schedule is None:
        yield f"{file}: {result.status} after {result.seconds:.2f} s"
        yield f"  {result.message}"
        return
    yield f"{file}: {result.status}, {plan.problem.objective} {standing(result, plan.problem)}"
    yield f"  {result.message} {credit(result)} {result.seconds:.2f} s."
    first = sorted(result.schedule, key=lambda entry: entry.start)[:_MOST_ROWS]
    if first:
        yield from aligned([("start", "end", "machine", "job", ""), *_rows(plan.problem, first)])
    if (hidden := len(result.schedule) - _MOST_ROWS) > 0:
        yield f"  and {hidden:,} more; --output or --json gives them all"


def _rows(problem: Problem, entries: list[Entry]) -> Iterator[tuple[str, ...]]:
    clock = problem.clock
    placement = Placement.of(ProblemData(problem), entries)
    for entry, job, end in zip(entries, placement.job.tolist(), placement.end.tolist(), strict=True):
        notes = [f"{late.text} late"] if (late := lateness(problem, problem.jobs[job], end)) else []
        if entry.pinned:
            notes.append("pinned")
        name = entry.job if entry.count == 1 else f"{entry.job} x{entry.count}"
        yield clock.start(entry.start), clock.end(end), entry.machine, name, ", ".join(notes)
