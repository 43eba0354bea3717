"""The part of `search` for a sum over orders with routes, where only routes and machines hold the work up.

Only the operations on a critical path to a late order can lower that sum, so only those are tried, as in the
random walk of Kreipl (2000). Unlike there, an operation may pass several others and takes its route along,
since swaps of neighbours hardly ever change which orders are late.

`tables` holds the schedule, `retiming` times it and finds the paths, `routes` moves an order's operations
together, `moves` chooses and judges the moves, and `annealer` steers.
"""
