"""Random numbers for kernels, from the field `random` of a record.

numba's own generator is one a thread, which would tie a seed to what the thread did before.
"""

import math

import numpy as np

from solvers.support.kernels import Row, inlined


@inlined
def uniform(state: Row) -> float:
    """From 0 to just below 1, by SplitMix64 (Steele, Lea and Flood, 2014)."""
    mixed = np.uint64(state.random) + np.uint64(0x9E3779B97F4A7C15)
    state.random = np.int64(mixed)
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float((mixed ^ (mixed >> np.uint64(31))) >> np.uint64(11)) / 2.0**53


@inlined
def below(state: Row, limit: int) -> int:
    return int(uniform(state) * limit)


@inlined
def allowance(state: Row) -> float:
    """How much worse a move may be. It passes with the chance exp(−worsening / temperature): Metropolis's
    rule."""
    return float(-state.temperature * math.log(1 - uniform(state)))


@inlined
def log_uniform(state: Row, limit: int) -> int:
    """From 1 to just below `limit`, with every scale as likely as any other."""
    return int(math.exp(uniform(state) * math.log(limit)))
