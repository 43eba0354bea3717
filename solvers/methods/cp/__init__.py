"""The `cp` method: the whole model for CP-SAT. Exact, for any problem whose model fits in memory.

`model` has the units and their machines. Each other module adds one family of rules to it, and `whole` all.
`windows` solves it for a few units at a time.
"""

from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope
from solvers.runtime.subproblem import Subproblem

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)

_MOST_UNITS_FOR_WINDOWS = 600


def suits_windows(free: Subproblem) -> bool:
    """They gain where stock ties the jobs together. In a shop, the search gains more in the time."""
    data = free.data
    is_tied = any(store.ties_jobs for store in data.stores)
    is_small = free.count.sum() <= _MOST_UNITS_FOR_WINDOWS
    return bool(is_tied and is_small and not SHOP & free.features.keys())
