"""Changes to the lanes, which keep the value and the fines up to date and can be taken back."""

from solvers.methods.local_search.machine_sequences.tables import NONE, Lanes
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Row, inlined


@inlined
def cost_at(unit: Row, start: int) -> float:
    late = start + unit.duration - unit.due
    return float(unit.weight * late + unit.fee if late > 0 else -unit.early * late)


@inlined
def set_start(lanes: Lanes, index: int, start: int) -> None:
    unit = lanes.units[index]
    _note(lanes, index)
    lanes.state[0].value += cost_at(unit, start) - cost_at(unit, unit.start)
    _book(lanes, unit, start)


@inlined
def put_after(lanes: Lanes, index: int, host: int) -> None:
    units = lanes.units
    unit = units[index]
    _note(lanes, index)
    _link(lanes, unit.previous, unit.next)
    _link(lanes, index, units[host].next)
    _link(lanes, host, index)
    unit.machine = units[host].machine


@inlined
def retime_after(lanes: Lanes, host: int, forced: int) -> None:
    """Start each unit as early as pays and causes no shortage, up to one after `forced` that stays."""
    before = lanes.units[host]
    index, free = before.next, before.start + before.duration
    first_block, end_block = lanes.first_block[before.machine], lanes.first_block[before.machine + 1]
    while index != NONE:
        unit = lanes.units[index]
        start = max(free, unit.start if unit.drag < 0 else unit.release)
        if start < unit.floor or not unit.ceiling:
            start = _when_in_stock(lanes, unit, start)
        if first_block < end_block:
            start = _clear_of_blocks(lanes, first_block, end_block, start, unit.duration)
        if start != unit.start:
            set_start(lanes, index, start)
        elif forced <= 0:
            return
        index, free, forced = unit.next, start + unit.duration, forced - 1


@inlined
def take_back(lanes: Lanes) -> None:
    """Leaves the value and the fines for the caller to restore."""
    state = lanes.state[0]
    while state.memos:
        state.memos -= 1
        memo = lanes.memos[state.memos]
        unit = lanes.units[memo.unit]
        unit.previous, unit.next, unit.machine = memo.previous, memo.next, memo.machine
        _book(lanes, unit, memo.start)


@inlined
def _note(lanes: Lanes, index: int) -> None:
    state, unit = lanes.state[0], lanes.units[index]
    memo = lanes.memos[state.memos]
    memo.unit, memo.start, memo.machine = index, unit.start, unit.machine
    memo.previous, memo.next = unit.previous, unit.next
    state.memos += 1


@inlined
def _link(lanes: Lanes, first: int, second: int) -> None:
    _note(lanes, first)
    lanes.units[first].next = second
    if second != NONE:
        _note(lanes, second)
        lanes.units[second].previous = first


@inlined
def _book(lanes: Lanes, unit: Row, start: int) -> None:
    unit.start = start
    if unit.floor <= start < unit.ceiling:
        return
    floor, ceiling = 0, FOREVER
    for row in range(unit.first_use, unit.end_use):
        use = lanes.uses[row]
        period = use.period
        while lanes.periods[period].begins > start:
            period -= 1
            _add_spare(lanes, lanes.periods[period], -use.quantity)
        while lanes.periods[period + 1].begins <= start:
            _add_spare(lanes, lanes.periods[period], use.quantity)
            period += 1
        use.period = period
        floor, ceiling = (
            max(floor, lanes.periods[period].begins),
            min(ceiling, lanes.periods[period + 1].begins),
        )
    unit.floor, unit.ceiling = floor, ceiling


@inlined
def _add_spare(lanes: Lanes, period: Row, quantity: int) -> None:
    state, spare = lanes.state[0], period.spare + quantity
    state.short += int(spare < 0) - int(period.spare < 0)
    state.fines += period.fine * (min(0, period.spare) - min(0, spare))
    period.spare = spare


@inlined
def _when_in_stock(lanes: Lanes, unit: Row, start: int) -> int:
    for row in range(unit.first_use, unit.end_use):
        use = lanes.uses[row]
        period = use.period
        while lanes.periods[period].begins > start and lanes.periods[period - 1].spare >= use.quantity:
            period -= 1
        start = max(start, lanes.periods[period].begins)
    return start


@inlined
def _clear_of_blocks(lanes: Lanes, first: int, end: int, start: int, duration: int) -> int:
    beyond = end
    while first < beyond:
        middle = (first + beyond) // 2
        first, beyond = (middle + 1, beyond) if lanes.blocks[middle].end <= start else (first, middle)
    while first < end and lanes.blocks[first].start < start + duration:
        start, first = lanes.blocks[first].end, first + 1
    return start
