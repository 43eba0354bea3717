"""Plans in which not all jobs fit.

`what_fits` puts any question to the jobs that `selection` takes by their urgency. `most_jobs` goes by their
number instead.
"""
