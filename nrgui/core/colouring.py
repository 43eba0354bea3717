"""Which colour each job's bars take, and what the legend says."""

from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nrgui.core.clock.clock import clock_of
from nrgui.core.document.view import HUES, ColourBy
from nrgui.core.explanations.standing import standing_of
from nrgui.core.orders import main_material, orders_of, own_columns
from solvers import Verdict
from solvers.model.data import ProblemData
from solvers.support.arrays import Ints, ints


class Shade(IntEnum):
    """A shade of 0 or more is one of the hues, in turn."""

    PLAIN = -1
    ON_TIME = -2
    TIGHT = -3
    LATE = -4


class Colouring(NamedTuple):
    shade: Ints  # by job
    legend: list[tuple[str, int]]


def colouring(verdict: Verdict, by: ColourBy | str) -> Colouring:
    return _by_lateness(verdict) if by == ColourBy.LATENESS else _by_name(verdict.data, by)


def _by_lateness(verdict: Verdict) -> Colouring:
    """All the operations of an order take its colour."""
    data = verdict.data
    standing = standing_of(verdict)
    clock = clock_of(data.problem)
    day = max(1, clock.day_minutes // clock.step) if clock else 1
    is_judged = data.has_due & (standing.ends > 0)
    shade = np.full(len(standing.is_late), int(Shade.PLAIN))
    shade[standing.orders_with(np.flatnonzero(is_judged))] = Shade.ON_TIME
    shade[standing.orders_with(np.flatnonzero(is_judged & (data.due - standing.ends < day)))] = Shade.TIGHT
    shade[standing.is_late] = Shade.LATE
    tight = "under a day to spare" if clock else "none to spare"
    legend: list[tuple[str, int]] = [("late", Shade.LATE), (tight, Shade.TIGHT), ("on time", Shade.ON_TIME)]
    return Colouring(shade[orders_of(data).of_job], legend)


@lru_cache(maxsize=2)
def _by_name(data: ProblemData, by: ColourBy | str) -> Colouring:
    jobs = data.problem.jobs
    if by == ColourBy.MATERIAL:  # as in the stock plots
        shade = ints(Shade.PLAIN if (at := main_material(data, job)) is None else at for job in jobs)
        return Colouring(shade, [(data.stores[at].name, at) for at in np.unique(shade[shade >= 0]).tolist()])
    if isinstance(by, ColourBy):
        return _by_commonest([job.family for job in jobs])
    return _by_commonest([own_columns(data, job).get(by, "") for job in range(len(jobs))])


def _by_commonest(names: Sequence[str]) -> Colouring:
    counts = Counter(filter(None, names))
    hues = {name: hue for hue, name in enumerate(sorted(name for name, _ in counts.most_common(HUES)))}
    legend = list(hues.items())
    if len(counts) > HUES:
        legend.append((f"{len(counts) - HUES:,} more", Shade.PLAIN))
    return Colouring(ints(hues.get(name, Shade.PLAIN) for name in names), legend)
