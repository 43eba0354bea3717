"""Annealing on a list of the jobs, for any problem.

A schedule is held as a list of batches in the order in which they start. A simulation of the shop
(`simulation`, `decoder`) gives each the earliest start that machines and stock allow, and `timing`
then delays what would be early. `dispatch` makes the first lists, and `annealer` improves the best.
"""
