"""`nrgui scenarios`."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

from nrgui.cli.options import add_plans, looked_up
from nrgui.cli.output import PASSED, Answer, aligned, answer_each, save
from nrgui.core.document.scenario_edits import keep
from nrgui.core.explanations.scenarios import Figures
from nrgui.files import Plan
from solvers import check
from solvers.checker.verdict import judge


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser, several=False)
    parser.add_argument("--keep", metavar="NAME", help="first save the plan's schedule in it as a scenario")
    parser.add_argument("--use", metavar="NAME", help="then make this scenario the plan's schedule, and save")


def run(options: Namespace) -> int:
    return answer_each(options, partial(_answer, options))


def _answer(options: Namespace, file: str, plan: Plan) -> Answer:
    if options.keep is not None:
        plan = keep(plan, options.keep, plan.schedule)
    schedules = {each.name: each.schedule for each in plan.scenarios}
    if options.use is not None:
        plan = replace(plan, schedule=looked_up("scenario", options.use, schedules))
    status = PASSED if options.keep is None and options.use is None else save(plan, Path(file))
    own = check(plan.problem, plan.schedule)
    verdicts = [own, *(judge(own.data, schedule) for schedule in schedules.values())]
    figures = list(map(Figures.of, verdicts))
    columns = [each.rows(verdict) for each, verdict in zip(figures, verdicts, strict=True)]
    rows = [
        ["", "the plan", *schedules],
        *([title, *(each[title][0] for each in columns)] for title in columns[0]),
    ]
    listing = [{"name": name} | asdict(each) for name, each in zip((None, *schedules), figures, strict=True)]
    return Answer(status, {"scenarios": listing}, [f"{file}:", *aligned(rows)])
