"""Changes to the sequences, which keep the value and the penalties up to date and can be taken back."""

from solvers.methods.local_search.changeover_times import steps_between
from solvers.methods.local_search.machine_sequences.tables import Sequences
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Row, first_fit, inlined


@inlined
def changeover(sequences: Sequences, machine: int, before: Row, unit: Row) -> int:
    if before.job == unit.job:
        return 0
    return steps_between(sequences.changeovers, sequences.tables[machine], before.family, unit.family)


@inlined
def cost_of_ending(unit: Row, end: int) -> float:
    late = end - unit.due
    return float(unit.weight * late + unit.tardy_cost if late > 0 else -unit.early * late)


@inlined
def set_start(sequences: Sequences, index: int, start: int, duration: int) -> None:
    unit = sequences.units[index]
    _log(sequences, index)
    sequences.state[0].value += cost_of_ending(unit, start + duration) - cost_of_ending(
        unit, unit.start + unit.duration
    )
    _book(sequences, unit, start, duration)


@inlined
def put_after(sequences: Sequences, index: int, host: int) -> None:
    units = sequences.units
    unit = units[index]
    _log(sequences, index)
    _link(sequences, unit.previous, unit.next)
    _link(sequences, index, units[host].next)
    _link(sequences, host, index)
    unit.machine = units[host].machine


@inlined
def retime_after(sequences: Sequences, host: int, forced: int) -> None:
    """Start each unit as early as pays and causes no shortage, up to one after `forced` that stays."""
    before = sequences.units[host]
    index = before.next
    machine = before.machine
    first_block = sequences.first_block[machine]
    end_block = sequences.first_block[machine + 1]
    while index != NONE:
        unit = sequences.units[index]
        free = before.start + before.duration + changeover(sequences, machine, before, unit)
        start = max(free, unit.start if unit.delay_cost < 0 else unit.release)
        if start < unit.floor or not unit.ceiling:
            start = _when_in_stock(sequences, unit, start)
        if first_block < end_block:
            start = first_fit(sequences.blocks[first_block:end_block], start, unit.duration, 0)
        if start != unit.start:
            set_start(sequences, index, start, unit.duration)
        elif forced <= 0:
            return
        index = unit.next
        before = unit
        forced = forced - 1


@inlined
def undo(sequences: Sequences) -> None:
    """Leaves the value and the penalties for the caller to restore."""
    state = sequences.state[0]
    while state.logged:
        state.logged -= 1
        entry = sequences.undo_log[state.logged]
        unit = sequences.units[entry.unit]
        unit.previous = entry.previous
        unit.next = entry.next
        unit.machine = entry.machine
        _book(sequences, unit, entry.start, entry.duration)


@inlined
def _log(sequences: Sequences, index: int) -> None:
    state = sequences.state[0]
    unit = sequences.units[index]
    entry = sequences.undo_log[state.logged]
    entry.unit = index
    entry.start = unit.start
    entry.machine = unit.machine
    entry.duration = unit.duration
    entry.previous = unit.previous
    entry.next = unit.next
    state.logged += 1


@inlined
def _link(sequences: Sequences, first: int, second: int) -> None:
    _log(sequences, first)
    sequences.units[first].next = second
    if second != NONE:
        _log(sequences, second)
        sequences.units[second].previous = first


@inlined
def _book(sequences: Sequences, unit: Row, start: int, duration: int) -> None:
    unit.start = start
    unit.duration = duration
    if unit.floor <= start < unit.ceiling:
        return
    floor = 0
    ceiling = FOREVER
    for row in range(unit.first_use, unit.end_use):
        use = sequences.uses[row]
        period = use.period
        while sequences.periods[period].begins > start:
            period -= 1
            _add_spare(sequences, sequences.periods[period], -use.quantity)
        while sequences.periods[period + 1].begins <= start:
            _add_spare(sequences, sequences.periods[period], use.quantity)
            period += 1
        use.period = period
        floor = max(floor, sequences.periods[period].begins)
        ceiling = min(ceiling, sequences.periods[period + 1].begins)
    unit.floor = floor
    unit.ceiling = ceiling


@inlined
def _add_spare(sequences: Sequences, period: Row, quantity: int) -> None:
    state = sequences.state[0]
    spare = period.spare + quantity
    state.short += int(spare < 0) - int(period.spare < 0)
    state.penalties += period.penalty * (min(0, period.spare) - min(0, spare))
    period.spare = spare


@inlined
def _when_in_stock(sequences: Sequences, unit: Row, start: int) -> int:
    for row in range(unit.first_use, unit.end_use):
        use = sequences.uses[row]
        period = use.period
        while (
            sequences.periods[period].begins > start and sequences.periods[period - 1].spare >= use.quantity
        ):
            period -= 1
        start = max(start, sequences.periods[period].begins)
    return start
