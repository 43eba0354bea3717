"""From the units that wait to a schedule, timed by the real supplies.

Only the order is taken over, and each unit starts as early as the stock allows. So the schedule is feasible
whatever the linear program said, and ends no later than the rounded one with its delay.
"""

import numpy as np

from solvers.methods.single_machine.ptas.rounded_plan import RoundedPlan
from solvers.methods.single_machine.recognisers.periods import Periods
from solvers.model.schedule import Entry
from solvers.support.arrays import Flags, Floats, Ints

_NOISE = 1e-6  # of a unit


def rounded_up(waiting: Floats) -> Ints:
    whole = np.ceil(waiting - _NOISE).astype(np.int64)
    return np.minimum.accumulate(whole, axis=1)


def is_fractional(waiting: Floats) -> Flags:
    return np.abs(waiting - waiting.round()) > _NOISE


class Sequence:
    """Runs of one job each. A *position* is a number of units from the front."""

    def __init__(self, periods: Periods, plan: RoundedPlan, waiting: Floats) -> None:
        self._periods = periods
        self._plan = plan
        self._job, self._units = _runs(plan, waiting)
        self._run_starts = _totals_before(self._units)
        self._covered = self._covered_positions()

    @property
    def makespan(self) -> int:
        duration = self._plan.duration[self._job]
        work_before = _totals_before(duration * self._units)
        first_waiting = np.append(0, self._covered)
        run = np.searchsorted(self._run_starts, first_waiting, side="right") - 1
        done = work_before[run] + (first_waiting - self._run_starts[run]) * np.append(duration, 0)[run]
        return int((self._periods.dates + work_before[-1] - done).max())

    def entries(self) -> list[Entry]:
        cuts = np.union1d(self._run_starts, self._covered)
        run = np.searchsorted(self._run_starts, cuts[:-1], side="right") - 1
        dates = self._periods.dates[np.searchsorted(self._covered, cuts[:-1], side="right")]
        steps = zip(self._plan.jobs[self._job[run]], np.diff(cuts), dates, strict=True)
        return self._periods.line.entries([*self._periods.steps_without_use(), *steps])

    def _covered_positions(self) -> Ints:
        """For each real date but the last, how far the supplies up to it reach."""
        covered = np.full(len(self._periods.dates) - 1, self._run_starts[-1])
        for use, supplied in zip(self._plan.use[:, self._job], self._periods.supplied[:, :-1], strict=True):
            used_before = _totals_before(use * self._units)
            runs_out = supplied < used_before[-1]
            run = np.searchsorted(used_before, supplied[runs_out], side="right") - 1
            reach = self._run_starts[run] + (supplied[runs_out] - used_before[run]) // use[run]
            covered[runs_out] = np.minimum(covered[runs_out], reach)
        return covered


def _runs(plan: RoundedPlan, waiting: Floats) -> tuple[Ints, Ints]:
    """The job and the units of each, period by period.

    Any order within a period keeps the ratio. Jobs that were rounded into it go first, since they may
    fit sooner after all, and then those that use least for their duration.
    """
    from_period = np.column_stack((plan.count, rounded_up(waiting), np.zeros_like(plan.count)))
    units = -np.diff(from_period, axis=1)
    job, period = np.nonzero(units)
    mean_period = waiting.sum(axis=1) / plan.count
    use_a_step = (plan.use / plan.demand[:, None].clip(1)).sum(axis=0) / plan.duration
    order = np.lexsort((use_a_step[job], mean_period[job].round(6), period))
    return job[order], units[job, period][order]


def _totals_before(amounts: Ints) -> Ints:
    """And last, the total of all."""
    return np.append(0, np.cumsum(amounts))
