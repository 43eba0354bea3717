"""Changes to the list. Each begins at the first batch of the trial, and leaves all before it alone."""

from typing import NamedTuple

from solvers.methods.local_search.job_list.annealing.trial import Trial, save_through
from solvers.methods.local_search.job_list.decoding.decoder import move_batch
from solvers.methods.local_search.job_list.decoding.tables import Batch, Ignores, Job, Simulation
from solvers.support.arrays import NONE, Ints
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table, inlined
from solvers.support.randomness import below, log_uniform, uniform

_EARLIER, _LATER, _BOTH = range(3)


class Mix:
    random: int
    near: int  # how many rivals a move may pass
    far: int  # likewise, now and then
    # Shares of all moves.
    delay_share: float
    machine_share: float
    order_share: float
    # Shares of the moves that pass rivals.
    block_share: float  # which take several batches of one machine
    any_share: float  # which pass any batch, whether it is a rival or not


class Operation:
    """A job, as the moves see it. A peg counts as a link here."""

    first_link: int
    end_link: int
    first_link_out: int
    end_link_out: int
    order: int  # the same for jobs that are linked, however indirectly
    crews: int  # a bit for each that it needs
    shares_machines: int


@by_reference
class Neighbourhood(NamedTuple):
    mix: Table
    operations: Table
    linked: Ints  # the job at the other end of each link
    moments: Ints  # the steps at which supplies and pins change the stock


@inlined
def make_move(sim: Simulation, trial: Trial, moves: Neighbourhood) -> bool:
    """False if the move that was drawn cannot be made."""
    draw = moves.mix[0]
    first = trial.ripple[0].first
    save_through(trial, first)
    batch = trial.batches[first]
    choice = uniform(draw)
    if choice < draw.delay_share:
        _change_delay(sim, trial, moves, batch)
        return True
    if (choice := choice - draw.delay_share) < draw.machine_share:
        return _change_machine(sim, draw, batch)
    last = _rival(sim, trial.batches, moves, first)
    if last == NONE:
        return False
    if choice - draw.machine_share < draw.order_share:
        _shift_order(sim, trial, moves, first, last)
    else:
        _pass(sim, trial, moves, first, last)
    return True


@inlined
def _rival(sim: Simulation, batches: Table, moves: Neighbourhood, first: int) -> int:
    """A later batch that takes a machine or a crew that the first could use. Or sometimes any."""
    draw = moves.mix[0]
    job = sim.jobs[batches[first].job]
    operation = moves.operations[batches[first].job]
    if uniform(draw) < draw.any_share:
        position = first + log_uniform(draw, len(batches) - first)
        return position if position < len(batches) else NONE
    to_pass = log_uniform(draw, draw.near if below(draw, 4) else draw.far)
    crews = operation.crews if below(draw, 2) or not operation.shares_machines else 0
    for position in range(first + 1, len(batches)):
        other = batches[position]
        if (
            moves.operations[other.job].crews & crews
            if crews
            else _option_on(sim, job, other.machine) != NONE
        ):
            to_pass -= 1
            if not to_pass:
                return position
    return NONE


@inlined
def _pass(sim: Simulation, trial: Trial, moves: Neighbourhood, first: int, last: int) -> None:
    """The last goes before the first, or the first after the last, or both. Either may lead a block."""
    draw = moves.mix[0]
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
        first = _bring_forward(sim, trial, moves, first, last, machine, is_free)
        if way == _EARLIER or first > last or batches[first].job != passed:
            return
    _flag_block(trial, first, max(last, first + 1), length)
    _put_off(sim, trial, moves, first, last, other_machine, is_free)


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
def _bring_forward(
    sim: Simulation, trial: Trial, moves: Neighbourhood, first: int, last: int, machine: int, is_free: bool
) -> int:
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
            for row in range(moves.operations[batch.job].first_link, moves.operations[batch.job].end_link):
                trial.job_stamps[moves.linked[row]] = stamp
    for position in range(first, last + 1):
        if batches[position].is_moved:
            move_batch(batches, position, first, trial.saved[len(batches) :])
            first += 1
    _new_stamp(trial)
    return first


@inlined
def _put_off(
    sim: Simulation, trial: Trial, moves: Neighbourhood, first: int, last: int, machine: int, is_free: bool
) -> None:
    """The flagged batches go after the others, and take along the operations that wait for them."""
    batches = trial.batches
    stamp = _new_stamp(trial)
    for position in range(first, last + 1):
        batch = batches[position]
        if batch.is_moved:
            _aim(sim, trial, batch, machine, is_free)
        for row in range(moves.operations[batch.job].first_link, moves.operations[batch.job].end_link):
            batch.is_moved |= trial.job_stamps[moves.linked[row]] == stamp
        if batch.is_moved:
            trial.job_stamps[batch.job] = stamp
    for position in range(last, first - 1, -1):
        if batches[position].is_moved:
            move_batch(batches, position, last, trial.saved[len(batches) :])
            last -= 1
    _new_stamp(trial)


@inlined
def _shift_order(sim: Simulation, trial: Trial, moves: Neighbourhood, first: int, last: int) -> None:
    """The rest of the last batch's order goes earlier, or that of the first later, by their distance."""
    batches = trial.batches
    is_earlier = below(moves.mix[0], 2)
    order = moves.operations[batches[last if is_earlier else first].job].order
    distance = last - first
    last = _end_of_order(moves, batches, order, first)
    trial.ripple[0].last = end = last if is_earlier else min(len(batches) - 1, last + distance)
    save_through(trial, end)
    for rank in range(last + 1 - first):
        position = first + rank if is_earlier else last - rank
        if moves.operations[batches[position].job].order == order and not batches[position].is_moved:
            _aim(sim, trial, batches[position], NONE, True)
            batches[position].is_moved = 1
            target = max(first, position - distance) if is_earlier else min(end, position + distance)
            move_batch(batches, position, target, trial.saved[len(batches) :])


@inlined
def _end_of_order(moves: Neighbourhood, batches: Table, order: int, first: int) -> int:
    """The position of its next operation that has no successor."""
    for position in range(first, len(batches)):
        operation = moves.operations[batches[position].job]
        if operation.order == order and operation.first_link_out == operation.end_link_out:
            return position
    return len(batches) - 1


@inlined
def _aim(sim: Simulation, trial: Trial, batch: Batch, machine: int, is_free: bool) -> None:
    """A batch that moves takes this machine if it may, or if it `is_free`, whichever ends first."""
    if is_free:
        batch.not_before = batch.ignores = 0
        batch.option = NONE
    elif trial.policy[0].keeps_machines and machine != NONE:
        option = _option_on(sim, sim.jobs[batch.job], machine)
        batch.option = batch.option if option == NONE else option


@inlined
def _option_on(sim: Simulation, job: Job, machine: int) -> int:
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
def _change_machine(sim: Simulation, draw: Mix, batch: Batch) -> bool:
    job = sim.jobs[batch.job]
    old = batch.option
    batch.option = job.first_option + below(draw, job.end_option - job.first_option)
    if batch.option == old:
        batch.option = NONE
    batch.is_moved = 1
    return bool(job.end_option - job.first_option > 1)


@inlined
def _change_delay(sim: Simulation, trial: Trial, moves: Neighbourhood, batch: Batch) -> None:
    """Put a batch off until about when something happens, or let it go."""
    draw = moves.mix[0]
    job = sim.jobs[batch.job]
    kind = below(draw, 6)
    shift = log_uniform(draw, 2 * job.duration + 1)
    batch.is_moved = 1
    batch.ignores = Ignores.ROOM.value * below(draw, 2)
    if batch.not_before and kind < 2:
        batch.not_before = 0
    elif batch.not_before and kind < 4:
        batch.not_before = max(0, batch.not_before + (shift if kind == 2 else -shift))
    elif kind == 4:
        batch.not_before = max(0, job.due - job.duration - shift * below(draw, 2))
    else:
        if below(draw, 2) and len(moves.moments):
            step = moves.moments[below(draw, len(moves.moments))]
        else:
            step = trial.batches[below(draw, len(trial.batches))].start
        # Either start then, or end just after it, when there is room.
        batch.not_before = max(0, step - (job.duration - 1) * below(draw, 2))
