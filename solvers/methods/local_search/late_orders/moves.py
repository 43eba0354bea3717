"""Sweeps along the list. Each operation that waits for its machine on a critical path tries to get ahead."""

from solvers.methods.local_search.late_orders.retiming import keep, retime, seek, undo
from solvers.methods.local_search.late_orders.routes import is_on_route_to, shift
from solvers.methods.local_search.late_orders.tables import Operation, Option, Shop, State
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import inlined, kernel
from solvers.support.randomness import allowance, below, uniform

_MACHINE_SHARE = 0.6  # of the times that another machine is drawn
_EARLIER_SHARE = 0.6  # of the changes of machine
_FURTHER_CHANCE = 0.55  # of passing one more operation
_SWAP_SHARE = 0.15


@kernel
def anneal(shop: Shop, moves: int) -> None:
    """On a new shop, the first move only times the list."""
    state: State = shop.state[0]
    for _ in range(moves):
        index = shop.order[0]
        choice = NONE
        state.moved = 0
        state.lowest = state.highest = 0
        if state.value < FOREVER:
            index = _next_critical(shop)
            choice = _propose(shop, index)
            if not state.moved:
                continue
        seek(shop)
        operation: Operation = shop.operations[index]
        machine, duration = operation.machine, operation.duration
        if choice != NONE:
            option: Option = shop.options[choice]
            operation.machine, operation.duration = option.machine, option.duration
        allowed = int(allowance(state))
        value, reached = retime(shop, allowed)
        for row in range(state.moved):
            shop.operations[shop.moved[row]].is_moved = False
        if value - state.value <= allowed:
            keep(shop)
            state.value = value
            _save_if_best(shop)
        else:
            operation.machine, operation.duration = machine, duration
            undo(shop, reached)


@inlined
def _next_critical(shop: Shop) -> int:
    state: State = shop.state[0]
    rank = state.sweep
    for _ in range(shop.origin):
        rank = rank + 1 if rank + 1 < shop.origin else 0
        operation: Operation = shop.operations[shop.order[rank]]
        is_queueing = operation.parent == operation.before != shop.origin
        if operation.flow and (is_queueing or operation.end_option > operation.first_option + 1):
            break
    state.sweep = rank
    return int(shop.order[rank])


@inlined
def _propose(shop: Shop, index: int) -> int:
    """Returns the option that the operation is to take, or NONE if it stays on its machine."""
    state: State = shop.state[0]
    operation: Operation = shop.operations[index]
    state.lowest = state.highest = operation.key
    choice = operation.first_option + below(state, operation.end_option - operation.first_option)
    if shop.options[choice].machine != operation.machine and uniform(state) < _MACHINE_SHARE:
        reach = 4 * operation.duration
        state.highest += reach  # so that what it leaves room for is timed before the move is judged
        shift(shop, index, int((uniform(state) - _EARLIER_SHARE) * reach))
        return choice
    if operation.before != shop.origin:
        _overtake(shop, index)
    return NONE


@inlined
def _overtake(shop: Shop, index: int) -> None:
    """It starts when a rival did, or the rival ends when it did, or both."""
    state: State = shop.state[0]
    operations = shop.operations
    operation: Operation = operations[index]
    other = operation.before
    while uniform(state) < _FURTHER_CHANCE and operations[other].before != shop.origin:
        other = operations[other].before
    rival: Operation = operations[other]
    distance = operation.key - rival.key + 1
    is_swap = uniform(state) < _SWAP_SHARE and not is_on_route_to(shop, other, index)
    goes_ahead = below(state, 2)
    if is_swap or goes_ahead:
        shift(shop, index, -distance - max(0, rival.duration - operation.duration))
    if is_swap or not goes_ahead:
        shift(shop, other, distance + max(0, operation.duration - rival.duration))


@inlined
def _save_if_best(shop: Shop) -> None:
    state: State = shop.state[0]
    if state.value < state.best_value:
        state.best_value = state.value
        for index in range(shop.origin):
            shop.best_ends[index] = shop.operations[index].end
            shop.best_machines[index] = shop.operations[index].machine
