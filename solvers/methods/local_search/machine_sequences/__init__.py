"""The part of `search` for weighted sums, where materials only come in and never expire.

It anneals the schedule itself. A move trades a few units between two places, and only the units that
this shifts are timed again, so its cost does not grow with the plan. Stock may run short on the way, at
a penalty for each material and delivery that rises until the shortage is gone.

`tables` holds the schedule, `retiming` changes it, `exchanges` judges a move, `moves` anneals, and `annealer`
steers.
"""
