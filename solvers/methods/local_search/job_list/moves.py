"""Changes to the list. Each begins at the first batch of the trial, and leaves all before it alone."""

from solvers.methods.local_search.job_list.decoder import move_batch
from solvers.methods.local_search.job_list.tables import Simulation
from solvers.methods.local_search.job_list.trial import Trial, save_through
from solvers.support.arrays import NONE
from solvers.support.kernels import Row, Table, inlined, record
from solvers.support.randomness import below, log_uniform, uniform

# A `share` is that of all moves. A move passes up to `near` rivals, or now and then up to `far`.
MIX = record("random near far", "delay_share machine_share order_share block_share any_share")

_EARLIER, _LATER, _BOTH = range(3)


@inlined
def make_move(sim: Simulation, trial: Trial, mix: Table) -> bool:
    """False if the move that was drawn cannot be made."""
    draw = mix[0]
    first = trial.ripple[0].first
    save_through(trial, first)
    batch = trial.batches[first]
    choice = uniform(draw)
    if choice < draw.delay_share:
        _change_delay(sim, draw, batch)
        return True
    if (choice := choice - draw.delay_share) < draw.machine_share:
        return _change_machine(sim, draw, batch)
    last = _rival(sim, trial.batches, draw, first)
    if last == NONE:
        return False
    if choice - draw.machine_share < draw.order_share:
        _shift_order(sim, trial, draw, first, last)
    else:
        _pass(sim, trial, draw, first, last)
    return True


@inlined
def _rival(sim: Simulation, batches: Table, draw: Row, first: int) -> int:
    """A later batch that takes a machine or a crew that the first could use. Or sometimes any."""
    job = sim.jobs[batches[first].job]
    if uniform(draw) < draw.any_share:
        position = first + log_uniform(draw, len(batches) - first)
        return position if position < len(batches) else NONE
    to_pass = log_uniform(draw, draw.near if below(draw, 4) else draw.far)
    by_crew = job.crews and (below(draw, 2) or not job.shares_machines)
    for position in range(first + 1, len(batches)):
        other = batches[position]
        if sim.jobs[other.job].crews & job.crews if by_crew else _option_on(sim, job, other.machine) != NONE:
            to_pass -= 1
            if not to_pass:
                return position
    return NONE


@inlined
def _pass(sim: Simulation, trial: Trial, draw: Row, first: int, last: int) -> None:
    """The last goes before the first, or the first after the last, or both. Either may lead a block."""
    batches = trial.batches
    machine = batches[first].machine
    other_machine = batches[last].machine
    way = below(draw, 3)
    length = 1 + log_uniform(draw, draw.far) if way != _BOTH and uniform(draw) < draw.block_share else 1
    is_free = way != _BOTH and below(draw, 2) == 0
    if way != _LATER:
        last = _flag_block(trial, last, len(batches), length)
    save_through(trial, last)
    trial.ripple[0].last = last
    if way != _LATER:
        passed = batches[first].job
        first = _bring_forward(sim, trial, first, last, machine, is_free)
        if way == _EARLIER or first > last or batches[first].job != passed:
            return
    _flag_block(trial, first, max(last, first + 1), length)
    _put_off(sim, trial, first, last, other_machine, is_free)


@inlined
def _flag_block(trial: Trial, position: int, end: int, length: int) -> int:
    """This batch and the next on its machine, up to `length` in all. Returns the last one's position."""
    machine = trial.batches[position].machine
    last = position
    while length and position < end:
        if trial.batches[position].machine == machine:
            save_through(trial, position)
            trial.batches[position].is_moved = 1
            last = position
            length -= 1
        position += 1
    return last


@inlined
def _bring_forward(sim: Simulation, trial: Trial, first: int, last: int, machine: int, is_free: bool) -> int:
    """The flagged batches go before the others, and take along the operations that they wait for.

    Returns where the others now begin.
    """
    batches = trial.batches
    stamp = _new_stamp(trial)
    for position in range(last, first - 1, -1):
        batch = batches[position]
        if batch.is_moved:
            _aim(sim, trial, batch, machine, is_free)
        if batch.is_moved or trial.job_stamps[batch.job] == stamp:
            batch.is_moved = 1
            for row in range(sim.jobs[batch.job].first_link, sim.jobs[batch.job].end_link):
                trial.job_stamps[sim.shop.links[row].job] = stamp
    for position in range(first, last + 1):
        if batches[position].is_moved:
            move_batch(batches, position, first, trial.saved[len(batches) :])
            first += 1
    _new_stamp(trial)
    return first


@inlined
def _put_off(sim: Simulation, trial: Trial, first: int, last: int, machine: int, is_free: bool) -> None:
    """The flagged batches go after the others, and take along the operations that wait for them."""
    batches = trial.batches
    stamp = _new_stamp(trial)
    for position in range(first, last + 1):
        batch = batches[position]
        if batch.is_moved:
            _aim(sim, trial, batch, machine, is_free)
        for row in range(sim.jobs[batch.job].first_link, sim.jobs[batch.job].end_link):
            batch.is_moved |= trial.job_stamps[sim.shop.links[row].job] == stamp
        if batch.is_moved:
            trial.job_stamps[batch.job] = stamp
    for position in range(last, first - 1, -1):
        if batches[position].is_moved:
            move_batch(batches, position, last, trial.saved[len(batches) :])
            last -= 1
    _new_stamp(trial)


@inlined
def _shift_order(sim: Simulation, trial: Trial, draw: Row, first: int, last: int) -> None:
    """The rest of the last batch's order goes earlier, or that of the first later, by their distance."""
    batches = trial.batches
    is_earlier = below(draw, 2)
    order = sim.jobs[batches[last if is_earlier else first].job].order
    distance = last - first
    last = _end_of_order(sim, batches, order, first)
    trial.ripple[0].last = end = last if is_earlier else min(len(batches) - 1, last + distance)
    save_through(trial, end)
    for rank in range(last + 1 - first):
        position = first + rank if is_earlier else last - rank
        if sim.jobs[batches[position].job].order == order and not batches[position].is_moved:
            _aim(sim, trial, batches[position], NONE, True)
            batches[position].is_moved = 1
            target = max(first, position - distance) if is_earlier else min(end, position + distance)
            move_batch(batches, position, target, trial.saved[len(batches) :])


@inlined
def _end_of_order(sim: Simulation, batches: Table, order: int, first: int) -> int:
    """The position of its next operation that has no successor."""
    for position in range(first, len(batches)):
        job = sim.jobs[batches[position].job]
        if job.order == order and job.first_link_out == job.end_link_out:
            return position
    return len(batches) - 1


@inlined
def _aim(sim: Simulation, trial: Trial, batch: Row, machine: int, is_free: bool) -> None:
    """A batch that moves takes this machine if it may, or if it `is_free`, whichever ends first."""
    if is_free:
        batch.not_before = batch.option = NONE
    elif trial.ripple[0].keeps_machines and machine != NONE:
        option = _option_on(sim, sim.jobs[batch.job], machine)
        batch.option = batch.option if option == NONE else option


@inlined
def _option_on(sim: Simulation, job: Row, machine: int) -> int:
    if job.end_option - job.first_option == len(sim.machines):
        return int(job.first_option + machine)
    for row in range(job.first_option, job.end_option):
        if sim.options[row].machine >= machine:
            return row if sim.options[row].machine == machine else NONE
    return NONE


@inlined
def _new_stamp(trial: Trial) -> int:
    trial.ripple[0].stamp += 1
    return int(trial.ripple[0].stamp)


@inlined
def _change_machine(sim: Simulation, draw: Row, batch: Row) -> bool:
    job = sim.jobs[batch.job]
    old = batch.option
    batch.option = job.first_option + below(draw, job.end_option - job.first_option)
    if batch.option == old:
        batch.option = NONE
    batch.is_moved = 1
    return bool(job.end_option - job.first_option > 1)


@inlined
def _change_delay(sim: Simulation, draw: Row, batch: Row) -> None:
    """Put a batch off until about when something happens, or let it go."""
    job = sim.jobs[batch.job]
    kind = below(draw, 6)
    shift = log_uniform(draw, 2 * job.duration + 1)
    batch.is_moved = 1
    if batch.not_before != NONE and kind < 2:
        batch.not_before = NONE
    elif batch.not_before != NONE and kind < 4:
        batch.not_before = max(0, batch.not_before + (shift if kind == 2 else -shift))
    elif kind == 4:
        batch.not_before = max(0, job.due - job.duration - shift * below(draw, 2))
    else:
        if below(draw, 2) and len(sim.events) > 1:
            step = sim.events[below(draw, len(sim.events) - 1)].time
        else:
            step = sim.runs[below(draw, len(sim.runs))].start
        # Either start then, or end just after it, when there is room.
        batch.not_before = max(0, step - (job.duration - 1) * below(draw, 2))
