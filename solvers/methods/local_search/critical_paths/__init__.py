"""The part of `search` for a largest value, where only routes and machines hold the work up.

Only the operations on a longest path through the shop can lower that value, and moving one of them can be
judged from the longest paths to and from its new neighbours. This is tabu search after Balas and Vazacopoulos
(1998), Mastrolilli and Gambardella (2000), and Zhang and others (2007).

`graph` holds the schedule, `paths` keeps its longest paths, `candidates` judges moves, `tabu` makes them, and
`searcher` steers.
"""
