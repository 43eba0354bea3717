"""Each machine's runs, in order of time. A *gap* is named after the run that it follows."""

from solvers.methods.local_search.changeover_times import steps_between
from solvers.methods.local_search.job_list.decoding.tables import Machine, Run, Simulation
from solvers.methods.local_search.job_list.decoding.timing import after_changeover, span_after
from solvers.support.arrays import NONE
from solvers.support.kernels import inlined


@inlined
def first_gap(sim: Simulation, machine: Machine, end: int) -> int:
    """The earliest that is worth a look, for a unit that cannot end before `end`."""
    gap = machine.last_run
    for _ in range(sim.settings[0].look_back):
        if sim.runs[gap].start < end:
            break
        gap = sim.runs[gap].previous
    return gap


@inlined
def changeover_after(sim: Simulation, machine: Machine, before: Run, job: int) -> int:
    return _steps(sim, machine, before.job, before.family, job, sim.jobs[job].family)


@inlined
def can_change_over(sim: Simulation, machine: Machine, job: int, end: int, following: Run) -> bool:
    """From a unit of this job that ends then."""
    steps = _steps(sim, machine, job, sim.jobs[job].family, following.job, following.family)
    return after_changeover(sim, machine, end, steps) <= following.start


@inlined
def past_downtime(sim: Simulation, machine: Machine, start: int, end: int) -> int:
    """`start`, or a later one to try."""
    downtime = sim.downtime[span_after(sim.downtime, machine.near_downtime, start)]
    return int(downtime.end) if downtime.start < end else start


@inlined
def insert_run(sim: Simulation, machine: Machine, index: int, gap: int) -> None:
    run = sim.runs[index]
    before = sim.runs[gap]
    following = sim.runs[before.next]
    run.previous = gap
    run.next = before.next
    before.next = following.previous = index
    if run.start > sim.runs[machine.last_run].start:
        machine.last_run = index
    if machine.has_time_off:
        machine.near_break = span_after(sim.breaks, machine.near_break, run.start)
        machine.near_downtime = span_after(sim.downtime, machine.near_downtime, run.start)
        machine.near_stop = span_after(sim.stops, machine.near_stop, run.start)
    run.changeover = 0
    if machine.table != NONE:
        run.changeover = changeover_after(sim, machine, before, run.job)
        if following.job != NONE:
            _replace_changeover(sim, machine, before, run, following)


@inlined
def remove_run(sim: Simulation, run: Run) -> None:
    """Only the last that was inserted can go. Its machine's own row is left to the checkpoint."""
    sim.runs[run.previous].next = run.next
    sim.runs[run.next].previous = run.previous


@inlined
def _replace_changeover(sim: Simulation, machine: Machine, before: Run, run: Run, following: Run) -> None:
    """A pin may have had too little time to change over, or may have too little now."""
    old = changeover_after(sim, machine, before, following.job)
    new = changeover_after(sim, machine, run, following.job)
    run.changeover += new - old
    state = sim.state[0]
    if run.next < state.first_run:
        state.infeasibility += after_changeover(sim, machine, run.end, new) > following.start
        state.infeasibility -= after_changeover(sim, machine, before.end, old) > following.start


@inlined
def _steps(sim: Simulation, machine: Machine, job: int, family: int, next_job: int, next_family: int) -> int:
    if job == next_job or next_job == NONE:
        return 0
    return steps_between(sim.changeovers, machine.table, family, next_family)
