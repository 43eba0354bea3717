"""The offers of Repair lose no work."""

from dataclasses import replace

from nrgui.core.expansion.overriding import with_progress
from nrgui.core.explanations.questions import Topic
from nrgui.core.shop import REST
from nrgui.files import Plan
from nrgui.worker.messages import Finding
from solvers import Downtime, Entry, Job, Objective, Problem, Result, Status
from tests.window.test_optimising import wait_until_idle

JOBS = [Job("running", 2, due=2), Job("next", 2, due=4)]
STOPPED = Plan(
    Problem(JOBS, downtime=[Downtime("M1", 0, 5)], objective=Objective.TOTAL_TARDINESS),
    (Entry("running", "M1", 0, pinned=True), Entry("next", "M1", 2)),
)
STOPPED = STOPPED.with_shop(with_progress(STOPPED.shop, {"running": REST}))


def test_a_stop_that_hits_a_running_job_is_no_dead_end(planner):
    planner.open(STOPPED)
    planner.keys("F6")
    wait_until_idle(planner)
    assert [card.value.text() for card in planner.window.offers.cards] == ["10"] * 3
    assert planner.document.undo_label == "Unpin interrupted work"
    planner.click(planner.window.comparison.accept)
    assert (planner.place("running"), planner.document.verdict.feasible) == (("M1", 5), True)


def test_an_offer_with_fewer_jobs_never_ranks_above_one_with_all(planner, monkeypatch):
    whole = (Entry("running", "M1", 5), Entry("next", "M1", 7))
    starts = {}

    def answer(request, _stop, _report):
        starts[request.question.topic] = request.plan.schedule
        schedule, value = (whole, 10) if request.question.topic == Topic.FEW_MOVES else (whole[:1], 5)
        return Finding.of(
            Result(Status.FEASIBLE, value, schedule=schedule), request.plan.problem, is_final=True
        )

    optimiser = planner.window.optimiser
    monkeypatch.setattr(optimiser.process, "solve", answer)
    planner.open(replace(STOPPED, schedule=(Entry("running", "M1", 0), Entry("next", "M1", 2))))
    planner.keys("F6")
    wait_until_idle(planner)
    assert optimiser.on_show is optimiser.offers[1]
    assert starts[Topic.OPTIMISE] == whole
    assert planner.window.offers.plot.points == [(0, 10)]
