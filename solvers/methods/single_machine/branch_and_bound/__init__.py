"""The `branch-and-bound` method: exact, for jobs that fill or empty one store.

It is the block scheme of Davari, Ranjbar, De Causmaecker and Leus (2020, section 4). A block is a set
of jobs that run with no idle time. The tree assigns jobs to blocks, and each block is ordered apart.

Departures: the first schedule comes from the local search. A new block is bounded from the true end of
the one before. Ordering a block remembers the sets that lead nowhere, which covers the paper's swap of
the last two jobs, and never backtracks in the case of its Theorem 3.
"""
