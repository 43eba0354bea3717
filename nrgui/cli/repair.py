"""`nrgui repair`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial

from nrgui.cli.asking import add_search_options, ask, check_output
from nrgui.cli.options import add_partial, add_plans, step_of
from nrgui.cli.output import Answer, answer_each
from nrgui.cli.solve import answer_with_schedule
from nrgui.core.document.interruption import release_interrupted
from nrgui.core.document.plan import Plan
from nrgui.core.document.schedule_edits import freeze
from nrgui.core.explanations.questions import Question, Topic
from solvers.advice.repair.displacement import displaced_jobs
from solvers.model.data import ProblemData
from solvers.solving import DEFAULT_TIME_LIMIT


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser)
    parser.add_argument(
        "--freeze-until", metavar="MOMENT", help="first pin all that starts before this step or date"
    )
    parser.add_argument(
        "--keep-order", action="store_true", help="instead, keep every machine's order and push jobs later"
    )
    add_partial(parser)
    add_search_options(parser, DEFAULT_TIME_LIMIT, saves="its repaired schedule")


def run(options: Namespace) -> int:
    check_output(options)
    return answer_each(options, partial(_answer, options))


def _answer(options: Namespace, file: str, plan: Plan) -> Answer:
    if options.freeze_until:
        plan = freeze(plan, step_of(plan, "--freeze-until", options.freeze_until))
    plan, notices = release_interrupted(plan)
    topic = Topic.KEEP_ORDER if options.keep_order else Topic.REPAIR
    result, _ = ask(options, file, plan, Question(topic, is_partial=options.partial))
    result = replace(result, message=" ".join([*notices, result.message]))
    moved = (
        None
        if result.schedule is None
        else displaced_jobs(ProblemData(plan.problem), plan.schedule, result.schedule)
    )
    return answer_with_schedule(options, file, plan, result, moved=moved)
