"""A proposal reaches the window as arrays, and is compared there as arrays."""

import pickle
from dataclasses import replace
from random import Random

from nrgui.core.document import job_edits
from nrgui.files import Plan
from nrgui.ui.optimise.comparison import Comparison
from nrgui.ui.optimise.moves import Move, Moves
from nrgui.ui.optimise.proposal import Proposal
from nrgui.worker import messages
from nrgui.worker.messages import Finding, PackedRequest, Request
from solvers import Entry, Job, Problem, Result, Status, check
from solvers.runtime.options import Options
from tests.random_plans import random_problem, random_schedule
from tests.window.planner import SHOP


def units(job, schedule):
    runs = (entry for entry in schedule if entry.job == job.id)
    return sorted((run.machine, run.start + unit * job.duration) for run in runs for unit in range(run.count))


def test_a_request_comes_out_as_it_went_in(monkeypatch):
    monkeypatch.setattr(messages, "_BATCH", 3)
    for seed in range(50):
        problem = random_problem(rng := Random(seed))
        request = Request(Plan(problem, random_schedule(rng, problem)), "auto", 2, Options())
        assert pickle.loads(pickle.dumps(PackedRequest(request))).unpacked() == request, seed


def test_a_job_moves_if_any_of_its_units_does():
    for seed in range(300):
        problem = random_problem(rng := Random(seed), units=8)
        proposed = random_schedule(rng, problem, complete=1, last_start=10_000)
        own = [
            replace(run, start=run.start + unit * job.duration + 7 * (rng.random() < 0.2), count=1)
            for job in problem.jobs
            for run in proposed
            if run.job == job.id and rng.random() < 0.9
            for unit in range(run.count)
        ]
        moves = Moves(check(problem, own).placement, check(problem, proposed).placement)
        assert moves.is_moving.tolist() == [
            units(job, own) != units(job, proposed) for job in problem.jobs
        ], seed


def test_moves_name_the_first_run_that_differs_and_come_by_their_new_start():
    problem = Problem([Job("A", 2, count=3), Job("B", 1), Job("C", 1)], machines=["M1", "M2"])
    own = [Entry("A", "M2", 0), Entry("A", "M1", 9), Entry("A", "M1", 11), Entry("C", "M1", 0)]
    proposed = [Entry("A", "M1", 5, 2), Entry("A", "M2", 0), Entry("B", "M2", 3), Entry("C", "M1", 0)]
    moves = Moves(check(problem, own).placement, check(problem, proposed).placement)
    assert (len(moves), moves.newly_planned) == (2, 1)
    assert moves.earliest(5) == [Move("B", None, proposed[2]), Move("A", Entry("A", "M1", 9, 2), proposed[0])]
    assert len(moves.earliest(1)) == 1


def test_after_an_edit_a_proposal_is_matched_by_name_and_checked_again():
    table = check(SHOP.problem, SHOP.schedule).placement.table

    def against(plan):
        return Proposal.of(Finding(Result(Status.FEASIBLE), table), SHOP.problem, check(plan.problem, ()))

    turned = SHOP.with_problem(jobs=SHOP.problem.jobs[::-1], machines=("M2", "M1"), frozen_until=3)
    assert against(turned).verdict.placement.entries() == SHOP.schedule
    assert against(turned).obstacle == "A starts at 0, but only pinned jobs may start before 3"
    assert against(job_edits.change_jobs(SHOP, {0: {"id": "Z"}})) is None
    assert against(job_edits.change_jobs(SHOP, {3: {"count": 3}})) is None
    assert against(SHOP.with_problem(machines=("M2",))) is None


def test_a_better_bound_keeps_the_proposal_and_a_better_schedule_replaces_it():
    own = check(SHOP.problem, SHOP.schedule)
    first = Comparison.of(Finding(Result(Status.FEASIBLE, 9, 1), own.placement.table), SHOP, SHOP, own)
    second = first.updated(first.finding.amended(bound=2), own)
    assert (second.bound, second.proposal) == (2, first.proposal)
    third = second.updated(replace(second.finding, table=own.placement.table[:, :1]), own)
    assert third.proposal.verdict.placement.entries() == SHOP.schedule[:1]
