"""The `guess-and-check` method: exact, for jobs that fill or empty one store.

It is section 5 of Davari, Ranjbar, De Causmaecker and Leus (2020). Guess a makespan, and run all jobs
back to back so that they end on it. An order is then a path through a graph of times and stock levels
that takes each job once. Prices on the jobs turn that into a shortest path (`graph`), which refutes the
guess, or is mended into an order (`repair`), or prunes arcs and bounds a search (`paths`).

Departures: the first schedule comes from the local search. The search runs from the end, where release
dates bite, and remembers the sets that lead nowhere, which covers the paper's test of the last five
jobs. Pruned arcs, prices and dead sets carry over to the next guess, whose graph is a part of this one.
"""
