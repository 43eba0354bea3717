"""The plans that `periods` takes."""

from solvers.methods.single_machine.recognisers.deliveries import Deliveries
from solvers.methods.single_machine.recognisers.single_machine import SingleMachine
from solvers.model.features import Misfit
from solvers.model.problem import Objective
from solvers.runtime.subproblem import Subproblem

MOST_UNITS = 400
MOST_TERMS = 1_000_000


def recognise(free: Subproblem) -> Deliveries:
    line = SingleMachine(free, Objective.MAX_LATENESS, Objective.MAKESPAN)
    view = Deliveries.of(line)
    units = len(line.units(MOST_UNITS))
    if not free.data.judged.any():
        raise Misfit("needs a job with a due date")
    if units * (units // 2 + len(view.use)) * len(view.dates) > MOST_TERMS:
        raise Misfit(f"cannot take {units:,} units over {len(view.dates):,} supply dates")
    return view
