"""The model of Györgyi and Kis for the maximum lateness, with its five kinds of cuts.

The last two kinds remove schedules, but never all the best ones. Take any, give each unit the period in
which it starts, and sort each period by due date. Repeating that makes nothing worse, moves units only
to later periods, and so ends in a schedule that meets both.
"""

from collections.abc import Iterator

import numpy as np
from pulp import lpSum

from solvers.backends.highs import Expression, Program, Solution
from solvers.methods.mip.fit import MOST_ORDERED
from solvers.methods.mip.ordering import Ordering
from solvers.methods.single_machine.recognisers.deliveries import Deliveries
from solvers.runtime.context import SolveContext
from solvers.support.arrays import FOREVER, Floats, Ints
from solvers.support.deadline import Stopped

_ROUNDS = 12
_CUTS_A_KIND = 200
_BREACH = 1e-3  # the least that makes a cut worth adding

Cut = tuple[float, Expression]  # how far the relaxation breaks it, and what must be at least 0


def solve(context: SolveContext, view: Deliveries) -> None:
    model = LatenessModel(context, view)
    with context.for_at_most(context.seconds_left / 3):
        model.add_cuts_at_root()
    model.solve()


class LatenessModel:
    def __init__(self, context: SolveContext, view: Deliveries) -> None:
        self._context = context
        self._view = view
        data = context.data
        due = np.where(data.has_due, data.due, FOREVER)
        job = view.line.units(MOST_ORDERED)
        self._by_due = np.argsort(due[job], kind="stable")
        self._job = job = job[self._by_due]
        self._duration = data.duration[job]
        self._due = due[job]
        self._judged = int(data.has_due[job].sum())
        self._program = program = Program(context)
        self._order = order = Ordering(
            program, self._duration, view.dates, int(view.dates[-1] + self._duration.sum())
        )
        self._lateness = program.variable(context.bound if self._judged else 0, whole=True)
        for unit in range(self._judged):
            program.require(self._lateness >= order.start[unit] + int(self._duration[unit] - self._due[unit]))
        for use, supplied in zip(view.use[:, job], view.supplied, strict=True):
            divisor = int(np.gcd.reduce(use)) or 1
            for period in range(len(view.dates) - 1):
                used = lpSum(
                    int(use[unit]) // divisor * order.by[unit][period] for unit in order.units if use[unit]
                )
                program.require(used <= int(supplied[period]) // divisor)
        program.minimise(self._lateness)
        self.cuts_added: dict[str, int] = {}

    def add_cuts_at_root(self) -> None:
        kinds = (self._triangles, self._subsets, self._pairs, self._due_date_order, self._period_lengths)
        for _ in range(_ROUNDS):
            try:
                if (relaxed := self._program.relax()) is None:
                    return
                before = sum(self.cuts_added.values())
                for kind in kinds:
                    for _, cut in sorted(kind(relaxed), key=lambda cut: -cut[0])[:_CUTS_A_KIND]:
                        self._program.require(cut >= 0)
                        self.cuts_added[kind.__name__] = self.cuts_added.get(kind.__name__, 0) + 1
            except Stopped:
                return
            if sum(self.cuts_added.values()) == before:
                return

    def solve(self) -> None:
        hints = []
        if self._context.schedule is not None:
            hints = list(
                self._order.hints(
                    *self._settled(self._view.line.starts(self._context.schedule)[self._by_due])
                )
            )
        self._program.solve(hints, self._offer)

    def _offer(self, solution: Solution) -> None:
        starts, _ = self._settled(solution.of(self._order.start).round().astype(np.int64))
        steps = ((self._job[unit], 1, starts[unit]) for unit in np.argsort(starts))
        self._context.offer(self._view.line.entries(steps))

    def _settled(self, starts: Ints) -> tuple[Ints, Ints]:
        """Starts and periods that are no worse, and meet the dominance cuts."""
        dates = self._view.dates
        periods = np.full_like(starts, -1)
        while not np.array_equal(periods, periods := np.searchsorted(dates, starts, side="right") - 1):
            order = np.argsort(periods, kind="stable")
            before = np.cumsum(self._duration[order]) - self._duration[order]
            starts = np.empty_like(starts)
            starts[order] = before + np.maximum.accumulate(dates[periods[order]] - before)
        return starts, periods

    def _firsts(self, relaxed: Solution) -> Floats:
        firsts = np.full((len(self._job),) * 2, np.nan)
        firsts[np.triu_indices(len(self._job), 1)] = relaxed.of(list(self._order.first.values()))
        return firsts

    def _started(self, relaxed: Solution) -> Floats:
        """By unit, with a column of 0 before the first period and one of 1 for the last."""
        return np.pad(relaxed.of(self._order.by), ((0, 0), (1, 1)), constant_values=((0, 0), (0, 1)))

    def _triangles(self, relaxed: Solution) -> Iterator[Cut]:
        values = self._firsts(relaxed)
        first = self._order.first
        cycle = values[:, :, None] + values[None] - values[:, None]
        for violation, sign in ((cycle - 1, -1), (-cycle, 1)):
            for a, b, c in _worst(violation):
                yield violation[a, b, c], sign * (first[a, b] + first[b, c] - first[a, c]) + (sign < 0)

    def _subsets(self, relaxed: Solution) -> Iterator[Cut]:
        """Seen back from the latest due date of a set, its units cannot all end late in the day."""
        starts = relaxed.of(self._order.start)
        lateness = relaxed.of(self._lateness)
        for last in range(self._judged):
            units = np.argsort(-starts[: last + 1])
            duration = self._duration[units]
            due = int(self._due[last])
            least = (np.cumsum(duration**2) + np.cumsum(duration) ** 2) // 2
            violation = (least - np.cumsum(duration * (due + lateness - starts[units]))) / np.cumsum(duration)
            if violation[size := int(violation.argmax())] > _BREACH:
                room = (
                    int(self._duration[u]) * (due + self._lateness - self._order.start[u])
                    for u in units[: size + 1]
                )
                yield violation[size], lpSum(room) - int(least[size])

    def _pairs(self, relaxed: Solution) -> Iterator[Cut]:
        judged = slice(self._judged)
        duration = self._duration[judged]
        due = self._due[judged]
        firsts = self._firsts(relaxed)[judged, judged]
        extra = duration - due + due[:, None]
        own = relaxed.of(self._order.start)[judged] + duration - due
        violation = own[:, None] + extra * firsts - relaxed.of(self._lateness)
        for a, b in _worst(violation):
            least = (
                self._order.start[a] + int(duration[a] - due[a]) + int(extra[a, b]) * self._order.first[a, b]
            )
            yield violation[a, b], self._lateness - least

    def _due_date_order(self, relaxed: Solution) -> Iterator[Cut]:
        started = self._started(relaxed)
        violation = started[:, None, 1:] - started[None, :, :-1] - self._firsts(relaxed)[:, :, None]
        return ((violation[a, b, at], self._order.due_date_order(a, b, at)) for a, b, at in _worst(violation))

    def _period_lengths(self, relaxed: Solution) -> Iterator[Cut]:
        room = np.diff(self._view.dates) + self._duration.max()
        violation = self._duration @ np.diff(self._started(relaxed))[:, :-1] - room
        for (period,) in _worst(violation):
            work = lpSum(
                int(self._duration[unit]) * self._order.within(unit, period) for unit in self._order.units
            )
            yield violation[period], int(room[period]) - work


def _worst(violation: Floats) -> list[list[int]]:
    """The places of the largest breaches."""
    places = np.argwhere(violation > _BREACH)
    return list(places[np.argsort(-violation[violation > _BREACH])[:_CUTS_A_KIND]].tolist())
