"""The best idle time for earliness and tardiness, given the order on each machine.

Take from each start the work before it on its machine: these *offsets* may not decrease, and each
wants to be at its job's due date. That is isotonic regression in the L1 norm, solved with a heap of
the points at which the cost's slope changes (Garey, Tarjan and Wilfong, 1988).
"""

from solvers.methods.local_search.job_list.tables import NONE, Shop
from solvers.support.kernels import Row, Table, inlined, record

KINK = record("offset", "slope")


@inlined
def delay_early_pieces(shop: Shop, heap: Table) -> float:
    """Move the pieces of `shop` later where that pays, and return the objective."""
    value = 0.0
    for index in range(len(shop.machines)):
        last = shop.machines[index].last_piece
        if last != NONE:
            _delay_each_at_best(shop, heap, _link_forward(shop, last))
            value += _pull_back(shop, last)
    return value


@inlined
def late_units(job: Row, piece: Row) -> int:
    lateness = piece.start + piece.length - job.due
    if lateness <= 0:
        return 0
    return 1 if piece.count == 1 else int(min(piece.count, -(-lateness // job.duration)))


@inlined
def sum_of_last_ends(job: Row, end: int, units: int) -> int:
    """Over the last `units` of a run that ends at `end`."""
    return int(units * end - job.duration * (units * (units - 1) // 2))


@inlined
def _link_forward(shop: Shop, last: int) -> int:
    """Also keeps each piece's `latest` from pushing the next one past its own. Returns the first piece."""
    shop.pieces[last].next = NONE
    index = last
    while shop.pieces[index].previous != NONE:
        piece = shop.pieces[index]
        before = shop.pieces[piece.previous]
        before.next = index
        before.latest = min(before.latest, piece.latest - before.length)
        index = piece.previous
    return index


@inlined
def _delay_each_at_best(shop: Shop, heap: Table, index: int) -> None:
    """Give each piece the start that is best for it and those before it."""
    size = work = 0
    while index != NONE:
        piece = shop.pieces[index]
        job = shop.jobs[piece.job]
        if job.weight > 0:
            # A run is priced as if all its units were its middle one.
            on_time = job.due - (piece.count + 1) // 2 * job.duration
            wanted, weight = max(piece.start, min(on_time, piece.latest)), job.weight * piece.count
            _push(heap, size, wanted - work, 2 * weight)
            size = _flatten(heap, size + 1, weight)
        if size:
            piece.start = max(piece.start, heap[0].offset + work)
        work += piece.length
        index = piece.next


@inlined
def _pull_back(shop: Shop, index: int) -> float:
    value = 0.0
    while index != NONE:
        piece = shop.pieces[index]
        job = shop.jobs[piece.job]
        if piece.next != NONE:
            piece.start = min(piece.start, shop.pieces[piece.next].start - piece.length)
        lateness = piece.start + piece.length - job.due
        tardiness = sum_of_last_ends(job, lateness, late_units(job, piece))
        value += job.weight * (2 * tardiness - sum_of_last_ends(job, lateness, piece.count))
        index = piece.previous
    return value


@inlined
def _push(heap: Table, size: int, offset: int, slope: float) -> None:
    hole = size
    while hole and heap[(hole - 1) // 2].offset < offset:
        heap[hole] = heap[(hole - 1) // 2]
        hole = (hole - 1) // 2
    heap[hole].offset, heap[hole].slope = offset, slope


@inlined
def _flatten(heap: Table, size: int, slope: float) -> int:
    """Take `slope` off the rightmost kinks, and return the heap's new size."""
    while size and heap[0].slope <= slope:
        slope -= heap[0].slope
        size -= 1
        hole, child = 0, 1
        while child < size:
            if child + 1 < size and heap[child + 1].offset > heap[child].offset:
                child += 1
            if heap[child].offset <= heap[size].offset:
                break
            heap[hole] = heap[child]
            hole, child = child, 2 * child + 1
        heap[hole] = heap[size]
    heap[0].slope -= slope
    return size
