"""The `both-ends` method: exact, for one machine whose jobs fill or empty one store.

With the work pushed up against a guessed makespan, all idle time comes first. So a guess is an amount of
idle time, and what remains to be ordered is just a set of units. `bounds.inventory` says how much idle time
such a set needs, and `descent` searches. A search that begins far from the tight spot drowns in orders that
do not matter, so `method` has one from the front and one from the back take turns. Where neither
gets through, `middle` begins at the tight spot itself.
"""
