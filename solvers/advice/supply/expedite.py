"""Ranks the deliveries by what the objective gains if each comes earlier.

A search that goes on finds something better whether or not a delivery has moved. So wherever a change seems
to gain, the unchanged problem is searched as long again, starting from the changed one's job order. What that
finds lowers the baseline, and the gain is measured from there.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solvers.advice.budget import Budget
from solvers.advice.preparation import ignore, in_scope
from solvers.advice.supply.chase import Chase
from solvers.advice.supply.draws import draws
from solvers.checker.placement import Placement
from solvers.checker.stock import trace
from solvers.checker.value import late_jobs, whole_value
from solvers.checker.verdict import Verdict, judge
from solvers.model.data import ProblemData
from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope
from solvers.model.links import with_successors
from solvers.model.problem import Problem, Supply
from solvers.model.result import Result, Status
from solvers.model.schedule import Schedule

Report = tuple[Result, list[Chase]]

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)

_FINALISTS = 5
_SHORTEST_SEARCH = 0.08  # seconds; with less, setting up takes it all
_SECONDS_A_JOB = 0.001  # likewise
_PROVED = (Status.OPTIMAL, Status.INFEASIBLE)


def expedite(
    problem: Problem,
    schedule: Schedule,
    steps: int,
    budget: Budget,
    on_progress: Callable[[Report], object] = ignore,
    moved: Callable[..., Supply] = replace,
    now: int = 0,
) -> Report:
    """The baseline, and every delivery after `now`, the best first. None comes before then.

    `moved` gives a supply at another `time`. A lot that expires before work resumes is empty until it is
    moved.
    """
    problem, schedule = in_scope(SCOPE, problem, schedule)
    chases = [
        Chase(material, supply, sooner)
        for material, row in enumerate(problem.materials)
        for supply, lot in enumerate(row.supplies)
        if lot.time > now and (sooner := moved(lot, time=max(now, lot.time - steps))).quantity
    ]
    return _Ranking(problem, schedule, chases, budget, on_progress).run()


class _Ranking:
    def __init__(
        self,
        problem: Problem,
        schedule: Schedule,
        chases: list[Chase],
        budget: Budget,
        on_progress: Callable[[Report], object],
    ) -> None:
        self.problem = problem
        self.given = schedule
        self.budget = budget
        self.on_progress = on_progress
        self.chases = chases
        self.data = ProblemData(problem)
        self.baseline = Result(Status.UNKNOWN)
        self.found: dict[Chase, Result] = {}
        self._placements: dict[int, tuple[Schedule, Placement]] = {}

    def run(self) -> Report:
        self.on_progress(self._report())
        self.baseline = self.budget.share(0.3 if self.chases else 1).solve(self.problem, self.given)
        self._round(self._worth_a_search(), self.budget.share(1 if self.baseline.status in _PROVED else 0.6))
        unsettled = (each for each, found in self.found.items() if found.status not in _PROVED)
        leaders = sorted(unsettled, key=lambda chase: _rank(self._judged(chase)))
        self._round(leaders[:_FINALISTS], self.budget)
        if self.baseline.status == Status.UNKNOWN and not self.budget.is_over:
            self.baseline = self.budget.reseeded().solve(self.problem, self.given)
        return self._report()

    def _worth_a_search(self) -> list[Chase]:
        """First those with the most at stake, and then those that would come when the stock is lowest.

        With no proof in reach, only if a job could lack it then.
        """
        if self.baseline.schedule is None:
            return self.chases
        verdict = judge(self.data, self.baseline.schedule)

        def cover(chase: Chase) -> float:
            store = self.data.stores[chase.material]
            stock = verdict.stock(chase.material)
            level = stock.level_at(stock.time.clip(chase.time, store.arrival[chase.supply + 1] - 1)).min()
            return float(level / store.uses.quantity.max()) if len(store.uses.job) else np.inf

        covers = {chase: cover(chase) for chase in self.chases}
        ranked = sorted(covers, key=lambda chase: (-_at_stake(verdict, chase), covers[chase]))
        return ranked if self.baseline.status in _PROVED else [chase for chase in ranked if covers[chase] < 2]

    def _round(self, chases: list[Chase], budget: Budget) -> None:
        is_settled = self.baseline.status in _PROVED
        method = "auto" if is_settled or self.baseline.schedule is None else "search"
        shortest = max(_SHORTEST_SEARCH, _SECONDS_A_JOB * len(self.problem.jobs))
        for done, chase in enumerate(chases):
            seconds = max(shortest, budget.seconds_left / (len(chases) - done) / (1 if is_settled else 1.8))
            if budget.is_over or budget.seconds_left < seconds * (0.9 if is_settled else 1.5):
                break
            turn = Budget(seconds, budget.cancel, seed=budget.seed + done)
            start = self._start_for(chase)
            found = turn.solve(chase.applied(self.problem), start, method)
            if not is_settled and found.schedule is not None and self._beats_baseline(found):
                control = Budget(seconds, budget.cancel, seed=turn.seed).solve(
                    self.problem, found.schedule, method
                )
                if budget.cancel.is_set():
                    break  # without its control, the gain might be noise
                if self._beats_baseline(control):
                    self.baseline = control
            self.found[chase] = found
            self.on_progress(self._report())

    def _start_for(self, chase: Chase) -> Schedule:
        known = [
            each for each in (self.found.get(chase), self.baseline) if each and each.schedule is not None
        ]
        return min(known, key=lambda each: each.objective or 0).schedule or () if known else self.given

    def _beats_baseline(self, result: Result) -> bool:
        return result.objective is not None and (
            self.baseline.objective is None or result.objective < self.baseline.objective
        )

    def _judged(self, chase: Chase) -> Chase:
        base = self.baseline
        found = self.found.get(chase, Result(Status.UNKNOWN))
        best = base if not self._beats_baseline(found) and self._baseline_serves(chase) else found
        chase = replace(chase, is_searched=chase in self.found)
        is_proved = base.status in _PROVED and found.status in _PROVED
        if best.schedule is None or best.objective is None:
            return replace(chase, is_proved=found.status == Status.INFEASIBLE)
        chase = replace(chase, objective=best.objective, is_proved=is_proved, schedule=best.schedule)
        if base.schedule is None or base.objective is None:
            return chase
        fewer = late_jobs(self._placed(base.schedule)) - late_jobs(self._placed(best.schedule))
        return replace(chase, gain=base.objective - best.objective, fewer_late=fewer)

    def _baseline_serves(self, chase: Chase) -> bool:
        """An earlier lot does no harm unless it overfills a store."""
        store = self.data.stores[chase.material]
        if self.baseline.schedule is None or store.capacity is None:
            return self.baseline.schedule is not None
        placement = self._placed(self.baseline.schedule)
        arrival = store.arrival.copy()
        arrival[chase.supply + 1] = chase.time
        flows = placement.uses(chase.material), placement.yields(chase.material)
        return bool(trace(replace(store, arrival=arrival), *flows).peak.max() <= store.capacity)

    def _placed(self, schedule: Schedule) -> Placement:
        if id(schedule) not in self._placements:
            self._placements[id(schedule)] = schedule, Placement.of(self.data, schedule)
        return self._placements[id(schedule)][1]

    def _report(self) -> Report:
        return replace(self.baseline, seconds=self.budget.seconds), sorted(
            map(self._judged, self.chases), key=_rank
        )


def _at_stake(verdict: Verdict, chase: Chase) -> int:
    """The gain if the jobs that wait for the lot came sooner with it, and their successors, whatever
    is in their way. It only says where to search first."""
    placement = verdict.placement
    data = verdict.data
    arrival = int(data.stores[chase.material].arrival[chase.supply + 1])
    sooner = arrival - chase.time
    takers = draws(verdict, chase.material, chase.supply).by_entry
    waiting = (placement.name(entry) for entry in takers if placement.start[entry] <= arrival + sooner)
    jobs = [data.job_index[name] for name in with_successors(data.problem.jobs, waiting)]
    hoped = Placement(data, placement.table.copy())
    hoped.start[np.isin(hoped.job, jobs)] -= sooner
    return whole_value(placement) - whole_value(hoped)


def _rank(chase: Chase) -> tuple[bool, object]:
    return chase.objective is None, chase.objective or 0
