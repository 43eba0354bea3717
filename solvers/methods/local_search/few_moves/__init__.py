"""The search for a better schedule in which only a few jobs leave their machine or their place in its order.

`timer` gives the starts that follow from an order, `lineup` is an order with its moves, and `search` anneals.
"""
