"""The changeover tables, as the compiled searches look them up."""

from typing import NamedTuple

import numpy as np

from solvers.model.changeovers import Changeovers
from solvers.support.arrays import NONE, Ints, ints
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import inlined

_MOST_DENSE_PAIRS = 4_000_000


@by_reference
class ChangeoverTimes(NamedTuple):
    families: int
    defaults: Ints  # by table
    keys: Ints  # empty where `times` has a place for every key
    times: Ints


def changeover_times(changeovers: Changeovers) -> ChangeoverTimes:
    families = len(changeovers.names)
    tables = len(changeovers.default) - 1
    keys, times = changeovers.keys, changeovers.times
    if tables * families**2 <= _MOST_DENSE_PAIRS:
        keys = ints([])
        times = np.repeat(changeovers.default[:-1], families**2)
        times.reshape(tables, families**2)[:, :: families + 1] = 0
        times[changeovers.keys[:-1]] = changeovers.times[:-1]
    return ChangeoverTimes(families, changeovers.default, keys, times)


def tables_by_machine(changeovers: Changeovers) -> Ints:
    """NONE for a machine that needs no changeover."""
    return np.where(changeovers.has_any, changeovers.table, NONE)


@inlined
def steps_between(lookup: ChangeoverTimes, table: int, source: int, target: int) -> int:
    """From one family to another. The source is NONE on a machine that is set up for nothing."""
    if table == NONE or source == NONE:
        return 0
    key = (table * lookup.families + source) * lookup.families + target
    if not len(lookup.keys):
        return int(lookup.times[key])
    low, high = 0, len(lookup.keys) - 1
    while low < high:
        middle = (low + high) // 2
        if lookup.keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    if lookup.keys[low] == key:
        return int(lookup.times[low])
    return 0 if source == target else int(lookup.defaults[table])
