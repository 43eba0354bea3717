"""The `mip` method: integer programs, written with PuLP and solved by HiGHS. Exact.

`time_indexed` holds the whole model but for changeovers. `positional` is the sequence-based formulation of
Davari et al. `ordering_lots` is P(1) of the ACFS paper, and `ordering_lateness` the model of Györgyi and Kis
for the maximum lateness.
"""

from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Feature, Scope

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | (SHOP - {Feature.CHANGEOVERS}))
