"""The plans that each formulation takes, and how large its model may be."""

from collections.abc import Callable

import numpy as np

from solvers.backends.precision import require_modest
from solvers.methods.single_machine.recognisers.deliveries import Deliveries
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.methods.single_machine.recognisers.lots import Lots
from solvers.methods.single_machine.recognisers.single_machine import SingleMachine, recognises
from solvers.model.features import Misfit
from solvers.model.problem import Objective
from solvers.model.stores import Store
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Flags, ints

MOST_TERMS = 3_000_000  # in the time-indexed model
MOST_ORDERED = 100  # units, in an ordering model
MOST_VALUE = 10**9

_MOST_UNITS_FOR_A_TURN = 40
_MOST_STARTS_FOR_A_TURN = 25_000


def choose(free: Subproblem, formulation: str | None) -> str:
    """The one that is asked for, or else the best that fits."""
    if formulation:
        FORMULATIONS[formulation](free)
        return formulation
    for name in ("positional", "ordering"):
        if recognises(FORMULATIONS[name])(free):
            return name
    time_indexed(free)
    return "time-indexed"


def positional(free: Subproblem) -> Inventory:
    inventory = Inventory.of(free)
    require_modest(np.append(inventory.change, inventory.capacity), "quantities")
    require_modest(inventory.release + inventory.duration.sum(), "times")
    return inventory


def ordering(free: Subproblem) -> Lots | Deliveries:
    line = SingleMachine(free, Objective.EARLINESS_TARDINESS, Objective.MAX_LATENESS)
    line.units(MOST_ORDERED)
    view: Lots | Deliveries
    if free.data.objective == Objective.EARLINESS_TARDINESS:
        view = Lots.of(free, MOST_ORDERED)
        periods = len(view.opens)
        amounts = view.quantity
        last = view.closes[-1]
    else:
        view = Deliveries.of(line)
        amounts = view.demand // np.gcd.reduce(view.use, axis=1).clip(1)
        periods = len(view.dates)
        last = view.dates[-1]
    if periods > MOST_ORDERED:
        raise Misfit(f"takes up to {MOST_ORDERED} supply dates: this plan has {periods:,}")
    require_modest(amounts, "quantities")
    require_modest(np.abs(free.data.due) + last + line.duration @ line.count, "times")
    _require_modest_value(free, int(last + line.duration @ line.count))
    return view


def time_indexed(free: Subproblem) -> None:
    data = free.data
    machines = 1 if free.machines_are_alike else data.may_run.sum(axis=1)
    rows = np.where(has_row_for_each_unit(free), free.count, free.count.clip(max=1))
    starts = (free.latest_start - free.earliest + 1).clip(0).astype(float)
    terms_a_variable = 2 + ints(
        job.longest_duration * (1 + len(job.crews)) + len(job.uses) + len(job.yields) + len(job.after)
        for job in data.problem.jobs
    )
    stock_terms = 3 * len(data.stores) * free.last_start
    terms = int((starts * rows * machines * terms_a_variable).sum()) + stock_terms
    if terms > MOST_TERMS:
        raise Misfit(
            f"takes a time-indexed model of up to {MOST_TERMS:,} terms: this plan's would have {terms:,}"
        )
    for store in data.stores:
        amounts = np.append(store.uses.quantity, store.yields.quantity)
        require_modest(amounts // stock_unit(store), "quantities")
    _require_modest_value(free, free.last_start)


def is_worth_a_turn(free: Subproblem) -> bool:
    """For `auto`: on a small sum, the time-indexed model's bound is nearly always the optimum or just
    below."""
    if (
        not free.data.objective.is_weighted_sum
        or len(free.data.links)
        or free.count.sum() > _MOST_UNITS_FOR_A_TURN
    ):
        return False
    if any(store.ties_jobs for store in free.data.stores):
        return False  # there the constraint solver makes more of the time
    machines = 1 if free.machines_are_alike else free.data.may_run.sum(axis=1)
    starts = ((free.latest_start - free.earliest + 1) * machines).sum()
    return bool(starts <= _MOST_STARTS_FOR_A_TURN) and recognises(time_indexed)(free)


def has_row_for_each_unit(free: Subproblem) -> Flags:
    """By job. A maximum and a link need each unit's own start; a sum does not."""
    links = free.data.links
    is_linked = np.isin(np.arange(len(free.count)), np.append(links.predecessor, links.successor))
    return is_linked | (not free.data.objective.is_weighted_sum)


def stock_unit(store: Store) -> int:
    """What the jobs' amounts have in common. Other figures can be rounded down to it, but for lots that
    expire: their remainders may add up."""
    amounts = [store.uses.quantity, store.yields.quantity]
    if store.perishes:
        amounts.append(store.quantity)
    return int(np.gcd.reduce(np.concatenate(amounts))) or 1


def weight_unit(free: Subproblem) -> int:
    return int(np.gcd.reduce(free.data.weight, initial=0)) or 1


def _require_modest_value(free: Subproblem, last_start: int) -> None:
    data = free.data
    reach = (last_start + data.durations.max(axis=1) + np.abs(data.due)).astype(float)
    weights = data.weight // weight_unit(free) * free.count
    if (weights @ reach if data.objective.is_weighted_sum else reach.max(initial=0)) > MOST_VALUE:
        raise Misfit(f"needs weights and times with fewer digits: the value could pass {MOST_VALUE:,}")


# The best first.
FORMULATIONS: dict[str, Callable[[Subproblem], object]] = {
    "positional": positional,
    "ordering": ordering,
    "time-indexed": time_indexed,
}
