"""The plans that `ptas` takes."""

from solvers.methods.single_machine.recognisers.deliveries import Deliveries
from solvers.methods.single_machine.recognisers.periods import Periods
from solvers.methods.single_machine.recognisers.single_machine import SingleMachine
from solvers.model.features import Misfit
from solvers.model.problem import Objective
from solvers.runtime.subproblem import Subproblem

MOST_MATERIALS = 10


def recognise(free: Subproblem) -> Periods:
    line = SingleMachine(free, Objective.MAKESPAN)
    if len(line.stores) > MOST_MATERIALS:
        raise Misfit(f"takes up to {MOST_MATERIALS} materials: the jobs depend on {len(line.stores):,}")
    return Periods.of(Deliveries.of(line))
