"""Times the list with a move in it, and finds the critical paths to the late orders.

Those paths are still paths once they are past a move. So the delay with which each leaves the part that has
been timed, times the weight of its order, bounds the rise of the value. Most moves are turned down by that
at once. Where a move saves a changeover or leaves a machine, it is only an estimate.
"""

from solvers.methods.local_search.changeover_times import steps_between
from solvers.methods.local_search.late_orders.tables import DueDate, Machine, Operation, Shop, State
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Table, inlined


@inlined
def retime(shop: Shop, allowed: int) -> tuple[int, int]:
    """From the cursor on. Returns the value, or FOREVER once that is bound to rise by more than is allowed,
    and the rank reached."""
    operations, order, trial = shop.operations, shop.order, shop.trial
    reached = _time_changed_part(shop)
    rise = 0
    for rank in range(shop.state[0].cursor, reached):
        rise += _rise(operations, operations[trial[rank]])
    for rank in range(reached, shop.origin):
        if rise > allowed:
            return FOREVER, rank
        trial[rank] = index = order[rank]
        operation: Operation = operations[index]
        _place(shop, operations, operation)
        rise += _rise(operations, operation)
    value = 0
    for row in range(len(shop.due_dates)):
        due_date: DueDate = shop.due_dates[row]
        value += due_date.weight * max(0, operations[due_date.operation].end - due_date.due)
    return value, shop.origin


@inlined
def undo(shop: Shop, reached: int) -> None:
    operations, trial = shop.operations, shop.trial
    for rank in range(shop.state[0].cursor, reached):
        operation: Operation = operations[trial[rank]]
        operation.end -= operation.delay
        operation.delay = 0


@inlined
def keep(shop: Shop) -> None:
    """The trial becomes the list. Sorting it changes no machine's sequence."""
    state: State = shop.state[0]
    operations, order, trial, machines = shop.operations, shop.order, shop.trial, shop.machines
    origin = shop.origin
    for rank in range(state.cursor, origin):
        index = trial[rank]
        operation: Operation = operations[index]
        machine: Machine = machines[operation.machine]
        operation.before = machine.last
        machine.last = index
        operation.delay = 0
        start = operation.end - operation.duration
        parent = origin if start == operation.release else operation.before
        is_routed = start == operations[operation.predecessor].end + operation.wait
        operation.parent = operation.predecessor if is_routed else parent
        operation.key = key = start + operation.end
        while rank and operations[order[rank - 1]].key > key:
            order[rank] = order[rank - 1]
            rank -= 1
        order[rank] = index
    state.cursor = origin
    _trace_paths(shop)


@inlined
def _trace_paths(shop: Shop) -> None:
    operations, order = shop.operations, shop.order
    for index in range(len(operations)):
        operations[index].flow = 0
    for row in range(len(shop.due_dates)):
        due_date: DueDate = shop.due_dates[row]
        operation: Operation = operations[due_date.operation]
        operation.flow = due_date.weight * (operation.end > due_date.due)
    for rank in range(shop.origin - 1, -1, -1):
        operation = operations[order[rank]]
        operations[operation.parent].flow += operation.flow


@inlined
def seek(shop: Shop) -> None:
    """Bring the cursor to the first rank that the move changes, and the machines to how they are there."""
    state: State = shop.state[0]
    operations, order, machines = shop.operations, shop.order, shop.machines
    rank, lowest = state.cursor, state.lowest
    while operations[order[rank]].key < lowest:
        machines[operations[order[rank]].machine].last = order[rank]
        rank += 1
    while rank and operations[order[rank - 1]].key >= lowest:
        rank -= 1
        operation: Operation = operations[order[rank]]
        machines[operation.machine].last = operation.before
    state.cursor = rank
    for lane in range(len(machines)):
        machine: Machine = machines[lane]
        last: Operation = operations[machine.last]
        machine.free = last.end
        machine.family = machine.first_family if machine.last == shop.origin else last.family


@inlined
def _time_changed_part(shop: Shop) -> int:
    """Merges the moved operations into the others. Returns the rank reached."""
    state: State = shop.state[0]
    operations, order, trial = shop.operations, shop.order, shop.trial
    reached = rank = state.cursor
    highest = state.highest
    for row in range(state.moved + 1):
        limit = shop.aims[row] if row < state.moved else highest + 1
        operation: Operation = operations[order[rank]]
        while operation.key < limit:
            if not operation.is_moved:
                _place(shop, operations, operation)
                trial[reached] = order[rank]
                reached += 1
            rank += 1
            operation = operations[order[rank]]
        if row < state.moved:
            _place(shop, operations, operations[shop.moved[row]])
            trial[reached] = shop.moved[row]
            reached += 1
    return reached


@inlined
def _place(shop: Shop, operations: Table, operation: Operation) -> None:
    machine: Machine = shop.machines[operation.machine]
    free = machine.free
    if machine.table != NONE:
        free += steps_between(shop.changeovers, machine.table, machine.family, operation.family)
        machine.family = operation.family
    ready = max(operation.release, operations[operation.predecessor].end + operation.wait)
    machine.free = end = max(free, ready) + operation.duration
    operation.delay = end - operation.end
    operation.end = end


@inlined
def _rise(operations: Table, operation: Operation) -> int:
    return int(operation.flow * (operation.delay - operations[operation.parent].delay))
