"""Steers the annealing on the list."""

import math
import time
from collections.abc import Iterable

import numpy as np

from solvers.methods.local_search.annealing import Annealer, cooled
from solvers.methods.local_search.job_list.building import build_simulation
from solvers.methods.local_search.job_list.decoder import SCORE
from solvers.methods.local_search.job_list.first_lists import like_schedule, make_batches
from solvers.methods.local_search.job_list.idle_time import KINK
from solvers.methods.local_search.job_list.moves import WALK_STATE, Walk, anneal
from solvers.model.problem import Objective
from solvers.model.schedule import Entry
from solvers.runtime.context import SolveContext
from solvers.runtime.units import joined_runs
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Table

# The share of uphill moves to take, at the start and the end of a round.
_HOT = 0.1
_COLD = 0.002
_MELTING = 2000  # moves a batch, that a round needs in order to start so hot


class ListAnnealer(Annealer):
    stages = 100
    first_round = 100
    seconds_a_move = 0.01

    def __init__(self, context: SolveContext, random: np.random.Generator) -> None:
        super().__init__(context, random)
        self.simulation = build_simulation(context.free)
        self.batches = make_batches(context.free)
        self._walk = Walk(
            state=np.zeros(1, WALK_STATE),
            scores=np.zeros(1, SCORE),
            heap=np.zeros(len(self.simulation.runs) + 1, KINK),
            current=self.batches.copy(),
            trial=self.batches.copy(),
            best=self.batches.copy(),
            best_runs=np.zeros(len(self.simulation.runs), self.simulation.runs.dtype),
        )
        self._state = self._walk.state[0]
        self._state["random"] = random.integers(2**63)
        self._state["best_value"] = self._state["best_infeasibility"] = math.inf
        self._score = self._walk.scores[0]
        self._score["target"] = FOREVER
        self._choose_moves()

    def try_lists(self, lists: Iterable[Table]) -> None:
        """The first is tried even if the time is over."""
        for batches in lists:
            self._walk.current[:] = batches
            began = time.perf_counter()
            self.make_moves(0)
            self.seconds_a_move = time.perf_counter() - began
            self.report()
            if self.context.is_over:
                break
        self.report(is_final=True)

    def begin_round(self, moves: int) -> None:
        context = self.context
        if context.schedule is not None:
            self.try_lists(like_schedule(context.free, self.batches, context.schedule))
        self._walk.current[:] = self._walk.best
        self._heat = min(1.0, math.sqrt(moves / len(self.batches) / _MELTING))
        step_cost = self._choose_surrogate()
        self._score["penalty"] = max(self._score["penalty"], step_cost)
        self._state["temperature"] = 0.1 * step_cost
        self._least_penalty = 0.01 * step_cost

    def make_moves(self, moves: int) -> None:
        anneal(self.simulation, self._walk, moves)

    def end_stage(self, moves: int, progress: float) -> None:
        """Hold the share of uphill moves taken at its goal, and the walk feasible about half the time."""
        state = self._state
        wanted = self._heat * cooled(_HOT, _COLD, progress) * state["uphill_tried"]
        factor = np.clip(((wanted + 1) / (state["uphill_taken"] + 1)) ** 0.3, 0.7, 1.4)
        state["temperature"] = min(state["temperature"] * factor, 1e30)
        penalty = self._score["penalty"] * (1.3 if 2 * state["feasible_moves"] < moves else 0.9)
        self._score["penalty"] = np.clip(penalty, self._least_penalty, 1e6 * self._least_penalty)
        state["uphill_tried"] = state["uphill_taken"] = state["feasible_moves"] = 0

    def best_value(self) -> float:
        return float(self._state["best_value"]) if self._state["best_infeasibility"] == 0 else math.inf

    def best_schedule(self) -> list[Entry]:
        runs = self._walk.best_runs[: self._state["best_size"]]
        entries = joined_runs(self.context.data, runs["job"], runs["machine"], runs["start"], runs["count"])
        return self.context.free.with_pins(entries)

    def _choose_moves(self) -> None:
        free = self.context.free
        data = free.data
        wants_idle_time = data.objective == Objective.EARLINESS_TARDINESS
        stock_may_need_it = any(
            store.perishes or (len(store.yields.job) and (store.capacity is not None or free.pins))
            for store in data.stores
        )
        pins_may_need_it = free.pins and data.changeovers.has_any.any()
        has_choice = len(data.machine_index) > 1 and (wants_idle_time or not free.machines_are_alike)
        self._state["delay_share"] = 0.1 if wants_idle_time or stock_may_need_it or pins_may_need_it else 0
        self._state["machine_share"] = 0.1 if has_choice else 0

    def _choose_surrogate(self) -> float:
        """It can mislead, so rounds differ in how far they trust it. Returns the cost of a usual move."""
        data = self.context.data
        score = self._score
        duration = float(data.duration.mean())
        weight = max(1.0, float(data.weight.mean()))
        work = float(data.duration @ self.context.free.count)
        step_cost, surrogate_weight = {
            Objective.MAKESPAN: (duration, 1 / work),
            Objective.MAX_LATENESS: (duration, 0.2),
            Objective.TARDY_JOBS: (weight, 0.1 * weight / duration),
        }.get(data.objective, (weight * duration, 0.0))
        score["surrogate_weight"] = surrogate_weight * self.random.choice([1.0, 0.3, 0.05])
        target = self._state["best_value"] - 1 - self.random.random() * duration
        score["target"] = np.clip(target, -FOREVER, FOREVER)
        if data.objective == Objective.TARDY_JOBS:
            score["target"] = self.random.choice([0, 0, 3, 10]) * duration
            if score["target"]:
                score["surrogate_weight"] = self.random.choice([1, 4])
        return step_cost
