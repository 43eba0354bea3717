"""The moves of the operations on a longest path. Each is judged by the longest path through what it
shifts."""

from typing import NamedTuple

from solvers.methods.local_search.critical_paths.graph import TABU_SLOTS, Graph
from solvers.methods.local_search.critical_paths.paths import (
    at_place,
    before_place,
    changeover,
    end_of,
    tail_after,
)
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Row, inlined, subroutine
from solvers.support.randomness import below

_MOST_TRIED = 40  # operations of a long path


class Candidate(NamedTuple):
    operation: int
    option: int  # NONE on its own machine
    place: int
    value: int
    waste: float
    is_tabu: bool


@inlined
def choose_move(graph: Graph, length: int) -> None:
    """Into `moves`. A *block* is a stretch of the path on one machine. Without changeovers, only a move that
    changes one of its ends can shorten the path."""
    operations = graph.operations
    for row in range(2):
        graph.moves[row].rank = FOREVER
        graph.moves[row].ties = 0
    row = 0
    while row < length:
        machine = graph.machines[operations[graph.path[row]].machine]
        last = first = operations[graph.path[row]].place
        while row + 1 < length and graph.path[row + 1] == before_place(graph, machine, first):
            first -= 1
            row += 1
        row += 1
        for place in range(first, last + 1):
            if length <= _MOST_TRIED or below(graph.state[0], length) < _MOST_TRIED:
                _try_in_block(graph, machine, place, first, last)
                _try_other_machines(graph, graph.sequence[place])


@inlined
def tabu_slot(one: int, other: int) -> int:
    """For `one` coming before `other`. A machine stands for `other` as its negative."""
    return (one * 40503 + other * 2654435761 >> 5) % TABU_SLOTS


@inlined
def _try_in_block(graph: Graph, machine: Row, place: int, first: int, last: int) -> None:
    if place > first:
        _try_shift(graph, machine, place, first)
    if place < last and last > first + 1:
        _try_shift(graph, machine, place, last)
    if first + 1 < place < last:
        _try_shift(graph, machine, first, place)
    if first < place < last - 1:
        _try_shift(graph, machine, last, place)
    if machine.table != NONE and last > first + 2:
        target = first + below(graph.state[0], last - first)
        _try_shift(graph, machine, place, target + (target >= place))


@subroutine
def _try_shift(graph: Graph, machine: Row, place: int, target: int) -> None:
    """On its own machine, so that it then has the `target` place."""
    operations = graph.operations
    index = graph.sequence[place]
    is_later = target > place
    passed = graph.sequence[target]
    if not (_may_follow(graph, index, passed) if is_later else _may_precede(graph, index, passed)):
        return
    first, last = min(place, target), max(place, target)
    before = before_place(graph, machine, first)
    free = end_of(graph, before)
    value = -FOREVER
    is_tabu = False
    for row in range(first, last + 1):
        shifted = index if row == target else graph.sequence[row + 1 if is_later else row - 1]
        operation = operations[shifted]
        free = max(operation.ready, free + changeover(graph, machine, before, shifted)) + operation.duration
        value = max(value, free + operation.rest)
        slot = tabu_slot(shifted, index) if is_later else tabu_slot(index, shifted)
        is_tabu |= graph.tabu[slot] > graph.state[0].iteration
        before = shifted
    value = max(value, free + tail_after(graph, machine, before, at_place(graph, machine, last + 1)))
    waste = graph.state[0].thrift * (value - graph.state[0].value) * (machine.table != NONE)
    _note(graph, Candidate(index, NONE, target + is_later, value, waste, is_tabu))


@inlined
def _try_other_machines(graph: Graph, index: int) -> None:
    """Between the operations that end before it is ready, and those that have less to follow than it has."""
    operation = graph.operations[index]
    if operation.end_option == operation.first_option + 1:
        return
    home = graph.machines[operation.machine]
    neighbours = before_place(graph, home, operation.place), at_place(graph, home, operation.place + 1)
    freed = operation.duration + _detour(graph, home, index, *neighbours)
    for row in range(operation.first_option, operation.end_option):
        if graph.options[row].machine != operation.machine:
            _try_machine(graph, index, row, freed)


@inlined
def _try_machine(graph: Graph, index: int, row: int, freed: int) -> None:
    state = graph.state[0]
    operation = graph.operations[index]
    option = graph.options[row]
    machine = graph.machines[option.machine]
    is_tabu = graph.tabu[tabu_slot(index, -1 - option.machine)] > state.iteration
    least = operation.rest + option.duration + state.thrift * (option.duration - freed)
    if least + operation.ready > graph.moves[0].rank:
        return
    for place in range(_first_ending_after(graph, machine, operation.ready), machine.end_place + 1):
        before = before_place(graph, machine, place)
        after = at_place(graph, machine, place)
        if least + end_of(graph, before) > graph.moves[0].rank:
            return
        start = max(operation.ready, end_of(graph, before) + changeover(graph, machine, before, index))
        rest = tail_after(graph, machine, index, after)
        value = start + option.duration + max(operation.rest, rest)
        waste = state.thrift * (option.duration + _detour(graph, machine, index, before, after) - freed)
        is_hopeful = value + waste <= graph.moves[0].rank
        if is_hopeful and _may_follow(graph, index, before) and _may_precede(graph, index, after):
            _note(graph, Candidate(index, row, place, value, waste, is_tabu))
        if rest <= operation.rest:
            return


@inlined
def _detour(graph: Graph, machine: Row, index: int, before: int, after: int) -> int:
    """The changeover that an operation adds between these two."""
    with_it = changeover(graph, machine, before, index) + changeover(graph, machine, index, after)
    return with_it - changeover(graph, machine, before, after)


@inlined
def _first_ending_after(graph: Graph, machine: Row, step: int) -> int:
    low: int = machine.first_place
    high = machine.end_place
    while low < high:
        middle = (low + high) // 2
        if end_of(graph, graph.sequence[middle]) <= step:
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def _may_follow(graph: Graph, index: int, other: int) -> bool:
    """True only if none of its successors leads to the other, which would close a loop."""
    operations = graph.operations
    for row in range(
        operations[index].first_link_out, operations[index].end_link_out if other != NONE else 0
    ):
        if _may_lead(graph, graph.links[row].operation, other):
            return False
    return True


@inlined
def _may_precede(graph: Graph, index: int, other: int) -> bool:
    operations = graph.operations
    for row in range(operations[index].first_link, operations[index].end_link if other != NONE else 0):
        if _may_lead(graph, other, graph.links[row].operation):
            return False
    return True


@inlined
def _may_lead(graph: Graph, source: int, target: int) -> bool:
    """A path between two operations shows in their heads, their tails and their ranks."""
    one, other = graph.operations[source], graph.operations[target]
    is_apart = one.head + one.duration <= other.head and one.tail >= one.duration + other.tail
    return bool(source == target or (is_apart and one.rank < other.rank))


@inlined
def _note(graph: Graph, candidate: Candidate) -> None:
    """A move that is tabu is allowed if it promises the best value yet. Among the others, any will do."""
    state = graph.state[0]
    is_barred = candidate.is_tabu and candidate.value >= state.best_value
    move = graph.moves[int(is_barred)]
    rank = 0 if is_barred else candidate.value + candidate.waste
    if rank <= move.rank:
        move.ties = move.ties + 1 if rank == move.rank else 1
        if not below(state, move.ties):
            move.operation = candidate.operation
            move.option = candidate.option
            move.place = candidate.place
            move.rank = rank
