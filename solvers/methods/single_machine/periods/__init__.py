"""The `periods` method: exact, for lateness or makespan on one machine that waits for deliveries.

Each unit is given to the period between two deliveries, and inside a period the units run in order of
due date. CP-SAT solves a relaxation first, in which a unit may be interrupted. That is much quicker, and
its bound is often the optimum.
"""
