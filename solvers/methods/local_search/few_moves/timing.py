"""Decodes the trial lineup: by key, but an item at home always waits for its turn on its machine."""

from solvers.methods.local_search.few_moves.tables import Walk
from solvers.methods.local_search.job_list.decoding.checkpoints import start_over
from solvers.methods.local_search.job_list.decoding.decoder import place_run
from solvers.methods.local_search.job_list.decoding.idle_time import delay_early_runs
from solvers.methods.local_search.job_list.decoding.links import after_predecessors, has_open_predecessor
from solvers.methods.local_search.job_list.decoding.stores import close_stores, is_blocked
from solvers.methods.local_search.job_list.decoding.tables import Goal, Ignores, Simulation
from solvers.model.limits import MAX_STEP
from solvers.support.arrays import NONE
from solvers.support.kernels import inlined

_TIE_BREAK = 0.02  # the cost of a step of the mean end
_LOOK_BACK = 1000  # runs, before which an item that is away may fill a gap


@inlined
def decode(sim: Simulation, walk: Walk, highest_value: float) -> bool:
    """Fills in the `trial_score`. Returns False, early, once the value has passed `highest_value`."""
    _sort_by_key(walk)
    _reset(sim, walk)
    queue = walk.queue
    position = 0
    while position < len(queue):
        chosen = _next_position(sim, walk, position)
        item = queue[chosen]
        _place(sim, walk, item)
        if sim.state[0].value > highest_value:
            return False
        if not walk.batches[item].left:
            for waiting in range(chosen, position, -1):
                queue[waiting] = queue[waiting - 1]
            queue[position] = item
            position += 1
    close_stores(sim)
    if sim.settings[0].goal == Goal.EARLINESS_TARDINESS:
        sim.state[0].value = delay_early_runs(sim, walk.heap)
    _score(sim, walk)
    return True


@inlined
def previous_at_home(walk: Walk, item: int) -> int:
    previous: int = walk.homes[item].previous
    while previous != NONE and walk.trial[previous].is_away:
        previous = walk.homes[previous].previous
    return previous


@inlined
def _sort_by_key(walk: Walk) -> None:
    """By insertion, since a move changes few keys. Of equal ones, the lower item goes first."""
    order = walk.order
    trial = walk.trial
    for position in range(1, len(order)):
        item = order[position]
        hole = position
        while hole and (trial[order[hole - 1]].key, order[hole - 1]) > (trial[item].key, item):
            order[hole] = order[hole - 1]
            hole -= 1
        order[hole] = item


@inlined
def _reset(sim: Simulation, walk: Walk) -> None:
    start_over(sim, walk.live, walk.opening)
    for machine in range(len(walk.last_item)):
        walk.last_item[machine] = NONE
    for item in range(len(walk.queue)):
        walk.queue[item] = walk.order[item]
        walk.batches[item].left = walk.batches[item].count
        walk.trial[item].blame = 0.0


@inlined
def _next_position(sim: Simulation, walk: Walk, first: int) -> int:
    """That of the first item which can be placed.

    Failing that, one goes without its stock or room. If the machines' orders and the links form a loop, one
    leaves its home.
    """
    in_turn = out_of_turn = NONE
    for position in range(first, len(walk.queue)):
        item = walk.queue[position]
        job = sim.jobs[walk.homes[item].job]
        if has_open_predecessor(sim, job):
            continue
        previous = NONE if walk.trial[item].is_away else previous_at_home(walk, item)
        if previous != NONE and walk.batches[previous].left:
            out_of_turn = position if out_of_turn == NONE else out_of_turn
        elif is_blocked(sim, job, Ignores.NOTHING.value, MAX_STEP):
            in_turn = position if in_turn == NONE else in_turn
        else:
            return position
    if in_turn != NONE:
        return in_turn
    walk.trial[walk.queue[out_of_turn]].is_away = 1
    return out_of_turn


@inlined
def _place(sim: Simulation, walk: Walk, index: int) -> None:
    """The item's next run."""
    home = walk.homes[index]
    item = walk.trial[index]
    batch = walk.batches[index]
    batch.option = item.option if item.is_away else home.option
    batch.not_before = item.not_before if item.is_away else max(item.not_before, home.earliest)
    batch.ignores = 0 if item.is_away else home.ignores
    sim.settings[0].look_back = _LOOK_BACK if item.is_away else 0

    infeasibility = sim.state[0].infeasibility
    cost = place_run(sim, walk.prices[0], batch, 0)
    breaches = max(0.0, sim.state[0].infeasibility - infeasibility)

    item.machine = batch.machine
    item.start = batch.start
    item.end = batch.end
    run = sim.runs[sim.state[0].end_run - 1]
    machine_free = sim.runs[run.previous].end + run.changeover
    item.ready = max(machine_free, batch.not_before, after_predecessors(sim, sim.jobs[home.job]))
    if walk.last_item[item.machine] != index:
        item.behind = walk.last_item[item.machine]
        walk.last_item[item.machine] = index
    control = walk.control[0]
    is_past_pin = not item.is_away and item.start > home.latest
    item.blame += cost if control.may_advance else max(0, item.start - home.start)
    item.blame += control.penalty * (breaches + is_past_pin)


@inlined
def _has_left_home(walk: Walk, index: int) -> bool:
    """By a move, or by being pushed past a pin."""
    home = walk.homes[index]
    item = walk.trial[index]
    return bool(home.is_placed and (item.is_away or item.start > home.latest))


@inlined
def _score(sim: Simulation, walk: Walk) -> None:
    score = walk.trial_score[0]
    control = walk.control[0]
    score.moves = 0
    last_moved = NONE
    ends = pushed = 0.0
    for item in range(len(walk.trial)):
        ends += walk.trial[item].end
        pushed += walk.trial[item].start > walk.homes[item].start
        if _has_left_home(walk, item) and walk.homes[item].job != last_moved:
            last_moved = walk.homes[item].job
            score.moves += 1
    faults = sim.state[0].infeasibility + max(0, score.moves - control.most_moves)
    score.is_feasible = faults <= 0
    score.value = sim.state[0].value
    if not control.may_advance:  # of equal pushes, that of fewer items is better
        score.value += pushed / (len(walk.trial) + 1)
    score.cost = score.value + _TIE_BREAK * ends / len(walk.trial) + control.penalty * faults
