"""`nrgui expedite`."""

from argparse import ArgumentParser, Namespace
from functools import partial

from nrgui.cli.asking import add_search_options, ask
from nrgui.cli.options import add_partial, add_plans, whole
from nrgui.cli.output import FAILED, PASSED, Answer, answer_each
from nrgui.cli.progress import standing
from nrgui.core.explanations.questions import RANKING_TIME, Question, Topic
from nrgui.core.explanations.wording import chase_text
from nrgui.files import Plan
from solvers.model.limits import MAX_STEP


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser)
    parser.add_argument("--by", metavar="STEPS", type=whole(MAX_STEP), required=True, help="how much earlier")
    add_partial(parser)
    add_search_options(parser, RANKING_TIME)


def run(options: Namespace) -> int:
    return answer_each(options, partial(_answer, options))


def _answer(options: Namespace, file: str, plan: Plan) -> Answer:
    baseline, chases = ask(
        options, file, plan, Question(Topic.EXPEDITE, options.by, is_partial=options.partial)
    )
    assert isinstance(chases, list)
    deliveries = [
        {
            "material": (material := plan.problem.materials[chase.material]).id,
            "time": material.supplies[chase.supply].time,
            "gain": chase.gain,
            "new_time": chase.time,
            "objective": chase.objective,
            "fewer_late": chase.fewer_late,
            "proved": chase.is_proved,
            "searched": chase.is_searched,
        }
        for chase in chases
    ]
    fields = {
        "status": baseline.status,
        "objective": baseline.objective,
        "deliveries": deliveries,
        "seconds": round(baseline.seconds, 4),
    }
    without = standing(baseline, plan.problem) if baseline.schedule is not None else baseline.message
    lines = [
        f"{file}: without a change, {without}",
        *(f"  {chase_text(plan.problem, each)}" for each in chases),
    ]
    return Answer(FAILED if baseline.schedule is None else PASSED, fields, lines)
