"""Finds orders by a few letters, and applies the filter that the board and the tables share."""

from collections.abc import Collection
from functools import lru_cache

import numpy as np

from nrgui.core.clock.clock import clock_of
from nrgui.core.document.view import Show, View
from nrgui.core.expansion.origins import task_of, when_text
from nrgui.core.explanations.standing import standing_of
from nrgui.core.orders import orders_of
from solvers import Verdict
from solvers.model.data import ProblemData
from solvers.support.arrays import Flags


def found_orders(data: ProblemData, text: str) -> list[int]:
    """The likeliest first: by their names, and then by their operations and own columns."""
    orders = orders_of(data)
    wanted = text.strip().casefold()
    if not wanted:
        return []

    def rank(order: int) -> int | None:
        name = orders.names[order].casefold()
        if wanted in name:
            return 0 if name == wanted else 1 if name.endswith(wanted) else 2
        jobs = (data.problem.jobs[job] for job in orders.jobs[order])
        return (
            3
            if any(wanted in each.casefold() for job in jobs for each in (job.id, *job.info.values()))
            else None
        )

    ranks = [(found, order) for order in range(len(orders.names)) if (found := rank(order)) is not None]
    return [order for _, order in sorted(ranks)]


@lru_cache(maxsize=2)
def shown_jobs(verdict: Verdict, view: View) -> Flags | None:
    """By job; None with no filter. An order passes as a whole, if it has each word of the text."""
    if not view.is_filtered:
        return None
    data = verdict.data
    orders = orders_of(data)
    passes = _in_state(verdict, view.show).copy()
    for word in _words(verdict, view.text):
        has_word = np.array([word in text for text in _order_texts(data)], bool)
        machines = [at for name, at in data.machine_index.items() if word in name.casefold()]
        has_word[orders.of_job[verdict.placement.job[np.isin(verdict.placement.machine, machines)]]] = True
        passes &= has_word
    return passes[orders.of_job]


@lru_cache(maxsize=2)
def shown_materials(verdict: Verdict, view: View) -> Collection[int] | None:
    """Those that have the filter's text themselves, or else those of the orders that pass it."""
    if (jobs := shown_jobs(verdict, view)) is None:
        return None
    data = verdict.data
    named = {
        at
        for at, row in enumerate(data.problem.materials)
        for text in (
            row.id,
            *row.info.values(),
            *(text for each in row.supplies for text in each.info.values()),
        )
        if view.text and view.text.casefold() in text.casefold()
    }
    return named or {material for job in np.flatnonzero(jobs).tolist() for material in data.materials_of(job)}


def _words(verdict: Verdict, text: str) -> list[str]:
    """A text that stands somewhere as a whole is one word: "Lathe 1" is not any lathe and any 1."""
    whole = text.casefold()
    texts = (*_order_texts(verdict.data), *(name.casefold() for name in verdict.data.machine_index))
    return [whole] if whole and any(whole in each for each in texts) else whole.split()


def _in_state(verdict: Verdict, show: Show) -> Flags:
    standing = standing_of(verdict)
    placement = verdict.placement
    match show:
        case Show.ALL:
            return np.ones_like(standing.is_late)
        case Show.LATE:
            return standing.is_late
        case Show.WAITING:
            return standing.waits_for_material
        case Show.UNPLANNED:
            return standing.is_unplanned
        case Show.HELD:
            return standing.is_held
        case Show.TROUBLED:
            return standing.orders_with(
                placement.job[[at for each in verdict.conflicts for at in each.entries]]
            )
        case Show.PINNED:
            return standing.orders_with(placement.job[placement.pinned == 1])


@lru_cache(maxsize=1)
def _order_texts(data: ProblemData) -> list[str]:
    clock = clock_of(data.problem)

    def text(position: int) -> str:
        job = data.problem.jobs[position]
        due = when_text(clock, task_of(data.problem, job).due) if clock and job.due is not None else ""
        return "\n".join(
            (job.id, job.order, job.family, due, *job.uses, *job.yields, *job.crews, *job.info.values())
        )

    return ["\n".join(map(text, jobs)).casefold() for jobs in orders_of(data).jobs]
