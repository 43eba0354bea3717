"""Who is free when. A unit needs its crews only between its machine's breaks."""

from solvers.methods.local_search.job_list.decoding.profiles import row_at, split, take_in
from solvers.methods.local_search.job_list.decoding.tables import Job, Machine, Need, Simulation
from solvers.methods.local_search.job_list.decoding.timing import span_after
from solvers.support.kernels import inlined


@inlined
def staffed_from(sim: Simulation, machine: Machine, job: Job, start: int, end: int) -> int:
    """`start`, or a later one to try."""
    pause = span_after(sim.breaks, machine.near_break, start)
    resumed = start
    while resumed < end:
        for row in range(job.first_need, job.end_need):
            until = _short_until(sim, sim.needs[row], resumed, min(end, sim.breaks[pause].start))
            if until:
                return min(until, int(sim.breaks[pause].end))
        resumed = sim.breaks[pause].end
        pause += 1
    return start


@inlined
def book_crews(sim: Simulation, machine: Machine, job: Job, start: int, end: int) -> None:
    pause = span_after(sim.breaks, machine.near_break, start)
    while start < end:
        for row in range(job.first_need, job.end_need):
            _book(sim, sim.needs[row], start, min(end, sim.breaks[pause].start))
        start = sim.breaks[pause].end
        pause += 1


@inlined
def _short_until(sim: Simulation, need: Need, start: int, end: int) -> int:
    """The end of the last spell from `start` to `end` in which too few are free, or else 0."""
    levels = sim.levels
    crew = sim.profiles[need.crew]
    take_in(sim, crew, end)
    row = row_at(sim, crew, end - 1)
    while levels[row].level >= need.number and levels[row].time > start:
        row -= 1
    if levels[row].level >= need.number:
        return 0
    while row + 2 < crew.end_level and levels[row + 1].level < need.number:
        row += 1
    return int(levels[row + 1].time)


@inlined
def _book(sim: Simulation, need: Need, start: int, end: int) -> None:
    levels = sim.levels
    crew = sim.profiles[need.crew]
    take_in(sim, crew, end)
    row = row_at(sim, crew, end)
    if levels[row].time < end:
        split(sim, crew, row, end)
    else:
        row -= 1
    while levels[row].time > start:
        levels[row].level -= need.number
        row -= 1
    if levels[row].time < start:
        split(sim, crew, row, start)
        row += 1
    levels[row].level -= need.number
    crew.changed_from = min(crew.changed_from, row)
