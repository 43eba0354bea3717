"""Finds the prices, and then widens the margin until it holds a best schedule.

Costs here are in steps: the value over the weight that all units share.
"""

import math
from contextlib import suppress
from functools import cache

import numpy as np

from solvers.methods.single_machine.acfs.fit import sample
from solvers.methods.single_machine.patterns.fit import recognise
from solvers.methods.single_machine.patterns.master import Master
from solvers.methods.single_machine.patterns.offers import Offers
from solvers.methods.single_machine.patterns.pool import Pool
from solvers.methods.single_machine.patterns.tree import SLACK, Relaxation, Tree
from solvers.runtime.context import SolveContext
from solvers.support.arrays import Floats, Ints
from solvers.support.deadline import Stopped

_MOST_CELLS = 150_000_000  # of a pool's table
_GROWTH = 1.4  # of the margin
_CUTS_AT_ONCE = 40
_MOST_ROUNDS = 30
_MANY = 3000  # patterns, with which it first looks near the best schedule
_LOOK_NEARBY = 1.0  # seconds
_NEAR = 0.5  # the net cost below which a pattern counts as one that the prices would take
_FEW = 400  # patterns, among which HiGHS chooses in a moment


@cache
def prepare() -> None:
    prove(sample())


def optimise(context: SolveContext) -> None:
    prove(context)


def prove(context: SolveContext) -> None:
    try:
        prover = _Prover(context)
        prover.widen(*prover.find_prices())
    except Stopped:
        return


class _Prover:
    def __init__(self, context: SolveContext) -> None:
        self._context = context
        self._lots = recognise(context.free)
        lots = self._lots
        self._offers = Offers(lots)
        self._units = len(lots.job)
        self._weight = int(lots.weight[0])
        self._dearest = int(np.maximum(lots.on_time - lots.opens[0], lots.closes[-1] - lots.on_time).sum())
        self._cuts: Ints = np.zeros((0, 3), np.int64)

    def find_prices(self) -> tuple[Floats, float]:
        """And their bound. They are drawn towards the best so far, which spares many wild swings."""
        offers = self._offers
        span = np.ptp([*self._lots.on_time, self._lots.opens[0], self._lots.closes[-1]])
        master = Master(self._units, offers.rows, fine=4 * span + 1)
        steady = np.zeros(offers.rows)
        best = -math.inf
        trust = 0.8
        steady[: self._units] = self._lots.distance().min(axis=1) + 1
        while True:
            exact, _ = master.relax()
            prices = trust * steady + (1 - trust) * exact
            prices[offers.first_lot : offers.first_step] = 0
            self._context.go_on()
            answers = [offers.near_best(lot, prices, 0, 4) for lot in range(len(self._lots.opens))]
            least, pools, _ = zip(*answers, strict=True)
            if (bound := prices.sum() + sum(least)) > best:
                steady = prices
                best = bound
                self._raise_bound(bound)
            pool = Pool.joined(pools)
            bargains = np.flatnonzero(pool.net_cost(exact) < -1e-4)
            if not (len(bargains) or trust):
                return steady, best
            master.add(pool.only(bargains))
            trust = 0.8 if len(bargains) else max(0, trust - 0.4)

    def widen(self, prices: Floats, bound: float) -> None:
        reach = 0.0
        while True:
            most = min(self._useful(), math.ceil(bound + reach))
            pools = list[Pool]()
            room = _MOST_CELLS // (self._offers.rows + 200)
            for lot in range(len(self._lots.opens)):
                self._context.go_on()
                _, pool, is_whole = self._offers.near_best(lot, prices, max(0, most - bound), room)
                if not is_whole:
                    self._context.remark("There are too many patterns for a proof.")
                    return
                pools.append(pool)
                room -= len(pool)
            self._settle(Pool.joined(pools), prices, most)
            reach = _GROWTH * reach + 2

    def _settle(self, pool: Pool, prices: Floats, most: int) -> None:
        """`pool` must hold a schedule of each cost up to `most` that there is. Finds the best of those."""
        net = pool.net_cost(prices)
        last = -math.inf
        for turn in range(_MOST_ROUNDS):
            self._context.go_on()
            relaxation = self._relaxation(pool, net)
            bound, shares, net = relaxation.solve(np.ones(len(pool), bool))
            self._raise_bound(min(bound, most + 1))
            self._cuts = self._cuts[relaxation.prices[self._offers.rows :] < 0]
            if bound > most + SLACK:
                return
            taken = np.flatnonzero(shares > 1e-6)
            cuts = pool.only(taken).broken_triples(shares[taken], self._offers.first_step, _CUTS_AT_ONCE)
            self._cuts = np.vstack((self._cuts, cuts))
            hopeful = np.flatnonzero(bound + net <= self._useful() + SLACK)
            pool = pool.only(hopeful)
            net = net[hopeful]
            if not len(cuts) or (bound < last + 0.1 and turn > 2):
                break
            last = bound
        if len(pool) > _MANY:
            with suppress(Stopped), self._context.for_at_most(_LOOK_NEARBY):
                self._look_nearby(pool, net)
        tree = self._tree(pool, net)
        while tree.bound <= min(most, self._useful()) + SLACK:
            tree.dive(self._context.go_on)
            self._raise_bound(min(tree.bound, most + 1))

    def _look_nearby(self, pool: Pool, net: Floats) -> None:
        """For a better schedule that puts each unit where the best one does, or where the prices would."""
        if (schedule := self._context.schedule) is None:
            return
        holds = pool.holds[: self._units]
        lot = pool.holds[self._units : self._offers.first_step].argmax(axis=0)
        is_likely = np.zeros((self._units, len(self._lots.opens)), bool)
        is_likely[np.arange(self._units), self._lots.lot_of(schedule)] = True
        unit, pattern = np.nonzero(holds & (net < _NEAR))
        is_likely[unit, lot[pattern]] = True
        near = np.flatnonzero(~(holds & ~is_likely[:, lot]).any(axis=0))
        tree = self._tree(pool.only(near), net[near])
        while tree.bound <= self._useful() + SLACK:
            tree.dive(self._context.go_on)

    def _tree(self, pool: Pool, net: Floats) -> Tree:
        return Tree(self._relaxation(pool, net), self._useful, lambda chosen: self._offer(pool, chosen))

    def _relaxation(self, pool: Pool, net: Floats) -> Relaxation:
        lots = len(self._lots.opens)
        cheapest = np.argsort(net)[:_FEW]
        return Relaxation(pool.with_cuts(self._cuts), self._units, lots, self._useful() + 2, cheapest)

    def _offer(self, pool: Pool, chosen: Ints) -> None:
        """If these patterns make a schedule."""
        times = pool.holds[:, chosen].sum(axis=1)
        if times[: self._units].all() and times.max() == 1:
            starts = np.empty_like(self._lots.job)
            for pattern in chosen:
                units = np.flatnonzero(pool.holds[: self._units, pattern])
                starts[units] = pool.starts[pattern, : len(units)]
            self._context.offer(self._lots.entries(starts))

    def _useful(self) -> int:
        """The highest cost that would be an improvement."""
        value = self._context.value
        return self._dearest if value is None else value // max(1, self._weight) - 1

    def _raise_bound(self, cost: float) -> None:
        """For the schedules that would be an improvement."""
        if cost > self._useful() + SLACK:
            self._context.conclude()
        elif cost > 0:
            self._context.raise_bound(self._weight * math.ceil(cost - SLACK))
