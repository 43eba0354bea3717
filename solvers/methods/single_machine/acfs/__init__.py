"""The `acfs` method: earliness and tardiness with equal durations and lots that expire. A heuristic.

It is the assign, chain and fix scheme of "Minimising total earliness and tardiness with periodically
supplied non-renewable resource profiles" (International Journal of Production Research). A MIP assigns
each job to a lot near its due date, and the jobs are then timed in chains.

Departures, where the paper is wrong: a job's distance from a lot is 0 inside it. A lot takes no more
jobs than can start in it. The whole sequence is timed at once, and an assignment that cannot be timed
is excluded. The result is not optimal in general, so jobs are then moved and swapped between lots, and
the bound is the assignment's own, not the schedule's value.
"""
