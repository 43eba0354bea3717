"""The rules that hold for each material: never below 0, never above its capacity.

One violation covers a whole spell of trouble. Further spells that the same run sets off join it, so
that a million units still give a short list.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solvers.checker.placement import Movements, Placement
from solvers.checker.stock import Trace, trace
from solvers.checker.violation import Kind, Violation
from solvers.model.data import Store
from solvers.support.arrays import Flags, Ints
from solvers.support.time_words import TimeWords
from solvers.support.wording import listed


@dataclass(frozen=True)
class _Spell:
    first: int  # row of the trace
    after: int  # the row after its last
    entries: tuple[int, ...]  # those that move the stock the wrong way, in order of time
    jobs: tuple[str, ...]


def stock_violations(placement: Placement, material: int) -> list[Violation]:
    store, clock = placement.data.stores[material], placement.data.clock
    if not len(store.uses.job) and store.capacity is None:
        return []
    uses, yields = placement.uses(material), placement.yields(material)
    stock = trace(store, uses, yields)
    short = _spells(placement, stock, stock.level < 0, stock.peak < 0, uses)
    found = [_shortage(clock, store, stock, spell) for spell in short]
    if store.capacity is not None:
        still_over = np.append(False, stock.level[:-1] > store.capacity)
        over = _spells(placement, stock, stock.peak > store.capacity, still_over, yields)
        found += (_overflow(clock, store, store.capacity, stock, spell) for spell in over)
    return found


def _spells(
    placement: Placement, stock: Trace, troubled: Flags, carried_over: Flags, culprits: Movements
) -> Iterator[_Spell]:
    if not troubled.any():
        return
    begins = troubled & ~carried_over
    firsts = np.flatnonzero(begins)
    afters = np.flatnonzero(troubled & np.append(~carried_over[1:], True)) + 1
    order = np.argsort(culprits.time, kind="stable")
    row = np.searchsorted(stock.time, culprits.time[order])
    entry, row = culprits.entry[order][troubled[row]], row[troubled[row]]
    spell = (np.cumsum(begins) - 1)[row]

    # A spell that no entry sets off, as when a delivery overflows, stands alone.
    cause = -1 - np.arange(len(firsts))
    cause[spell[begins[row]]] = entry[begins[row]]
    _, leaders, group = np.unique(cause, return_index=True, return_inverse=True)
    members: dict[int, list[int]] = {leader: [] for leader in sorted(leaders.tolist())}
    leader_of: Ints = leaders[group][spell]
    _, once = np.unique(leader_of * len(placement) + entry, return_index=True)
    for position in np.sort(once):
        members[int(leader_of[position])].append(int(entry[position]))
    for leader, entries in members.items():
        jobs = tuple(dict.fromkeys(map(placement.name, entries)))
        yield _Spell(int(firsts[leader]), int(afters[leader]), tuple(entries), jobs)


def _shortage(clock: TimeWords, store: Store, stock: Trace, spell: _Spell) -> Violation:
    time = int(stock.time[spell.first])
    lack, worst = -stock.level[spell.first], -stock.level[spell.first : spell.after].min()
    message = f"{spell.jobs[0]} starts {clock.at(time)}, but {store.name} is {store.text(lack)} short"
    if worst > lack:
        message += f" ({store.text(worst)} at worst)"
    if spell.after == len(stock.time):
        message += ", and nothing later covers it"
    elif (cured := stock.time[spell.after]) in store.arrival:
        message += f" until the delivery {clock.at(cured)}"
    else:
        message += f" until more is made {clock.at_end(cured)}"
    if len(spoiled := np.flatnonzero(stock.waste[: spell.first])):
        message += f"; {store.text(stock.waste[spoiled[-1]])} expired {clock.at(stock.time[spoiled[-1]])}"
    if len(spell.jobs) > 1:
        message += f". It is also short for {listed(spell.jobs[1:])}"
    return Violation(Kind.SHORTAGE, time, spell.jobs, store.name, message, spell.entries)


def _overflow(clock: TimeWords, store: Store, capacity: int, stock: Trace, spell: _Spell) -> Violation:
    time = int(stock.time[spell.first])
    if time in store.arrival[1:]:
        cause = f"The delivery {clock.at(time)} puts"
    elif time == 0:
        cause = "The opening stock puts"
    else:
        cause = f"{spell.jobs[0]} ends {clock.at_end(time)} and puts"
    excess, worst = stock.peak[spell.first] - capacity, stock.peak[spell.first : spell.after].max() - capacity
    message = f"{cause} {store.name} {store.text(excess)} over its capacity of {store.text(capacity)}"
    if worst > excess:
        message += f" ({store.text(worst)} over at worst)"
    return Violation(Kind.OVERFLOW, time, spell.jobs, store.name, message, spell.entries)
