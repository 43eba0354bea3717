"""The plans that the dynamic programs take."""

from solvers.methods.single_machine.recognisers.deliveries import Deliveries
from solvers.methods.single_machine.recognisers.equal_uses import EqualUses
from solvers.methods.single_machine.recognisers.periods import Periods
from solvers.methods.single_machine.recognisers.single_machine import SingleMachine
from solvers.model.features import Misfit
from solvers.model.problem import Objective
from solvers.runtime.subproblem import Subproblem

MOST_DATES = 12
MOST_MATERIALS = 4


def recognise(free: Subproblem, approximate: bool) -> EqualUses | Periods:
    line = SingleMachine(free, Objective.TOTAL_COMPLETION, Objective.MAKESPAN)
    view: EqualUses | Periods
    if free.data.objective == Objective.TOTAL_COMPLETION:
        view = EqualUses.of(line)
        most_dates = MOST_DATES
    else:
        if len(line.stores) > MOST_MATERIALS and not approximate:
            raise Misfit(f"takes up to {MOST_MATERIALS} materials: the jobs depend on {len(line.stores):,}")
        view = Periods.of(Deliveries.of(line, one_material=approximate))
        most_dates = 2 if approximate else MOST_DATES
    if len(view.dates) > most_dates:
        raise Misfit(
            f"takes up to {most_dates} supply dates for this goal: the jobs wait for {len(view.dates):,}"
        )
    return view
