"""The search for the whole model, on a list of the jobs.

`decoding` turns a list into a schedule, `construction` makes the first lists, and `annealing` improves them.
"""
