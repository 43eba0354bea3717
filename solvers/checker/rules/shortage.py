"""A stock is never below 0. A unit draws on the lot that expires first."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from solvers.checker.cause import Cause, Reason
from solvers.checker.move import Move
from solvers.checker.moved_stock import Moments, changing_steps, timing_key
from solvers.checker.placement import Placement
from solvers.checker.rules.rule import MATERIALS, Rule, StepEarlier, for_each
from solvers.checker.spells import Spell, spells
from solvers.checker.stock import Movements, Trace, newly_short, trace
from solvers.checker.violation import Kind, Violation
from solvers.model.stores import Store
from solvers.support.arrays import (
    ALL_STEPS,
    FOREVER,
    NO_SPANS,
    Spans,
    first_of,
    ints,
    joined,
    union,
)
from solvers.support.time_words import TimeWords
from solvers.support.wording import listed

_MOST_LOT_VISITS = 60_000


def _violations(placement: Placement, material: int) -> Iterator[Violation]:
    store = placement.data.stores[material]
    if len(store.uses.job):
        uses = placement.uses(material)
        stock = trace(store, uses, placement.yields(material))
        for spell in spells(placement, stock, stock.level < 0, stock.peak < 0, uses):
            message = _sentence(placement.data.clock, store, stock, spell)
            time = int(stock.time[spell.first])
            yield Violation(Kind.SHORTAGE, time, spell.jobs, store.name, message, spell.entries)


def _sentence(clock: TimeWords, store: Store, stock: Trace, spell: Spell) -> str:
    lack = -stock.level[spell.first]
    worst = -stock.level[spell.first : spell.after].min()
    when = clock.at(stock.time[spell.first])
    message = f"{spell.jobs[0]} starts {when}, but {store.name} is {store.text(lack)} short"
    if worst > lack:
        message += f" ({store.text(worst)} at worst)"
    if spell.after == len(stock.time):
        message += ", and nothing later covers it"
    elif (cured := stock.time[spell.after]) in store.arrival:
        message += f" until the {store.source_at(cured)} {clock.at(cured)}"
    else:
        message += f" until more is made {clock.at_end(cured)}"
    if len(spoiled := np.flatnonzero(stock.waste[: spell.first])):
        message += f"; {store.text(stock.waste[spoiled[-1]])} expired {clock.at(stock.time[spoiled[-1]])}"
    if len(spell.jobs) > 1:
        message += f". It is also short for {listed(spell.jobs[1:])}"
    return message


def _closed_starts(move: Move) -> Iterator[Spans]:
    for material in move.group.materials:
        closed_by = _closed_by_lots if move.data.stores[material].perishes else _closed_by_level
        yield move.once((Kind.SHORTAGE, timing_key(move, material)), partial(closed_by, move, material))


def _closed_by_level(move: Move, material: int) -> Spans:
    """The stock may be no shorter than it is both now and without the group."""
    moments = Moments.of(move, move.group.uses(material), move.group.yields(material))
    if not len(moments.entry):
        return NO_SPANS
    now = move.before.stock(material)
    steps = changing_steps(now)
    level = move.rest.stock(material).level_at(steps)
    floor = np.minimum(0, np.maximum(level, now.level_at(steps)))
    return joined(*moments.beyond_slack(steps, level - floor))


def _closed_by_lots(move: Move, material: int) -> Spans:
    """Which lots a unit may draw on changes only where one comes or goes, so try each such start."""
    store = move.data.stores[material]
    no_yields = move.rest.yields(material)
    moments = Moments.of(move, move.group.uses(material), no_yields)
    rows = np.arange(len(moments.entry))
    if len(store.lot_changes) ** 2 * len(rows) > _MOST_LOT_VISITS * 10:
        return ALL_STEPS
    starts = np.unique(
        moments.first_start_reaching(rows, store.lot_changes[:, None]).clip(-move.offset.min())
    )
    without = move.rest.stock(material)
    others = move.rest.uses(material)
    quantities = np.append(others.quantity, moments.change)
    is_closed = np.ones(len(starts), bool)
    for row, start in enumerate(starts[: _MOST_LOT_VISITS // (len(store.lot_changes) + 20)]):
        uses = Movements(ints([]), np.append(others.time, moments.time(rows, start)), quantities)
        tried = trace(store, uses, no_yields)
        is_closed[row] = (tried.level < np.minimum(0, without.level_at(tried.time))).any()
    return union(starts[is_closed], np.append(starts[1:], FOREVER)[is_closed])


def _causes(tried: StepEarlier) -> Iterator[Cause]:
    if tried.start < 0:
        return
    for material in tried.data.materials_of(tried.job):
        now = tried.placement.stock(material)
        uses = tried.placement.uses(material)
        own = uses.time[uses.entry == tried.entry]
        if (since := first_of(own[now.level_at(own) < 0])) is not None:
            yield _short_already(tried, material, since)
        elif (short := first_of(newly_short(now, sooner := tried.changed.stock(material)))) is not None:
            needed_at = np.append(own[own > short], short + 1)[0]
            covered = sooner.time[(sooner.time > short) & (sooner.level >= 0)]
            yield _wait_for_stock(tried, material, int(covered.min(initial=needed_at)))


def _short_already(tried: StepEarlier, material: int, since: int) -> Cause:
    stock = tried.placement.stock(material)
    name = tried.data.stores[material].name
    text = f"{tried.name} starts too early as it is: {name} is short {tried.data.clock.at(since)}"
    if (covered := first_of(stock.time[(stock.time > since) & (stock.level >= 0)])) is None:
        return Cause(Reason.DELIVERY, tried.entry, None, f"{text}, and stays so.", name)
    wait = _wait_for_stock(tried, material, covered)
    return replace(wait, message=f"{text}. {wait.message}")


def _wait_for_stock(tried: StepEarlier, material: int, time: int) -> Cause:
    placement = tried.placement
    store = tried.data.stores[material]
    clock = tried.data.clock
    yields = placement.yields(material)
    maker = None
    if time in store.arrival[1:][store.quantity[1:] > 0]:
        reason = Reason.DELIVERY
        text = f"{tried.name} waits for the {store.source_at(time)} of {store.name} {clock.at(time)}."
    elif (maker := first_of(yields.entry[(yields.time == time) & (yields.entry != tried.entry)])) is not None:
        reason = Reason.YIELD
        made = f"{store.name} that {placement.name(maker)} yields {clock.at_end(time)}"
        text = f"{tried.name} waits for the {made}."
    else:
        reason = Reason.EXPIRY if store.perishes else Reason.YIELD
        text = f"Any earlier, {tried.name} would leave {store.name} short {clock.at(time - 1)}."
    if takers := _earlier_takers(placement.uses(material), tried.entry, time):
        text += f" The earlier stock went to {listed(list(dict.fromkeys(map(placement.name, takers))), 4)}."
    stock = placement.stock(material)
    if spoiled := stock.waste[stock.time < time].sum():
        text += f" {store.text(spoiled)} expired unused."
    return Cause(reason, tried.entry, time, text, store.name, maker, takers)


def _earlier_takers(uses: Movements, entry: int, time: int) -> tuple[int, ...]:
    earlier = np.flatnonzero((uses.time < time) & (uses.entry != entry))
    return tuple(dict.fromkeys(uses.entry[earlier[np.argsort(-uses.time[earlier])]].tolist()))


RULE = Rule(MATERIALS, for_each(_violations), _closed_starts, _causes)
