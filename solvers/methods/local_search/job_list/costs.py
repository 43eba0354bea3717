"""What a run adds to the value, and to the cost that the search goes by.

The cost is a sum over the runs for every goal, so that a move can be judged by the runs that it changes. For
a largest value, it counts the steps by which each run rules out the `target`.
"""

from solvers.methods.local_search.job_list.idle_time import late_units, sum_of_last_ends
from solvers.methods.local_search.job_list.tables import Goal, Simulation
from solvers.support.kernels import Row, inlined, record

# Beside the goal itself, a run is charged so much for each step of these.
PRICES = record("target", "goal end work idling near_miss on_time_work")

_CHANGEOVER = 3  # steps of waiting that a step of changeover is as bad as


@inlined
def charge(sim: Simulation, prices: Row, run: Row, waiting: int) -> float:
    """Add it to the simulation's value, and return its cost."""
    state = sim.state[0]
    job = sim.jobs[run.job]
    end = run.start + run.length
    idling = _CHANGEOVER * run.changeover + waiting
    state.idling += idling
    cost = end * (prices.end * run.count + prices.work * run.length) + prices.idling * idling
    if sim.goal == Goal.MAKESPAN or sim.goal == Goal.MAX_LATENESS:
        if job.judged:
            state.value = max(state.value, end - job.due)
        return float(cost + prices.goal * max(0, end + job.tail - prices.target))
    lateness = end - job.due
    late = late_units(run, lateness)
    if sim.goal == Goal.EARLINESS_TARDINESS:  # which is known only once all runs are placed
        value = 0.0
    elif sim.goal == Goal.TARDY_JOBS:
        value = job.weight * late
        cost += prices.near_miss * value * min(1.0, lateness / prices.target)
        cost += prices.on_time_work * run.duration * (run.count - late)
    else:
        value = job.weight * sum_of_last_ends(run, lateness, late)
    state.value += value
    return float(cost + prices.goal * value)
