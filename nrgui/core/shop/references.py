"""Carries a rename or a deletion through to every row that refers to it. A new name of None deletes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from nrgui.core.clock.hours import named_hours
from nrgui.core.shop.orders import Order
from nrgui.core.shop.products import Component, Operation
from nrgui.core.shop.progress import NOT_BEGUN, Progress
from nrgui.core.shop.resources import Machine, members_by_name
from nrgui.core.shop.shop import Shop
from nrgui.core.shop.times import Length

Row = TypeVar("Row")
NewNames = Mapping[str, str | None]
Successors = Mapping[str, Sequence[str]]  # for each machine that changes, those that take its place
Links = Mapping[str, Length]


def renamed(values: Mapping[str, Row], names: NewNames) -> dict[str, Row]:
    """With these keys under their new names, or gone where that is None."""
    return {new: value for key, value in values.items() if (new := names.get(key, key)) is not None}


def with_materials_renamed(shop: Shop, names: NewNames) -> Shop:
    def bill(rows: tuple[Component, ...]) -> tuple[Component, ...]:
        return tuple(
            replace(row, material=new) for row in rows if (new := names.get(row.material, row.material))
        )

    if not names:
        return shop
    shop = _with_fields(shop, dict.fromkeys(("uses", "yields"), lambda amounts: renamed(amounts, names)))
    return replace(
        shop,
        products=tuple(_changed(each, {"components": bill}) for each in shop.products),
        orders=tuple(_changed(each, {"components": bill}) for each in shop.orders),
    )


def with_crews_renamed(shop: Shop, names: NewNames) -> Shop:
    if not names:
        return shop
    shop = _with_fields(shop, {"crews": lambda needs: renamed(needs, names)})
    if clock := shop.clock:
        return replace(shop, clock=replace(clock, crews=named_hours(renamed(dict(clock.crews), names))))
    return shop


def with_family_renamed(shop: Shop, old: str, new: str) -> Shop:
    changes = {"family": lambda family: new if family == old else family}

    def machine(row: Machine) -> Machine:
        return replace(_changed(row, changes), set_up=row.set_up and _changed(row.set_up, changes))

    shop = _with_fields(shop, changes)
    products = tuple(_changed(each, changes) for each in shop.products)
    return replace(shop, products=products, machines=tuple(map(machine, shop.machines)))


def with_links(shop: Shop, change: Callable[[Links], Links]) -> Shop:
    return _with_fields(shop, {"after": lambda links: change(links) if links else links})


def with_jobs_renamed(shop: Shop, names: NewNames) -> Shop:
    def machine(row: Machine) -> Machine:
        if row.set_up is None or row.set_up.after not in names:
            return row
        return replace(row, set_up=replace(row.set_up, after=names[row.set_up.after] or ""))

    if not names:
        return shop
    shop = with_links(shop, lambda links: links if names.keys().isdisjoint(links) else renamed(links, names))
    return replace(shop, machines=tuple(map(machine, shop.machines)))


def with_machines(shop: Shop, machines: Sequence[Machine], successors: Successors) -> Shop:
    """A routing that names a work centre which is no more names that centre's machines."""
    centres = {machine.centre for machine in machines}
    closed = {
        name: [new for each in members for new in successors.get(each.id, [each.id])]
        for name, members in members_by_name(shop.machines).items()
        if members[0].centre == name and name not in centres
    }
    if not successors and not closed:
        return replace(shop, machines=tuple(machines))

    def now(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(new for name in names for new in successors.get(name, [name]))

    def in_routing(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(
            new for name in names for new in ([name] if name in centres else closed.get(name) or now([name]))
        )

    def progress(row: Progress) -> Progress:
        if row is NOT_BEGUN:
            return row
        runs = tuple(replace(run, machine=next(iter(now([run.machine])), "")) for run in row.runs)
        return replace(
            row, runs=runs, ran_on={new: at for name, at in row.ran_on.items() for new in now([name])[:1]}
        )

    def by_machine(lengths: Mapping[str, Length]) -> dict[str, Length]:
        return {new: length for name, length in lengths.items() for new in now([name])}

    shop = _with_task_fields(shop, {"machines": now, "durations": by_machine})
    shop = with_operations(shop, lambda row: _changed(row, {"machines": in_routing}))
    by_operation = {"progress": lambda rows: {name: progress(each) for name, each in rows.items()}}
    return replace(
        shop,
        machines=tuple(machines),
        jobs=tuple(_changed(task, {"progress": progress}) for task in shop.jobs),
        orders=tuple(_changed(order, by_operation) for order in shop.orders),
        downtime=tuple(replace(stop, machine=new) for stop in shop.downtime for new in now([stop.machine])),
        breaks=tuple(replace(stop, machine=new) for stop in shop.breaks for new in now([stop.machine])),
        changeovers=tuple(
            replace(table, machines=now(table.machines))
            for table in shop.changeovers
            if now(table.machines) or not table.machines
        ),
    )


def with_operations(shop: Shop, change: Callable[[Operation], Operation]) -> Shop:
    """Of every routing."""
    changes = {"routing": lambda rows: rows and tuple(map(change, rows))}
    return replace(
        shop,
        products=tuple(_changed(each, changes) for each in shop.products),
        orders=tuple(_changed(each, changes) for each in shop.orders),
    )


def _with_fields(shop: Shop, changes: Mapping[str, Callable[[Any], Any]]) -> Shop:
    """Wherever a job, an order or an operation has one of them."""
    shop = with_operations(_with_task_fields(shop, changes), lambda row: _changed(row, changes))
    return replace(shop, orders=tuple(_changed(order, changes) for order in shop.orders))


def _with_task_fields(shop: Shop, changes: Mapping[str, Callable[[Any], Any]]) -> Shop:
    def typed(rows: Mapping[str, Mapping[str, Any]]) -> dict[str, dict[str, Any]]:
        return {
            operation: {
                name: changes[name](each) if name in changes else each for name, each in fields.items()
            }
            for operation, fields in rows.items()
        }

    def order(row: Order) -> Order:
        return _changed(row, {"typed": typed}) if row.typed else row

    jobs = tuple(_changed(task, changes) for task in shop.jobs)
    return replace(shop, jobs=jobs, orders=tuple(map(order, shop.orders)))


def _changed(row: Row, changes: Mapping[str, Callable[[Any], Any]]) -> Row:
    """The same row if nothing comes of it, so that it need not be expanded again."""
    new = {
        name: value
        for name, change in changes.items()
        if hasattr(row, name) and (value := change(getattr(row, name))) != getattr(row, name)
    }
    return replace(row, **new) if new else row  # type: ignore[type-var]
