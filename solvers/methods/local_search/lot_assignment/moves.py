"""Simulated annealing on the assignment of units to lots."""

import math

from solvers.methods.single_machine.acfs.chains import Assignment, fix
from solvers.support.kernels import inlined, kernel
from solvers.support.randomness import allowance, below, uniform


@kernel
def improve(plan: Assignment, moves: int, portion: float) -> None:
    """Move a unit to another lot, and perhaps send one or two units of that lot back or onward.
    A lot may be overdrawn on the way, at the state's `penalty` for each `portion` of material."""
    state = plan.state[0]
    units = len(plan.lot)
    lots = len(plan.opens)
    excess = _count_stock(plan)
    penalty_a_unit = state.penalty / portion
    fix(plan)
    timing = _timing_cost(plan)
    overrun = state.overrun
    for _ in range(moves):
        one = below(state, units)
        home = plan.lot[one]
        away = _nearby(plan, home, lots)
        # In eighths: it goes alone, swaps with one, sends one onward, or swaps with two.
        kind = below(state, 8)
        goes_alone = kind == 0
        sends_onward = kind in (4, 5)
        swaps_with_two = kind >= 6
        two = one if goes_alone else _some_unit_in(plan, away, one)
        three = _some_unit_in(plan, away, one) if swaps_with_two else one
        lot_two = plan.lot[two]
        lot_three = plan.lot[three]
        distance = _distance(plan, one, two, three)
        more = _send(plan, two, _nearby(plan, away, lots) if sends_onward else home)
        more += _send(plan, three, home) + _send(plan, one, away)
        leeway = allowance(state) - penalty_a_unit * more
        # Timing takes long, and seldom gives back more than the waiting for a few units.
        is_hopeful = _distance(plan, one, two, three) - distance - 3 * plan.duration <= leeway or overrun > 0
        if is_hopeful:
            fix(plan)
        if is_hopeful and _timing_cost(plan) - timing <= leeway:
            timing = _timing_cost(plan)
            overrun = state.overrun
            excess = excess + more
            if not (overrun or excess) and state.cost < state.best_cost:
                state.best_cost = state.cost
                for unit in range(units):
                    plan.best_lot[unit] = plan.lot[unit]
        else:
            _send(plan, two, lot_two)
            _send(plan, three, lot_three)
            _send(plan, one, home)
        state.feasible_moves += not (overrun or excess)


@inlined
def _count_stock(plan: Assignment) -> int:
    """Returns by how much the lots are overdrawn."""
    excess = 0
    for lot in range(len(plan.opens)):
        plan.spare[lot] = plan.quantity[lot]
    for unit in range(len(plan.lot)):
        plan.spare[plan.lot[unit]] -= plan.use[unit]
    for spare in plan.spare:
        excess += max(0, -spare)
    return excess


@inlined
def _send(plan: Assignment, unit: int, lot: int) -> int:
    """Returns by how much more the lots are overdrawn."""
    home = plan.lot[unit]
    use = plan.use[unit]
    relief = min(use, max(0, -plan.spare[home]))
    plan.spare[home] += use
    plan.spare[lot] -= use
    plan.lot[unit] = lot
    return int(min(use, max(0, -plan.spare[lot])) - relief)


@inlined
def _distance(plan: Assignment, one: int, two: int, three: int) -> int:
    total = 0
    for unit, counts in ((one, True), (two, two != one), (three, three not in (one, two))):
        lot = plan.lot[unit]
        on_time = plan.on_time[unit]
        total += counts * max(0, plan.opens[lot] - on_time, on_time - plan.closes[lot])
    return total


@inlined
def _timing_cost(plan: Assignment) -> float:
    state = plan.state[0]
    return float(state.cost + state.penalty * state.overrun / plan.duration)


@inlined
def _nearby(plan: Assignment, lot: int, lots: int) -> int:
    state = plan.state[0]
    distance = int(math.exp(uniform(state) * math.log(lots)))
    other = lot + distance if below(state, 2) else lot - distance
    return other if 0 <= other < lots else below(state, lots)


@inlined
def _some_unit_in(plan: Assignment, lot: int, otherwise: int) -> int:
    """Borrows `order`, which only `fix` needs."""
    found = 0
    for unit in range(len(plan.lot)):
        plan.order[found] = unit
        found += plan.lot[unit] == lot
    return int(plan.order[below(plan.state[0], found)]) if found else otherwise
