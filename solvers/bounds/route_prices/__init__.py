"""A Lagrangian bound on a weighted sum in a shop, and a first order for the search (Chen, Chu and Proth,
1998).

Charge for the time of each machine and crew, and for using a material before each delivery. Each order then
takes the route through time and machines that is cheapest for itself, with its operations in their order:

    L(λ, μ) = Σ over orders of the cheapest route − the worth of all the time and stock that there is

L is a bound at any prices of 0 or more. Changeovers are left out, and so are materials that jobs yield.

`routes` finds the cheapest routes, `market` sets the prices, and `ascent` steers.
"""

from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Feature, Scope
from solvers.runtime.subproblem import Subproblem

_DROPPED = frozenset(
    {Feature.CHANGEOVERS, Feature.DOWNTIME, Feature.YIELDS, Feature.CAPACITY, Feature.EXPIRY}
)
SCOPE = Scope(handles=(JOBS_ON_MACHINES | STOCK | SHOP) - _DROPPED, relaxes=_DROPPED)


def suits(free: Subproblem) -> bool:
    """On other plans, the plain prices are quicker and see more of the stock."""
    return free.data.objective.is_weighted_sum and bool((SHOP - _DROPPED) & free.features.keys())
