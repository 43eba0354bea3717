"""Prices for machine time and materials: a bound on any objective, and a guide for the search.

Drop the rules that tie the jobs together, and let each start where its own cost and what it pays add up to
the least. Less the worth of all that there is, that total is a bound at any prices (Lagrangian
relaxation). At good prices the jobs spread out much as in a best schedule.

`market` cuts time into cells, `choices` is how the jobs respond, `auction` moves the prices, and
`ascent` steers.
"""

from solvers.model.features import JOBS_ON_MACHINES, STOCK, Scope

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK)
