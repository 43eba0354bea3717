"""The `cp` method: the whole model for CP-SAT. Exact, for any problem whose model fits in memory.

`model` has the units and their machines. Each other module adds one family of rules to it, and `whole` all.
"""

from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)
