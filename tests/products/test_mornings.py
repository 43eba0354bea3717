"""Thirty mornings on which all went to plan, and the ERP system says so."""

from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest

from nrgui.core.document.rolling.review import Review
from nrgui.files import Plan, read_plan, write_plan
from solvers import check, solve
from tests.products.mornings import Erp, Tables

MORNINGS = 30


def rules(plan):
    """All that the engine sees. The order of rows is nothing to it."""
    problem = plan.problem
    jobs = {job.id: replace(job, info={}) for job in problem.jobs}
    stock = {each.id: (each.initial, sorted(map(repr, each.supplies))) for each in problem.materials}
    return jobs, stock, problem.set_up_for, problem.downtime, set(plan.schedule)


@pytest.mark.parametrize("lists_operations", [True, False], ids=["operations", "routings"])
def test_a_truthful_refresh_changes_nothing_before_or_after_a_roll(tmp_path, lists_operations):
    rng = Random(lists_operations)
    erp = Erp(rng, MORNINGS, lists_operations)
    tables = Tables(tmp_path)
    plan = Plan()
    seen = set()
    for morning in range(MORNINGS):
        erp.take_orders()
        plan = tables.refresh(plan, **erp.tables())
        plan = replace(plan, schedule=solve(plan.problem, plan.schedule, method="rule").schedule)
        erp.work(plan, erp.now + timedelta(hours=rng.randint(4, 24), minutes=30 * rng.randint(0, 1)))
        now = plan.clock.step_from(erp.now)

        rolled = Review(plan, now).rolled().plan
        assert check(rolled.problem, rolled.schedule).feasible, morning
        refreshed = tables.refresh(rolled, **erp.tables())
        assert rules(refreshed) == rules(rolled), morning
        assert tables.refresh(refreshed) == refreshed, morning
        # With only a current operation, one that is still being set up cannot be told from one that waits.
        is_told = lists_operations or all(task.progress.done for task in running(rolled))
        other_way = Review(tables.refresh(plan), now).rolled().plan if is_told else refreshed
        assert rules(other_way) == rules(rolled), morning

        seen |= {"running"} if rolled.running else set()
        seen |= {"changing over"} if rolled.expansion.changing_over else set()
        seen |= {"waiting"} if any(job.release for job in rolled.problem.jobs) else set()
        write_plan(rng.choice((refreshed, other_way)), tmp_path / "plan.nrplan")
        plan = read_plan(tmp_path / "plan.nrplan")
    assert seen == {"running", "changing over", "waiting"}
    assert len(plan.shop.orders) < 20  # finished work does not pile up


def running(plan):
    return (origin.left for origin in plan.expansion.origins if origin.run is not None)
