"""Options that several commands share."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Mapping
from datetime import date
from typing import TypeVar

from nrgui.files import Plan
from nrgui.spreadsheets.spelling.typed import read_moment
from solvers import InvalidPlan, Objective
from solvers.model.limits import MAX_STEP
from solvers.support.wording import did_you_mean, shown

Value = TypeVar("Value")


def add_plans(parser: ArgumentParser, several: bool = True) -> None:
    parser.add_argument("plans", metavar="PLAN", nargs="+" if several else 1, help="a .nrplan file")
    parser.add_argument("--json", action="store_true", help="print one JSON object a plan")


def add_objective(parser: ArgumentParser) -> None:
    names = [objective.value for objective in Objective]
    parser.add_argument("--objective", metavar="O", choices=names, help="in place of the plan's: %(choices)s")


def add_partial(parser: ArgumentParser) -> None:
    what = "where not all jobs can be planned, leave out the least urgent"
    parser.add_argument("--partial", action="store_true", help=what)


def looked_up(kind: str, name: str, known: Mapping[str, Value]) -> Value:
    """For an option that names something in the plan."""
    if name not in known:
        raise InvalidPlan([f"there is no {kind} {shown(name)}{did_you_mean(name, known)}"])
    return known[name]


def step_of(plan: Plan, option: str, text: str) -> int:
    """The first that begins at or after a moment that is given as an option."""
    moment = read_moment(plan.clock, text)
    step = plan.clock.step_from(moment) if plan.clock and isinstance(moment, date) else moment
    if not isinstance(step, int) or step > MAX_STEP:
        raise InvalidPlan([f"{option} must be a whole step up to {MAX_STEP:,}, not {step}"])
    return step


def check_output_folder(options: Namespace) -> None:
    if options.output and (options.output.is_dir() or not options.output.parent.is_dir()):
        options.refuse(f"--output must name a file in a folder that exists, not {options.output}")


def whole(most: int, least: int = 1) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isdecimal() and len(text) < 12 and least <= int(text) <= most):
            raise ArgumentTypeError(f"must be a whole number from {least} to {most:,}, not {text!r}")
        return int(text)

    return read


def positive(text: str) -> float:
    if not (number := not_negative(text)):
        raise ArgumentTypeError("must be more than 0")
    return number


def not_negative(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 <= number < math.inf:
        raise ArgumentTypeError(f"must be a number, 0 or more, not {text!r}")
    return number
