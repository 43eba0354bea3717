"""Why a problem has no schedule. `diagnosis` is the way in.

It narrows the problem down to a `conflict` and looks for `cures`. Both put many `relaxations` of the problem
to the `oracle`, which is the optimiser.
"""
