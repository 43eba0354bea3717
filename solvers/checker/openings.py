"""Where entries can go without causing a new problem, while the rest of the schedule stays put.

A start is open if no rule closes it. One that is given is always safe. Some may be left out for a very long
run, and for several entries at once.
"""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from solvers.checker.move import Move
from solvers.checker.placement import Placement
from solvers.checker.rules import RULES
from solvers.checker.verdict import Verdict
from solvers.model.schedule import Entry
from solvers.support.arrays import ALL_STEPS, NO_SPANS, Spans, complement


class Openings:
    """The open starts of the `lead` entry, with the others of `group` keeping their distance to it.

    `group` maps positions in the schedule to entries. A position past its end is a new entry.
    """

    def __init__(self, verdict: Verdict, group: Mapping[int, Entry], lead: int) -> None:
        self._before = verdict.placement
        self._rest = self._before.only(~np.isin(np.arange(len(self._before)), list(group)))
        self._group = Placement.of(verdict.data, list(group.values()))
        self._lead_start = group[lead].start
        self._lead_machine = verdict.data.machine_index[group[lead].machine]
        self._shared: dict[Hashable, Any] = {}
        self._by_machine: dict[int, Spans] = {}

    def on(self, machine: int) -> Spans:
        """The open starts with the lead entry on `machine`, and the others as many lanes away as now."""
        if machine not in self._by_machine:
            self._by_machine[machine] = self._open_starts(machine)
        return self._by_machine[machine]

    def _open_starts(self, machine: int) -> Spans:
        group = Placement(self._group.data, self._group.table.copy())
        group.machine[:] += machine - self._lead_machine
        if group.machine.min() < 0 or group.machine.max() >= len(group.data.machine_index):
            return NO_SPANS
        move = Move(self._before, self._rest, group, self._lead_start, self._shared)
        closed = []
        for spans in (spans for rule in RULES for spans in rule.closed_starts(move)):
            if spans is ALL_STEPS:
                return NO_SPANS
            closed.append(spans)
        return complement(np.concatenate(closed))
