"""`first_lists` says which lists are worth trying, and `dispatcher` makes each from a key for each job.

A shop is dispatched machine by machine, or loaded order by order into the gaps. Machines that are not tied
by routes are dispatched in order of time. `urgency` ranks the units for both.
"""
