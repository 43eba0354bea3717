"""Plans at the edges of the papers' classes."""

from decimal import Decimal

import pytest

from solvers import InvalidPlan, Job, Material, Objective, Problem, Supply, solve


@pytest.mark.parametrize("method", ["auto", "guess-and-check", "branch-and-bound", "mip"])
def test_a_store_that_overflows_before_any_job_may_start(method):
    store = Material("R", 4, 5, [Supply(1, 3)])
    result = solve(Problem([Job("A", 1, count=3, uses={"R": 1})], [store], frozen_until=2), method=method)
    assert result.status == "infeasible"
    assert "R: 7 comes in before any job can draw on it at 2, but there is room for 5" in result.message


@pytest.mark.parametrize("epsilon", [1e-17, 1e-7, 1e300])
def test_fptas_keeps_its_promise_for_any_epsilon(epsilon):
    durations = [36, 26, 9, 70, 33, 52, 32, 63, 94, 74, 11, 55, 95, 85, 45]
    weights = [37, 10, 33, 43, 48, 24, 31, 10, 82, 84, 79, 54, 7, 57, 2]
    jobs = [Job(f"J{n}", durations[n], weight=weights[n], uses={"R": 1}) for n in range(15)]
    supplies = [Supply(141, 1), Supply(260, 3), Supply(490, 3), Supply(659, 5)]
    problem = Problem(jobs, [Material("R", 3, None, supplies)], objective=Objective.TOTAL_COMPLETION)
    result = solve(problem, method="fptas", epsilon=epsilon, time_limit=60)
    assert result.objective / (1 + epsilon) <= result.bound <= 183_563


def test_mip_refuses_lots_that_are_too_fine_for_floats():
    lots = [Supply(0, Decimal("6999.999999"), 8), Supply(6, Decimal("1999.999999"), 9)]
    with pytest.raises(InvalidPlan, match="needs quantities with fewer digits"):
        solve(Problem([Job("A", 2, uses={"R": 1000})], [Material("R", supplies=lots)]), method="mip")


@pytest.mark.parametrize("method", ["auto", "dp", "fptas", "rule"])
def test_no_unit_starts_past_the_last_step(method):
    jobs = [Job("A", 1, uses={"R": 1}), Job("B", 100, weight=1000, uses={"R": 1})]
    late = Material("R", supplies=[Supply(10**9 - 10, 2)])
    result = solve(Problem(jobs, [late], objective=Objective.TOTAL_COMPLETION), method=method, time_limit=2)
    assert not result.faults
    # B first would be better, but A could then start only past the last step.
    assert [(entry.job, entry.start) for entry in result.schedule] == [("A", 10**9 - 10), ("B", 10**9 - 9)]
