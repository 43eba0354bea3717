"""Times a line of single machines, on which the orders keep their sequence.

The critical paths of the kept sequence are still paths once they are past a move. So the delay of each
machine, times the weight of the paths that go on along it, bounds what the later orders add to the cost.
"""

from solvers.methods.local_search.order_sequence.tables import Line, Step, cost_of
from solvers.support.arrays import FOREVER
from solvers.support.kernels import inlined


@inlined
def time_permutation(line: Line, first: int, last: int, allowed: int) -> int:
    """These are the places between which it has changed. Returns the cost, or FOREVER once that is bound to
    rise by more than is allowed."""
    steps, ends = line.steps, line.ends
    stages = len(line.widths)
    above = _row_before(line, first)
    for row in range(above, above + stages):
        ends[row] = line.kept_ends[row]
    rise = 0
    for place in range(first, len(line.sequence)):
        order = line.sequence[place]
        row = order * stages
        end = 0
        for stage in range(stages):
            step: Step = steps[row + stage]
            end = max(end + step.wait, max(ends[above + stage], step.release)) + step.duration
            ends[row + stage] = end
        above = row
        rise += cost_of(line, order) - line.orders[order].kept_cost
        if place >= last and rise + _least_later_rise(line, place) > allowed:
            return FOREVER
    return int(line.state[0].cost + rise)


@inlined
def keep_permutation(line: Line, first: int) -> None:
    """Traces the critical paths back to the move, which is as far as the rest of this sweep needs them."""
    steps, ends, flows = line.steps, line.ends, line.flows
    stages = len(line.widths)
    row = _row_before(line, len(line.sequence))
    for stage in range(stages):
        flows[row + stage] = 0
    for place in range(len(line.sequence) - 1, first - 1, -1):
        order = line.sequence[place]
        line.orders[order].kept_cost = cost = cost_of(line, order)
        flow = line.orders[order].weight * (cost > 0)
        above = _row_before(line, place)
        for stage in range(stages - 1, -1, -1):
            step: Step = steps[row + stage]
            line.kept_ends[row + stage] = ends[row + stage]
            start = ends[row + stage] - step.duration
            flow += flows[row + stage]
            flows[above + stage] = along = flow * (start == ends[above + stage])
            flow = (flow - along) * (start > step.release)
        row = above


@inlined
def _row_before(line: Line, place: int) -> int:
    return int(len(line.widths) * (line.sequence[place - 1] if place else len(line.sequence)))


@inlined
def _least_later_rise(line: Line, place: int) -> int:
    stages = len(line.widths)
    row = line.sequence[place] * stages
    kept_row = line.kept_sequence[place] * stages
    rise = 0
    for stage in range(stages):
        rise += line.flows[kept_row + stage] * (line.ends[row + stage] - line.kept_ends[kept_row + stage])
    return rise
