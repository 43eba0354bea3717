"""The `search` method: any problem, with no promise of quality."""

from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)
