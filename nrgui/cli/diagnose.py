"""`nrgui diagnose`."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from functools import partial

from nrgui.cli.asking import add_search_options, ask, check_output
from nrgui.cli.options import add_plans
from nrgui.cli.output import FAILED, PASSED, Answer, answer_each, save
from nrgui.cli.solve import answer_with_schedule
from nrgui.core.explanations.questions import Question, Topic
from nrgui.core.explanations.wording import conflict_text, remedy_text
from nrgui.files import Plan
from solvers import Status
from solvers.advice.infeasibility.cures import Diagnosis, cured
from solvers.solving import DEFAULT_TIME_LIMIT


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser)
    parser.add_argument(
        "--most-jobs", dest="partial", action="store_true", help="instead, plan as many jobs as possible"
    )
    add_search_options(parser, DEFAULT_TIME_LIMIT, saves="the first cure applied, or with those jobs planned")


def run(options: Namespace) -> int:
    check_output(options)
    return answer_each(options, partial(_most_jobs if options.partial else _diagnosis, options))


def _most_jobs(options: Namespace, file: str, plan: Plan) -> Answer:
    result, _ = ask(options, file, plan, Question(Topic.MOST_JOBS))
    return answer_with_schedule(options, file, plan, result)


def _diagnosis(options: Namespace, file: str, plan: Plan) -> Answer:
    result, found = ask(options, file, plan, Question(Topic.DIAGNOSE))
    assert isinstance(found, Diagnosis)
    status = PASSED if result.status == Status.FEASIBLE else FAILED
    if options.output and found.remedies:
        problem, schedule = cured(plan.problem, plan.schedule, found.remedies[0].cures)
        status = max(status, save(replace(plan, problem=problem, schedule=schedule), options.output))
    cures = [
        asdict(cure) | {"option": number, "proved": remedy.is_least}
        for number, remedy in enumerate(found.remedies, 1)
        for cure in remedy.cures
    ]
    fields = {
        "status": result.status,
        "conflict": found.conflict and asdict(found.conflict),
        "cures": cures,
        "seconds": round(result.seconds, 4),
        "message": result.message,
    }
    lines = [conflict_text(found.conflict)] if found.conflict else []
    lines += (
        f"Cure {number}: {remedy_text(plan.problem, each)}" for number, each in enumerate(found.remedies, 1)
    )
    if result.status == Status.INFEASIBLE and not cures:
        lines.append("No cure was found among more material, room or crew, and fewer pins.")
    if options.output and not cures:
        lines.append(f"There is no cure to apply, so {options.output} was not written.")
    return Answer(status, fields, [f"{file}: {result.message}", *(f"  {line}" for line in lines)])
