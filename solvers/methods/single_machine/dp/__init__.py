"""The methods `dp` and `fptas`: dynamic programs that assign jobs to supply periods.

`dp` is exact and pseudo-polynomial. `fptas` is the same program with rounding, within 1 + ε. They are
those of Györgyi and Kis: 2022 for weighted completion time, 2014 and 2015 for the makespan.

Departures: a step tests every later prefix of periods, and counts of repeated jobs are rounded up,
where the paper is wrong. ε is the promised ratio itself. States carry only what the value needs, and
are pruned by dominance and by bounds against a schedule from the local search.
"""
