"""`model.timing` for kernels: the one place in which they work out when something ends."""

from solvers.methods.local_search.job_list.decoding.tables import Machine, Simulation
from solvers.support.kernels import Table, inlined


@inlined
def span_after(spans: Table, row: int, step: int) -> int:
    """The first that ends after `step`. The search begins at `row`, which must be of the same machine."""
    while spans[row].end <= step:
        row += 1
    while spans[row - 1].end > step:
        row -= 1
    return row


@inlined
def unit_from(sim: Simulation, machine: Machine, step: int, duration: int) -> tuple[int, int]:
    """The start and end of a unit that begins as soon as its machine has no break."""
    row = span_after(sim.breaks, machine.near_break, step)
    start = step if step < sim.breaks[row].start else sim.breaks[row].end
    return start, _after_work(sim.breaks, row, step, duration)


@inlined
def first_start_ending_from(sim: Simulation, machine: Machine, end: int, duration: int) -> int:
    """The earliest start of a unit that ends no sooner than `end`."""
    step = end - 1
    work = duration  # which must not be done by `step`
    row = span_after(sim.breaks, machine.near_break, step)
    step = min(step, sim.breaks[row].start)
    while sim.breaks[row - 1].end > max(0, step - work):
        row -= 1
        work -= step - sim.breaks[row].end
        step = sim.breaks[row].start
    return step - work + 1


@inlined
def after_changeover(sim: Simulation, machine: Machine, end: int, steps: int) -> int:
    if not steps or not machine.has_time_off:
        return end + steps
    return _after_work(sim.stops, span_after(sim.stops, machine.near_stop, end), end, steps)


@inlined
def after_wait(sim: Simulation, end: int, wait: int) -> int:
    """Each closure that the wait meets takes its length off what is left."""
    closures = sim.closures
    if not wait or not len(closures):
        return end + wait
    step_seconds: int = sim.settings[0].step_seconds
    worked = end * step_seconds
    left = wait * step_seconds
    row = _first_closure_from(closures, worked)
    while row < len(closures) and closures[row].worked < worked + left:
        left = max(0, left - (closures[row].worked - worked) - closures[row].length)
        worked = closures[row].worked
        row += 1
    return -(-(worked + left) // step_seconds)


@inlined
def _after_work(time_off: Table, row: int, start: int, work: int) -> int:
    """`row` is the first span that ends after `start`."""
    while time_off[row].start < start + work:
        work -= max(0, time_off[row].start - start)
        start = time_off[row].end
        row += 1
    return start + work


@inlined
def _first_closure_from(closures: Table, worked: int) -> int:
    low, high = 0, len(closures)
    while low < high:
        middle = (low + high) // 2
        if closures[middle].worked < worked:
            low = middle + 1
        else:
            high = middle
    return low
