"""The plans that `patterns` takes."""

import numpy as np

from solvers.methods.single_machine.acfs import fit as acfs
from solvers.methods.single_machine.recognisers.lots import Lots
from solvers.model.features import Misfit
from solvers.runtime.subproblem import Subproblem

MOST_CELLS = 20_000_000
MOST_ROWS = 2000  # lots, and steps by which one may run into the next


def recognise(free: Subproblem) -> Lots:
    lots = acfs.recognise(free)
    steps = lots.closes - lots.opens + 2
    if len(lots.job) * (steps.astype(float) @ (lots.quantity + 1)) > MOST_CELLS:
        raise Misfit(
            f"needs coarser figures: lots of up to {steps.max() - 1:,} steps and {lots.quantity.max():,} "
            "portions make too large a table"
        )
    overrun = np.maximum(0, lots.closes[:-1] + lots.duration[0] - lots.opens[1:]).sum()
    if len(steps) + overrun > MOST_ROWS or steps.max() * overrun > MOST_CELLS / 10:
        raise Misfit(
            f"needs fewer lots or coarser times: there are {len(steps):,} lots, "
            f"and {overrun:,} steps in which a job may run on into the next"
        )
    return lots
