"""Turns a list of batches into a schedule, by a serial generation scheme.

Each batch in turn gets the earliest slot that every rule allows beside those before it. A slot may lie in a
gap, and earlier than that of the batch before. Each rule has one module, which can say from when it allows a
unit and can book one. A job pays only for the rules that it touches.

| module | keeps | as |
|---|---|---|
| `machines` | one run at a time, pins and changeovers | a linked list of runs for each machine |
| `links` | predecessors and waits | each job's progress |
| `crews` | their sizes | a step function (`profiles`) |
| `deliveries` | materials that only come in and keep | a running total |
| `lots` | materials that expire | what is left of each lot |
| `stores` | materials that jobs yield, or that can overflow | a step function |

`placing` asks them all, and `decoder` goes down the list. `checkpoints` takes placed runs back, `timing` says
when a unit ends, and `idle_time` delays what would be early.

A rule that cannot be kept does not stop the decoding. It adds to the *infeasibility*, which the search then
works off.
"""
