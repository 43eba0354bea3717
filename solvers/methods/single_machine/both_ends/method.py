"""Chooses the guesses, and restarts the two searches with ever more patience."""

import math
from functools import cache
from itertools import count

import numpy as np

from solvers.methods.single_machine.both_ends.descent import UNDECIDED, bound, descend, rewind
from solvers.methods.single_machine.both_ends.middle import is_refuted
from solvers.methods.single_machine.both_ends.state import End
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.model.data import ProblemData
from solvers.model.problem import Job, Problem
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints, ints

_VISITS = 500  # in one turn
_MOST_SLOTS = 2**20
_FIRST_FROM_THE_MIDDLE = 16  # restart
_SETS_A_RESTART = 100


@cache
def prepare() -> None:
    end = End.of(Inventory.of(Subproblem(ProblemData(Problem([Job("job", 1)])), ())), True, slots=1)
    rewind(end, ints([]))
    descend(end, bound(end, 0), 1)


def optimise(context: SolveContext) -> None:
    inventory = Inventory.of(context.free)
    random = np.random.default_rng(context.seed)
    slots = min(_MOST_SLOTS, 2 ** len(inventory.job))
    ends = [End.of(inventory, is_forward, slots) for is_forward in (False, True)]
    work = int(inventory.duration.sum())
    least = bound(ends[0], 0)
    for restart in count():
        if restart >= _FIRST_FROM_THE_MIDDLE and restart.bit_count() == 1:
            while least < _most_idle(context, inventory) and is_refuted(
                ends[1], inventory, least, _SETS_A_RESTART * restart, lambda: context.is_over
            ):
                least += 1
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
    most = _most_idle(context, inventory)
    return max(least, most if context.value is None else (least + most) // 2)


def _most_idle(context: SolveContext, inventory: Inventory) -> int:
    """That the best order can need."""
    value = context.value
    return int(inventory.release.max() if value is None else value - inventory.duration.sum())


def _search(context: SolveContext, end: End, allowed: int, turns: int) -> int:
    rewind(end, ints([]))
    for _ in range(turns):
        if (needed := descend(end, allowed, _VISITS)) != UNDECIDED or context.is_over:
            break
    return needed


def _order(end: End) -> Ints:
    placed: Ints = end.steps["unit"][:-1]
    return placed if end.state["is_forward"][0] else placed[::-1]
