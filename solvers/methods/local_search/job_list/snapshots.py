"""Takes a simulation back to an earlier moment."""

from solvers.methods.local_search.job_list.tables import Simulation, Snapshot
from solvers.support.kernels import Table, inlined


def live_tables(sim: Simulation) -> Snapshot:
    shop = sim.shop
    return Snapshot(sim.state, sim.machines, sim.stocks, sim.lots, shop.progress, shop.crews, shop.spares)


def snapshot_of(sim: Simulation) -> Snapshot:
    return Snapshot(*(table.copy() for table in live_tables(sim)))


def restore(sim: Simulation, snapshot: Snapshot) -> None:
    for table, saved in zip(live_tables(sim), snapshot, strict=True):
        table[:] = saved


@inlined
def copy_all(source: Snapshot, target: Snapshot) -> None:
    copy_rows(source.state, target.state)
    copy_rows(source.machines, target.machines)
    copy_rows(source.stocks, target.stocks)
    copy_rows(source.lots, target.lots)
    copy_rows(source.progress, target.progress)
    copy_rows(source.crews, target.crews)
    copy_rows(source.spares, target.spares)


@inlined
def copy_changes(sim: Simulation, batches: Table, first_run: int, source: Snapshot, target: Snapshot) -> None:
    """One of the two is live. It differs from the other by these batches, whose runs begin at `first_run`."""
    if sim.is_chronological:  # time passes for all machines and materials
        copy_rows(source.machines, target.machines)
        copy_rows(source.stocks, target.stocks)
        copy_rows(source.lots, target.lots)
    else:
        for row in range(first_run, sim.state[0].runs):
            run = sim.runs[row]
            target.machines[run.machine] = source.machines[run.machine]
            for use in range(sim.jobs[run.job].first_use, sim.jobs[run.job].first_yield):
                material = sim.flows[use].material
                target.stocks[material] = source.stocks[material]
    for position in range(len(batches) if len(source.progress) else 0):
        target.progress[batches[position].job] = source.progress[batches[position].job]
    for index in range(len(source.crews)):
        crew = source.crews[index]
        for row in range(sim.shop.crews[index].changed_from, crew.end_spare):
            target.spares[row] = source.spares[row]
        crew.changed_from = crew.end_spare
        target.crews[index] = crew
    target.state[0] = source.state[0]


@inlined
def copy_rows(source: Table, target: Table) -> None:
    for row in range(len(source)):
        target[row] = source[row]
