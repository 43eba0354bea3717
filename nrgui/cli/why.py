"""`nrgui why`."""

from argparse import ArgumentParser, Namespace
from functools import partial

from nrgui.cli.options import add_plans, looked_up
from nrgui.cli.output import PASSED, Answer, answer_each
from nrgui.core.explanations.why import Why, draw_text, slip_text
from nrgui.core.explanations.wording import delivery_name
from nrgui.files import Plan
from nrgui.files.writing import entry_fields
from solvers import Verdict, check
from solvers.advice.supply.draws import draws
from solvers.checker.cause import Cause


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser, several=False)
    parser.add_argument("name", metavar="JOB", help="the job, or with --deliveries the material")
    parser.add_argument(
        "--deliveries", action="store_true", help="who draws on each, and how far it can slip"
    )


def run(options: Namespace) -> int:
    return answer_each(options, partial(_deliveries if options.deliveries else _job, options.name))


def _job(name: str, file: str, plan: Plan) -> Answer:
    verdict = check(plan.problem, plan.schedule)
    why = Why.of(verdict, looked_up("job", name, verdict.data.job_index))
    links, others = ([_fields(verdict, cause) for cause in causes] for causes in (why.links, why.others))
    fields = {
        "job": name,
        "cause": links[0],
        "also": others,
        "chain": links,
        "opening": why.opening and entry_fields(why.opening),
    }
    sentences = [*(cause.message for cause in why.in_order), why.conclusion(verdict)]
    return Answer(PASSED, fields, [f"{file}:", *(f"  {sentence}" for sentence in sentences)])


def _fields(verdict: Verdict, cause: Cause) -> dict[str, object]:
    name = verdict.placement.name
    return {
        "kind": cause.kind,
        "material": cause.material,
        "time": cause.time,
        "held": None if cause.entry is None else name(cause.entry),
        "job": None if cause.by is None else name(cause.by),
        "takers": list(dict.fromkeys(map(name, cause.takers))),
        "message": cause.message,
    }


def _deliveries(name: str, file: str, plan: Plan) -> Answer:
    verdict = check(plan.problem, plan.schedule)
    deliveries = []
    lines = [f"{file}:"]
    material = looked_up("material", name, verdict.data.material_index)
    for position, supply in enumerate(plan.problem.materials[material].supplies):
        found = draws(verdict, material, position)
        store = verdict.data.stores[material]
        takers = [
            {"job": verdict.placement.name(at), "quantity": store.amount(each.amount)}
            for at, each in found.by_entry.items()
        ]
        deliveries.append({"time": supply.time, "slack": found.slack, "draws": takers})
        lines.append(
            f"  {delivery_name(plan.problem, plan.problem.materials[material], supply)}. "
            f"{slip_text(verdict, material, position, found)}"
        )
        lines += (f"    {draw_text(verdict, material, *each)}" for each in found.by_entry.items())
    return Answer(PASSED, {"material": name, "deliveries": deliveries}, lines)
