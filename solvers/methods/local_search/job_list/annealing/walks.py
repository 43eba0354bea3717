"""Sets up the annealing on a plan's list: its tables, and the moves that suit the plan."""

import math

import numpy as np

from solvers.methods.local_search.job_list.annealing.mirror import has_mirror
from solvers.methods.local_search.job_list.annealing.moves import Mix, Neighbourhood, Operation
from solvers.methods.local_search.job_list.annealing.sweep import Sweep, Walk
from solvers.methods.local_search.job_list.annealing.trial import Mark, Policy, Ripple, Trial
from solvers.methods.local_search.job_list.decoding.checkpoints import checkpoint_of, live_tables
from solvers.methods.local_search.job_list.decoding.costs import Prices
from solvers.methods.local_search.job_list.decoding.idle_time import Kink
from solvers.methods.local_search.job_list.decoding.tables import Simulation
from solvers.methods.local_search.link_rows import link_rows
from solvers.model.features import SHOP
from solvers.model.problem import Objective
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints, components
from solvers.support.kernels import Table, filled, row_type


def build_walk(guide: Subproblem, sim: Simulation, batches: Table, random: np.random.Generator) -> Walk:
    """`guide` is the plan of `sim`, perhaps with pegs."""
    objective = guide.data.objective
    is_shop = bool(SHOP & guide.features.keys())
    trial = Trial(
        ripple=np.zeros(1, row_type(Ripple)),
        policy=filled(
            row_type(Policy),
            # Choosing machines afresh would spread each move's ripple over a whole shop.
            keeps_machines=[is_shop],
            never_dies=objective == Objective.EARLINESS_TARDINESS or len(batches) < guide.count.sum(),
        ),
        prices=filled(row_type(Prices), target=[FOREVER], goal=1),
        batches=batches.copy(),
        saved=np.zeros(len(batches) + 1, batches.dtype),
        first_start=np.full(len(batches) + 1, FOREVER - 1),
        job_stamps=np.zeros(len(sim.jobs), np.int64),
        marks=np.zeros(len(sim.machines), row_type(Mark)),
        heap=np.zeros(len(sim.runs), row_type(Kink)),
    )
    state = filled(
        row_type(Sweep),
        random=random.integers(2**63, size=1),
        # With no idle time before them, only the last units decide when it all ends.
        favours_end=objective == Objective.MAKESPAN and not is_shop,
        has_mirror=has_mirror(guide),
        best_value=math.inf,
        best_infeasibility=math.inf,
    )
    return Walk(
        state,
        Neighbourhood(_mix(guide, len(batches), random), *_operations(guide), _moments(sim)),
        trial,
        live=live_tables(sim),
        opening=checkpoint_of(sim),
        at_cursor=checkpoint_of(sim),
        unsorted=batches.copy(),
        best=batches.copy(),
        best_runs=np.zeros(len(sim.runs), sim.runs.dtype),
    )


def _mix(guide: Subproblem, batches: int, random: np.random.Generator) -> Table:
    data = guide.data
    has_changeovers = data.changeovers.has_any.any()
    wants_idle_time = data.objective == Objective.EARLINESS_TARDINESS
    stock_may_need_it = any(
        store.perishes or (len(store.yields.job) and (store.capacity is not None or guide.pins))
        for store in data.stores
    )
    pins_may_need_it = guide.pins and has_changeovers
    has_choice = data.may_run.sum() > len(data.count) and (wants_idle_time or not guide.machines_are_alike)
    return filled(
        row_type(Mix),
        random=random.integers(2**63, size=1),
        near=8,
        far=max(8, batches // len(data.machine_index)),
        delay_share=0.1 if wants_idle_time or stock_may_need_it or pins_may_need_it else 0,
        machine_share=0.1 if has_choice else 0,
        order_share=0.05 if len(data.links) else 0,
        block_share=0.5 if has_changeovers else 0.1,
        any_share=0.05 if len(data.links) else 0.5,
    )


def _operations(guide: Subproblem) -> tuple[Table, Ints]:
    """And the job at the other end of each link."""
    data = guide.data
    operations = filled(
        row_type(Operation),
        order=components(len(data.count), data.links.predecessor, data.links.successor),
        shares_machines=data.may_run[:, data.may_run.sum(axis=0) > 1].any(axis=1),
    )
    for crew, roster in enumerate(data.rosters):
        operations["crews"] |= (roster.need > 0) << crew % 63
    return operations, link_rows(data.links, operations)[0]


def _moments(sim: Simulation) -> Ints:
    lots = sim.lots
    steps = np.concatenate(
        (sim.changes["time"] // 2, sim.deliveries["time"], lots["arrival"], lots["expires"] + 1)
    )
    return np.unique(steps[steps < FOREVER // 2])
