"""`nrgui roll`."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from nrgui.cli.options import add_plans, check_output_folder, step_of
from nrgui.cli.output import Answer, answer_each, save
from nrgui.core.document.rolling.review import Review
from nrgui.files import Plan


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser, several=False)
    parser.add_argument(
        "--to", metavar="MOMENT", required=True, help="its new start: a date and time, or a step"
    )
    parser.add_argument(
        "--output", metavar="PLAN", type=Path, help="save it here, and leave the old file as it is"
    )


def run(options: Namespace) -> int:
    check_output_folder(options)
    return answer_each(options, partial(_answer, options))


def _answer(options: Namespace, file: str, plan: Plan) -> Answer:
    rolled, notices = Review(plan, step_of(plan, "--to", options.to)).rolled()
    left = rolled.expansion.job_position
    fields = {
        "start": rolled.shop.start,
        "finished": [job.id for job in plan.problem.jobs if job.id not in left],
        "running": sorted(rolled.running),
        "message": " ".join(notices),
    }
    return Answer(save(rolled, options.output or Path(file)), fields, [f"{file}: {each}" for each in notices])
