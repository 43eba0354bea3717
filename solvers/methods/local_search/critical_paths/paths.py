"""The longest paths to and from each operation."""

from solvers.methods.local_search.changeover_times import steps_between
from solvers.methods.local_search.critical_paths.graph import Graph
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Row, inlined
from solvers.support.randomness import below


@inlined
def before_place(graph: Graph, machine: Row, place: int) -> int:
    return int(graph.sequence[place - 1]) if place > machine.first_place else NONE


@inlined
def at_place(graph: Graph, machine: Row, place: int) -> int:
    return int(graph.sequence[place]) if place < machine.end_place else NONE


@inlined
def end_of(graph: Graph, index: int) -> int:
    return 0 if index == NONE else int(graph.operations[index].head + graph.operations[index].duration)


@inlined
def changeover(graph: Graph, machine: Row, before: int, after: int) -> int:
    if machine.table == NONE or after == NONE:
        return 0
    family = machine.family if before == NONE else graph.operations[before].family
    return steps_between(graph.changeovers, machine.table, family, graph.operations[after].family)


@inlined
def tail_after(graph: Graph, machine: Row, before: int, after: int) -> int:
    """From the end of one operation, by way of the next on its machine."""
    if after == NONE:
        return -FOREVER
    return int(changeover(graph, machine, before, after) + graph.operations[after].tail)


@inlined
def update_heads(graph: Graph, first_rank: int) -> None:
    operations = graph.operations
    peak = graph.peaks[first_rank - 1] if first_rank else -FOREVER
    for rank in range(first_rank, len(operations)):
        index = graph.order[rank]
        operation = operations[index]
        ready = operation.release
        for row in range(operation.first_link, operation.end_link):
            other = operations[graph.links[row].operation]
            ready = max(ready, other.head + other.duration + graph.links[row].wait)
        machine = graph.machines[operation.machine]
        before = before_place(graph, machine, operation.place)
        operation.ready = ready
        operation.changeover = changeover(graph, machine, before, index)
        operation.head = max(ready, end_of(graph, before) + operation.changeover)
        graph.peaks[rank] = peak = max(peak, operation.head + operation.duration + operation.own_rest)
    graph.state[0].value = peak


@inlined
def update_tails(graph: Graph, last_rank: int) -> None:
    operations = graph.operations
    for rank in range(last_rank, -1, -1):
        operation = operations[graph.order[rank]]
        rest = operation.own_rest
        for row in range(operation.first_link_out, operation.end_link_out):
            rest = max(rest, graph.links[row].wait + operations[graph.links[row].operation].tail)
        operation.rest = rest
        after = at_place(graph, graph.machines[operation.machine], operation.place + 1)
        if after != NONE:
            rest = max(rest, operations[after].changeover + operations[after].tail)
        operation.tail = operation.duration + rest


@inlined
def trace_path(graph: Graph) -> int:
    """Fill `path` with one of the longest, from its end back. Returns its length."""
    operations = graph.operations
    state = graph.state[0]
    index = NONE
    ties = 0
    rank = len(operations) - 1
    while rank >= 0 and graph.peaks[rank] == state.value:
        if end_of(graph, graph.order[rank]) + operations[graph.order[rank]].own_rest == state.value:
            ties += 1
            index = index if below(state, ties) else graph.order[rank]
        rank -= 1
    length = 0
    while index != NONE:
        graph.path[length] = index
        length += 1
        operation = operations[index]
        index = before_place(graph, graph.machines[operation.machine], operation.place)
        ties = int(index != NONE and end_of(graph, index) + operation.changeover == operation.head)
        index = index if ties else NONE
        for row in range(operation.first_link, operation.end_link):
            link = graph.links[row]
            if end_of(graph, link.operation) + link.wait == operation.head:
                ties += 1
                index = index if ties > 1 and below(state, ties) else link.operation
    return length


@inlined
def restore_order(graph: Graph, index: int, before: int, after: int) -> None:
    """Once an operation has been put between these two, of which one may rank on its wrong side."""
    rank = graph.operations[index].rank
    if before != NONE and graph.operations[before].rank > rank:
        _carry(graph, rank, graph.operations[before].rank, 1)
    elif after != NONE and graph.operations[after].rank < rank:
        _carry(graph, rank, graph.operations[after].rank, -1)


@inlined
def _carry(graph: Graph, rank: int, target: int, direction: int) -> None:
    """An operation goes past the target, and takes along those between that it leads to in that direction."""
    operations = graph.operations
    mark = graph.state[0].iteration
    operations[graph.order[rank]].mark = mark
    carried = 0
    for place in range(rank, target + direction, direction):
        index = graph.order[place]
        operation = operations[index]
        if operation.mark != mark:
            graph.order[rank] = index
            operation.rank = rank
            rank += direction
            continue
        graph.scratch[carried] = index
        carried += 1
        machine = graph.machines[operation.machine]
        if machine.first_place <= operation.place + direction < machine.end_place:
            operations[graph.sequence[operation.place + direction]].mark = mark
        first = operation.first_link_out if direction > 0 else operation.first_link
        for row in range(first, operation.end_link_out if direction > 0 else operation.end_link):
            operations[graph.links[row].operation].mark = mark
    for row in range(carried):
        graph.order[rank] = graph.scratch[row]
        operations[graph.scratch[row]].rank = rank
        rank += direction
