"""The best idle time for earliness and tardiness, given the order on each machine.

Take from each start the work before it on its machine: these *offsets* may not decrease, and each
wants to be at its job's due date. That is isotonic regression in the L1 norm, solved with a heap of
the points at which the cost's slope changes (Garey, Tarjan and Wilfong, 1988).
"""

from solvers.methods.local_search.job_list.decoding.tables import Run, Simulation
from solvers.methods.local_search.job_list.decoding.timing import span_after
from solvers.support.arrays import NONE
from solvers.support.kernels import Table, inlined


class Kink:
    offset: int
    slope: float  # by which that of the cost rises there


@inlined
def delay_early_runs(sim: Simulation, heap: Table) -> float:
    """Give each run the start that pays best as its `delayed`, and return the objective."""
    value = 0.0
    for index in range(len(sim.machines)):
        last = sim.machines[index].last_run
        _delay_each_at_best(sim, heap, _find_last_chances(sim, last), last)
        value += _pull_back(sim, last)
    return value


@inlined
def late_units(run: Run, lateness: int) -> int:
    """Of a run whose last unit is this late."""
    if lateness <= 0:
        return 0
    return 1 if run.count == 1 else int(min(run.count, -(-lateness // run.duration)))


@inlined
def sum_of_last_ends(run: Run, end: int, units: int) -> int:
    """Over the last `units` of a run that ends at `end`."""
    return int(units * end - run.duration * (units * (units - 1) // 2))


@inlined
def _find_last_chances(sim: Simulation, index: int) -> int:
    """From a machine's last run backward. Returns the run that begins its list."""
    last_end = sim.runs[sim.runs[index].next].start
    while sim.runs[index].job != NONE:
        run = sim.runs[index]
        machine = sim.machines[run.machine]
        if machine.has_time_off:
            last_end = min(last_end, sim.stops[span_after(sim.stops, machine.near_stop, run.start)].start)
        latest = run.latest if machine.table == NONE else run.start
        last_end = run.last_chance = max(run.start, min(latest, last_end - (run.end - run.start)))
        index = run.previous
    return index


@inlined
def _delay_each_at_best(sim: Simulation, heap: Table, index: int, last: int) -> None:
    """Give each run after `index` the start that is best for it and those before it."""
    size = work = 0
    while index != last:
        index = sim.runs[index].next
        run = sim.runs[index]
        job = sim.jobs[run.job]
        if index >= sim.state[0].first_run:
            if job.weight > 0:
                # A run is priced as if all its units were its middle one.
                on_time = job.due - (run.count + 1) // 2 * run.duration
                wanted = max(run.start, min(on_time, run.last_chance))
                weight = job.weight * run.count
                _push(heap, size, wanted - work, 2 * weight)
                size = _flatten(heap, size + 1, weight)
            run.delayed = max(run.start, heap[0].offset + work) if size else run.start
        work += run.end - run.start


@inlined
def _pull_back(sim: Simulation, index: int) -> float:
    value = 0.0
    while sim.runs[index].job != NONE:
        run = sim.runs[index]
        if index >= sim.state[0].first_run:
            job = sim.jobs[run.job]
            length = run.end - run.start
            run.delayed = min(run.delayed, run.last_chance, sim.runs[run.next].delayed - length)
            lateness = run.delayed + length - job.due
            tardiness = sum_of_last_ends(run, lateness, late_units(run, lateness))
            value += job.weight * (2 * tardiness - sum_of_last_ends(run, lateness, run.count))
        index = run.previous
    return value


@inlined
def _push(heap: Table, size: int, offset: int, slope: float) -> None:
    hole = size
    while hole and heap[(hole - 1) // 2].offset < offset:
        heap[hole] = heap[(hole - 1) // 2]
        hole = (hole - 1) // 2
    heap[hole].offset = offset
    heap[hole].slope = slope


@inlined
def _flatten(heap: Table, size: int, slope: float) -> int:
    """Take `slope` off the rightmost kinks, and return the heap's new size."""
    while size and heap[0].slope <= slope:
        slope -= heap[0].slope
        size -= 1
        hole = 0
        child = 1
        while child < size:
            if child + 1 < size and heap[child + 1].offset > heap[child].offset:
                child += 1
            if heap[child].offset <= heap[size].offset:
                break
            heap[hole] = heap[child]
            hole = child
            child = 2 * child + 1
        heap[hole] = heap[size]
    heap[0].slope -= slope
    return size
