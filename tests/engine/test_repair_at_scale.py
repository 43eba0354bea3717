"""Advice on shops with every rule keeps all the work, and changes little."""

import math
from dataclasses import replace
from random import Random

import pytest

from benchmarks.stocked_shops import planted
from nrgui.core.document.interruption import release_interrupted
from nrgui.files import read_plan
from solvers import Entry, Job, Material, Objective, Problem, Result, Status, Supply, check, solve
from solvers.advice.budget import Budget
from solvers.advice.partial.what_fits import on_what_fits
from solvers.advice.promise.earliest_end import promise
from solvers.advice.repair import keep_order as keeping
from solvers.advice.repair import min_displacement
from solvers.advice.repair.displacement import displaced_jobs
from solvers.advice.repair.keep_order import keep_order
from solvers.advice.repair.resequencing import few_moves
from solvers.advice.repair.sequence_changes import keeps_order
from solvers.methods.local_search.few_moves.search import MoveSearch
from solvers.model.schedule import pins_of
from solvers.runtime.subproblem import Subproblem
from solvers.support.deadline import Deadline
from tests import reference
from tests.engine.test_advice import compiled  # noqa: F401
from tests.engine.test_daily_advice import laid_out, optimise, shop
from tests.engine.test_faults import FAULTS

DRAWN = 5  # entries


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    monkeypatch.setattr(keeping._LeastPush, "prompt_seconds", math.inf)


def disturbed(seed):
    """Some entries are drawn three steps earlier, into a conflict. To push them back makes nothing late."""
    problem, schedule = planted(seed, 150)
    verdict = check(problem, schedule)
    left = DRAWN
    for at in Random(seed).sample(range(len(schedule)), len(schedule)):
        entry = schedule[at]
        if left and not entry.pinned and entry.start >= 3:
            drawn = verdict.with_entries({at: replace(entry, start=entry.start - 3)})
            is_worse = len(drawn.conflicts) > len(verdict.conflicts)
            if is_worse and keeps_order(verdict.placement, drawn.placement, ()):
                verdict = drawn
                left -= 1
    return problem, verdict.placement.entries()


def first_schedule(ask):
    """Of a question that would go on to use all its time."""
    budget = Budget(60)
    found = []

    def take(news):
        if news[0].schedule is not None:
            found.append(news[0])
            budget.cancel.set()

    ask(budget, take)
    return found[0]


def test_every_finding_of_the_search_is_feasible_and_names_its_moves():
    findings = 0
    for seed in range(150):
        rng = Random(seed)
        problem = shop(rng, units=7)
        old = check(problem, laid_out(rng, problem)[seed % 2 :]).placement
        free = Subproblem(old.data, pins_of(old.entries()))
        if not free.count.any() or check(problem, free.pins).conflicts:
            continue
        search = MoveSearch(free, old, most=seed % 3, may_advance=seed % 3 > 0, seed=seed)
        for found in (*search.first_findings(), *search.findings(Deadline(), 300)):
            assert not reference.first_troubles(problem, found.schedule), seed
            assert len(found.moved) <= seed % 3, seed
            assert keeps_order(old, check(problem, found.schedule).placement, found.moved), seed
            findings += 1
    assert findings > 50


@pytest.mark.parametrize("seed", range(6))
def test_a_small_disturbance_is_pushed_back_with_nothing_late(seed):
    problem, old = disturbed(seed)
    result = keep_order(problem, old, Budget(60))
    verdict = check(problem, result.schedule)
    assert (verdict.feasible, verdict.objective, result.faults) == (True, 0, ())
    assert len(displaced_jobs(verdict.data, old, result.schedule)) <= DRAWN


def test_a_few_moves_makes_none_where_pushing_is_enough():
    result, report = few_moves(*disturbed(1), 10, Budget(60))
    assert (result.status, result.objective, report.moved) == ("optimal", 0, ())


@pytest.mark.parametrize("seed", range(2))
def test_a_repair_displaces_no_more_jobs_than_keeping_the_order(monkeypatch, seed):
    monkeypatch.setattr(min_displacement._Repair, "_model", lambda *_: None)  # as in a plan too large
    problem, old = disturbed(seed)
    data = check(problem, old).data
    kept, repaired = (ask(problem, old, Budget(60)).schedule for ask in (keep_order, min_displacement.repair))
    assert len(displaced_jobs(data, old, repaired)) <= len(displaced_jobs(data, old, kept))


def test_each_offer_after_a_breakdown_keeps_all_the_jobs():
    plan = release_interrupted(read_plan(FAULTS / "breakdown-on-running-job.nrplan")).plan

    def pushing(problem, schedule, budget, tell):
        return keep_order(problem, schedule, budget, lambda news: tell((news, None))), None

    def moving(problem, schedule, budget, tell):
        return few_moves(problem, schedule, 10, budget, tell)

    for ask in (pushing, moving, optimise):
        result = first_schedule(
            lambda budget, take, ask=ask: on_what_fits(ask, plan.problem, plan.schedule, budget, take, True)
        )
        assert check(plan.problem, result.schedule).feasible
        assert len({entry.job for entry in result.schedule}) == 228


@pytest.mark.parametrize("status", [Status.UNKNOWN, Status.INFEASIBLE])
def test_no_job_is_taken_off_because_a_question_found_nothing(status):
    """Even a proof is about the question's own kind of schedule."""
    problem, old = disturbed(0)
    asked = []

    def in_vain(problem, _schedule, _budget, _on_progress):
        asked.append(len(problem.jobs))
        return Result(status), None

    result, _ = on_what_fits(in_vain, problem, old, Budget(60), builds_on_schedule=True)
    assert (result.status, result.schedule, asked) == (status, None, [len(problem.jobs)])


def test_what_is_left_out_has_its_cause_and_no_proof_is_claimed_for_the_plan():
    jobs = [Job("urgent", 2, due=1, uses={"steel": 3}), Job("other", 2, due=9, uses={"steel": 2})]
    result, _ = on_what_fits(optimise, Problem(jobs, [Material("steel", 4)]), (), Budget(20))
    assert result.message.startswith(
        "It leaves out 1 job, for lack of steel. For the others: proved optimal."
    )


def test_without_a_proof_only_what_had_no_place_and_misses_its_lots_stays_out():
    jobs = [Job(f"J{n}", 2, due=20 - n, uses={"milk": 1}) for n in range(6)]
    problem = Problem(jobs, [Material("milk", supplies=[Supply(0, 6, expires=5)])])

    def never_sure(problem, schedule, budget, on_progress):
        is_whole = len(problem.jobs) == len(jobs)
        return (
            (Result(Status.UNKNOWN), None) if is_whole else optimise(problem, schedule, budget, on_progress)
        )

    result, _ = on_what_fits(never_sure, problem, (), Budget(20))
    assert {entry.job for entry in result.schedule} == {"J3", "J4", "J5"}
    assert (result.status, result.bound) == ("feasible", None)
    assert "before the lots expire" in result.message
    placed = [Entry(job.id, "M1", 2 * at) for at, job in enumerate(jobs)]
    assert on_what_fits(never_sure, problem, placed, Budget(20))[0].schedule is None


def test_a_promise_keeps_the_due_date_of_another_order_that_it_comes_after():
    plan = read_plan(FAULTS / "promise-makes-other-order-late.nrplan")
    result, promised = promise(plan.problem, plan.schedule, ["A/1", "B/1", "B/2"], Budget(20))
    assert (result.status, promised.end, result.objective) == ("optimal", 10, 0)


def test_a_promise_with_predecessors_in_other_orders_is_the_earliest_that_harms_none():
    linked = 0
    for seed in range(300):
        problem = shop(Random(seed), units=3)
        if len(problem.jobs) < 2:
            continue
        *others, new = (replace(job, order=job.id) for job in problem.jobs)
        if not new.after or any(new.id in job.after for job in others):
            continue
        problem = replace(problem, jobs=[*others, new])
        if (old := solve(replace(problem, jobs=others), method="rule").schedule) is None:
            continue
        ends = {job.id: end for job, *_, end in sorted(reference.units_of(problem, old), key=lambda u: u[3])}
        allowed = [
            replace(j, weight=1, due=None if j.due is None else max(j.due, ends[j.id])) for j in others
        ]

        def by(due, allowed=allowed, new=new, problem=problem):
            jobs = [*allowed, replace(new, weight=1, due=due)]
            return replace(problem, jobs=jobs, objective=Objective.TOTAL_TARDINESS)

        result, promised = promise(problem, old, [*new.after, new.id], Budget(20))
        if promised.end is None:
            assert reference.optimum(by(None)) != 0, seed
            continue
        assert reference.value(by(promised.end), result.schedule) == 0, seed
        assert reference.optimum(by(promised.end - 1)) > 0, seed
        linked += 1
    assert linked > 10


def test_the_units_of_a_promised_order_take_separate_gaps():
    jobs = [Job(f"old {n}", 3, due=5 * n + 5) for n in range(20)]
    old = [Entry(job.id, "M1", 5 * n + 2, pinned=True) for n, job in enumerate(jobs)]
    _, promised = promise(Problem([*jobs, Job("new", 2, count=3)]), old, ["new"], Budget(20))
    assert (promised.end, promised.undisturbed_end) == (12, 12)
