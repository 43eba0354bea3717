"""Many patterns, as columns of a table. Its rows are the units, the lots and the contested steps."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.support.arrays import Flags, Floats, Ints
from solvers.support.kernels import number_kernel


@dataclass(frozen=True)
class Pool:
    cost: Ints  # steps of earliness and tardiness
    holds: Flags  # by row and pattern
    starts: Ints  # by pattern: of its units, in order

    @classmethod
    def joined(cls, pools: Sequence["Pool"]) -> "Pool":
        return cls(
            np.concatenate([pool.cost for pool in pools]),
            np.hstack([pool.holds for pool in pools]),
            np.vstack([pool.starts for pool in pools]),
        )

    def __len__(self) -> int:
        return len(self.cost)

    def only(self, patterns: Ints) -> "Pool":
        return Pool(self.cost[patterns], self.holds.take(patterns, axis=1), self.starts[patterns])

    def distinct(self) -> "Pool":
        """The cheapest of those that hold the same rows."""
        order = np.argsort(self.cost)
        packed = np.packbits(self.holds, axis=0)
        keys = np.ascontiguousarray(packed.T[order]).view(f"V{len(packed)}")
        return self.only(order[np.unique(keys, return_index=True)[1]])

    def with_cuts(self, triples: Ints) -> "Pool":
        """A further row for each three rows, which a pattern holds if it holds two of them. Like the
        others, only one chosen pattern can (the subset-row cuts of Jepsen et al., 2008)."""
        a, b, c = (self.holds[rows] for rows in triples.T)
        return Pool(self.cost, np.vstack((self.holds, a & (b | c) | b & c)), self.starts)

    def net_cost(self, prices: Floats) -> Floats:
        net = self.cost.astype(float)
        _take_off(net, np.ascontiguousarray(self.holds), prices)
        return net

    def broken_triples(self, shares: Floats, rows: int, most: int) -> Ints:
        """Among the first `rows`, those whose cut the patterns break most, when taken in these shares."""
        holds = self.holds[:rows].astype(float)
        split = np.flatnonzero(holds @ (shares * (1 - shares)) > 1e-3)
        found: list[tuple[float, list[int]]] = []
        for some in np.array_split(split, len(split) // 100 + 1):
            held = holds[some]
            pairs = (held * shares) @ held.T
            total = (
                pairs[:, :, None] + pairs[:, None] + pairs - 2 * ((held * shares)[:, None] * held) @ held.T
            )
            triples = np.argwhere(total > 1.02)
            triples = triples[(np.diff(triples) > 0).all(axis=1)]
            found += zip(total[tuple(triples.T)].tolist(), some[triples].tolist(), strict=True)
        chosen = list[list[int]]()
        times = np.zeros(rows)
        for _, triple in sorted(found, reverse=True)[: 10 * most]:
            if times[triple].max() < 4 and len(chosen) < most:  # many cuts in one spot say the same
                times[triple] += 1
                chosen.append(triple)
        return np.array(chosen, np.int64).reshape(-1, 3)


@number_kernel
def _take_off(net: Floats, holds: Flags, prices: Floats) -> None:
    for row in range(len(prices)):
        price = prices[row]
        held = holds[row]
        if price:
            for pattern in range(len(net)):
                net[pattern] -= price * held[pattern]
