"""Sets up the annealing on a plan's list: its tables, and the moves that suit the plan."""

import math

import numpy as np

from solvers.methods.local_search.job_list.costs import PRICES
from solvers.methods.local_search.job_list.idle_time import KINK
from solvers.methods.local_search.job_list.mirror import has_mirror
from solvers.methods.local_search.job_list.moves import MIX
from solvers.methods.local_search.job_list.snapshots import live_tables, snapshot_of
from solvers.methods.local_search.job_list.sweep import SWEEP, Walk
from solvers.methods.local_search.job_list.tables import Simulation
from solvers.methods.local_search.job_list.trial import RIPPLE, Trial
from solvers.model.problem import Objective
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Table, filled


def build_walk(free: Subproblem, sim: Simulation, batches: Table, random: np.random.Generator) -> Walk:
    trial = Trial(
        # Choosing machines afresh would spread each move's ripple over a whole shop.
        ripple=filled(RIPPLE, keeps_machines=[not sim.is_chronological]),
        prices=filled(PRICES, target=[FOREVER], goal=1),
        batches=batches.copy(),
        saved=np.zeros(len(batches) + 1, batches.dtype),
        job_stamps=np.zeros(len(sim.jobs), np.int64),
        machine_stamps=np.zeros(len(sim.machines), np.int64),
        heap=np.zeros(len(sim.runs) + 1, KINK),
    )
    state = filled(
        SWEEP,
        random=random.integers(2**63, size=1),
        # With no idle time before them, only the last units decide when it all ends.
        favours_end=free.data.objective == Objective.MAKESPAN and sim.is_chronological,
        has_mirror=has_mirror(free),
        best_value=math.inf,
        best_infeasibility=math.inf,
    )
    return Walk(
        state,
        _mix(free, sim, batches, random),
        trial,
        live=live_tables(sim),
        opening=snapshot_of(sim),
        at_cursor=snapshot_of(sim),
        best=batches.copy(),
        best_runs=np.zeros(len(sim.runs), sim.runs.dtype),
    )


def _mix(free: Subproblem, sim: Simulation, batches: Table, random: np.random.Generator) -> Table:
    data = free.data
    has_changeovers = data.changeovers.has_any.any()
    wants_idle_time = data.objective == Objective.EARLINESS_TARDINESS
    stock_may_need_it = any(
        store.perishes or (len(store.yields.job) and (store.capacity is not None or free.pins))
        for store in data.stores
    )
    pins_may_need_it = free.pins and has_changeovers
    has_choice = len(sim.options) > len(sim.jobs) and (wants_idle_time or not free.machines_are_alike)
    return filled(
        MIX,
        random=random.integers(2**63, size=1),
        near=8,
        far=max(8, len(batches) // len(sim.machines)),
        delay_share=0.1 if wants_idle_time or stock_may_need_it or pins_may_need_it else 0,
        machine_share=0.1 if has_choice else 0,
        order_share=0.05 if len(data.links) else 0,
        block_share=0.5 if has_changeovers else 0.1,
        any_share=0.5 if sim.is_chronological or not len(data.links) else 0.05,
    )
