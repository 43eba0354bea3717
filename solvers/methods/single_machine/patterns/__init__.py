"""The `patterns` method: exact, for the plans of `acfs`.

A pattern is one way to use one lot: some units, and their starts. Column generation finds a price for
each unit at which no lot has a bargain left, and those prices give a close bound. A
schedule within some margin of the bound uses only patterns that cost no more than that margin above their
lot's best, so listing those and choosing among them finishes the proof.

`offers` prices and lists one lot's patterns, and a `pool` holds them. `master` and `tree` choose among
them, and `method` steers.
"""
