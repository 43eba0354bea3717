"""A first bound and schedule for `ptas`, from a linear program for each supply date alone.

Those have a row for each material, where the whole program has one for each job and date. On a large plan
they take a fraction of its time, and are often enough.
"""

import numpy as np

from solvers.methods.single_machine.ptas.certificate import certified_bound
from solvers.methods.single_machine.ptas.fit import recognise
from solvers.methods.single_machine.ptas.ratio import epsilon_of, is_within_ratio
from solvers.methods.single_machine.ptas.relaxation import Relaxation
from solvers.methods.single_machine.ptas.rounded_plan import RoundedPlan
from solvers.methods.single_machine.ptas.sequence import Sequence
from solvers.runtime.context import SolveContext

_MOST_DATES = 50


def optimise(context: SolveContext) -> None:
    periods = recognise(context.free)
    plan = RoundedPlan(periods, epsilon_of(context))
    dates = np.linspace(0, len(plan.dates) - 1, min(_MOST_DATES, len(plan.dates)), dtype=int)
    waiting = np.zeros((len(plan.jobs), len(dates)))
    for column, date in enumerate(dates.tolist()):
        if is_within_ratio(context):
            return
        alone = plan.with_only(date)
        limits = alone.widest_limits()
        if relaxed := Relaxation(context, alone).solve(limits):
            context.raise_bound(certified_bound(alone, limits, relaxed.prices))
            waiting[:, column] = relaxed.waiting[:, 0]
    # The dates may disagree about a job. The more of them it waits for, the later it goes.
    falling = np.sort(waiting, axis=1)[:, ::-1]
    schedule = Sequence(periods, plan, falling).entries()
    if context.is_within_limit(schedule):
        context.offer(schedule)
