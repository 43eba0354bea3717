"""Makes the best move that does not undo a recent one, even if it is for the worse (Glover, 1989)."""

from solvers.methods.local_search.critical_paths.candidates import choose_move, tabu_slot
from solvers.methods.local_search.critical_paths.graph import Graph
from solvers.methods.local_search.critical_paths.paths import (
    at_place,
    before_place,
    restore_order,
    trace_path,
    update_heads,
    update_tails,
)
from solvers.support.arrays import NONE
from solvers.support.kernels import Row, inlined, kernel
from solvers.support.randomness import below


@kernel
def search(graph: Graph, moves: int) -> None:
    state = graph.state[0]
    first_rank, last_rank = 0, len(graph.order) - 1
    for made in range(moves + 1):
        update_heads(graph, first_rank)
        update_tails(graph, last_rank)
        if state.value < state.best_value:
            _save(graph)
        if made == moves:
            return
        state.iteration += 1
        choose_move(graph, trace_path(graph))
        move = graph.moves[0 if graph.moves[0].ties else 1]
        first_rank, last_rank = _make(graph, move) if move.ties else (len(graph.order), NONE)


@inlined
def _make(graph: Graph, move: Row) -> tuple[int, int]:
    """Returns the first rank whose head may change, and the last whose tail may."""
    operations = graph.operations
    index = move.operation
    operation = operations[index]
    _forbid_undoing(graph, move)
    machine = graph.machines[operation.machine]
    old_before = before_place(graph, machine, operation.place)
    old_after = at_place(graph, machine, operation.place + 1)
    place = move.place - (move.option == NONE and move.place > operation.place)
    machine.end_place -= 1
    for later in range(operation.place, machine.end_place):
        _put(graph, graph.sequence[later + 1], later)
    if move.option != NONE:
        operation.machine = graph.options[move.option].machine
        operation.duration = graph.options[move.option].duration
        machine = graph.machines[operation.machine]
    before = before_place(graph, machine, place)
    after = at_place(graph, machine, place)
    for later in range(machine.end_place, place, -1):
        _put(graph, graph.sequence[later - 1], later)
    machine.end_place += 1
    _put(graph, index, place)
    first_rank = last_rank = operation.rank
    for other in (before, after):
        if other != NONE and (operations[other].rank > operation.rank) == (other == before):
            first_rank = min(first_rank, operations[other].rank)
            last_rank = max(last_rank, operations[other].rank)
    restore_order(graph, index, before, after)
    if old_after != NONE:
        first_rank = min(first_rank, operations[old_after].rank)
    if old_before != NONE:
        last_rank = max(last_rank, operations[old_before].rank)
    return first_rank, last_rank


@inlined
def _put(graph: Graph, index: int, place: int) -> None:
    graph.sequence[place] = index
    graph.operations[index].place = place


@inlined
def _forbid_undoing(graph: Graph, move: Row) -> None:
    state = graph.state[0]
    index = move.operation
    operation = graph.operations[index]
    until = state.iteration + state.least_tenure + below(state, state.most_tenure - state.least_tenure)
    if move.option != NONE:
        graph.tabu[tabu_slot(index, -1 - operation.machine)] = until
        return
    for place in range(move.place, operation.place):
        graph.tabu[tabu_slot(graph.sequence[place], index)] = until
    for place in range(operation.place + 1, move.place):
        graph.tabu[tabu_slot(index, graph.sequence[place])] = until


@inlined
def _save(graph: Graph) -> None:
    graph.state[0].best_value = graph.state[0].value
    for index in range(len(graph.operations)):
        graph.best[index, 0] = graph.operations[index].head
        graph.best[index, 1] = graph.operations[index].machine
