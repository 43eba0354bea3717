"""One module a rule. Each gives its violations, what to check again after a move, the starts that it closes
to a move, and its sentence for a job that waits."""

from solvers.checker.rules import (
    breaks,
    capacity,
    changeover,
    crew,
    downtime,
    eligibility,
    frozen,
    overlap,
    precedence,
    release,
    shortage,
)

# "Why not earlier" tells them in this order: first those that no other order of the jobs would lift.
RULES = (
    eligibility.RULE,
    release.RULE,
    frozen.RULE,
    shortage.RULE,
    capacity.RULE,
    precedence.RULE,
    downtime.RULE,
    overlap.RULE,
    changeover.RULE,
    crew.RULE,
    breaks.RULE,
)
