"""Improves a list by simulated annealing.

`sweep` goes along the list and makes `moves` on the way. `trial` judges each by the stretch of the list that
it disturbs. `walks` sets up their tables, and `annealer` steers. Where crews decide when it all ends,
`breeder` does better, with the help of `mirror`.
"""
