"""Orders: the jobs that share a label, in the order of their route."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache, wraps
from graphlib import TopologicalSorter
from typing import TypeVar

import numpy as np

from nrgui.core.expansion.routes import PRODUCT, QUANTITY
from nrgui.core.shop import Task
from solvers import Job
from solvers.checker.placement import Placement
from solvers.model.data import ProblemData
from solvers.support.arrays import Ints, ints
from solvers.support.wording import common_start

_LEAST_PREFIX = 3  # letters
_LONGEST_ROUTE = 300  # jobs, that are followed from link to link


Found = TypeVar("Found")


def for_each_layout(work_out: Callable[[ProblemData], Found]) -> Callable[[ProblemData], Found]:
    """Keeps the last two results of a function that depends only on the jobs' names, orders and links."""
    kept: dict[object, Found] = {}

    @wraps(work_out)
    def cached(data: ProblemData) -> Found:
        found = kept[data.layout] if data.layout in kept else work_out(data)
        kept.pop(data.layout, None)
        kept[data.layout] = found
        if len(kept) > 2:
            del kept[next(iter(kept))]
        return found

    return cached


def operations_by_order(jobs: Sequence[Job]) -> dict[str, list[int]]:
    """Positions, each after those of its predecessors. The jobs with no order come under ""."""
    orders: dict[str, list[int]] = defaultdict(list)
    for position, job in enumerate(jobs):
        orders[job.order].append(position)
    return {
        order: along_route(jobs, positions) if order else positions for order, positions in orders.items()
    }


@lru_cache(maxsize=2)
def route_of(data: ProblemData, names: frozenset[str]) -> Ints:
    """These jobs with the others of their orders. One that has no order brings all that it is linked to."""
    jobs = data.problem.jobs
    chosen = [data.job_index[name] for name in names]
    orders = {jobs[position].order for position in chosen} - {""}
    route = {position for position, job in enumerate(jobs) if job.order in orders} if orders else set()
    return ints(sorted(route | _linked(data, [position for position in chosen if not jobs[position].order])))


def with_predecessors(data: ProblemData, job: int) -> list[int]:
    """The job and the nearest of all that it comes after, each after its own predecessors."""
    found = [job]
    for each in found:
        if len(found) < _LONGEST_ROUTE:
            names = data.problem.jobs[each].after
            found += [at for at in map(data.job_index.__getitem__, names) if at not in found]
    return along_route(data.problem.jobs, sorted(found))


def along_route(jobs: Sequence[Job | Task], positions: list[int]) -> list[int]:
    position_of = {jobs[position].id: position for position in positions}
    before = {at: [position_of[name] for name in jobs[at].after if name in position_of] for at in positions}
    if all(other < at for at, others in before.items() for other in others):
        return positions
    return list(TopologicalSorter(before).static_order())


def _linked(data: ProblemData, jobs: Collection[int]) -> set[int]:
    links = data.links
    found = set(jobs)
    new = ints(jobs)
    while len(new) and len(found) < _LONGEST_ROUTE:
        neighbours = np.append(links.predecessor[links.into(new)[1]], links.successor[links.out_of(new)[1]])
        new = ints(set(neighbours.tolist()) - found)
        found.update(new.tolist())
    return found


def main_material(data: ProblemData, job: Job) -> int | None:
    """The one that gives its bar a colour: its own first, or else the first of its order."""
    name = next(iter(job.uses or job.yields), None) or _first_materials(data).get(job.order)
    return None if name is None else data.material_index[name]


@lru_cache(maxsize=2)
def _first_materials(data: ProblemData) -> dict[str, str]:
    jobs = (job for job in reversed(data.problem.jobs) if job.order and (job.uses or job.yields))
    return {job.order: next(iter(job.uses or job.yields)) for job in jobs}


@for_each_layout
def shared_prefix(data: ProblemData) -> str:
    """With which nearly all the orders' names begin, as 'WO-2027-00'. A short bar can do without it."""
    names = sorted(orders_of(data).names)
    usual = [name for name in names if name[:_LEAST_PREFIX] == names[len(names) // 2][:_LEAST_PREFIX]]
    prefix = common_start(name[:-2] for name in usual) if len(usual) > max(1, 0.8 * len(names)) else ""
    return prefix if len(prefix) >= _LEAST_PREFIX else ""


def operation_name(job: Job) -> str:
    """'paint' of 'P-101/paint', in the order 'P-101'."""
    return job.id.removeprefix(job.order).lstrip(" /-_.:")


@dataclass(frozen=True)
class Orders:
    """What a planner counts. A job with no order is an order by itself."""

    names: list[str]
    of_job: Ints
    jobs: list[list[int]]


@for_each_layout
def orders_of(data: ProblemData) -> Orders:
    by_label: dict[tuple[str, str], list[int]] = defaultdict(list)
    for position, job in enumerate(data.problem.jobs):
        by_label[job.order, "" if job.order else job.id].append(position)
    of_job = np.zeros(len(data.count), np.int64)
    for order, jobs in enumerate(by_label.values()):
        of_job[jobs] = order
    return Orders([order or name for order, name in by_label], of_job, list(by_label.values()))


def own_columns(data: ProblemData, job: int) -> dict[str, str]:
    """The planner's own texts for a job. Where it has none, those of its order's other operations."""
    orders = orders_of(data)
    positions = (*orders.jobs[orders.of_job[job]][:_LONGEST_ROUTE], job)
    return {heading: text for at in positions for heading, text in data.problem.jobs[at].info.items() if text}


def caption(data: ProblemData, job: int, heading: str) -> str:
    """For a bar: the text under one of the planner's headings, or else what its order makes."""
    if heading:
        return own_columns(data, job).get(heading, "")
    info = data.problem.jobs[job].info
    return " × ".join(info[name] for name in (QUANTITY, PRODUCT) if name in info) if PRODUCT in info else ""


def job_ends(placement: Placement) -> Ints:
    """Each job's last end, or 0."""
    ends = np.zeros(len(placement.data.count), np.int64)
    np.maximum.at(ends, placement.job, placement.end)
    return ends
