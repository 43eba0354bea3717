"""Makes up a move: a new key for one operation, and for those of its route that are to come along."""

from solvers.methods.local_search.late_orders.tables import Operation, Shop, State
from solvers.support.kernels import inlined, subroutine
from solvers.support.randomness import uniform

_WHOLE_ORDER_SHARE = 0.12
_GAP_SHARE = 0.75  # of the other moves to an earlier time
_OVERLAP = 0.75  # of their mean duration: how long an operation in a gap may hold up the next


@subroutine
def shift(shop: Shop, index: int, distance: int) -> None:
    """Adds this much to the operation's key."""
    state: State = shop.state[0]
    direction = -1 if distance < 0 else 1
    _push(shop, index, distance, direction)
    if uniform(state) < _WHOLE_ORDER_SHARE:
        _draw_along(shop, index, distance, -direction)
    elif distance < 0 and uniform(state) < _GAP_SHARE:
        _draw_into_gaps(shop, index, distance)


@inlined
def is_on_route_to(shop: Shop, earlier: int, index: int) -> bool:
    while index != earlier and index != shop.origin:
        index = shop.operations[index].predecessor
    return index == earlier


@inlined
def _push(shop: Shop, index: int, distance: int, direction: int) -> None:
    """Moves the operation, and those of its route that are in its way. They may get less than their time,
    since a short move disturbs the other orders less."""
    stretch = min(1.0, 2 * uniform(shop.state[0]))
    operation: Operation = shop.operations[index]
    aim = operation.key + distance
    while index != shop.origin and (aim - operation.key) * direction >= 0:
        _add(shop, index, aim)
        index = _neighbour(operation, direction)
        pushed: Operation = shop.operations[index]
        wait = operation.wait if direction < 0 else pushed.wait
        aim += direction * (1 + int(stretch * (operation.duration + 2 * wait + pushed.duration)))
        operation = pushed


@inlined
def _draw_along(shop: Shop, index: int, distance: int, side: int) -> None:
    """The rest of the route on this side goes as far."""
    index = _neighbour(shop.operations[index], side)
    while index != shop.origin:
        _add(shop, index, shop.operations[index].key + distance)
        index = _neighbour(shop.operations[index], side)


@inlined
def _draw_into_gaps(shop: Shop, index: int, distance: int) -> None:
    """Without this, the order would lose in its next queue what it has gained."""
    end = shop.operations[index].end + distance // 2
    index = shop.operations[index].successor
    while index != shop.origin:
        operation: Operation = shop.operations[index]
        start = _first_gap(shop, index, end + operation.wait)
        end = start + operation.duration
        if end >= operation.end:
            return
        _add(shop, index, start + end)
        index = operation.successor


@inlined
def _first_gap(shop: Shop, index: int, ready: int) -> int:
    """Its start, among the operations that are now before this one on its machine."""
    operations = shop.operations
    duration = operations[index].duration
    before = operations[index].before
    start = max(ready, operations[before].end)
    while before != shop.origin and operations[before].end > ready:
        rival: Operation = operations[before]
        before = rival.before
        gap = max(ready, operations[before].end)
        overlap = gap + duration - (rival.end - rival.duration)
        if 2 * overlap < _OVERLAP * (duration + rival.duration):
            start = gap
    return int(start)


@inlined
def _neighbour(operation: Operation, direction: int) -> int:
    return operation.predecessor if direction < 0 else operation.successor


@inlined
def _add(shop: Shop, index: int, aim: int) -> None:
    state: State = shop.state[0]
    operation: Operation = shop.operations[index]
    operation.is_moved = True
    state.lowest = min(state.lowest, operation.key, aim)
    state.highest = max(state.highest, operation.key, aim)
    moved, aims = shop.moved, shop.aims
    row = state.moved
    state.moved += 1
    while row and aims[row - 1] > aim:
        moved[row] = moved[row - 1]
        aims[row] = aims[row - 1]
        row -= 1
    moved[row] = index
    aims[row] = aim
