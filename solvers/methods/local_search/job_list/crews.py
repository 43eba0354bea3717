"""Who is free when. Each crew has a list of the steps at which that changes.

The list takes in the roster only as far as it is asked about, so that it grows near its end.
"""

from solvers.methods.local_search.job_list.tables import Shop
from solvers.support.kernels import Row, Table, inlined


@inlined
def short_until(shop: Shop, job: Row, start: int, end: int) -> int:
    """The end of the last spell from `start` to `end` in which too few are free for the job, or else 0."""
    for index in range(job.first_need, job.end_need):
        need = shop.needs[index]
        crew = shop.crews[need.crew]
        _take_in_roster(shop, crew, end)
        row = _row_at(shop.spares, crew, end - 1)
        while shop.spares[row].number >= need.number and shop.spares[row].time > start:
            row -= 1
        if shop.spares[row].number < need.number:
            while row + 2 < crew.end_spare and shop.spares[row + 1].number < need.number:
                row += 1
            return int(shop.spares[row + 1].time)
    return 0


@inlined
def book_crews(shop: Shop, job: Row, start: int, end: int) -> None:
    """`short_until` must have been asked about these steps."""
    spares = shop.spares
    for index in range(job.first_need, job.end_need):
        need = shop.needs[index]
        crew = shop.crews[need.crew]
        row = _row_at(spares, crew, end)
        if spares[row].time < end:
            _split(spares, crew, row, end)
        else:
            row -= 1
        while spares[row].time > start:
            spares[row].number -= need.number
            row -= 1
        if spares[row].time < start:
            _split(spares, crew, row, start)
            row += 1
        spares[row].number -= need.number
        crew.changed_from = min(crew.changed_from, row)


@inlined
def _take_in_roster(shop: Shop, crew: Row, step: int) -> None:
    while shop.spares[crew.end_spare - 1].time <= step:
        crew.changed_from = min(crew.changed_from, crew.end_spare - 1)
        shop.spares[crew.end_spare - 1] = shop.rosters[crew.next_roster]
        crew.next_roster += 1
        shop.spares[crew.end_spare].time = shop.rosters[crew.next_roster].time
        crew.end_spare += 1


@inlined
def _row_at(spares: Table, crew: Row, step: int) -> int:
    """It is nearly always among the last, so the search goes back in ever longer strides."""
    row: int = crew.end_spare - 2
    stride = 1
    while spares[row].time > step:
        row = max(crew.first_spare, row - 1 - stride // 8)
        stride += 1
    while spares[row + 1].time <= step:
        row += 1
    return row


@inlined
def _split(spares: Table, crew: Row, row: int, step: int) -> None:
    for later in range(crew.end_spare, row, -1):
        spares[later] = spares[later - 1]
    crew.end_spare += 1
    spares[row + 1].time = step
