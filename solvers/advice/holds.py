"""Why a run does not start earlier: the rule that one step earlier would break, with all else as it is."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from solvers.checker.openings import Openings
from solvers.checker.placement import Movements
from solvers.checker.stock import Trace, trace
from solvers.checker.verdict import Verdict
from solvers.model.schedule import Entry
from solvers.support.wording import listed

_LONGEST_CHAIN = 25


class Reason(StrEnum):
    RELEASE = "release"
    FROZEN = "frozen"
    START = "start"  # of the plan
    DELIVERY = "delivery"
    YIELD = "yield"  # another job makes what it needs
    STORE = "store"  # no room for what it makes
    EXPIRY = "expiry"  # it would take from a lot that a later job needs
    DOWNTIME = "downtime"
    JOB = "job"  # the one before it on its machine
    PIN = "pin"
    NONE = "none"
    UNPLANNED = "unplanned"


@dataclass(frozen=True)
class Hold:
    kind: Reason
    entry: int | None  # the position of what is held
    time: int | None  # until when
    message: str
    material: str | None = None
    by: int | None = None  # the entry that it waits for
    takers: tuple[int, ...] = ()  # the entries that took the earlier stock, the latest first


def chain(verdict: Verdict, entry: int) -> list[Hold]:
    """What holds the entry, what holds that, and so on."""
    links = [next(holds(verdict, entry))]
    while (
        (by := links[-1].by) is not None
        and len(links) < _LONGEST_CHAIN
        and all(by != each.entry for each in links)
    ):
        links.append(next(holds(verdict, by)))
    return links


def holds(verdict: Verdict, entry: int) -> Iterator[Hold]:
    """At least one. Those that no other order of the jobs would lift come first."""
    placement, data, clock = verdict.placement, verdict.data, verdict.data.clock
    job, machine, start = (int(row[entry]) for row in (placement.job, placement.machine, placement.start))
    name, lane, is_pinned = placement.name(entry), data.problem.machines[machine], placement.pinned[entry]
    found = []
    if start <= (release := int(data.release[job])) and release:
        found.append(
            Hold(Reason.RELEASE, entry, release, f"{name} is not released until {clock.start(release)}.")
        )
    if start <= (frozen := data.problem.frozen_until) and frozen and not is_pinned:
        found.append(
            Hold(
                Reason.FROZEN,
                entry,
                frozen,
                f"{name} waits as the plan is frozen until {clock.start(frozen)}.",
            )
        )
    if not start:
        yield from (*found, Hold(Reason.START, entry, 0, f"{name} starts as the plan does."))
        return
    found += filter(None, (_held_by_stock(verdict, entry, material) for material in data.materials_of(job)))
    stops = data.downtime[machine]
    for back in stops[(stops[:, 0] < start) & (start <= stops[:, 1]), 1].tolist():
        found.append(
            Hold(
                Reason.DOWNTIME,
                entry,
                back,
                f"{name} waits for {lane}, which is down until {clock.end(back)}.",
            )
        )
    for other in np.flatnonzero(
        (placement.machine == machine) & (placement.start < start) & (start <= placement.end)
    ).tolist():
        end = int(placement.end[other])
        text = f"{name} follows {placement.name(other)}, which has {lane} until {clock.end(end)}."
        found.append(Hold(Reason.JOB, entry, end, text, by=other))
    if is_pinned:
        found.append(Hold(Reason.PIN, entry, start, f"{name} is pinned."))
    yield from found or [
        Hold(Reason.NONE, entry, None, f"Nothing holds {name}: a step earlier would break no rule.")
    ]


def earlier_opening(verdict: Verdict, job: int, entry: int | None) -> Entry | None:
    """The first start on any machine that causes no new problem, if it is earlier or the job has none."""
    placement, problem = verdict.placement, verdict.data.problem
    if entry is None:
        position, run = (
            len(placement),
            Entry(problem.jobs[job].id, problem.machines[0], 0, int(placement.missing[job])),
        )
    else:
        position, (run,) = entry, placement.entries(np.array([entry]))
    openings, lanes = (
        Openings(verdict, {position: replace(run, pinned=False)}, position),
        np.flatnonzero(verdict.data.may_run[job]).tolist(),
    )
    choices = [(int(starts[0, 0]), lane) for lane in lanes if len(starts := openings.on(lane))]
    if not choices or (entry is not None and min(choices)[0] >= run.start):
        return None
    start, lane = min(choices)
    return replace(run, machine=problem.machines[lane], start=start)


def newly_short(before: Trace, after: Trace) -> int | None:
    """The first step at which the stock is short, and more so than before."""
    steps = np.union1d(before.time, after.time)
    worse = steps[after.level_at(steps) < np.minimum(0, before.level_at(steps))]
    return int(worse[0]) if len(worse) else None


def _held_by_stock(verdict: Verdict, entry: int, material: int) -> Hold | None:
    placement, store, clock = verdict.placement, verdict.data.stores[material], verdict.data.clock
    uses, yields, now, name = (
        placement.uses(material),
        placement.yields(material),
        verdict.stock(material),
        placement.name(entry),
    )
    own = uses.time[uses.entry == entry]
    if len(lacking := own[now.level_at(own) < 0]):
        return _short_already(verdict, entry, material, int(lacking[0]))
    sooner = trace(
        store, *(moves._replace(time=moves.time - (moves.entry == entry)) for moves in (uses, yields))
    )
    if (short := newly_short(now, sooner)) is not None:
        return _wait_for_stock(verdict, entry, material, short + 1, uses)
    if store.capacity is None:
        return None
    over = sooner.time[sooner.peak > np.maximum(store.capacity, now.peak_at(sooner.time))]
    if not len(over):
        return None
    emptier = _other_at(uses, int(over[0]), entry)
    until = f" until {placement.name(emptier)} draws on it" if emptier is not None else ""
    text = (
        f"{name} waits for room: the store of {store.name} is too full {clock.at_end(int(over[0]))}{until}."
    )
    return Hold(Reason.STORE, entry, int(over[0]), text, store.name, emptier)


def _short_already(verdict: Verdict, entry: int, material: int, since: int) -> Hold:
    stock, store, clock = verdict.stock(material), verdict.data.stores[material], verdict.data.clock
    text = (
        f"{verdict.placement.name(entry)} starts too early as it is: {store.name} is short {clock.at(since)}"
    )
    later = stock.time[(stock.time > since) & (stock.level_at(stock.time) >= 0)]
    if not len(later):
        return Hold(Reason.DELIVERY, entry, None, f"{text}, and stays so.", store.name)
    wait = _wait_for_stock(verdict, entry, material, int(later[0]), verdict.placement.uses(material))
    return replace(wait, message=f"{text}. {wait.message}")


def _wait_for_stock(verdict: Verdict, entry: int, material: int, time: int, uses: Movements) -> Hold:
    placement, store, clock = verdict.placement, verdict.data.stores[material], verdict.data.clock
    name, earlier = placement.name(entry), np.flatnonzero((uses.time < time) & (uses.entry != entry))
    takers = tuple(dict.fromkeys(uses.entry[earlier[np.argsort(-uses.time[earlier])]].tolist()))
    took = (
        f" The earlier stock went to {listed(list(dict.fromkeys(map(placement.name, takers))), 4)}."
        * bool(takers)
    )
    if spoiled := verdict.stock(material).waste[verdict.stock(material).time < time].sum():
        took += f" {store.text(spoiled)} expired unused."
    if time in store.arrival[1:][store.quantity[1:] > 0]:
        text = f"{name} waits for the delivery of {store.name} {clock.at(time)}.{took}"
        return Hold(Reason.DELIVERY, entry, time, text, store.name, takers=takers)
    if (maker := _other_at(placement.yields(material), time, entry)) is not None:
        text = (
            f"{name} waits for the {store.name} that {placement.name(maker)} yields "
            f"{clock.at_end(time)}.{took}"
        )
        return Hold(Reason.YIELD, entry, time, text, store.name, maker, takers)
    text = f"Any earlier, {name} would leave {store.name} short {clock.at(time - 1)}.{took}"
    return Hold(
        Reason.EXPIRY if store.perishes else Reason.YIELD, entry, time, text, store.name, takers=takers
    )


def _other_at(moves: Movements, time: int, entry: int) -> int | None:
    others = moves.entry[(moves.time == time) & (moves.entry != entry)]
    return int(others[0]) if len(others) else None
