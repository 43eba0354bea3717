"""The parts of the search that only some plans reach."""

from dataclasses import replace
from math import inf
from random import Random

import numpy as np
import pytest

from benchmarks import families
from solvers import Job, Material, Objective, Problem, Supply, check, solve
from solvers.bounds.infeasibility import simple_cause
from solvers.methods import list_scheduling, method
from solvers.methods.catalogue import CATALOGUE
from solvers.methods.local_search import method as search
from solvers.methods.local_search.machine_sequences import tables as sequences
from solvers.methods.local_search.machine_sequences.moves import anneal
from solvers.runtime.units import Units
from tests import reference
from tests.engine.test_paper_methods import bare
from tests.engine.test_prices import SUMS
from tests.random_plans import random_pins, random_problem, random_shop


def on_lines(rng, units):
    """With speeds and changeovers, but no rule between machines."""
    problem = random_shop(rng, units)
    jobs = [replace(job, after={}, crews={}, hold=False) for job in problem.jobs]
    return replace(problem, jobs=jobs, crews=(), breaks=(), downtime=())


def plain_runs(seeds, units, objectives=SUMS, make=random_problem):
    """Feasible plans with every rule of the machines, whose materials only come in."""
    for seed in seeds:
        problem = make(rng := Random(seed), units)
        materials = [
            replace(
                row,
                capacity=None,
                supplies=[*(replace(s, expires=None) for s in row.supplies), Supply(12, 50)],
            )
            for row in problem.materials
        ]
        problem = replace(
            problem,
            jobs=[replace(job, yields={}) for job in problem.jobs],
            materials=materials,
            objective=rng.choice(objectives),
        )
        context = bare(problem, random_pins(rng, problem))
        if not simple_cause(context.free) and sequences.fits(context.free):
            yield seed, problem, context


def test_list_scheduling_schedules_any_plan_whose_materials_only_come_in():
    runs = list(plain_runs(range(300), 10))
    for seed, _, context in runs:
        list_scheduling.optimise(context)
        assert context.schedule is not None, seed
    assert len(runs) > 100


def test_list_scheduling_offers_nothing_that_breaks_a_rule():
    outcomes = set()
    for seed in range(100):
        list_scheduling.optimise(context := bare(random_problem(Random(seed), 6)))
        outcomes.add(context.schedule is None)
    assert outcomes == {True, False}


@pytest.mark.parametrize("make", [random_problem, on_lines])
def test_after_any_moves_the_sequences_agree_with_the_checker(make):
    were_short = 0
    for seed, problem, context in plain_runs(range(150), 12, make=make):
        list_scheduling.optimise(context)
        walk = sequences.build_sequences(context.free, context.free.units_of(context.schedule))
        state, units = walk.state[0], walk.units[: len(walk.best)]
        state["random"], state["temperature"], state["even_share"] = seed, 20, 0.3
        state["block_share"] = seed % 2 / 2
        for _ in range(5):
            anneal(walk, 200)
            verdict = check(
                problem, context.free.schedule(Units(units["job"], units["machine"], units["start"]))
            )
            assert {violation.kind for violation in verdict.violations} == (
                {"shortage"} if state["short"] else set()
            ), seed
            assert verdict.whole_value == state["value"] + context.free.pinned_value, seed
            assert state["penalties"] == pytest.approx(
                walk.periods["penalty"] @ np.maximum(0, -walk.periods["spare"]), abs=1e-6
            )
            were_short += state["short"] > 0
    assert were_short > 20


def test_the_sequences_alone_reach_the_optimum_of_small_plans(monkeypatch):
    monkeypatch.setattr(search, "_FEW", 0)
    reached = []
    for _, problem, context in plain_runs(
        range(60), 4, [Objective.TOTAL_TARDINESS, Objective.TOTAL_COMPLETION]
    ):
        list_scheduling.optimise(context)
        search._Search(context).improve(rounds=2)
        reached.append(context.result().objective == reference.optimum(problem, context.free.pins))
    assert sum(reached) >= 0.95 * len(reached) > 20


@pytest.mark.parametrize("jobs", [8, 6000])
def test_auto_does_without_the_search_while_that_compiles(monkeypatch, jobs):
    monkeypatch.setattr(method, "_compiling", {part.module for each in CATALOGUE for part in each.parts})
    monkeypatch.setattr(search, "_Search", None)
    result = solve(families.deliveries(1, jobs, 2, 3, 2, 4), time_limit=60 if jobs == 8 else 2)
    assert result.status == ("optimal" if jobs == 8 else "feasible")
    assert ("setting itself up" in result.message) == (jobs > 8)


def test_with_no_time_limit_auto_stops_waiting_for_a_first_schedule():
    jobs = [Job("thirsty", 1, count=2, uses={"R": 2}), Job("other", 1, count=30)]
    lots = Material("R", supplies=[Supply(0, 3, 0), Supply(5, 1, 5)])
    assert (
        solve(Problem(jobs, [lots], objective=Objective.TOTAL_COMPLETION), time_limit=inf).status
        == "infeasible"
    )
