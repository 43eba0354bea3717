from dataclasses import replace
from decimal import Decimal
from random import Random

import numpy as np
import pytest

from solvers import Entry, InvalidPlan, Job, Material, Objective, Problem, Supply, check
from tests import reference
from tests.random_plans import random_problem, random_schedule


def random_case(seed):
    rng = Random(seed)
    problem = random_problem(rng, units=rng.randint(1, 7))
    return rng, problem, random_schedule(rng, problem, complete=0.95, last_start=20)


def test_agrees_with_a_step_by_step_simulation():
    kinds, feasible = set(), 0
    for seed in range(700):
        _, problem, schedule = random_case(seed)
        verdict = check(problem, schedule)
        first = {(v.kind, v.material): v.time for v in reversed(verdict.violations)}
        assert first == reference.first_troubles(problem, schedule), seed
        assert verdict.feasible == (not first), seed
        assert verdict.objective == reference.value(problem, schedule), seed
        kinds |= {kind for kind, _ in first}
        feasible += verdict.feasible
    assert len(kinds) == 8
    assert feasible > 45


def test_stock_and_waste_agree_at_every_step():
    steps = np.arange(60)
    for seed in range(500):
        _, problem, schedule = random_case(seed)
        verdict = check(problem, schedule)
        for index, material in enumerate(problem.materials):
            stock, scale = verdict.stock(index), verdict.data.stores[index].scale
            waste = np.zeros(60, int)
            waste[stock.time] = stock.waste
            expected = [
                [amount * scale for amount in row]
                for row in reference.stock_history(problem, schedule, material)
            ]
            assert (
                np.column_stack((stock.peak_at(steps), stock.level_at(steps), waste)).tolist() == expected
            ), seed


def test_rechecking_a_change_equals_checking_afresh():
    for seed in range(400):
        rng, problem, schedule = random_case(seed)
        kept = schedule[: rng.randint(0, len(schedule))]
        changes = {
            position: replace(entry, start=rng.randint(0, 15), machine=rng.choice(problem.machines))
            for position, entry in enumerate(schedule)
            if position >= len(kept) or rng.random() < 0.3
        }
        schedule = [changes.get(position, entry) for position, entry in enumerate(schedule)]
        quick = check(problem, kept).with_entries(changes)
        if problem.materials:
            other = replace(problem.materials[0], supplies=(Supply(rng.randint(0, 9), Decimal("2.125")),))
            quick = quick.with_material(0, other)
            problem = replace(problem, materials=(other, *problem.materials[1:]))
        fresh = check(problem, schedule)
        assert (quick.violations, quick.objective) == (fresh.violations, fresh.objective), seed


def test_decimals_are_exact():
    steel = Material("steel", Decimal("0.1"), supplies=[Supply(0, Decimal("0.2"))])
    problem = Problem([Job("A", 1, uses={"steel": Decimal("0.3")})], [steel])
    assert check(problem, [Entry("A", "M1", 0)]).feasible


def test_a_shortage_names_the_job_the_amount_and_the_delivery_that_cures_it():
    resin = Material("resin", 1, supplies=[Supply(36, 5)])
    verdict = check(Problem([Job("A-110", 2, uses={"resin": 3})], [resin]), [Entry("A-110", "M1", 31)])
    (violation,) = verdict.violations
    assert violation.message == "A-110 starts at 31, but resin is 2 short until the delivery at 36"
    assert violation.jobs == ("A-110",)


def test_a_million_units_in_trouble_give_one_violation_a_run():
    job = Job("A", 2, count=500_000, uses={"tool": 1}, yields={"tool": 1})
    other = Job("B", 2, count=500_000, uses={"tool": 1}, yields={"tool": 1})
    problem = Problem([job, other], [Material("tool", 1)], ["M1", "M2"], objective=Objective.TOTAL_COMPLETION)
    verdict = check(problem, [Entry("A", "M1", 0, 500_000), Entry("B", "M2", 1, 500_000)])
    assert [(v.time, v.jobs) for v in verdict.violations] == [(1, ("B",)), (2, ("A",))]
    assert verdict.objective == 2 * 500_000 * 500_001 + 500_000


def test_a_value_past_64_bits_is_still_exact():
    problem = Problem([Job("A", 1, weight=10**15)], objective=Objective.TOTAL_COMPLETION)
    assert check(problem, [Entry("A", "M1", 10**9 - 1)]).objective == 10**24


def test_a_float_is_refused_with_the_cure():
    with pytest.raises(InvalidPlan, match=r'job "A": weight must be exact: write Decimal\("0.1"\)'):
        check(Problem([Job("A", 1, weight=0.1)]), [])
