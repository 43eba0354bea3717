"""`nrgui methods`."""

from argparse import ArgumentParser, Namespace

from nrgui.cli.options import add_plans
from nrgui.cli.output import PASSED, Answer, aligned, answer_each
from nrgui.files import Plan
from solvers.registry import METHODS
from solvers.runtime.options import Options
from solvers.runtime.subproblem import Subproblem


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser, several=False)


def run(options: Namespace) -> int:
    return answer_each(options, _answer)


def _answer(file: str, plan: Plan) -> Answer:
    free = Subproblem.of(plan.problem, plan.schedule)
    methods = []
    rows = []
    for name, method in METHODS.items():
        fit = method.fit(free, Options())
        promise, reason = (fit.text, None) if fit.fits else (None, fit.text)
        methods.append({"name": name, "fits": fit.fits, "promise": promise, "reason": reason})
        rows.append((name, "fits" if fit.fits else "does not fit", fit.text))
    return Answer(PASSED, {"methods": methods}, [f"{file}:", *aligned(rows)])
