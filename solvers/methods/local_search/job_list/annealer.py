"""Steers the annealing on the list."""

import math
import time
from collections.abc import Iterable

import numpy as np

from solvers.methods.local_search.annealing import Pace, Reporter
from solvers.methods.local_search.job_list.decoder import SCORE
from solvers.methods.local_search.job_list.first_lists import like_schedule, make_batches
from solvers.methods.local_search.job_list.moves import STATE, Walk, anneal
from solvers.methods.local_search.job_list.tables import build_shop
from solvers.methods.local_search.job_list.timing import KINK
from solvers.model.problem import Objective
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Units
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Table

_STAGES = 100  # changes of temperature in a round
_HOT, _COLD = 0.1, 0.002  # the share of uphill moves to take, at the start and the end of a round


class ListAnnealer:
    first_round = 100  # moves a batch

    def __init__(self, context: SolveContext, reporter: Reporter, random: np.random.Generator) -> None:
        self._context, self._reporter, self._random = context, reporter, random
        self._pace = Pace(context)
        self.shop, self.batches = build_shop(context.free), make_batches(context.free)
        self._walk = Walk(
            state=np.zeros(1, STATE),
            scores=np.zeros(1, SCORE),
            heap=np.zeros(len(self.shop.pieces) + 1, KINK),
            current=self.batches.copy(),
            trial=self.batches.copy(),
            best=self.batches.copy(),
            best_pieces=np.zeros_like(self.shop.pieces),
        )
        self._state, self._score = self._walk.state[0], self._walk.scores[0]
        self._choose_moves()

    def try_lists(self, lists: Iterable[Table]) -> None:
        """The first is tried even if the run is over."""
        for batches in lists:
            self._walk.current[:] = batches
            began = time.perf_counter()
            anneal(self.shop, self._walk, 0)
            self._pace.seconds_a_move = time.perf_counter() - began
            self._report()
            if self._context.is_over:
                break
        self._report(force=True)

    def cool(self, moves: int) -> None:
        """One round, from the best list so far."""
        self._restart()
        # A round with few moves to a batch cannot afford to melt the list.
        hot = _HOT * min(1.0, math.sqrt(self._pace.affordable(moves) / len(self.batches) / 2000))
        for stage, progress in self._pace.round(moves, _STAGES, lambda n: anneal(self.shop, self._walk, n)):
            self._report()
            self._regulate(stage, hot * (_COLD / _HOT) ** progress)
        self._report(force=True)

    def _report(self, force: bool = False) -> None:
        if self._state["best_breach"] == 0:
            pieces = self._walk.best_pieces[: self._state["best_size"]]
            runs = [pieces[field] for field in ("job", "machine", "start", "count")]
            self._reporter.report(
                self._state["best_value"], lambda: Units.of_runs(self._context.data, *runs), force
            )

    def _choose_moves(self) -> None:
        data, state = self._context.data, self._state
        wants_idle_time = data.objective == Objective.EARLINESS_TARDINESS
        stock_may_need_it = any(
            store.perishes
            or (len(store.yields.job) and (store.capacity is not None or self._context.free.pins))
            for store in data.stores
        )
        several_machines = len(data.machine_index) > 1
        state["hold_share"] = 0.1 if wants_idle_time or stock_may_need_it else 0
        state["machine_share"] = 0.1 * (
            several_machines and (wants_idle_time or not self._context.free.machines_are_alike)
        )
        state["random"] = self._random.integers(2**63)
        state["best_value"] = state["best_breach"] = math.inf
        self._score["target"] = FOREVER

    def _restart(self) -> None:
        context, data, state, score = self._context, self._context.data, self._state, self._score
        if context.schedule is not None:
            self.try_lists(like_schedule(context.free, self.batches, context.schedule))
        self._walk.current[:] = self._walk.best

        duration, weight = float(data.duration.mean()), max(1.0, float(data.weight.mean()))
        work = float(data.duration @ self._context.free.count)
        step_cost, guide_price = {
            Objective.MAKESPAN: (duration, 1 / work),
            Objective.MAX_LATENESS: (duration, 0.2),
            Objective.TARDY_JOBS: (weight, 0.1 * weight / duration),
        }.get(data.objective, (weight * duration, 0.0))
        # The guide can mislead, so rounds differ in how far they trust it.
        score["guide_price"] = guide_price * self._random.choice([1.0, 0.3, 0.05])
        score["target"] = max(-FOREVER, state["best_value"] - 1 - self._random.random() * duration)
        if data.objective == Objective.TARDY_JOBS:
            score["target"] = self._random.choice([0, 0, 3, 10]) * duration
            score["guide_price"] = self._random.choice([1, 4]) if score["target"] else score["guide_price"]
        score["breach_price"] = max(score["breach_price"], step_cost)
        state["temperature"] = 0.1 * step_cost
        self._least_price = 0.01 * step_cost

    def _regulate(self, moves: int, wanted_share: float) -> None:
        """Hold the share of uphill moves taken at its goal, and the walk feasible about half the time."""
        state, score = self._state, self._score
        wanted, taken = wanted_share * state["uphill_tried"], state["uphill_taken"]
        factor = np.clip(((wanted + 1) / (taken + 1)) ** 0.3, 0.7, 1.4)
        state["temperature"] = min(state["temperature"] * factor, 1e30)
        price = score["breach_price"] * (1.3 if 2 * state["feasible_moves"] < moves else 0.9)
        score["breach_price"] = np.clip(price, self._least_price, 1e6 * self._least_price)
        state["uphill_tried"] = state["uphill_taken"] = state["feasible_moves"] = 0
