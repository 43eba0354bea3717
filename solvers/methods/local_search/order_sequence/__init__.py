"""The part of `search` for a *line*: orders that all pass the same stages, each of one or more like machines.

It anneals the sequence in which whole orders enter the line, as Osman and Potts (1989) do for flow shops.
Each later stage serves them first come, first served. That does not reach every schedule, so each round ends
with a search on the operations.

`stages` finds the line in a plan and `tables` holds it. `permutation` and `queues` time a sequence, `moves`
changes it, and `annealer` steers.
"""
