"""Works the engine's problem out from the planner's rows. Nothing else multiplies, or rounds to steps.

    order + product ──routes──▶ whole tasks ──remainders──▶ what is left ──steps──▶ jobs

A plain job is a whole task already. `origins` leads back from a job, and `absorbing` from a whole problem.
"""
