"""What a run adds to the value, and to the cost that the search goes by.

The cost is a sum over the runs for every goal, so that a move can be judged by the runs that it changes. For
a largest value, it counts the steps by which each run rules out the `target`.
"""

from solvers.methods.local_search.job_list.decoding.idle_time import late_units, sum_of_last_ends
from solvers.methods.local_search.job_list.decoding.tables import Goal, Run, Simulation
from solvers.support.kernels import inlined

_CHANGEOVER = 3  # steps of waiting that a step of changeover is as bad as


class Prices:
    """What a run is charged for. All but the goal break ties, in favour of schedules that leave room."""

    target: int  # the largest value to aim at; for late jobs, the lateness at which a miss is no longer near
    goal: float  # each 1 that it adds to the value
    end: float  # each step before it ends
    work: float  # the same, times its length
    idling: float  # each step of changeover, or of waiting for it within its order
    near_miss: float  # being late, in proportion to the lateness
    on_time_work: float  # each step of work that is on time


@inlined
def charge(sim: Simulation, prices: Prices, run: Run, waiting: int) -> float:
    """Add it to the simulation's value, and return its cost."""
    state = sim.state[0]
    job = sim.jobs[run.job]
    goal = sim.settings[0].goal
    end = run.end
    idling = _CHANGEOVER * run.changeover + waiting
    state.idling += idling
    cost = end * (prices.end * run.count + prices.work * (end - run.start)) + prices.idling * idling
    if goal == Goal.MAKESPAN or goal == Goal.MAX_LATENESS:
        if job.is_judged:
            state.value = max(state.value, end - job.due)
        return float(cost + prices.goal * max(0, end + job.tail - prices.target))
    lateness = end - job.due
    late = late_units(run, lateness)
    if goal == Goal.EARLINESS_TARDINESS:  # which is known only once all runs are placed
        value = 0.0
    elif goal == Goal.TARDY_JOBS:
        value = job.weight * late
        cost += prices.near_miss * value * min(1.0, lateness / prices.target)
        cost += prices.on_time_work * run.duration * (run.count - late)
    else:
        value = job.weight * sum_of_last_ends(run, lateness, late)
    state.value += value
    return float(cost + prices.goal * value)
