"""Sweeps along the sequence. At each place, an order goes to or comes from a later one, or the two swap."""

from solvers.methods.local_search.order_sequence.permutation import keep_permutation, time_permutation
from solvers.methods.local_search.order_sequence.queues import time_queues
from solvers.methods.local_search.order_sequence.tables import Line, State
from solvers.support.arrays import FOREVER, Ints
from solvers.support.kernels import inlined, kernel, subroutine
from solvers.support.randomness import allowance, below, log_uniform


@kernel
def anneal(line: Line, moves: int) -> None:
    state: State = line.state[0]
    size = len(line.sequence)
    _try(line, 0, size - 1, FOREVER)  # the target may have been changed
    for _ in range(moves):
        first = state.sweep
        last = first + log_uniform(state, size - first)
        _move(line, first, last)
        _try(line, first, last, int(allowance(state)))
        state.sweep = (first + 1) % (size - 1)
        if line.is_permutation and not state.sweep:
            _try(line, 0, size - 1, FOREVER)


@inlined
def _move(line: Line, first: int, last: int) -> None:
    state: State = line.state[0]
    sequence = line.sequence
    early, late = sequence[first], sequence[last]
    if below(state, 2):
        sequence[first], sequence[last] = late, early
    elif below(state, 2):
        for place in range(first, last):
            sequence[place] = sequence[place + 1]
        sequence[last] = early
    else:
        for place in range(last, first, -1):
            sequence[place] = sequence[place - 1]
        sequence[first] = late


@subroutine
def _try(line: Line, first: int, last: int, allowed: int) -> None:
    """Keeps or undoes the change between these places."""
    state: State = line.state[0]
    cost = time_permutation(line, first, last, allowed) if line.is_permutation else time_queues(line)
    is_kept = cost - state.cost <= allowed
    for place in range(first, last + 1):
        order = line.sequence[place] if is_kept else line.kept_sequence[place]
        line.sequence[place] = line.kept_sequence[place] = order
    if is_kept:
        state.cost = cost
        if line.is_permutation:
            keep_permutation(line, first)
        _save_if_best(line, line.kept_ends if line.is_permutation else line.ends)


@inlined
def _save_if_best(line: Line, ends: Ints) -> None:
    state: State = line.state[0]
    value = state.cost
    if not line.is_sum:
        value = -FOREVER
        for order in range(len(line.orders)):
            value = max(value, ends[(order + 1) * len(line.widths) - 1] - line.orders[order].due)
    if value < state.best_value:
        state.best_value = value
        for row in range(len(line.steps)):
            line.best_ends[row] = ends[row]
