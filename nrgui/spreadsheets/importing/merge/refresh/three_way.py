"""Joins what the tables say now with the planner's own edits.

What has changed in the tables is taken. What has not leaves the planner's edit alone. Where both have
changed, the tables win, and that is a clash. What the planner has added stays.
"""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.hours import Hours, named_hours
from nrgui.core.shop import ChangeoverTimes, Component, Delivery, Operation, Shop
from nrgui.core.shop.pairing import paired
from nrgui.core.shop.shop import NAMED_TABLES

ABSENT: Any = object()
Place = tuple[str, ...]
_NOUNS = dict(zip(NAMED_TABLES, ("machine", "crew", "material", "product", "order", "job"), strict=True))


class Clash(NamedTuple):
    place: Place  # from the row down to the field
    ours: Any
    theirs: Any


class ThreeWay:
    """Here `base` is what the tables said before, `theirs` what they say now, and `ours` the plan."""

    def __init__(self) -> None:
        self.clashes: list[Clash] = []

    def shop(self, base: Shop, theirs: Shop, ours: Shop, said: Shop) -> Shop:
        """Work that the tables no longer list stays for now, and so does all progress."""
        tables: dict[str, Any] = {}
        for name, noun in _NOUNS.items():
            old, new, own = ({row.id: row for row in getattr(shop, name)} for shop in (base, theirs, ours))
            removable = () if name in ("orders", "jobs") else {row.id for row in getattr(said, name)}
            new |= {key: old[key] for key in own if key not in new and key not in removable}
            tables[name] = tuple(self._by_key(partial(_named, noun), old, new, own).values())
        return replace(
            ours,
            **tables,
            objective=self.value(("the goal",), base.objective, theirs.objective, ours.objective),
            frozen_until=self.value(
                ("frozen until",), base.frozen_until, theirs.frozen_until, ours.frozen_until
            ),
            downtime=_listed(base.downtime, theirs.downtime, ours.downtime),
            breaks=_listed(base.breaks, theirs.breaks, ours.breaks),
            changeovers=self._changeovers(base, theirs, ours, [each.id for each in tables["machines"]]),
        )

    def clock(self, base: Clock, theirs: Clock, ours: Clock) -> Clock:
        plant = self._hours(("the calendar",), base.hours, theirs.hours, ours.hours)
        own_hours: dict[str, Any] = {}
        for kind in ("machines", "crews"):
            versions = [dict(getattr(clock, kind)) for clock in (base, theirs, ours)]
            own_hours[kind] = named_hours(
                {
                    name: self._hours(
                        (f"the hours of {name}",), *(each.get(name, Hours()) for each in versions)
                    )
                    for name in set().union(*versions)
                }
            )
        origin = self.value(("the start",), base.origin, theirs.origin, ours.origin)
        step = self.value(("the step",), base.step, theirs.step, ours.step)
        return Clock(origin, step, plant.week, plant.closed, **own_hours, extra=plant.extra)

    def value(self, place: Place, base: Any, theirs: Any, ours: Any) -> Any:
        if theirs is base or theirs == base:
            return ours
        if ours in (base, theirs):
            return theirs
        if all(is_dataclass(each) for each in (base, theirs, ours)):
            return self._row(place, base, theirs, ours)
        if all(isinstance(each, Mapping) for each in (base, theirs, ours)):
            return self._by_key(lambda key: (*place, key), base, theirs, ours)
        if all(isinstance(each, tuple) for each in (base, theirs, ours)):
            if isinstance(first := (*base, *theirs)[0], Delivery):
                return self._deliveries(place, base, theirs, ours)
            if isinstance(first, Operation | Component):
                rows = self._by_key(lambda key: (*place, key[0]), *map(_keyed, (base, theirs, ours)))
                return tuple(rows.values())
        self.clashes.append(Clash(place, ours, theirs))
        return theirs

    def _row(self, place: Place, base: Any, theirs: Any, ours: Any) -> Any:
        names = [each.name for each in fields(ours) if each.name != "progress"]
        merged = {
            name: self.value((*place, name), getattr(base, name), getattr(theirs, name), getattr(ours, name))
            for name in names
        }
        if merged.get("durations") and (merged["duration"] or merged["machines"]):  # these go together
            merged |= {name: getattr(theirs, name) for name in ("duration", "durations", "machines")}
            self.clashes.append(Clash((*place, "duration"), ours.longest_duration, theirs.longest_duration))
        return replace(ours, **merged)

    def _by_key(
        self,
        place: Callable[[Any], Place],
        base: Mapping[Any, Any],
        theirs: Mapping[Any, Any],
        ours: Mapping[Any, Any],
    ) -> dict[Any, Any]:
        """In the tables' order, with what the planner has added where the planner put it."""
        merged = {
            key: self.value(place(key), base.get(key, ABSENT), theirs.get(key, ABSENT), ours.get(key, ABSENT))
            for key in _in_order(theirs, ours)
        }
        return {key: row for key, row in merged.items() if row is not ABSENT}

    def _deliveries(
        self, place: Place, base: Sequence[Delivery], theirs: Sequence[Delivery], ours: Sequence[Delivery]
    ) -> tuple[Delivery, ...]:
        """One that the planner has entered, and that the tables now list too, counts once."""
        in_theirs, in_ours = (
            {new: old for old, new in paired(base, rows).items()} for rows in (theirs, ours)
        )
        new = [at for at in range(len(theirs)) if at not in in_theirs]
        typed = [at for at in range(len(ours)) if at not in in_ours]
        for own, listed in paired([ours[at] for at in typed], [theirs[at] for at in new]).items():
            one, other = ours[typed[own]], theirs[new[listed]]
            if one.quantity == other.quantity:
                in_ours[typed[own]] = in_theirs[new[listed]] = len(base) + own
        versions = (
            {keys.get(at, (side, at)): row for at, row in enumerate(rows)}
            for side, (keys, rows) in enumerate(((in_theirs, theirs), (in_ours, ours)))
        )
        return tuple(self._by_key(lambda _: place, dict(enumerate(base)), *versions).values())

    def _hours(self, place: Place, base: Hours, theirs: Hours, ours: Hours) -> Hours:
        return Hours(
            self.value((*place, "week"), [base.week], [theirs.week], [ours.week])[0],
            tuple(sorted(_listed(base.closed, theirs.closed, ours.closed))),
            tuple(sorted(_listed(base.extra, theirs.extra, ours.extra))),
        )

    def _changeovers(
        self, base: Shop, theirs: Shop, ours: Shop, machines: list[str]
    ) -> tuple[ChangeoverTimes, ...]:
        """Machine by machine, since the tables may group them in another way."""
        if theirs.changeovers == base.changeovers:
            return ours.changeovers
        if ours.changeovers == base.changeovers:
            return theirs.changeovers
        groups: list[tuple[ChangeoverTimes, list[str]]] = []
        by_versions: dict[tuple[int, ...], ChangeoverTimes] = {}
        for machine in machines:
            versions = [_table_of(shop, machine) for shop in (base, theirs, ours)]
            if (key := tuple(map(id, versions))) not in by_versions:
                bare = (replace(each, machines=()) for each in versions)
                by_versions[key] = self.value((f"the changeovers of {machine}",), *bare)
            if not (group := next((each for each in groups if each[0] == by_versions[key]), None)):
                groups.append(group := (by_versions[key], []))
            group[1].append(machine)
        return tuple(
            replace(table, machines=() if names == machines else tuple(names))
            for table, names in groups
            if table != _NO_TIMES
        )


_NO_TIMES = ChangeoverTimes()


def _named(noun: str, name: str) -> Place:
    return (f"{noun} {name}",)


def _table_of(shop: Shop, machine: str) -> ChangeoverTimes:
    return next(
        (each for each in shop.changeovers if machine in each.machines or not each.machines), _NO_TIMES
    )


def _listed(
    base: Iterable[Hashable], theirs: Sequence[Hashable], ours: Sequence[Hashable]
) -> tuple[Any, ...]:
    """For rows that have no name."""
    old, new, own = Counter(base), Counter(theirs), Counter(ours)
    return (
        tuple(theirs) if own == old else tuple(((own - (old - new)) + (new - old - (own - old))).elements())
    )


def _keyed(rows: Iterable[Operation | Component]) -> dict[tuple[Any, ...], Any]:
    seen = Counter[tuple[Any, ...]]()
    keyed = {}
    for row in rows:
        key = (row.name,) if isinstance(row, Operation) else (row.material, row.bill, row.is_yield)
        keyed[(*key, seen[key])] = row
        seen[key] += 1
    return keyed


def _in_order(theirs: Collection[Any], ours: Collection[Any]) -> list[Any]:
    followers: dict[Any, list[Any]] = {}
    last = ABSENT
    for key in ours:
        if key in theirs:
            last = key
        else:
            followers.setdefault(last, []).append(key)
    return [*followers.get(ABSENT, ()), *(each for key in theirs for each in (key, *followers.get(key, ())))]
