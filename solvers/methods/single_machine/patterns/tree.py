"""Branch and bound over a pool. A branch sends one unit to the lots up to some lot, or to those after it."""

import heapq
import math
from collections.abc import Callable
from itertools import count

import numpy as np

from solvers.methods.single_machine.patterns.master import Master
from solvers.methods.single_machine.patterns.pool import Pool
from solvers.support.arrays import Flags, Floats, Ints

SLACK = 0.01  # far more than rounding can add to a bound

_MOST_TRIALS = 6  # branchings tried out at one node
_AT_ONCE = 200  # patterns that enter the linear program together

Branching = tuple[int, int]  # a unit and a lot; or −1, and a pattern to take or leave


class Relaxation:
    """The linear program of a whole pool, which holds only the patterns that were ever a bargain."""

    def __init__(self, pool: Pool, units: int, lots: int, fine: float, first: Ints) -> None:
        self.pool = pool
        self.units = units
        self.lots = lots
        self._master = Master(units, len(pool.holds), fine)
        self._entered = first
        self._master.add(pool.only(first))
        self.prices: Floats = np.zeros(0)

    def solve(self, allowed: Flags, cutoff: float = math.inf) -> tuple[float, Floats, Floats]:
        """A bound, and the shares and net costs of the patterns."""
        self._master.allow(allowed[self._entered])
        while True:
            self.prices, shares = self._master.relax()
            net = np.where(allowed, self.pool.net_cost(self.prices), math.inf)
            # No lot takes more than one pattern, so this holds at any prices.
            bound = self.prices.sum() + self.lots * net.min(initial=0)
            bargains = np.setdiff1d(np.flatnonzero(net < -1e-5), self._entered)
            if bound > cutoff or not len(bargains):
                return bound, np.bincount(self._entered, shares, len(net)).astype(float), net
            entering = bargains[np.argsort(net[bargains])[:_AT_ONCE]]
            self._master.add(self.pool.only(entering))
            self._entered = np.append(self._entered, entering)


class Tree:
    def __init__(
        self, relaxation: Relaxation, most: Callable[[], int], offer: Callable[[Ints], None]
    ) -> None:
        """`most` is the highest cost worth finding. `offer` gets patterns that may make a schedule."""
        self._relaxation = relaxation
        self._most = most
        self._offer = offer
        pool = relaxation.pool
        units = relaxation.units
        self._holds = pool.holds[:units]
        self._lot = pool.holds[units : units + relaxation.lots].argmax(axis=0)
        self._numbers = count()
        self._open = [(-math.inf, 0, np.packbits(np.ones(len(pool), bool)))]
        self._gains: dict[Branching, Floats] = {}  # of each side, for a whole share

    @property
    def bound(self) -> float:
        return self._open[0][0] if self._open else math.inf

    def dive(self, go_on: Callable[[], None]) -> None:
        """From the most hopeful node down, always into the better branch."""
        allowed = np.unpackbits(heapq.heappop(self._open)[2], count=len(self._lot)).astype(bool)
        while True:
            go_on()
            bound, shares, net = self._relaxation.solve(allowed, self._most() + SLACK)
            self._offer(np.flatnonzero(shares > 0.5))
            if bound > self._most() + SLACK:
                return
            allowed &= bound + net <= self._most() + SLACK
            (_, allowed), (other_bound, other) = self._branch(allowed, bound, shares, go_on)
            heapq.heappush(self._open, (other_bound, next(self._numbers), np.packbits(other)))

    def _branch(
        self, allowed: Flags, bound: float, shares: Floats, go_on: Callable[[], None]
    ) -> list[tuple[float, Flags]]:
        """Tries out branchings of which little is known, and takes the one that raises both sides most."""
        choices = self._choices(shares)
        bounds = {}
        trials = 0
        usual: Floats = np.mean([*self._gains.values(), np.ones(2)], axis=0)

        def merit(choice: Branching) -> float:
            return float(np.prod(self._gains.get(choice, usual) * choices[choice] + 0.01))

        for choice in sorted(choices, key=merit, reverse=True):
            if trials < _MOST_TRIALS and (choice not in self._gains or not trials):
                go_on()
                cutoff = self._most() + 1
                trials = trials + 1
                sides = self._sides(allowed, choice)
                bounds[choice] = np.clip(
                    [self._relaxation.solve(side, cutoff)[0] for side in sides], bound, cutoff
                )
                gain = (bounds[choice] - bound) / choices[choice]
                self._gains[choice] = (gain + self._gains.get(choice, gain)) / 2
        best = max((choice for choice in choices if choice in self._gains), key=merit)
        children = list(zip(bounds.get(best, [bound, bound]), self._sides(allowed, best), strict=True))
        return [children[side] for side in np.argsort(self._gains[best] * choices[best])]

    def _choices(self, shares: Floats) -> dict[Branching, Floats]:
        """For each, the share that either side rules out."""
        taken = np.flatnonzero(shares > 1e-6)
        by_lot = (self._holds[:, taken] * shares[taken]) @ (
            self._lot[taken, None] == np.arange(self._relaxation.lots)
        )
        so_far = np.cumsum(by_lot, axis=1)
        splits = np.argwhere((by_lot > 1e-4) & (so_far < so_far[:, -1:] - 1e-4)).tolist()
        choices = {(unit, lot): np.array([1 - so_far[unit, lot], so_far[unit, lot]]) for unit, lot in splits}
        if not choices:
            pattern = int(taken[np.abs(shares[taken] - 0.5).argmin()])
            choices[-1, pattern] = np.array([1 - shares[pattern], shares[pattern]]) + 1e-6
        return choices

    def _sides(self, allowed: Flags, choice: Branching) -> tuple[Flags, Flags]:
        unit, at = choice
        if unit >= 0:
            return allowed & ~(self._holds[unit] & (self._lot > at)), allowed & ~(
                self._holds[unit] & (self._lot <= at)
            )
        holds = self._relaxation.pool.holds
        is_it = np.arange(len(allowed)) == at
        return allowed & (is_it | ~holds[holds[:, at]].any(axis=0)), allowed & ~is_it
