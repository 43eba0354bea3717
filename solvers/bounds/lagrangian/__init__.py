"""A Lagrangian bound on any objective, and a first order for the search (Fisher, 1973; Luh and Hoitomt,
1993).

Drop the rules that tie the jobs together, and charge for machine time and materials instead. With multipliers
λ ≥ 0 for each pool of machines and cell of time, and μ for each material and cell:

    L(λ, μ) = Σ over jobs of min over starts [own cost + λ · time taken + μ · (uses − yields)]
              − the most that any schedule can pay at λ and μ

L is a bound at any multipliers. At good ones the jobs spread out much as in a best schedule. The manual calls
the multipliers *prices*.

`capacities` has the last term, `subproblems` the minimum for each job, `dual` raises L, and `ascent` steers.
"""

from solvers.model.features import JOBS_ON_MACHINES, STOCK, Feature, Scope

SCOPE = Scope(
    handles=JOBS_ON_MACHINES | STOCK,
    relaxes=frozenset({Feature.PRECEDENCE, Feature.CHANGEOVERS, Feature.CREWS}),
)
