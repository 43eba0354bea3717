"""The one checker: decides whether a schedule keeps the rules, and what it is worth.

Each rule lives in one module of `rules`. `verdict`, `openings` and `why` only go through them. It shares no
code with the methods whose results it judges, apart from the model's own `timing`.
"""
