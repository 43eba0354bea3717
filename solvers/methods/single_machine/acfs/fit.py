"""The plans that ACFS takes."""

from solvers.backends.precision import require_modest
from solvers.methods.single_machine.recognisers.lots import Lots
from solvers.model.features import Misfit
from solvers.model.problem import Job, Material, Objective, Problem, Supply
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem

MOST_UNITS = 1000
MOST_CHOICES = 100_000


def recognise(free: Subproblem) -> Lots:
    lots = Lots.of(free, MOST_UNITS)
    lots.line.require_equal(free.data.duration, "durations", "takes")
    lots.line.require_equal(free.data.weight, "weights", "has weight", free.data.value_scale)
    if (choices := len(lots.job) * len(lots.opens)) > MOST_CHOICES:
        raise Misfit(f"takes up to {MOST_CHOICES:,} pairs of a unit and a lot: this plan has {choices:,}")
    require_modest(lots.quantity, "quantities")
    require_modest(lots.distance(), "times")
    return lots


def sample() -> SolveContext:
    """The smallest plan of this class, with which to compile kernels."""
    lot = Material("lot", supplies=[Supply(0, 1, 1)])
    job = Job("job", 1, due=1, uses={"lot": 1})
    return SolveContext.of(Problem([job], [lot], objective=Objective.EARLINESS_TARDINESS))
