"""Times a line stage by stage. The first takes the orders in sequence, and the others as they come."""

from solvers.methods.local_search.order_sequence.tables import Line, Step, cost_of
from solvers.support.arrays import FOREVER
from solvers.support.kernels import inlined

# A time and an order are packed in one number, which sorts by the time.
_ORDER_BITS = 10
MOST_ORDERS = 2**_ORDER_BITS


@inlined
def time_queues(line: Line) -> int:
    """Returns the cost."""
    for place in range(len(line.sequence)):
        line.queue[place] = line.sequence[place]
    for stage in range(len(line.widths)):
        _serve(line, stage)
    cost = 0
    for order in range(len(line.sequence)):
        cost += cost_of(line, order)
    return cost


@inlined
def _serve(line: Line, stage: int) -> None:
    """The machine that is free first takes the next order, and its last one joins the next queue."""
    queue, busy, steps, ends = line.queue, line.busy, line.steps, line.ends
    stages = len(line.widths)
    width = min(line.widths[stage], len(queue))
    for rank in range(width):
        busy[rank] = 0
    busy[width] = FOREVER
    first = 0
    for place in range(len(queue)):
        order = queue[place] % MOST_ORDERS
        row = order * stages + stage
        step: Step = steps[row]
        ready = max(step.release, (queue[place] >> _ORDER_BITS) + step.wait)
        ends[row] = end = max(ready, first >> _ORDER_BITS) + step.duration
        if place >= width:
            queue[place - width] = first
        leaving = end << _ORDER_BITS | order
        first = min(leaving, busy[1])
        for rank in range(1, width):
            leaving = max(leaving, busy[rank])
            busy[rank] = min(leaving, busy[rank + 1])
    busy[0] = first
    for rank in range(width):
        queue[len(queue) - width + rank] = busy[rank]
