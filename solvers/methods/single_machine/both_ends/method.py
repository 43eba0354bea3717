"""Chooses the guesses, and restarts the two searches with ever more patience."""

import math
from functools import cache
from itertools import count

import numpy as np

from solvers.methods.single_machine.both_ends.descent import UNDECIDED, bound, descend, rewind
from solvers.methods.single_machine.both_ends.state import End
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.model.data import ProblemData
from solvers.model.problem import Job, Problem
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints

_VISITS = 500  # in one turn
_MOST_SLOTS = 2**20


@cache
def prepare() -> None:
    end = End.of(Inventory.of(Subproblem(ProblemData(Problem([Job("job", 1)])), ())), True, slots=1)
    rewind(end)
    descend(end, bound(end, 0), 1)


def optimise(context: SolveContext) -> None:
    inventory = Inventory.of(context.free)
    random = np.random.default_rng(context.seed)
    slots = min(_MOST_SLOTS, 2 ** len(inventory.job))
    ends = [End.of(inventory, is_forward, slots) for is_forward in (False, True)]
    work = int(inventory.duration.sum())
    least = bound(ends[0], 0)
    for restart in count():
        for end in ends:
            if least >= FOREVER:
                context.prove_none_exists()
                return
            context.raise_bound(work + least)
            if context.is_over:
                return
            allowed = _guess(context, inventory, least, restart)
            if restart:
                end.state["noise"] = inventory.duration.mean() * math.exp(random.uniform(-1, 4))
                end.state["random"] = random.integers(2**63)
            needed = _search(context, end, allowed, turns=max(1, restart & -restart))
            if needed > allowed:
                least = needed
            elif needed == allowed and not context.offer_within_limit(inventory.entries(_order(end))):
                return


def _guess(context: SolveContext, inventory: Inventory, least: int, restart: int) -> int:
    """The bound is nearly always right. If it is not soon, look for schedules above it as well."""
    if restart % 3 < 2:
        return least
    if (value := context.value) is None:
        return max(least, int(inventory.release.max()))
    return max(least, (least + value - int(inventory.duration.sum())) // 2)


def _search(context: SolveContext, end: End, allowed: int, turns: int) -> int:
    rewind(end)
    for _ in range(turns):
        if (needed := descend(end, allowed, _VISITS)) != UNDECIDED or context.is_over:
            break
    return needed


def _order(end: End) -> Ints:
    placed: Ints = end.steps["unit"][:-1]
    return placed if end.state["is_forward"][0] else placed[::-1]
