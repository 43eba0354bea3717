"""The method `ptas`: the makespan within 1 + ε, on one machine that waits for a few materials.

The scheme is that of Györgyi and Kis (4.3 to 4.7 in Györgyi's thesis summary): round the supply dates,
enumerate the long jobs, and place the short ones by a linear program. The summary has no algorithm or
proof, so the details are ours. Dates are rounded down, not up, so that the rounded plan gives true bounds,
and the enumeration is a branch and bound.

The model. Choose how many units of each job *wait* for each date or a later one. They must use at least
what the earlier supplies lack. The makespan is the latest of each date plus the work that waits for it.

The ratio. Let L be the larger of the last date and the end of all work without a pause, so L ≤ optimum.

1. Each supply moves back to a kept date, by D ≤ εL/2 at most, which leaves at most 2/ε dates after the
   first. No schedule is lost, and one for the rounded plan is real once it is delayed by D.
2. With r materials and q such dates, m = (r + 1)q rows of the linear program join the jobs. The other rows
   of a job have whole vertices, so at a vertex of the program at most m jobs are fractional.
3. A job is *short* if it lasts at most (εL − D)/m. Rounding up what waits keeps the stock sufficient, and
   adds less than one unit of each fractional job to a date. If all of those are short, that is εL − D.
4. A branch limits how many units of long jobs wait. The open branches hold every better schedule, so the
   least of their bounds, B ≥ L, is true. That branch is split at a fractional long job. If it has none, 1
   and 3 give a schedule that ends by B + εL ≤ (1 + ε)B, and the search ends.
5. All work fits in L, so fewer than 2m/ε units are long. For fixed r and ε the number of branches is
   therefore bounded, whatever the number of jobs.

Floating point. HiGHS only advises: bounds and schedules are worked out in whole numbers, and the search
ends only when they are within 1 + ε. Where bad advice spoils step 4, other jobs are split too. That costs
time, but ends: a branch that leaves no choice needs no linear program.
"""
