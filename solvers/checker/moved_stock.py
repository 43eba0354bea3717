"""What a moved group does to one material, wherever it is put down."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solvers.checker.move import MOST_ENTRIES, Move, in_any_row
from solvers.checker.stock import Movements, Trace
from solvers.model import timing
from solvers.model.time_off import Steps
from solvers.support.arrays import ALL_STEPS, FOREVER, Flags, Ints, Spans, union

_MOST_COMPARISONS = 2_000_000


@dataclass(frozen=True)
class Moments:
    """Moments within the group's runs. Each comes when so much `work` of its entry is done, or else as the
    last step of that work begins."""

    move: Move
    entry: Ints
    work: Ints
    is_start: Ints
    change: Ints  # by how much it takes up the slack

    @classmethod
    def of(cls, move: Move, uses: Movements, yields: Movements, of_room: bool = False) -> "Moments":
        """In order of time. A use takes stock as it starts, and gives room from the next step on."""
        group = move.group
        breaks = move.data.breaks
        entry = np.append(uses.entry, yields.entry)
        is_use = np.repeat([1, 0], [len(uses.entry), len(yields.entry)])
        machine = group.machine[entry]
        done = breaks.worked(machine, np.append(uses.time, yields.time)) - breaks.worked(
            machine, group.start[entry]
        )
        work = done + is_use
        is_start = is_use * (not of_room)
        change = np.append(uses.quantity, -yields.quantity) * (-1 if of_room else 1)
        # Within a step, what gives slack comes first.
        order = np.lexsort((change, move.offset[entry] + work - is_start))
        return cls(move, entry[order], work[order], is_start[order], change[order])

    def time(self, row: Steps, lead_starts: Steps) -> Steps:
        move = self.move
        entry = self.entry[row]
        start = lead_starts + move.offset[entry]
        return (
            timing.after_work(move.data, move.group.machine[entry], start, self.work[row])
            - self.is_start[row]
        )

    def first_start_reaching(self, row: Steps, step: Steps) -> Steps:
        """With which the moment comes at `step` or later."""
        move = self.move
        entry = self.entry[row]
        machine = move.group.machine[entry]
        return (
            timing.first_start_past(move.data, machine, self.work[row], step + self.is_start[row] - 1)
            - move.offset[entry]
        )

    def beyond_slack(self, steps: Ints, slack: Ints) -> Iterator[Spans]:
        """The starts at which the changes so far ever add up to more than the `slack` from each of
        `steps`."""
        step_ends = np.append(steps[1:], 2 * FOREVER)
        totals = np.cumsum(self.change)
        # A long run is cut into stretches, each as demanding as its worst moment.
        stride = -(-len(totals) // min(500, max(8, _MOST_COMPARISONS // len(steps))))
        firsts = np.unique([*range(0, len(totals), stride), len(totals) - 1]).tolist()
        loads = [0, *np.maximum.reduceat(totals, firsts).tolist()]
        for begin, end, load in zip([None, *firsts], [*firsts, None], loads, strict=True):
            is_tight = slack < load
            tight = union(steps[is_tight], step_ends[is_tight])
            lowest = -FOREVER if end is None else self.first_start_reaching(end, tight[:, 0] + 1)
            highest = FOREVER if begin is None else self.first_start_reaching(begin, tight[:, 1])
            yield np.column_stack(np.broadcast_arrays(lowest, highest))
        yield from self._out_of_order()

    def _out_of_order(self) -> Iterator[Spans]:
        """A break can stretch one run past a moment of another, which makes the totals wrong."""
        may_drift = self.move.data.breaks.has_any[self.move.group.machine[self.entry]] & (self.work > 1)
        rows = np.flatnonzero((np.diff(self.entry) != 0) & (may_drift[:-1] | may_drift[1:]))[:, None]

        def are_swapped(starts: Ints) -> Flags:
            return in_any_row(self.time(rows, starts) > self.time(rows + 1, starts))

        if len(rows):
            yield self.move.where(are_swapped, is_rigid=False) if len(rows) <= MOST_ENTRIES else ALL_STEPS


def timing_key(move: Move, material: int) -> tuple[object, ...]:
    """The same on all machines on which the group's uses and yields of it come at the same times."""
    group = move.group
    pausing = np.where(move.data.breaks.has_any[group.machine], group.machine, -1)
    return material, group.duration.tobytes(), pausing.tobytes()


def changing_steps(stock: Trace) -> Ints:
    """The steps from which its level or its peak is other than before."""
    steps = np.column_stack((stock.time, stock.time + 1)).ravel()
    distinct: Ints = steps[np.append(True, np.diff(steps) > 0)]
    return distinct
