"""Simulated annealing on a lineup, in which each job that is away from its home costs a *price*.

The price falls while moves are to spare and rises once they are used up, so the moves that gain most come
first. The best schedule for each number of moves is kept on the way.
"""

import math
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from solvers.methods.local_search.few_moves.lineup import NUDGE, Homes, Lineup
from solvers.methods.local_search.few_moves.timer import Timer, Timing
from solvers.methods.priorities import Priorities
from solvers.model.schedule import Entry
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints
from solvers.support.deadline import Deadline

_REPORT_INTERVAL = 0.25  # seconds
_TRIES = 300  # times the square of the runs, after which a small plan has been seen through
_OPENING_UP = 0.6  # the share of the search in which ever more moves are allowed
_HEAT = 0.12  # the temperature, times the price
_PRICE_DRIFT = 60  # how often the price can change e-fold in a search
_TIE_BREAK = 0.02  # the cost of a step of the mean end


class Found(NamedTuple):
    moved: set[int]
    schedule: list[Entry]


class _State(NamedTuple):
    lineup: Lineup
    timing: Timing
    moved: set[int]
    cost: float


class MoveSearch:
    def __init__(self, free: Subproblem, homes: Homes, most: int, seed: int) -> None:
        data = free.data
        self._homes = homes
        self._most = most
        self._random = Random(seed)
        self._timer = Timer(free, homes.job, homes.count)
        self._due = Priorities.of(data).due[homes.job] if data.objective.needs_due else None
        self._weight = np.maximum(1, Priorities.of(data).weight[homes.job])
        self._machines = [np.flatnonzero(row).tolist() for row in data.may_run]
        self._length = float(data.duration[homes.job].mean())
        self._usual_cost = self._length * float(self._weight.mean())
        self._least: dict[int, float] = {}  # the best value, by the number of moves
        self._news: dict[int, tuple[set[int], Ints]] = {}
        self._appeal: list[float] = []

    def findings(self, first: Lineup, deadline: Deadline) -> Iterator[Found]:
        """Each is the best so far with its number of moves."""
        if (state := self._state_of(first)) is None:
            return
        self._take(state)
        seconds = deadline.seconds_left
        tries = _TRIES * min(len(first.key), 1000) ** 2
        price = 10 * self._usual_cost
        progress = next_report = 0.0
        for done in range(tries):
            if deadline.is_over:
                break
            if deadline.seconds >= next_report:
                yield from self._report()
                next_report = deadline.seconds + _REPORT_INTERVAL
            before = progress
            progress = max(done / tries, 1 - deadline.seconds_left / seconds if seconds < math.inf else 0)
            allowed = min(self._most, math.ceil(self._most * progress / _OPENING_UP))
            drift = _PRICE_DRIFT * (progress - before) * (1 if len(state.moved) >= allowed else -1)
            price = min(max(price * math.exp(drift), 0.05), 100 * self._usual_cost)
            temperature = _HEAT * (price if self._most else 0.1 * self._usual_cost) * (1.05 - progress)
            tried = self._state_of(self._neighbour(state, is_full=len(state.moved) >= allowed))
            if tried and (len(tried.moved) <= allowed or len(tried.moved) <= len(state.moved)):
                change = tried.cost - state.cost + price * (len(tried.moved) - len(state.moved))
                if change <= temperature * self._random.expovariate(1):
                    state = self._take(tried)
        yield from self._report()

    def _state_of(self, lineup: Lineup) -> _State | None:
        if not lineup.keeps_links:
            return None
        if (timing := self._timer.timed(lineup.key, lineup.machine, lineup.not_before)) is None:
            return None
        moved = lineup.moved_jobs(timing.start)
        faults = timing.infeasibility + max(0, len(moved) - self._most)
        if not faults and timing.value < self._best_within(len(moved)):
            self._least[len(moved)] = timing.value
            self._news[len(moved)] = moved, self._timer.last_runs()
        cost = (
            timing.value + _TIE_BREAK * timing.end.sum() / len(timing.end) + 1000 * self._usual_cost * faults
        )
        return _State(lineup, timing, moved, cost)

    def _best_within(self, moves: int) -> float:
        return min((value for count, value in self._least.items() if count <= moves), default=math.inf)

    def _report(self) -> Iterator[Found]:
        news, self._news = self._news, {}
        for moves, (moved, runs) in sorted(news.items()):
            if self._least[moves] < self._best_within(moves - 1):
                yield Found(moved, self._timer.schedule(runs))

    def _take(self, state: _State) -> _State:
        """Also finds the runs worth moving: those that are late, or hold up others that are."""
        timing = state.timing
        lateness = timing.end if self._due is None else np.maximum(0, timing.end - self._due)
        order = np.lexsort((timing.start, state.lineup.machine))
        is_first = np.append(True, timing.start[order[1:]] - timing.end[order[:-1]] > self._length / 2)
        is_first[1:] |= np.diff(state.lineup.machine[order]) != 0
        late_so_far = np.cumsum((self._weight * (lateness > 0))[order])
        spell_ends = np.append(np.flatnonzero(is_first)[1:], len(order)) - 1
        behind = np.empty(len(order))
        behind[order] = late_so_far[spell_ends][np.cumsum(is_first) - 1] - late_so_far
        appeal = self._weight * lateness + behind * (timing.end - timing.start)
        self._appeal = np.cumsum(appeal + 0.2 * appeal.mean() + 1e-9).tolist()
        return state if timing.infeasibility else state._replace(lineup=state.lineup.by_starts(timing.start))

    def _neighbour(self, state: _State, is_full: bool) -> Lineup:
        random = self._random
        homes = self._homes
        lineup = state.lineup
        away = np.flatnonzero(lineup.is_away).tolist()
        may_return = [run for run in away if homes.has_home[run] and homes.machine[run] in self._choices(run)]
        (run,) = random.choices(range(len(lineup.key)), cum_weights=self._appeal)
        kind = random.random()
        if kind < 0.25 and away:
            return self._moved(lineup, random.choice(away))
        if kind < 0.3 and may_return:
            return lineup.at_home(random.choice(may_return), random.random())
        if (kind < 0.35 or not self._most) and not lineup.is_away[run]:
            return lineup.at_home(run, random.random())  # it takes its stock and its crew sooner or later
        if is_full and may_return:
            lineup = lineup.at_home(random.choice(may_return), random.random())
        if kind < 0.5 and len(homes.links):
            return self._with_order_shifted(lineup, run)
        return self._swapped(lineup, run) if kind < 0.6 else self._moved(lineup, run)

    def _choices(self, run: int) -> list[int]:
        machines: list[int] = self._machines[self._homes.job[run]]
        return machines

    def _new_key(self, lineup: Lineup, run: int) -> float:
        """Just in time, near where it is, or anywhere."""
        random = self._random
        last = float(lineup.key.max()) + 1
        kind = random.random()
        if kind < 0.35 and self._due is not None and self._due[run] < FOREVER:
            key = min(self._due[run], last) - random.expovariate(1) * 3 * self._length
        elif kind < 0.75:
            key = lineup.key[run] + random.gauss(0, 4 * self._length)
        else:
            key = random.uniform(-1, last + self._length)
        return float(key)

    def _moved(self, lineup: Lineup, run: int) -> Lineup:
        links = self._homes.links
        low = lineup.key[links[links[:, 1] == run, 0]].max(initial=-math.inf) + NUDGE
        high = lineup.key[links[links[:, 0] == run, 1]].min(initial=math.inf) - NUDGE
        key = min(max(self._new_key(lineup, run), low), high)
        return lineup.with_run(run, key, self._random.choice(self._choices(run)))

    def _swapped(self, lineup: Lineup, run: int) -> Lineup:
        machine = self._random.choice(self._choices(run))
        distance = np.abs(lineup.key - self._new_key(lineup, run))
        other = int(np.where(lineup.machine == machine, distance, math.inf).argmin())
        if lineup.machine[other] != machine or lineup.machine[run] not in self._choices(other):
            return self._moved(lineup, run)
        pair = np.array([run, other])
        return lineup.with_run(pair, lineup.key[pair[::-1]], lineup.machine[pair[::-1]])

    def _with_order_shifted(self, lineup: Lineup, run: int) -> Lineup:
        """The operations that are in the way go along."""
        homes = self._homes
        key = self._new_key(lineup, run)
        route = np.flatnonzero(homes.order == homes.order[run])
        low, high = sorted((key, float(lineup.key[run])))
        passed = route[(low <= lineup.key[route]) & (lineup.key[route] <= high)]
        closed_up = key + (lineup.key[passed] - lineup.key[run]) * self._random.uniform(0.05, 0.6)
        return lineup.with_run(passed, closed_up, lineup.machine[passed])
