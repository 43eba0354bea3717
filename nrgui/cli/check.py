"""`nrgui check`."""

from argparse import ArgumentParser, Namespace

from nrgui.cli.options import add_plans
from nrgui.cli.output import FAILED, PASSED, Answer, answer_each
from nrgui.core.phrases import worth
from nrgui.files import Plan
from solvers import check
from solvers.support.wording import counted


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser)


def run(options: Namespace) -> int:
    return answer_each(options, _answer)


def _answer(file: str, plan: Plan) -> Answer:
    verdict = check(plan.problem, plan.schedule)
    violations = [
        {"kind": v.kind, "time": v.time, "jobs": v.jobs, "material": v.material, "message": v.message}
        for v in verdict.violations
    ]
    outcome = "feasible" if verdict.feasible else f"not feasible, {counted(len(violations), 'problem')}"
    return Answer(
        PASSED if verdict.feasible else FAILED,
        {"feasible": verdict.feasible, "objective": verdict.objective, "violations": violations},
        [
            f"{file}: {outcome}; {plan.problem.objective} {worth(plan.problem, verdict.objective)}",
            *(f"  {violation.kind}: {violation.message}" for violation in verdict.violations),
        ],
    )
