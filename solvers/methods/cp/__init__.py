"""The `cp` method: the whole model for CP-SAT. Exact, for any problem whose model fits in memory."""

from solvers.model.features import JOBS_ON_MACHINES, STOCK, Scope

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK)
