"""The search for the whole model: annealing on a list of the jobs.

`decoder` turns a list of batches into a schedule by a serial generation scheme: each in turn gets the
earliest start that its predecessors, the `machines`, the `crews` and the stock allow. `idle_time` then delays
what would be early. The `dispatcher` makes the first lists. `sweep` goes along the best, makes `moves` on the
way, and has `trial` judge each by the stretch of the list that it disturbs. `annealer` steers.

Stock that is made, expires or fills a store is simulated forward in time (`stock`), so the units must start
in the order of the list. A shop whose stock only comes in needs no such order (`deliveries`), and its
operations then do not wait for those on other machines.
"""
