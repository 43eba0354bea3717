"""Steers the annealing, and keeps the best schedule for each number of moves.

The price of a move falls while moves are to spare and rises once they are used up, so the moves that gain
most come first.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.checker.placement import Placement
from solvers.methods.local_search.few_moves.annealing import Change, anneal_lineup
from solvers.methods.local_search.few_moves.lineup import build_walk
from solvers.methods.local_search.job_list.decoding.building import build_simulation
from solvers.methods.priorities import Priorities
from solvers.model.problem import Job, Problem
from solvers.model.schedule import Entry
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import joined_runs
from solvers.support.arrays import Ints
from solvers.support.deadline import Deadline

_REPORT_INTERVAL = 0.25  # seconds
_PLACINGS_A_STAGE = 30_000  # of items, between two looks at the clock
_LEAST_STAGES = 100
_OPENING_UP = 0.6  # the share of a round in which ever more moves are allowed
_HEAT = 0.12  # the temperature, times the price
_PRICE_DRIFT = 60  # how often the price can change e-fold in a round
_PENALTY = 1000  # usual costs, for a broken rule


class Found(NamedTuple):
    moved: set[int]  # jobs
    schedule: list[Entry]


class _Record(NamedTuple):
    moved: set[int]
    runs: Ints  # rows of jobs, machines, starts and counts


def prepare() -> None:
    free = Subproblem.of(Problem([Job("job", 1)]))
    list(MoveSearch(free, Placement.of(free.data, ()), 0, True, 0).first_findings())


class MoveSearch:
    """Each `Found` is the best so far with its number of moves."""

    def __init__(self, free: Subproblem, old: Placement, most: int, may_advance: bool, seed: int) -> None:
        self._free = free
        self._most = min(most, len(free.count))
        self._sim = build_simulation(free)
        self._walk = build_walk(free, self._sim, old, self._most, may_advance)
        self._control = self._walk.control[0]
        weight = np.maximum(1, Priorities.of(free.data).weight[self._walk.homes["job"]])
        self._usual_cost = float(self._control["mean_duration"] * weight.mean())
        self._control["penalty"] = _PENALTY * self._usual_cost
        self._control["random"] = np.random.default_rng(seed % 2**63).integers(2**63)
        self._unreported: dict[int, _Record] = {}  # by the number of moves

    @property
    def size(self) -> int:
        """The items that one try places."""
        return len(self._walk.items)

    def first_findings(self) -> Iterator[Found]:
        """With no search: first with nothing earlier than it was, which changes the least."""
        for change in range(Change.LET_ALL_ADVANCE):
            self._try(Change(change), 1)
        yield from self._report()
        self._try(Change.LET_ALL_ADVANCE, 1)
        yield from self._report()

    def findings(self, deadline: Deadline, tries: float) -> Iterator[Found]:
        """One round, which cools down by the deadline or within so many tries."""
        seconds = deadline.seconds_left
        stage = max(1, int(min(_PLACINGS_A_STAGE / self.size, tries / _LEAST_STAGES)))
        price = 10 * self._usual_cost
        done = 0
        progress = next_report = 0.0
        while done < tries and not deadline.is_over:
            before = progress
            progress = max(done / tries, 1 - deadline.seconds_left / seconds if seconds < math.inf else 0)
            price = self._tune(price, progress, progress - before)
            done += self._try(Change.AT_RANDOM, stage)
            if self._unreported and deadline.seconds >= next_report:
                yield from self._report()
                next_report = deadline.seconds + _REPORT_INTERVAL
        yield from self._report()

    def _tune(self, price: float, progress: float, advance: float) -> float:
        """Sets the controls for the next stage, and returns the new price."""
        control = self._control
        allowed = min(self._most, math.ceil(self._most * progress / _OPENING_UP))
        is_used_up = self._walk.score[0]["moves"] >= allowed
        price *= math.exp(_PRICE_DRIFT * advance * (1 if is_used_up else -1))
        price = min(max(price, 0.05), 100 * self._usual_cost)
        control["allowed_moves"] = allowed
        control["price"] = price
        control["temperature"] = _HEAT * (price if self._most else 0.1 * self._usual_cost) * (1.05 - progress)
        return price

    def _try(self, change: Change, tries: int) -> int:
        walk = self._walk
        done = anneal_lineup(self._sim, walk, int(change), tries)
        score = walk.trial_score[0]
        if score["is_feasible"] and score["value"] < walk.records[moves := int(score["moves"])]:
            walk.records[moves:] = np.minimum(walk.records[moves:], score["value"])
            self._unreported[moves] = self._last_decoding()
        # For a largest value, the items that reach it are to blame.
        if not self._free.data.objective.is_weighted_sum:
            walk.prices["target"] = walk.score[0]["value"] - 1
        return done

    def _last_decoding(self) -> _Record:
        homes = self._walk.homes
        trial = self._walk.trial
        has_left = (trial["is_away"] == 1) | (trial["start"] > homes["latest"])
        state = self._sim.state[0]
        runs = self._sim.runs[state["first_run"] : state["end_run"]]
        return _Record(
            set(homes["job"][has_left & (homes["is_placed"] == 1)].tolist()),
            np.array([runs["job"], runs["machine"], runs["delayed"], runs["count"]]),
        )

    def _report(self) -> Iterator[Found]:
        records = self._walk.records
        unreported, self._unreported = self._unreported, {}
        for moves, (moved, runs) in sorted(unreported.items()):
            if not moves or records[moves] < records[moves - 1]:
                yield Found(moved, self._free.with_pins(joined_runs(self._free.data, *runs)))
