"""Which ordering rule has the best promise for a plan."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from solvers.methods.single_machine.recognisers.deliveries import Deliveries
from solvers.methods.single_machine.recognisers.periods import Periods
from solvers.methods.single_machine.recognisers.single_machine import SingleMachine, Step
from solvers.model.features import Misfit
from solvers.model.problem import Objective
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints, by_ratio

NO_PROMISE = "The best of the usual dispatch rules, with no promise."


@dataclass(frozen=True)
class Rule:
    name: str
    ratio: Fraction | int  # its value is at most this many times the best
    view: Deliveries
    order: Ints | None  # of the jobs; None for the knapsack rule, which divides a job's units

    @property
    def promise(self) -> str:
        outcome = "optimal" if self.ratio == 1 else f"at most {float(self.ratio):g} times the best value"
        return f"{self.name}: {outcome}."

    def steps(self) -> list[Step]:
        return (
            _fill_first_period(self.view)
            if self.order is None
            else list(self.view.in_order(self.order.tolist()))
        )


def best_rule(free: Subproblem) -> Rule | None:
    choosers = {
        Objective.MAKESPAN: _for_makespan,
        Objective.TOTAL_COMPLETION: _for_completion,
        Objective.TOTAL_TARDINESS: _for_tardiness,
    }
    try:
        line = SingleMachine(free, *choosers)
        view = Deliveries.of(line, one_material=True, with_yields=free.data.objective == Objective.MAKESPAN)
    except Misfit:
        return None
    return choosers[free.data.objective](view)


def _for_completion(view: Deliveries) -> Rule | None:
    duration = view.line.duration
    weight = view.line.data.weight
    use = view.use[0]
    dates = view.dates
    if len(dates) == 1:
        return Rule("Most weight for its duration first", 1, view, by_ratio(weight, duration))
    if _equal(duration) and _equal(use):
        return Rule("Heaviest first", 1, view, _rising(-weight))
    if _equal(duration) and _equal(weight):
        return Rule("Smallest use first", 1, view, _rising(use))
    if _equal(use) and _proportional(weight, duration):
        return Rule("Longest first", 1, view, _rising(-duration))
    if _equal(use) and _equal(weight):
        return Rule("Shortest first", 2, view, _rising(duration))
    if _proportional(use, duration) and _proportional(weight, duration):
        return Rule("Longest first", 2, view, _rising(-duration))
    if _equal(duration) and _proportional(weight, use) and not (np.diff(dates) % duration[0]).any():
        return Rule("Heaviest first", 2 if len(dates) == 2 else 3, view, _rising(-weight))
    return None


def _for_tardiness(view: Deliveries) -> Rule | None:
    data = view.line.data
    use = view.use[0] * (len(view.dates) > 1)
    order = np.lexsort((use, np.where(data.has_due, data.due, FOREVER)))
    if _equal(data.duration) and _equal(data.weight[data.has_due]) and (np.diff(use[order]) >= 0).all():
        return Rule("Earliest due date first, which is also smallest use first", 1, view, order)
    return None


def _for_makespan(view: Deliveries) -> Rule:
    duration = view.line.duration
    use = view.use[0]
    gain = view.gain[0]
    if not gain.any():
        if _equal(duration) or len(view.dates) == 1:
            return Rule("Smallest use first", 1, view, _rising(use))
        if (order := _johnson(view)) is not None:
            return Rule("Johnson's rule", 1, view, order)
        if len(Periods.of(view).dates) <= 2:
            return Rule("Most work for the first supply", Fraction(3, 2), view, None)
    pays = gain >= use
    order = np.lexsort((use - gain, np.where(pays, use, -gain), ~pays))
    return Rule("Algorithm A", 1 if len(view.dates) == 1 else 2, view, order)


def _johnson(view: Deliveries) -> Ints | None:
    """Equal supplies at equal intervals act as the first machine of a flow shop, provided that the
    durations are whole intervals. The last supply may be smaller, where that is all that is needed."""
    intervals = np.diff(view.dates)
    amounts = np.diff(view.supplied[0])
    duration = view.line.duration
    use = view.use[0]
    if (
        not _equal(intervals)
        or (duration % intervals[0]).any()
        or not _equal(amounts[:-1])
        or amounts[-1] > amounts[0]
    ):
        return None
    is_quick_to_supply = use.astype(object) <= (duration // intervals[0]).astype(object) * int(amounts[0])
    return np.lexsort((np.where(is_quick_to_supply, use, -duration), ~is_quick_to_supply.astype(bool)))


def _fill_first_period(view: Deliveries) -> list[Step]:
    """A greedy knapsack, or else the longest unit that fits, does at least half the work that could be
    done before the second supply. What it misses is at most half of the best makespan."""
    periods = Periods.of(view)
    line = view.line
    use = view.use[0]
    stock = int(periods.supplied[0, 0])
    greedy, single = np.zeros((2, len(use)), np.int64)
    users = np.flatnonzero(use)
    for job in users[by_ratio(line.duration[users], use[users])].tolist():
        greedy[job] = min(line.count[job], stock // use[job])
        stock -= greedy[job] * use[job]
    fitting = users[use[users] <= periods.supplied[0, 0]]
    single[fitting[line.duration[fitting].argmax()]] = 1
    early = max(greedy, single, key=lambda units: int(units @ line.duration))
    return periods.steps(np.column_stack((early, (line.count - early) * (use > 0))))


def _rising(key: Ints) -> Ints:
    return np.argsort(key, kind="stable")


def _equal(values: Ints) -> bool:
    return len(np.unique(values)) <= 1


def _proportional(one: Ints, other: Ints) -> bool:
    return bool(
        one.any() and other.any() and (one // np.gcd.reduce(one) == other // np.gcd.reduce(other)).all()
    )
