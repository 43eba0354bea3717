"""A stock is never above its capacity. Within a step, that is checked before anything goes out."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from solvers.checker.cause import Cause, Reason
from solvers.checker.move import Move
from solvers.checker.moved_stock import Moments, changing_steps, timing_key
from solvers.checker.placement import Placement
from solvers.checker.rules.rule import MATERIALS, Rule, StepEarlier, for_each
from solvers.checker.spells import Spell, spells
from solvers.checker.stock import Trace, trace
from solvers.checker.violation import Kind, Violation
from solvers.model.stores import Store
from solvers.support.arrays import (
    NO_SPANS,
    Spans,
    first_of,
    joined,
)
from solvers.support.time_words import TimeWords


def _violations(placement: Placement, material: int) -> Iterator[Violation]:
    store = placement.data.stores[material]
    if store.capacity is not None:
        yields = placement.yields(material)
        stock = trace(store, placement.uses(material), yields)
        is_still_over = np.append(False, stock.level[:-1] > store.capacity)
        for spell in spells(placement, stock, stock.peak > store.capacity, is_still_over, yields):
            message = _sentence(placement.data.clock, store, store.capacity, stock, spell)
            time = int(stock.time[spell.first])
            yield Violation(Kind.OVERFLOW, time, spell.jobs, store.name, message, spell.entries)


def _sentence(clock: TimeWords, store: Store, capacity: int, stock: Trace, spell: Spell) -> str:
    time = int(stock.time[spell.first])
    if time in store.arrival[1:]:
        cause = f"The delivery {clock.at(time)} puts"
    elif time == 0:
        cause = "The opening stock puts"
    else:
        cause = f"{spell.jobs[0]} ends {clock.at_end(time)} and puts"
    excess = stock.peak[spell.first] - capacity
    worst = stock.peak[spell.first : spell.after].max() - capacity
    message = f"{cause} {store.name} {store.text(excess)} over its capacity of {store.text(capacity)}"
    return message if worst == excess else f"{message} ({store.text(worst)} over at worst)"


def _closed_starts(move: Move) -> Iterator[Spans]:
    for material in move.group.materials:
        if (capacity := move.data.stores[material].capacity) is not None:
            key = Kind.OVERFLOW, timing_key(move, material)
            yield move.once(key, partial(_closed_by_peak, move, material, capacity))


def _closed_by_peak(move: Move, material: int, capacity: int) -> Spans:
    """The store may be no further over than it is both now and without the group."""
    moments = Moments.of(move, move.group.uses(material), move.group.yields(material), of_room=True)
    if not len(moments.entry):
        return NO_SPANS
    now = move.before.stock(material)
    steps = changing_steps(now)
    peak = move.rest.stock(material).peak_at(steps)
    ceiling = np.maximum(capacity, np.minimum(peak, now.peak_at(steps)))
    return joined(*moments.beyond_slack(steps, ceiling - peak))


def _causes(tried: StepEarlier) -> Iterator[Cause]:
    placement = tried.placement
    for material in tried.data.materials_of(tried.job):
        store = tried.data.stores[material]
        if store.capacity is None or tried.start < 0:
            continue
        sooner = tried.changed.stock(material)
        ceiling = np.maximum(store.capacity, placement.stock(material).peak_at(sooner.time))
        if (time := first_of(sooner.time[sooner.peak > ceiling])) is None:
            continue
        uses = placement.uses(material)
        are_in_time = (
            (time <= uses.time) & (uses.time < placement.end[tried.entry]) & (uses.entry != tried.entry)
        )
        emptier = first_of(uses.entry[are_in_time][np.argsort(uses.time[are_in_time], kind="stable")])
        until = "" if emptier is None else f" until {placement.name(emptier)} draws on it"
        when = tried.data.clock.at_end(time)
        message = f"{tried.name} waits for room: the store of {store.name} is too full {when}{until}."
        yield Cause(Reason.STORE, tried.entry, time, message, store.name, emptier)


RULE = Rule(MATERIALS, for_each(_violations), _closed_starts, _causes)
