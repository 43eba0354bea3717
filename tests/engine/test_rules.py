from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from solvers import Job, Material, Objective, Problem, Supply, check, solve
from solvers.methods.single_machine.rule.choice import best_rule
from solvers.model.data import ProblemData
from solvers.runtime.subproblem import Subproblem
from tests.engine.paper_plans import best_order_value, supplied
from tests.random_plans import hard_problem

COMPLETION, MAKESPAN = Objective.TOTAL_COMPLETION, Objective.MAKESPAN


def drawn(objective, duration, use, weight, dates=None, due=lambda x: None):
    """Each job's figures are functions of two numbers that are drawn for it."""

    def make(rng):
        draws = [(rng.randint(1, 7), rng.randint(1, 7)) for _ in range(rng.randint(3, 6))]
        jobs = [
            Job(
                f"J{n}",
                duration(x, y),
                0,
                due(x),
                weight(x, y),
                rng.choice([1, 1, 1, 2]),
                uses={"R": use(x, y)},
            )
            for n, (x, y) in enumerate(draws)
        ]
        return supplied(rng, jobs, objective, dates or rng.randint(2, 5))

    return make


def uniform_supplies(rng):
    interval, amount = rng.randint(1, 3), rng.randint(1, 4)
    jobs = [Job(f"J{n}", interval * rng.randint(1, 4), uses={"R": rng.randint(0, 9)}) for n in range(5)]
    return Problem(
        jobs, [Material("R", rng.randint(0, 3), None, [Supply(interval * n, amount) for n in range(50)])]
    )


def earning(rng):
    problem = drawn(MAKESPAN, lambda x, y: x, lambda x, y: y, lambda x, y: 1)(rng)
    jobs = [replace(job, yields={"R": rng.randint(0, 6)}) for job in problem.jobs]
    supplies = [replace(supply, quantity=supply.quantity // 3) for supply in problem.materials[0].supplies]
    return Problem(jobs, [Material("R", supplies=supplies)])


RULES = [
    ("Heaviest first", 1, drawn(COMPLETION, lambda x, y: 3, lambda x, y: 2, lambda x, y: x)),
    ("Smallest use first", 1, drawn(COMPLETION, lambda x, y: 2, lambda x, y: x, lambda x, y: 3)),
    ("Longest first", 1, drawn(COMPLETION, lambda x, y: x, lambda x, y: 2, lambda x, y: 3 * x)),
    ("Shortest first", 2, drawn(COMPLETION, lambda x, y: x, lambda x, y: 2, lambda x, y: 1)),
    ("Longest first", 2, drawn(COMPLETION, lambda x, y: x, lambda x, y: 2 * x, lambda x, y: x)),
    ("Heaviest first", 2, drawn(COMPLETION, lambda x, y: 1, lambda x, y: x, lambda x, y: x, dates=2)),
    ("Heaviest first", 3, drawn(COMPLETION, lambda x, y: 1, lambda x, y: 2 * x, lambda x, y: x, dates=5)),
    ("Most weight", 1, drawn(COMPLETION, lambda x, y: x, lambda x, y: x, lambda x, y: y, dates=1)),
    (
        "Earliest due",
        1,
        drawn(Objective.TOTAL_TARDINESS, lambda x, y: 2, lambda x, y: x, lambda x, y: 2, due=lambda x: 2 * x),
    ),
    ("Smallest use first", 1, drawn(MAKESPAN, lambda x, y: 2, lambda x, y: x - 1, lambda x, y: 1)),
    ("Johnson", 1, uniform_supplies),
    (
        "Most work",
        Fraction(3, 2),
        drawn(MAKESPAN, lambda x, y: x, lambda x, y: y - 1, lambda x, y: 1, dates=2),
    ),
    ("Algorithm A", 2, earning),
]


@pytest.mark.parametrize(
    ("name", "ratio", "make"), RULES, ids=[f"{name} {ratio}" for name, ratio, _ in RULES]
)
def test_each_rule_keeps_its_promise(name, ratio, make):
    chosen = 0
    for seed in range(200):
        problem = make(Random(seed))
        optimum, rule = best_order_value(problem), best_rule(Subproblem(ProblemData(problem), ()))
        result = solve(problem, method="rule")
        assert not result.faults, seed
        if optimum is None:
            assert result.status == "infeasible", seed
            continue
        assert rule.ratio <= ratio, seed
        verdict = check(problem, rule.view.line.entries(rule.steps()))
        assert verdict.feasible, seed
        assert result.bound <= optimum <= verdict.objective <= rule.ratio * optimum, seed
        assert rule.promise in result.message
        chosen += rule.name.startswith(name) and rule.ratio == ratio
    assert chosen > 60


def test_any_other_plan_gets_a_dispatch_rule_and_no_promise():
    result = solve(hard_problem(), method="rule", time_limit=3600)
    assert (result.status, result.method) == ("feasible", "rule")
    assert "no promise" in result.message
