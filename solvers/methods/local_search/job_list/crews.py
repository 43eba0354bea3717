"""Who is at work when. Each crew's load is a list of the steps at which it changes, and grows near its
end."""

from solvers.methods.local_search.job_list.tables import Shop
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Row, Table, inlined


@inlined
def clear_loads(shop: Shop) -> None:
    for index in range(len(shop.crews)):
        crew = shop.crews[index]
        shop.loads[crew.first_load].time = shop.loads[crew.first_load].number = 0
        shop.loads[crew.first_load + 1].time = FOREVER
        crew.end_load = crew.first_load + 2


@inlined
def short_until(shop: Shop, job: Row, start: int, end: int) -> int:
    """The end of the first spell from `start` to `end` in which too few are free for the job, or else 0."""
    for row in range(job.first_need, job.end_need):
        need = shop.needs[row]
        crew = shop.crews[need.crew]
        roster = _level_at(shop.rosters, crew.first_roster, crew.end_roster, start)
        load = _level_at(shop.loads, crew.first_load, crew.end_load, start)
        step = start
        while step < end:
            step = min(shop.rosters[roster + 1].time, shop.loads[load + 1].time)
            if shop.rosters[roster].number - shop.loads[load].number < need.number:
                return int(step)
            roster += shop.rosters[roster + 1].time == step
            load += shop.loads[load + 1].time == step
    return 0


@inlined
def book_crews(shop: Shop, job: Row, start: int, end: int) -> None:
    for row in range(job.first_need, job.end_need):
        need = shop.needs[row]
        crew = shop.crews[need.crew]
        first = _split_at(shop.loads, crew, start)
        for load in range(first, _split_at(shop.loads, crew, end)):
            shop.loads[load].number += need.number


@inlined
def _level_at(levels: Table, first: int, end: int, step: int) -> int:
    while end - first > 1:
        middle = (first + end) // 2
        if levels[middle].time <= step:
            first = middle
        else:
            end = middle
    return first


@inlined
def _split_at(loads: Table, crew: Row, step: int) -> int:
    """The row that begins at `step`, which is made if there is none."""
    row = _level_at(loads, crew.first_load, crew.end_load, step)
    if loads[row].time == step:
        return row
    for later in range(crew.end_load, row, -1):
        loads[later] = loads[later - 1]
    crew.end_load += 1
    loads[row + 1].time = step
    return row + 1
