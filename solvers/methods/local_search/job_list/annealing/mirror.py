"""Turns a plan without dates back to front, so that it is decoded from its end.

Decoding by turns forward and backward, each time in the order in which the units ended, never lengthens a
schedule and often closes its gaps. That is justification (Valls, Ballestín and Quintanilla, 2005).
"""

from solvers.methods.local_search.job_list.annealing.trial import Trial
from solvers.methods.local_search.job_list.decoding.tables import Simulation
from solvers.model.features import Feature, Scope
from solvers.model.problem import Objective
from solvers.runtime.subproblem import Subproblem
from solvers.support.kernels import inlined

_SCOPE = Scope(
    handles=frozenset(
        {
            Objective.MAKESPAN,
            Feature.JOBS,
            Feature.DUE_DATES,
            Feature.WEIGHTS,
            Feature.MACHINES,
            Feature.ELIGIBILITY,
            Feature.FAMILIES,
            Feature.PRECEDENCE,
            Feature.SPEEDS,
            Feature.CREWS,
        }
    )
)


def has_mirror(free: Subproblem) -> bool:
    data = free.data
    is_steady = data.closed_seconds.is_empty and all(len(roster.time) == 1 for roster in data.rosters)
    return _SCOPE.covers(free.features) and is_steady and Feature.CREWS in free.features


@inlined
def turn_round(sim: Simulation, trial: Trial) -> None:
    """The list is then still to be sorted by start."""
    for index in range(len(sim.jobs)):
        job = sim.jobs[index]
        job.first_link, job.first_link_out = job.first_link_out, job.first_link
        job.end_link, job.end_link_out = job.end_link_out, job.end_link
    batches = trial.batches
    for position in range(len(batches)):
        trial.saved[position] = batches[len(batches) - 1 - position]
    for position in range(len(batches)):
        batches[position] = trial.saved[position]
        batches[position].start = -batches[position].end
