"""Steers the annealing on the list."""

import math
import os
import time
from collections.abc import Iterable

import numpy as np

from solvers.methods.local_search.annealing import Annealer, cooled
from solvers.methods.local_search.job_list.building import build_simulation
from solvers.methods.local_search.job_list.costs import PRICES
from solvers.methods.local_search.job_list.dispatcher import Dispatcher
from solvers.methods.local_search.job_list.first_lists import like_schedule, make_batches
from solvers.methods.local_search.job_list.idle_time import KINK
from solvers.methods.local_search.job_list.mirror import has_mirror
from solvers.methods.local_search.job_list.moves import MIX
from solvers.methods.local_search.job_list.snapshots import live_tables, snapshot_of
from solvers.methods.local_search.job_list.sweep import SWEEP, Walk, anneal
from solvers.methods.local_search.job_list.tables import Simulation
from solvers.methods.local_search.job_list.trial import RIPPLE, Trial
from solvers.model.problem import Objective
from solvers.model.schedule import Entry
from solvers.runtime.context import SolveContext
from solvers.runtime.units import joined_runs
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Table, filled

def P(name, default):
    return float(os.environ.get(name, default))

# The share of uphill moves to take, at the start and the end of a round.
_HOT = P("HOT", 0.1)
_COLD = P("COLD", 0.002)
_MELTING = P("MELT", 2000)  # moves a batch, that a round needs in order to start so hot
_MOST_TRIES = P("TRIES", 3)


class ListAnnealer(Annealer):
    stages = 100
    first_round = 100
    seconds_a_move = 0.01

    def __init__(self, context: SolveContext, random: np.random.Generator) -> None:
        super().__init__(context, random)
        free = context.free
        self._simulation = build_simulation(free)
        self.batches = make_batches(free)
        self._walk = _walk(self._simulation, self.batches)
        self.dispatcher = Dispatcher(free, self._simulation, self._walk.opening, self.batches)
        self._state = self._walk.state[0]
        self._ripple = self._walk.trial.ripple[0]
        self._prices = self._walk.trial.prices[0]
        self._state["random"], self._walk.mix["random"] = random.integers(2**63, size=2)
        self._choose_moves()

    def try_lists(self, lists: Iterable[Table]) -> None:
        """The first is tried even if the time is over."""
        for batches in lists:
            self._walk.trial.batches[:] = batches
            began = time.perf_counter()
            self.make_moves(0)
            self.seconds_a_move = (time.perf_counter() - began) * min(1, 100 / len(batches))
            self.report()
            if self.context.is_over:
                break
        self.report(is_final=True)

    def begin_round(self, moves: int) -> None:
        context = self.context
        if context.schedule is not None and context.value < self.best_value_with_pins():
            self.try_lists(like_schedule(context.free, self.batches, context.schedule))
        best = self._walk.best
        is_in_order = self._simulation.is_chronological
        self._walk.trial.batches[:] = best if is_in_order else best[np.argsort(best["start"], kind="stable")]
        self._state["cursor"] = len(best)
        self._state["tries"] = np.clip(moves / len(best) / 20, 0.05, _MOST_TRIES)
        self._heat = min(1.0, math.sqrt(moves / len(self.batches) / _MELTING))
        step_cost = self._choose_prices()
        self._ripple["penalty"] = max(self._ripple["penalty"], step_cost)
        self._ripple["margin"] = P("MG", 1) * step_cost
        self._state["temperature"] = P("T0", 0.1) * step_cost
        self._least_penalty = 0.01 * step_cost
        self._step_cost = step_cost
        if P("VV", 0): print("round", moves, self.best_value(), context.seconds)

    def make_moves(self, moves: int) -> None:
        anneal(self._simulation, self._walk, moves)

    def end_stage(self, moves: int, progress: float) -> None:
        """Hold the share of uphill moves taken at its goal, and the walk feasible about half the time."""
        state = self._state
        wanted = self._heat * cooled(_HOT, _COLD, progress) * state["uphill_tried"]
        factor = np.clip(((wanted + 1) / (state["uphill_taken"] + 1)) ** 0.3, 0.7, 1.4)
        state["temperature"] = min(state["temperature"] * factor, 1e30)
        if P("T1", 0): state["temperature"] = self._step_cost * cooled(max(P("T1", 0), P("T0", .1) * self._heat), P("T1", 0), progress)
        if P("VV", 0) and self.random.random() < P("VV", 0): print(f'{progress:.2f} T={state["temperature"] / self._step_cost:.3f} acc={state["uphill_taken"] / (1 + state["uphill_tried"]):.3f} best={state["best_value"]} {state["best_infeasibility"]} us={self.seconds_a_move * 1e6:.1f}')
        penalty = self._ripple["penalty"] * (1.3 if 2 * state["feasible_moves"] < moves else 0.9)
        self._ripple["penalty"] = np.clip(penalty, self._least_penalty, 1e6 * self._least_penalty)
        state["uphill_tried"] = state["uphill_taken"] = state["feasible_moves"] = 0
        if not self.context.data.objective.is_weighted_sum and self._aim():
            state["cursor"] = len(self.batches)  # so that all costs are worked out again

    def best_value(self) -> float:
        return float(self._state["best_value"]) if self._state["best_infeasibility"] == 0 else math.inf

    def best_schedule(self) -> list[Entry]:
        runs = self._walk.best_runs[: self._state["best_size"]]
        places = runs["job"], runs["machine"], runs["delayed"], runs["count"]
        return self.context.free.with_pins(joined_runs(self.context.data, *places))

    def _choose_moves(self) -> None:
        free = self.context.free
        data = free.data
        mix = self._walk.mix[0]
        wants_idle_time = data.objective == Objective.EARLINESS_TARDINESS
        stock_may_need_it = any(
            store.perishes or (len(store.yields.job) and (store.capacity is not None or free.pins))
            for store in data.stores
        )
        pins_may_need_it = free.pins and data.changeovers.has_any.any()
        has_choice = data.may_run.sum(axis=1).max(initial=0) > 1
        has_choice &= wants_idle_time or not free.machines_are_alike
        mix["delay_share"] = 0.1 if wants_idle_time or stock_may_need_it or pins_may_need_it else 0
        mix["machine_share"] = 0.1 if has_choice else 0
        mix["order_share"] = P("PO", 0.05) if len(data.links) else 0
        mix["block_share"] = P("PB", 0.3 if data.changeovers.has_any.any() else 0.1)
        mix["any_share"] = P("PA", 0.5 if self._simulation.is_chronological else 0.05)
        self._state["has_mirror"] = has_mirror(free) and P("MIR", 1)
        mix["near"] = P("NEAR", 8)
        mix["far"] = max(8, P("FAR", 1) * len(self.batches) // len(data.machine_index))
        self._ripple["keeps_machines"] = P("KEEP", not self._simulation.is_chronological)
        self._state["favours_end"] = P("FE", data.objective == Objective.MAKESPAN and self._simulation.is_chronological)

    def _choose_prices(self) -> float:
        """They can mislead, so rounds differ in how far they trust them. Returns the cost of a usual move."""
        data = self.context.data
        prices = self._prices
        duration = float(data.duration.mean())
        weight = max(1.0, float(data.weight[data.judged].mean())) if data.judged.any() else 1.0
        trust = P("TRUST", self.random.choice([1.0, 0.3, 0.05]))
        if not data.objective.is_weighted_sum:
            weight = 1
            self._aim()
        if data.objective == Objective.MAKESPAN:
            # Grows with idle time and uneven machines, but not with the order of busy ones.
            prices["work"] = trust / float(data.duration @ self.context.free.count)
        elif data.objective == Objective.TARDY_JOBS:
            reach = self.random.choice([0, 0, 3, 10])
            prices["target"] = max(1, reach * duration)
            prices["near_miss"] = self.random.choice([1, 4]) if reach else 0
            weight /= duration
            prices["on_time_work"] = 0 if reach else 0.1 * trust * weight
        if not self._simulation.is_chronological and data.objective != Objective.EARLINESS_TARDINESS:
            prices["end"] = P("EPS", 0.02) * weight
        prices["changeover"] = P("CHO", 0) * weight
        self._ripple["harm"] = P("OM", 0.3) * weight * (data.objective != Objective.EARLINESS_TARDINESS)
        return weight * duration

    def _aim(self) -> bool:
        """At a little less than the best value. False if it does already."""
        best = min(self._state["best_value"], FOREVER)
        if self._prices["target"] < best:
            return False
        self._prices["target"] = best - 1 - P("LEAD", .5) * self.random.random() * self.context.data.duration.mean()
        return True


def _walk(sim: Simulation, batches: Table) -> Walk:
    trial = Trial(
        ripple=np.zeros(1, RIPPLE),
        prices=filled(PRICES, target=[FOREVER], goal=1),
        batches=batches.copy(),
        saved=np.zeros(len(batches) + 1, batches.dtype),
        job_stamps=np.zeros(len(sim.jobs), np.int64),
        machine_stamps=np.zeros(len(sim.machines), np.int64),
        heap=np.zeros(len(sim.runs) + 1, KINK),
    )
    return Walk(
        state=filled(SWEEP, best_value=[math.inf], best_infeasibility=math.inf),
        mix=np.zeros(1, MIX),
        trial=trial,
        live=live_tables(sim),
        opening=snapshot_of(sim),
        at_cursor=snapshot_of(sim),
        best=batches.copy(),
        best_runs=np.zeros(len(sim.runs), sim.runs.dtype),
    )
