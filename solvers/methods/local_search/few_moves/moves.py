"""The random changes to the trial lineup."""

import math

from solvers.methods.local_search.few_moves.tables import Control, Walk
from solvers.methods.local_search.few_moves.timing import previous_at_home
from solvers.methods.local_search.job_list.decoding.tables import Simulation
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import inlined, subroutine
from solvers.support.randomness import below, log_uniform, uniform

_NUDGE = 0.25  # between keys, which are steps


@subroutine
def make_move(sim: Simulation, walk: Walk) -> None:
    control = walk.control[0]
    kind = uniform(control)
    if kind < 0.04:
        follow_starts(walk, uniform(control) < 0.5)
        return
    if kind < 0.05:
        let_all_advance(walk)
        return
    is_mending = not (walk.score[0].is_feasible and control.may_advance)
    if uniform(control) < (0.6 if is_mending else 0.04):
        _help_waiter(sim, walk, is_mending)
        return
    item = _suspect(sim, walk)
    visitor = _any_away(walk)
    if kind < 0.3 and visitor != NONE:
        if kind < 0.08:
            _send_home(walk, visitor)
        else:
            _relocate(sim, walk, visitor)
    elif kind < 0.38 or (not control.allowed_moves and walk.homes[item].is_placed):
        _reprioritise(walk, item)
    else:
        if walk.score[0].moves >= control.allowed_moves and visitor != NONE:
            _send_home(walk, visitor)
        if kind < 0.52:
            _shift_route(walk, item)
        elif kind < 0.62:
            _swap(sim, walk, item)
        else:
            _relocate(sim, walk, item)


@subroutine
def follow_starts(walk: Walk, room_by_end: bool) -> None:
    """Sets the keys to the times of the last decoding, so that a new key means the step that it names."""
    for index in range(len(walk.trial)):
        item = walk.trial[index]
        item.key = _key(item.start, item.end, room_by_end and walk.homes[index].fills_store > 0)


@subroutine
def follow_old_starts(walk: Walk, room_by_end: bool, from_step: int) -> None:
    """Sets the keys to the times of the planner's schedule."""
    for index in range(len(walk.trial)):
        home = walk.homes[index]
        if not walk.trial[index].is_away and home.start >= from_step:
            walk.trial[index].key = _key(home.start, home.end, room_by_end and home.fills_store > 0)


@inlined
def _key(start: int, end: int, by_end: bool) -> float:
    """Crews are best given out in order of the starts, but room in a store in order of the ends."""
    return end - _NUDGE if by_end else float(start)


@subroutine
def let_all_advance(walk: Walk) -> None:
    for index in range(len(walk.trial)):
        walk.trial[index].not_before = 0


@inlined
def _help_waiter(sim: Simulation, walk: Walk, is_mending: bool) -> None:
    """An item that has waited for a crew or stock overtakes some of its rivals."""
    control = walk.control[0]
    index = _early_waiter(sim, walk)
    waiter = walk.trial[index]
    if is_mending and uniform(control) < 0.4:
        # The later keys were chosen for a delay that may now be gone.
        follow_old_starts(walk, uniform(control) < 0.3, waiter.ready)
    if uniform(control) < 0.5:
        _hurry_with_those_before(walk, index, max(0.0, waiter.key - waiter.ready) + _spread(control, 1))
        return
    rival = index
    seen = 0
    for other in range(len(walk.trial)):
        item = walk.trial[other]
        is_in_the_way = item.end > waiter.ready and item.start < waiter.start + waiter.end - waiter.ready
        if is_in_the_way and item.key <= waiter.key and _has_rivals(sim, walk, other):
            seen += 1
            rival = rival if below(control, seen) else other
    walk.trial[rival].key = waiter.key + _NUDGE


@inlined
def _early_waiter(sim: Simulation, walk: Walk) -> int:
    """More often one of the first, since the later waits may only follow from theirs."""
    waiters = walk.queue  # which is free between two decodings
    count = 0
    for position in range(len(walk.order)):
        index = walk.order[position]
        item = walk.trial[index]
        if item.start > item.ready and _has_rivals(sim, walk, index):
            waiters[count] = index
            count += 1
    control = walk.control[0]
    return int(waiters[log_uniform(control, count + 1) - 1]) if count else below(control, len(walk.order))


@inlined
def _has_rivals(sim: Simulation, walk: Walk, item: int) -> bool:
    job = sim.jobs[walk.homes[item].job]
    return bool(job.first_need < job.end_need or job.first_delivered < job.end_flow)


@inlined
def _suspect(sim: Simulation, walk: Walk) -> int:
    """Mostly an item that is to blame, or one in the chain that holds it up."""
    control = walk.control[0]
    trial = walk.trial
    total = 0.0
    for item in range(len(trial)):
        total += trial[item].blame
    if total <= 0 or uniform(control) < 0.15:
        return below(control, len(trial))
    item = 0
    total *= uniform(control)
    while item + 1 < len(trial) and total >= trial[item].blame:
        total -= trial[item].blame
        item += 1
    go_on = 0.9 * math.sqrt(uniform(control))
    while uniform(control) < go_on:
        item = _holder(sim, walk, item)
    return item


@inlined
def _holder(sim: Simulation, walk: Walk, item: int) -> int:
    """Of the item before it on its machine and its predecessors', the one that ends last. Or else itself."""
    trial = walk.trial
    holder: int = trial[item].behind
    job = sim.jobs[walk.homes[item].job]
    for link in range(job.first_link, job.end_link):
        items = walk.ranges[sim.links[link].job]
        for other in range(items.first_item, items.end_item):
            if holder == NONE or trial[other].end > trial[holder].end:
                holder = other
    return item if holder == NONE else holder


@inlined
def _any_away(walk: Walk) -> int:
    chosen = NONE
    seen = 0
    for item in range(len(walk.trial)):
        if walk.trial[item].is_away:
            seen += 1
            chosen = chosen if below(walk.control[0], seen) else item
    return chosen


@inlined
def _reprioritise(walk: Walk, index: int) -> None:
    """It keeps its place, but claims its crew and stock sooner or later, or does not advance."""
    control = walk.control[0]
    item = walk.trial[index]
    kind = uniform(control)
    if kind < 0.15 and control.may_advance:
        item.not_before = 0 if item.not_before else walk.homes[index].start
    elif kind < 0.3:
        _hurry_with_those_before(walk, index, _spread(control, 3))
    else:
        item.key += _spread(control, 2) * (-1 if kind < 0.7 else 1)


@inlined
def _hurry_with_those_before(walk: Walk, index: int, steps: float) -> None:
    """Alone, it would only wait for its turn."""
    key = walk.trial[index].key - steps
    while index != NONE and walk.trial[index].key > key:
        walk.trial[index].key = key
        index = previous_at_home(walk, index)
        key -= _NUDGE


@subroutine
def _send_home(walk: Walk, item: int) -> None:
    """With the other items of its job."""
    items = walk.ranges[walk.homes[item].job]
    for index in range(items.first_item, items.end_item):
        if walk.trial[index].is_away and walk.homes[index].option != NONE:
            previous = previous_at_home(walk, index)
            walk.trial[index].is_away = 0
            walk.trial[index].not_before = 0
            walk.trial[index].key = walk.homes[index].start if previous == NONE else walk.trial[previous].end


@subroutine
def _relocate(sim: Simulation, walk: Walk, item: int) -> None:
    """Mostly with the other items of its job, since they move for free."""
    control = walk.control[0]
    key = _between_linked(sim, walk, item, _new_key(walk, item))
    option = _any_option(sim, walk, item) if uniform(control) < 0.6 else NONE
    waits = uniform(control) < 0.1
    items = walk.ranges[walk.homes[item].job]
    first, end = (items.first_item, items.end_item) if uniform(control) < 0.6 else (item, item + 1)
    for index in range(first, end):
        _send_away(walk, index, key, option)
        walk.trial[index].not_before = max(0, int(key)) if waits else 0


@inlined
def _swap(sim: Simulation, walk: Walk, item: int) -> None:
    """With the item that is nearest to a new key on one of its machines."""
    trial = walk.trial
    option = _any_option(sim, walk, item)
    key = _new_key(walk, item)
    other = item
    distance = math.inf
    for index in range(len(trial)):
        if trial[index].machine == sim.options[option].machine and abs(trial[index].key - key) < distance:
            other = index
            distance = abs(trial[index].key - key)
    own_key = trial[item].key
    other_option = _option_on(sim, walk.homes[other].job, trial[item].machine)
    _send_away(walk, item, trial[other].key, option)
    _send_away(walk, other, own_key, other_option)


@inlined
def _shift_route(walk: Walk, item: int) -> None:
    """The operations of its route that are in the way go along, closer together."""
    home = walk.homes[item]
    old_key = walk.trial[item].key
    new_key = _new_key(walk, item)
    closeness = 0.05 + 0.55 * uniform(walk.control[0])
    for index in range(home.first_of_route, home.end_of_route):
        key = walk.trial[index].key
        if min(old_key, new_key) <= key <= max(old_key, new_key):
            _send_away(walk, index, new_key + (key - old_key) * closeness, NONE)


@inlined
def _send_away(walk: Walk, index: int, key: float, option: int) -> None:
    item = walk.trial[index]
    item.is_away = 1
    item.key = key
    item.option = option
    item.not_before = 0


@subroutine
def _new_key(walk: Walk, item: int) -> float:
    """Just in time, near where it is, or anywhere."""
    control = walk.control[0]
    last = walk.trial[walk.order[len(walk.order) - 1]].key + control.mean_duration
    due = walk.homes[item].due
    kind = uniform(control)
    if kind < 0.3 and due < FOREVER:
        return float(min(due, last) - _spread(control, 3))
    if kind < 0.8:
        return float(walk.trial[item].key + _spread(control, 3) * (-1 if kind < 0.55 else 1))
    return float(uniform(control) * (last + 1) - 1)


@inlined
def _between_linked(sim: Simulation, walk: Walk, item: int, key: float) -> float:
    """The nearest key that comes after those of its predecessors, and before those of its successors."""
    job = sim.jobs[walk.homes[item].job]
    for link in range(job.first_link, job.end_link):
        items = walk.ranges[sim.links[link].job]
        for other in range(items.first_item, items.end_item):
            key = max(key, walk.trial[other].key + _NUDGE)
    for link in range(job.first_link_out, job.end_link_out):
        items = walk.ranges[sim.links[link].job]
        for other in range(items.first_item, items.end_item):
            key = min(key, walk.trial[other].key - _NUDGE)
    return key


@inlined
def _any_option(sim: Simulation, walk: Walk, item: int) -> int:
    job = sim.jobs[walk.homes[item].job]
    return int(job.first_option + below(walk.control[0], job.end_option - job.first_option))


@inlined
def _option_on(sim: Simulation, job: int, machine: int) -> int:
    """NONE if the job may not run there."""
    for option in range(sim.jobs[job].first_option, sim.jobs[job].end_option):
        if sim.options[option].machine == machine:
            return option
    return NONE


@inlined
def _spread(control: Control, durations: int) -> float:
    """A random number of steps, whose mean is so many usual durations."""
    return -durations * control.mean_duration * math.log(1 - uniform(control))
