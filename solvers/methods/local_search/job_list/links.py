"""When a job's predecessors let it start."""

from solvers.methods.local_search.job_list.tables import Shop
from solvers.support.arrays import Ints
from solvers.support.kernels import Row, inlined


@inlined
def has_open_predecessor(shop: Shop, job: Row) -> bool:
    row: int = job.first_link
    while row < job.end_link and not shop.progress[shop.links[row].job].left:
        row += 1
    return bool(row < job.end_link)


@inlined
def after_predecessors(shop: Shop, job: Row) -> int:
    step: int = job.release
    for row in range(job.first_link, job.end_link):
        link = shop.links[row]
        step = max(step, _after_wait(shop, shop.progress[link.job].end, link.wait))
    return step


@inlined
def _after_wait(shop: Shop, end: int, wait: int) -> int:
    """As `timing.after_wait`: each closure that it meets takes its length off what is left to wait."""
    closures = shop.closures
    if not wait or not len(closures):
        return end + wait
    worked = end * shop.step_seconds
    left = wait * shop.step_seconds
    row = _first_from(closures, worked)
    while row < len(closures) and closures[row, 0] < worked + left:
        closed = closures[row, 1] - (closures[row - 1, 1] if row else 0)
        left = max(0, left - (closures[row, 0] - worked) - closed)
        worked = closures[row, 0]
        row += 1
    return -(-(worked + left) // shop.step_seconds)


@inlined
def _first_from(closures: Ints, worked: int) -> int:
    low, high = 0, len(closures)
    while low < high:
        middle = (low + high) // 2
        if closures[middle, 0] < worked:
            low = middle + 1
        else:
            high = middle
    return low
