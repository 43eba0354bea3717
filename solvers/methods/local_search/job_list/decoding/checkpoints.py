"""Takes a simulation back to an earlier moment, in time that goes by what was placed since."""

from typing import NamedTuple

from solvers.methods.local_search.job_list.decoding.machines import remove_run
from solvers.methods.local_search.job_list.decoding.tables import Simulation
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table, inlined, subroutine


@by_reference
class Checkpoint(NamedTuple):
    """The tables that change as units are placed."""

    state: Table
    machines: Table
    progress: Table
    profiles: Table
    levels: Table
    totals: Table
    shelves: Table
    lots: Table


def live_tables(sim: Simulation) -> Checkpoint:
    return Checkpoint(*(getattr(sim, name) for name in Checkpoint._fields))


def checkpoint_of(sim: Simulation) -> Checkpoint:
    return Checkpoint(*(table.copy() for table in live_tables(sim)))


def copy_of(sim: Simulation) -> Simulation:
    """In which units can be placed without a change to this one."""
    return sim._replace(settings=sim.settings.copy(), runs=sim.runs.copy(), **checkpoint_of(sim)._asdict())


@subroutine
def start_over(sim: Simulation, live: Checkpoint, opening: Checkpoint) -> None:
    _remove_runs(sim, opening)
    copy_all(opening, live)


@inlined
def roll_back(sim: Simulation, live: Checkpoint, checkpoint: Checkpoint) -> None:
    """Each question to a rule since then must have been for a job that was placed."""
    _remove_runs(sim, checkpoint)
    _copy_changes(sim, checkpoint.state[0].end_run, checkpoint, live)


@inlined
def commit(sim: Simulation, live: Checkpoint, checkpoint: Checkpoint) -> None:
    """Move the checkpoint on to now."""
    _copy_changes(sim, checkpoint.state[0].end_run, live, checkpoint)


@subroutine
def copy_all(source: Checkpoint, target: Checkpoint) -> None:
    copy_rows(source.state, target.state)
    copy_rows(source.machines, target.machines)
    copy_rows(source.progress, target.progress)
    copy_rows(source.profiles, target.profiles)
    copy_rows(source.totals, target.totals)
    copy_rows(source.shelves, target.shelves)
    copy_rows(source.lots, target.lots)
    for index in range(len(source.profiles)):
        for row in range(source.profiles[index].first_level, source.profiles[index].end_level):
            target.levels[row] = source.levels[row]


@inlined
def copy_rows(source: Table, target: Table) -> None:
    for row in range(len(source)):
        target[row] = source[row]


@inlined
def _remove_runs(sim: Simulation, checkpoint: Checkpoint) -> None:
    for row in range(sim.state[0].end_run - 1, checkpoint.state[0].end_run - 1, -1):
        remove_run(sim, sim.runs[row])


@subroutine
def _copy_changes(sim: Simulation, first_run: int, source: Checkpoint, target: Checkpoint) -> None:
    """One of the two is live, and differs from the other by the runs from `first_run` on."""
    for row in range(first_run, sim.state[0].end_run):
        run = sim.runs[row]
        job = sim.jobs[run.job]
        target.machines[run.machine] = source.machines[run.machine]
        target.progress[run.job] = source.progress[run.job]
        for flow in range(job.first_delivered, job.end_flow):
            material = sim.flows[flow].material
            if flow < job.first_perishable:
                target.totals[material] = source.totals[material]
            elif flow < job.first_use:
                _copy_shelf(sim, material, source, target)
            else:
                _copy_profile(sim, material, source, target)
        for need in range(job.first_need, job.end_need):
            _copy_profile(sim, sim.needs[need].crew, source, target)
    target.state[0] = source.state[0]


@inlined
def _copy_profile(sim: Simulation, index: int, source: Checkpoint, target: Checkpoint) -> None:
    changed_from = sim.profiles[index].changed_from
    if changed_from < sim.profiles[index].end_level:
        profile = source.profiles[index]
        for row in range(changed_from, profile.end_level):
            target.levels[row] = source.levels[row]
        profile.changed_from = profile.end_level
        target.profiles[index] = profile


@inlined
def _copy_shelf(sim: Simulation, index: int, source: Checkpoint, target: Checkpoint) -> None:
    for row in range(sim.shelves[index].changed_from, sim.shelves[index].changed_to):
        target.lots[row] = source.lots[row]
    shelf = source.shelves[index]
    shelf.changed_from = shelf.end_lot
    shelf.changed_to = shelf.first_lot
    target.shelves[index] = shelf
