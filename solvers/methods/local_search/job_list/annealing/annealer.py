"""Steers the annealing on the list."""

import math
import time
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from solvers.methods.local_search.job_list.annealing.sweep import anneal
from solvers.methods.local_search.job_list.annealing.walks import build_walk
from solvers.methods.local_search.job_list.construction.dispatcher import Dispatcher
from solvers.methods.local_search.job_list.construction.first_lists import like_schedule, make_batches
from solvers.methods.local_search.job_list.decoding.building import build_simulation
from solvers.methods.local_search.job_list.decoding.checkpoints import copy_of
from solvers.methods.local_search.rounds import Searcher, cooled
from solvers.methods.pegging import pegged
from solvers.model.problem import Objective
from solvers.model.schedule import Entry
from solvers.runtime.context import SolveContext
from solvers.runtime.units import joined_runs
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Table

# Temperatures, times the cost of a usual unit's waiting for another.
_HOTTEST = 3
_COLD = 0.03
_MELTING = 8000  # moves a batch, that a round needs in order to start from 1
_MELTING_WITH_ROUTES = 1000
_MENDING = 10  # usual moves that it is thought to cost to work off an infeasibility of 1
_LOOK_BACK = 10  # runs. Without routes there are few gaps, and looking for them does not pay.
_MOST_TRIES = 3  # at each place of a sweep
_TRUST_WITHOUT_ROUTES = 20  # there, idle time is all that can lengthen a plan
_GAPS_EFFORT = 5_000_000  # gaps looked at for one list
_EASING_MOVES = 400  # a batch


class _Start(NamedTuple):
    merit: float  # the lowest is best
    batches: Table


class ListAnnealer(Searcher):
    stages = 100
    first_round = 100
    seconds_a_move = 0.01

    def __init__(self, context: SolveContext, random: np.random.Generator) -> None:
        super().__init__(context, random)
        free = context.free
        self.batches = make_batches(free)
        self._simulation = build_simulation(free)
        guide = pegged(free)
        self.dispatcher = Dispatcher(guide, self.batches, copy_of(self._simulation), self._in_gaps)
        self._is_shop = self.dispatcher.is_shop
        has_routes = len(guide.data.links) > 0
        self._melting = _MELTING_WITH_ROUTES if has_routes else _MELTING
        self._simulation.settings["look_back"] = _LOOK_BACK if has_routes else 0
        self._walk = build_walk(guide, self._simulation, self.batches, random)
        self._state = self._walk.state[0]
        self._policy = self._walk.trial.policy[0]
        self._prices = self._walk.trial.prices[0]
        self._duration = float(context.data.duration.mean())
        self._step_cost = self._usual_cost()
        self._near_miss: _Start | None = None

    def try_lists(self, lists: Iterable[Table]) -> None:
        """The first is tried even if the time is over."""
        for batches in lists:
            self._decode(batches)
            self._note_near_miss()
            self.report()
            if self.context.is_over:
                break
        self.report(is_final=True)

    def begin_round(self, moves: int) -> None:
        context = self.context
        if (value := context.value) is not None and value < self.best_value_with_pins():
            self.try_lists(like_schedule(context.free, self.batches, context.schedule or ()))
        self._choose_prices()
        self._resume_from(self._most_promising(), moves)
        self._hot = min(_HOTTEST, math.sqrt(moves / len(self.batches) / self._melting))
        if not self._is_shop:  # stock that ties the jobs together makes deeper traps
            self._hot *= self.random.choice([1, 2, 4])
        self._state["temperature"] = self._hot * self._step_cost
        self._policy["margin"] = max(0.3, 3 * self._hot) * self._step_cost
        self._policy["penalty"] = max(self._policy["penalty"], self._step_cost)

    def make_moves(self, moves: int) -> None:
        anneal(self._simulation, self._walk, moves)

    def end_stage(self, moves: int, progress: float) -> None:
        """Also holds the walk feasible about half the time."""
        state = self._state
        state["temperature"] = self._step_cost * cooled(self._hot, min(_COLD, self._hot / 4), progress)
        penalty = self._policy["penalty"] * (1.3 if 2 * state["feasible_moves"] < moves else 0.9)
        self._policy["penalty"] = np.clip(penalty, 0.01 * self._step_cost, 1e4 * self._step_cost)
        state["feasible_moves"] = 0
        if not self.context.data.objective.is_weighted_sum and self._prices["target"] >= state["best_value"]:
            self._aim()
            self.make_moves(0)  # so that all costs are worked out again

    def best_value(self) -> float:
        return float(self._state["best_value"]) if self._state["best_infeasibility"] == 0 else math.inf

    def best_schedule(self) -> list[Entry]:
        runs = self._walk.best_runs[: self._state["best_runs"]]
        places = runs["job"], runs["machine"], runs["delayed"], runs["count"]
        return self.context.free.with_pins(joined_runs(self.context.data, *places))

    def ease(self) -> None:
        """Among the schedules that are as good as the best, look for less changeover and waiting."""
        context = self.context
        for batches in like_schedule(context.free, self.batches, context.schedule or ()):
            self._decode(batches)
        if self.best_value() == math.inf:
            return
        moves = _EASING_MOVES * len(self.batches)
        prices = self._prices
        prices["idling"] = 1
        prices["end"] = 0.02
        prices["goal"] = self._policy["penalty"] = 100 * self._duration
        prices["target"] = context.value if not context.data.objective.is_weighted_sum else 1
        self._policy["margin"] = 3 * self._duration
        self._resume_from(self._walk.best, min(moves, context.seconds_left / self.seconds_a_move))
        for progress in self.until_time_is_up(moves):
            self._state["temperature"] = self._duration * cooled(0.3, 0.03, progress)
        if context.is_within_limit(schedule := self.best_schedule()):
            context.restyle(schedule)

    def outcome_of(self, batches: Table) -> tuple[float, Table]:
        """The value of this list, and the list with its starts, which holds until the next call."""
        self._decode(batches)
        return float(self._simulation.state["value"][0]), self._walk.trial.batches

    def _decode(self, batches: Table) -> None:
        self._walk.trial.batches[:] = batches
        began = time.perf_counter()
        self.make_moves(0)
        self.seconds_a_move = (time.perf_counter() - began) * min(1, 100 / len(batches))

    def _in_gaps(self, batches: Table) -> Table:
        """The list in the order of the starts that it gets when it may fill nearly any gap."""
        settings = self._simulation.settings[0]
        usual = settings["look_back"]
        settings["look_back"] = _GAPS_EFFORT // len(batches)
        _, placed = self.outcome_of(batches)
        settings["look_back"] = usual
        return placed[np.argsort(placed["start"], kind="stable")]

    def _note_near_miss(self) -> None:
        found = self._simulation.state[0]
        merit = self._merit(found["value"], found["infeasibility"])
        if found["infeasibility"] and (self._near_miss is None or merit < self._near_miss.merit):
            self._near_miss = _Start(merit, self._walk.trial.batches.copy())

    def _most_promising(self) -> Table:
        """A good list that breaks a rule is mended sooner than a bad one is made good. It gets one round."""
        near_miss, self._near_miss = self._near_miss, None
        best = self._merit(self._state["best_value"], self._state["best_infeasibility"])
        return near_miss.batches if near_miss and near_miss.merit < best else self._walk.best

    def _merit(self, value: float, infeasibility: float) -> float:
        return float(value + _MENDING * self._step_cost * infeasibility)

    def _usual_cost(self) -> float:
        """Of one usual unit's waiting for another."""
        data = self.context.data
        if not (data.objective.is_weighted_sum and data.judged.any()):
            return self._duration
        weight = max(1.0, float(data.weight[data.judged].mean()))
        return weight if data.objective == Objective.TARDY_JOBS else weight * self._duration

    def _resume_from(self, batches: Table, moves: float) -> None:
        self._walk.trial.batches[:] = batches
        self.make_moves(0)
        self._state["tries"] = np.clip(moves / len(batches) / 20, 0.05, _MOST_TRIES)

    def _choose_prices(self) -> None:
        """They can mislead, so rounds differ in how far they trust them."""
        data = self.context.data
        prices = self._prices
        weight = self._step_cost / self._duration
        trust = self.random.choice([1.0, 0.3, 0.05])
        if not data.objective.is_weighted_sum:
            self._aim()
        if data.objective == Objective.MAKESPAN:
            # Grows with idle time and uneven machines, but not with the order of busy ones.
            trust *= 1 if self._is_shop else _TRUST_WITHOUT_ROUTES
            prices["work"] = trust / float(data.duration @ self.context.free.count)
        elif data.objective == Objective.TARDY_JOBS:
            reach = self.random.choice([0, 0, 3, 10])
            prices["target"] = max(1, reach * self._duration)
            prices["near_miss"] = self.random.choice([1, 4]) if reach else 0
            prices["on_time_work"] = 0 if reach else 0.1 * trust * weight
        if data.objective != Objective.EARLINESS_TARDINESS:
            prices["end"] = 0.02 * weight * self._is_shop
            self._policy["harm"] = 0.3 * weight

    def _aim(self) -> None:
        """At a little less than the best value."""
        lead = 0.3 * self._duration * self.random.random() * self.random.integers(2)
        self._prices["target"] = min(self._state["best_value"], FOREVER) - 1 - lead
