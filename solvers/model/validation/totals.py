"""The sums that must fit the engine's whole numbers."""

from collections import defaultdict

from solvers.model.decimals import common_scale
from solvers.model.horizon import horizon
from solvers.model.limits import MAX_STEP, MAX_TOTAL
from solvers.model.problem import Objective, Quantity
from solvers.model.validation.review import Review
from solvers.support.wording import shown

Amounts = list[tuple[Quantity, int]]  # each, and how often it counts


def review_totals(review: Review) -> None:
    problem = review.problem
    work = sum(job.longest_duration * job.count for job in problem.jobs)
    if work > MAX_STEP * len(problem.machines):
        review.errors.append(f"the jobs take {work:,} steps in all; the limit is {MAX_STEP:,} a machine")
    _review_objective(review)
    flows: dict[str, Amounts] = defaultdict(list)
    for job in problem.jobs:
        for name, quantity in (*job.uses.items(), *job.yields.items()):
            flows[name].append((quantity, job.count))
    for material in problem.materials:
        amounts = [(material.initial, 1), (material.capacity or 0, 1), *flows[material.id]]
        amounts += ((supply.quantity, 1) for supply in material.supplies)
        if material.lead_time is not None:
            amounts += flows[material.id]  # as much again may be bought
        _review_total(review, f"material {shown(material.id)}: its quantities", amounts)


def _review_objective(review: Review) -> None:
    problem = review.problem
    objective = Objective(problem.objective)
    grows_with_time = objective.is_weighted_sum and objective != Objective.TARDY_JOBS
    end = horizon(problem)
    amounts = [
        (job.weight, job.count * (end + abs(job.due or 0) if grows_with_time else 1)) for job in problem.jobs
    ]
    _review_total(review, f"the objective {objective}: its weights and times", amounts)


def _review_total(review: Review, subject: str, amounts: Amounts) -> None:
    scale = common_scale(quantity for quantity, _ in amounts)
    if sum(int(quantity * scale) * times for quantity, times in amounts) > MAX_TOTAL:
        review.errors.append(
            f"{subject} could overflow 64 bits; the limit on their total is {MAX_TOTAL // scale:,}"
        )
