"""The search for a better schedule in which only a few jobs leave their machine or their place in its order.

A *lineup* has an item for each free unit. An item is either at *home*, where it keeps its machine and its
turn there, or *away*. Keys give the order in which the job list's decoder places the items, and so who gets a
crew or stock first.

`tables` declares the rows and `lineup` fills them. `timing` decodes a lineup, `moves` changes it, and
`annealing` joins the two. `search` steers that from Python.
"""
