"""Bounds from one work centre or crew at a time, as a single resource that may share its time out freely.

Let reach(W) be the first step by which the resource can have done the work W. Each job has a head, before
which it cannot start, and a tail, that lies between its end and the end of a job that the goal counts.

For the goals that take a maximum, any set of jobs gives (Carlier, 1982):

    reach(work that fits before their least head + their work) + their least tail

For the sums, each job's work is owed to one counted job k. With P[k] for all the work that is done when k's
is, and any 0 ≤ λ[k] ≤ weight[k] (Fisher, 1976):

    Σ weight · tardiness ≥ Σ weight · tardiness alone + Σ λ[k] · (reach(P[k]) + tail − due − tardiness alone)

Under a line that lies below `reach`, Smith's ratio rule minimises the last sum.

A work centre also changes over to each family in the set, but for the one that each machine begins with.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, NONE, Floats, Ints

_MOST_CENTRES = 30
_BUSIEST = 4  # resources, for a sum
_MOST_HEADS = 20
_MOST_LAYERS = 100
_SLACK = 1e-9  # keeps rounding in floats from ever raising a bound


class _Resource(NamedTuple):
    work: Floats  # by job
    time: Floats  # from 0
    capacity: Floats  # all the work that it can do by each of those steps; after the last, there is no limit
    changeover: Floats  # by family, at the least
    spared: float  # the most of that which is saved on the machines' first families

    def reach(self, work: Floats) -> Floats:
        after = np.searchsorted(self.capacity, work * (1 - _SLACK)).clip(1, len(self.time) - 1)
        gain = self.capacity[after] - self.capacity[after - 1]
        share = np.divide(work - self.capacity[after - 1], gain, np.zeros(np.shape(work)), where=gain > 0)
        steps: Floats = self.time[after - 1] + share.clip(0, 1) * (self.time[after] - self.time[after - 1])
        return steps


def lateness_tails(free: Subproblem, due: Ints) -> Ints:
    """For each job, the least by which the worst lateness exceeds its end."""
    tail: Ints = np.where(free.data.judged, -due, -FOREVER)
    for predecessor, successor, least in reversed(_least_gaps(free)):
        tail[predecessor] = max(tail[predecessor], least + tail[successor])
    return tail


def lateness_bound(free: Subproblem, due: Ints) -> int | None:
    """Of the latest end less its due date."""
    data = free.data
    tail = lateness_tails(free, due)
    bounds = []
    for resource in _resources(free):
        jobs = np.flatnonzero((resource.work > 0) & (tail > -FOREVER // 2))
        jobs = jobs[np.argsort(-tail[jobs])]
        heads = np.unique(free.earliest[jobs])
        for head in heads[:: max(1, len(heads) // _MOST_HEADS)]:
            waiting = jobs[free.earliest[jobs] >= head]
            work = np.interp(head, resource.time, resource.capacity) + np.cumsum(resource.work[waiting])
            work += _changeovers_so_far(resource, data.changeovers.family[waiting])
            ends = np.ceil(resource.reach(work) * (1 - _SLACK) - 1e-6).astype(np.int64)
            bounds.append(int((ends + tail[waiting]).max()))
    return max(bounds, default=None)


def tardiness_beyond(free: Subproblem, due: Ints, alone: Ints) -> int:
    """What the weighted tardiness must come to on top of each job's tardiness alone. It counts last units
    only."""
    data = free.data
    is_counted = data.judged & (free.count > 0) & (data.weight > 0)
    owner = np.where(is_counted, np.arange(len(due)), NONE)
    tail = np.zeros_like(due)
    for predecessor, successor, least in reversed(_least_gaps(free)):
        if owner[predecessor] == NONE and owner[successor] != NONE:
            owner[predecessor] = owner[successor]
            tail[predecessor] = least + tail[successor]
    resources = sorted(_resources(free), key=lambda each: -float(each.reach(np.array(each.work.sum()))))
    best = 0.0
    for resource in resources[:_BUSIEST]:
        if len(jobs := np.flatnonzero((resource.work > 0) & (owner != NONE))):
            owners, rank = np.unique(owner[jobs], return_inverse=True)
            least_tail = np.full(len(owners), FOREVER)
            np.minimum.at(least_tail, rank, tail[jobs])
            work = np.bincount(rank, resource.work[jobs]).astype(float)
            weight = data.weight[owners].astype(float)
            changes = _own_changeovers(resource, data.changeovers.family[jobs], rank)
            for owed, spared in [(work, 0.0), (work + changes, resource.spared)][: 1 + bool(changes.any())]:
                slope, offset = _line_below(resource, int(free.earliest[jobs].min()), float(owed.sum()))
                target = due[owners] + alone[owners] - least_tail - offset + slope * spared
                best = max(best, _best_multiplied(slope * owed, target, weight))
    return max(0, math.ceil(best - 1e-6))


def _changeovers_so_far(resource: _Resource, family: Ints) -> Floats:
    """For the first one, two, three… of the jobs that have these families."""
    families, first = np.unique(family, return_index=True)
    steps = np.zeros(len(family))
    steps[first] = resource.changeover[families]
    return np.maximum(0, np.cumsum(steps) - resource.spared)


def _own_changeovers(resource: _Resource, family: Ints, owner: Ints) -> Floats:
    """By owner: those to the families that no other owner has."""
    families, owners = np.unique(np.column_stack((family, owner)), axis=0).T
    is_own = np.bincount(families)[families] == 1
    return np.bincount(owners, resource.changeover[families] * is_own).astype(float)


def _best_multiplied(length: Floats, target: Floats, weight: Floats) -> float:
    """max over λ of min over orders of Σ λ · (end − target), on one machine.

    Cut the ratios λ / length into layers. A layer with the jobs S is worth, for each unit of its thickness,

        f(S) = (Σ length)² / 2 − Σ length · (target − length / 2)

    The best S among the jobs whose weight reaches that layer is a prefix by target − length / 2. As f is
    supermodular, the best sets are nested, so together they make one λ.
    """
    order = np.argsort(target - length / 2)
    length = length[order]
    cost = length * (target[order] - length / 2)
    ratio = weight[order] / length
    levels = np.unique(np.quantile(ratio, np.linspace(0, 1, _MOST_LAYERS), method="lower"))
    total = 0.0
    for level, thickness in zip(levels, np.diff(levels, prepend=0), strict=True):
        reaches = ratio >= level
        squares = np.cumsum(length[reaches]) ** 2 / 2
        worth = squares * (1 - _SLACK) - np.cumsum(cost[reaches] + _SLACK * np.abs(cost[reaches]))
        total += float(thickness * worth.max(initial=0))
    return total


def _line_below(resource: _Resource, head: int, total: float) -> tuple[float, float]:
    """The slope and offset of a line below `reach`, for up to this much work from the head on."""
    done = float(np.interp(head, resource.time, resource.capacity))
    end = max(head, float(resource.reach(np.array(done + total))))
    slope = (end - head) / total
    corners = (resource.time > head) & (resource.time < end)
    offsets = resource.time[corners] - slope * (resource.capacity[corners] - done)
    return max(slope, _SLACK / total), float(offsets.min(initial=head)) - _SLACK


def _least_gaps(free: Subproblem) -> list[tuple[int, int, int]]:
    """Each link, with the least steps from the end of its predecessor to the end of its successor."""
    data = free.data
    waits_are_steps = not len(data.problem.clock.closed_seconds)
    duration = data.duration.tolist()
    return [
        (predecessor, successor, duration[successor] + (wait if waits_are_steps else 0))
        for predecessor, successor, wait in data.links.in_order
    ]


def _resources(free: Subproblem) -> Iterator[_Resource]:
    data = free.data
    work = (data.duration * free.count).astype(float)
    changeovers = data.changeovers
    most_work = float(work.sum()) + float(changeovers.least_into.max(axis=0).sum())
    far = float(free.earliest.max()) + most_work  # past each resource's last change
    choices, sizes = np.unique(np.packbits(data.may_run, axis=1), axis=0, return_counts=True)
    for choice in choices[np.argsort(-sizes)[:_MOST_CENTRES]]:
        is_in = np.unpackbits(choice)[: data.may_run.shape[1]].astype(bool)
        machines = np.flatnonzero(is_in).tolist()
        time = np.unique(np.concatenate([[0], *(data.breaks.spans[each].ravel() for each in machines)]))
        time = np.append(time, time[-1] + int(far) + 1)
        capacity = sum(np.asarray(data.breaks.worked(each, time), float) for each in machines)
        own_work = work * ~data.may_run[:, ~is_in].any(axis=1)
        changeover = changeovers.least_into[np.unique(changeovers.table[is_in])].min(axis=0).astype(float)
        longest = np.sort(changeover[np.unique(changeovers.family[own_work > 0])])[-len(machines) :]
        yield _Resource(own_work, time.astype(float), np.asarray(capacity), changeover, float(longest.sum()))
    none = np.zeros(len(changeovers.names))
    for roster in data.rosters:
        steps = np.append(roster.time, roster.time[-1] + far + 1)
        capacity = np.append(0, np.cumsum(roster.size * np.diff(steps)))
        yield _Resource(work * roster.need, steps, capacity, none, 0)
