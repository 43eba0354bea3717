"""Times the questions of an ordinary day, beside a full optimisation.

    python -m benchmarks.day PLAN...

Each plan is optimised, as far as it can be planned. Then its bottleneck stops for 16 steps, a fifth of the
way in. The enquiry is for a copy of the first order, whose customer brings the material.
"""

import threading
import time
from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path

from nrgui.core.document.job_edits import change_jobs, duplicate_jobs
from nrgui.core.explanations.questions import Question, Topic
from nrgui.core.loads import bottleneck
from nrgui.core.orders import orders_of
from nrgui.core.phrases import worth
from nrgui.files import read_plan
from solvers import Downtime, check
from solvers.advice.repair.sequence_changes import resequenced_jobs

STOP = 16
OFFERS = {
    "keep the order": (Question(Topic.KEEP_ORDER, is_partial=True), 1),
    "up to 10 moves": (Question(Topic.FEW_MOVES, moves=10, is_partial=True), 8.5),
    "baseline: optimise again": (Question(Topic.OPTIMISE, is_partial=True), 10),
}


def asked(plan, question, seconds):
    """The result, its advice, and when the first schedule came."""
    began = time.perf_counter()
    times = []

    def note(news):
        if news[0].schedule is not None:
            times.append(time.perf_counter() - began)

    result, advice = question.answer(plan, seconds, threading.Event(), note)
    return result, advice, f"first after {min(times, default=result.seconds):.1f} s"


def with_enquiry(plan):
    first = len(plan.problem.jobs)
    larger = duplicate_jobs(plan, orders_of(check(plan.problem, ()).data).jobs[0])
    copies = range(first, len(larger.problem.jobs))
    larger = change_jobs(larger, {job: {"due": None, "release": None, "uses": {}} for job in copies})
    return larger, tuple(job.id for job in larger.problem.jobs[first:])


def measure(plan):
    result, _, first = asked(plan, Question(Topic.OPTIMISE, is_partial=True, chooses_afresh=True), 10)
    plan = replace(plan, schedule=result.schedule)
    old = check(plan.problem, plan.schedule).placement
    yield "optimise", f"{worth(plan.problem, result.objective)}, {(old.missing > 0).sum()} left out, {first}"

    machine = plan.problem.machines[bottleneck(old)[0].machines[0]]
    start = int(old.end.max()) // 5
    stopped = plan.with_problem(downtime=(*plan.problem.downtime, Downtime(machine, start, start + STOP)))
    for name, (question, seconds) in OFFERS.items():
        result, _, first = asked(stopped, question, seconds)
        moves = len(resequenced_jobs(old, check(plan.problem, result.schedule).placement))
        yield name, f"{worth(plan.problem, result.objective)}, {moves} moves, {result.status}, {first}"

    larger, jobs = with_enquiry(plan)
    result, promised, first = asked(larger, Question(Topic.PROMISE, jobs=jobs), 10)
    yield "promise", f"step {promised.end} ({promised.undisturbed_end} in the gaps), {result.status}, {first}"


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("plans", nargs="+", type=Path)
    for path in parser.parse_args().plans:
        for name, outcome in measure(read_plan(path)):
            print(f"| {path.stem} | {name} | {outcome} |", flush=True)


if __name__ == "__main__":
    main()
