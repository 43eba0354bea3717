"""Times the answers to a planner's questions on shops of 200 jobs, each beside a full optimisation.

    python -m benchmarks.advice [--seeds N]

Each shop is optimised for 3 s. Then the delivery with the least slack slips by 100 steps.
"""

import time
from argparse import ArgumentParser
from dataclasses import replace
from statistics import median

from benchmarks import families
from nrgui.core.explanations.questions import RANKING_TIME
from nrgui.core.explanations.why import Why
from solvers import check, solve
from solvers.advice.budget import Budget
from solvers.advice.infeasibility.diagnosis import diagnose
from solvers.advice.repair.displacement import displaced_jobs
from solvers.advice.repair.min_displacement import repair
from solvers.advice.supply.chase import Chase
from solvers.advice.supply.draws import draws
from solvers.advice.supply.expedite import expedite

SLIP = 100


def timed(work, *arguments):
    began = time.perf_counter()
    return work(*arguments), time.perf_counter() - began


def measure(seed):
    problem = families.deliveries(seed, 200, 3, 10, 3, 8)
    schedule = solve(problem, time_limit=3).schedule
    verdict = check(problem, schedule)
    whys = [timed(Why.of, verdict, job)[1] * 1000 for job in range(200)]
    lots = {(m, s): timed(draws, verdict, m, s) for m in range(10) for s in range(1, 8)}
    yield f"{median(whys):.1f}, {max(whys):.1f}; {max(seconds for _, seconds in lots.values()) * 1000:.1f}"

    material, supply = min(lots, key=lambda lot: SLIP if lots[lot][0].slack is None else lots[lot][0].slack)
    lot = problem.materials[material].supplies[supply]
    slipped = Chase(material, supply, replace(lot, time=lot.time + SLIP)).applied(problem)
    mended, seconds = timed(repair, slipped, schedule, Budget(2))
    afresh = solve(slipped, schedule, time_limit=2)
    for result, note in ((mended, f"{mended.status}, {seconds:.2f} s"), (afresh, "2 s")):
        moved = displaced_jobs(verdict.data, schedule, result.schedule)
        yield f"{len(moved)} moved, value {result.objective:,}, {note}"

    short = replace(problem.materials[0], supplies=problem.materials[0].supplies[:-1])
    (_, found), seconds = timed(
        diagnose, replace(problem, materials=(short, *problem.materials[1:])), (), Budget(10)
    )
    yield f"{seconds:.1f} s, {sum(each.is_least for each in found.remedies)} proved"

    (baseline, chases), seconds = timed(expedite, problem, schedule, SLIP, Budget(RANKING_TIME))
    gains = [chase.gain for chase in chases if chase.gain]
    best = f"the best {max(gains, default=0):,} of {baseline.objective:,}"
    yield f"{seconds:.1f} s; {len(gains)} of {len(chases)} gain, {best}"


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    print(
        "| why: median, longest; a delivery (ms) | repair | baseline: optimise again | diagnose | ranking |"
    )
    print("|---|---|---|---|---|")
    for seed in range(families.FIRST_SEED, families.FIRST_SEED + parser.parse_args().seeds):
        print(f"| {' | '.join(measure(seed))} |", flush=True)


if __name__ == "__main__":
    main()
