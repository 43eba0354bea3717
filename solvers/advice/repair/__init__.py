"""Rescheduling that stays near the planner's schedule. There are two measures of change.

A job is *resequenced* if it changes machine or leaves its place in the machine's order (`sequence_changes`).
`keep_order` allows none of that, and `resequencing` a few. Both are a `sequence_search`.

A job is *displaced* if any of its units gets another machine or start (`displacement`). `min_displacement`
displaces as few as it can.
"""
