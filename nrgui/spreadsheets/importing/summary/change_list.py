"""What a refresh has changed, as a list to read: orders, deliveries, and clashes with the planner's edits."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import is_dataclass
from datetime import date
from typing import Any, NamedTuple

from nrgui.core.clock.clock import Clock
from nrgui.core.document.document import Section
from nrgui.core.document.plan import Plan
from nrgui.core.expansion.origins import duration_text, length_text, when_text
from nrgui.core.expansion.remainders import Origin
from nrgui.core.shop import Delivery, Item, Order
from nrgui.core.shop.pairing import in_seconds, paired
from nrgui.spreadsheets.importing.merge.refresh.three_way import ABSENT, Clash
from nrgui.spreadsheets.importing.summary.changes import is_as_before
from nrgui.spreadsheets.spelling.typed import write_value
from solvers.model.decimals import figure, measured
from solvers.support.wording import listed

_LENGTHS = {"duration", "durations", "setup", "run", "wait", "queue", "after", "default", "times"}
_FIELDS = {
    "initial": "stock",
    "supplies": "a delivery",
    "components": "bill",
    "info": "",
    "lead_time": "lead time",
}


class _Work(NamedTuple):
    """An order as a planner counts it."""

    order: Order | None
    jobs: dict[str, Origin]


def change_list(old: Plan, new: Plan, clashes: Sequence[Clash]) -> list[Section]:
    """Only the sections that have something to say, with those that need a look first."""
    clock = new.clock
    before, after = _orders(old), _orders(new)
    stock = {item.id: item for item in old.shop.materials}
    items = [(stock.get(item.id, Item(item.id)), item) for item in new.shop.materials]
    moves = [each for was, item in items for each in _deliveries(clock, was, item)]
    changed = (
        (name, list(_differences(clock, before[name], work)))
        for name, work in after.items()
        if name in before
    )
    sections = [
        Section("Clashes with your edits", [_clash_text(clock, each) for each in clashes], needs_a_look=True),
        Section(
            "Deliveries that slipped", [text for has_slipped, text in moves if has_slipped], needs_a_look=True
        ),
        Section(
            "New orders",
            [_described(clock, name, work) for name, work in after.items() if name not in before],
        ),
        Section("Changed orders", [f"{name}: {', '.join(parts)}" for name, parts in changed if parts]),
        Section(
            "Orders that are gone",
            [_described(clock, name, work) for name, work in before.items() if name not in after],
        ),
        Section("Other deliveries", [text for has_slipped, text in moves if not has_slipped]),
        Section(
            "Stock",
            [
                f"{item.id}: {_on_hand(was)} → {_on_hand(item)}"
                for was, item in items
                if _has_moved(was, item)
            ],
        ),
        Section("Products", list(_products(old, new))),
        Section("The plant", list(_plant(old, new))),
    ]
    return [] if is_as_before(old, new) and not clashes else [each for each in sections if each.lines]


def summary(sections: Iterable[Section]) -> str:
    return " ".join(f"{each.title}: {len(each.lines):,}." for each in sections)


def _orders(plan: Plan) -> dict[str, _Work]:
    orders: dict[str, _Work] = {}
    for origin in plan.expansion.origins:
        name = origin.left.order or origin.work.task.id
        orders.setdefault(name, _Work(origin.work.order, {})).jobs[origin.left.id] = origin
    return orders


def _facts(work: _Work) -> dict[str, Any]:
    tasks = [each.left for each in work.jobs.values()]
    due = max((task.due for task in tasks if task.due is not None), key=in_seconds, default=None)
    order = work.order
    made = {"product": order.product, "quantity": order.quantity} if order else {}
    return made | {"due": due, "weight": tasks[-1].weight, "on hold": any(task.hold for task in tasks)}


def _described(clock: Clock | None, name: str, work: _Work) -> str:
    facts = _facts(work)
    made = " × ".join(_text(clock, facts[each]) for each in ("quantity", "product") if facts.get(each))
    due = "" if facts["due"] is None else f"due {when_text(clock, facts['due'])}"
    return f"{name}: {', '.join(filter(None, (made, due)))}".removesuffix(": ")


def _differences(clock: Clock | None, old: _Work, new: _Work) -> Iterator[str]:
    before, after = _facts(old), _facts(new)
    told = [name for name, value in after.items() if before.get(name, value) != value]
    yield from (f"{name} {_text(clock, before[name])} → {_text(clock, after[name])}" for name in told)
    if {"product", "quantity"}.intersection(told):
        return  # all else follows from that
    if gone := [name for name in old.jobs if name not in new.jobs]:
        yield f"{listed(gone)} no longer to do"
    if added := [name for name in new.jobs if name not in old.jobs]:
        yield f"{listed(added)} added"
    for name in (name for name in new.jobs if name in old.jobs):
        subject = f"{name} " * (len(new.jobs) > 1)
        yield from (subject + text for text in _job_differences(clock, old.jobs[name], new.jobs[name]))


def _job_differences(clock: Clock | None, old: Origin, new: Origin) -> Iterator[str]:
    was, task = old.left, new.left
    if (done := task.progress.done) != was.progress.done or (old.run is None) != (new.run is None):
        share = f"{figure(done)} of {figure(new.work.pieces)}" if new.work.pieces else f"{done:.0%}"
        yield "not begun" if new.run is None else f"{share} done" if done else "begun"
        return
    if (was.duration, was.durations) != (task.duration, task.durations):
        yield f"takes {duration_text(clock, was)} → {duration_text(clock, task)}"
    if was.release != task.release and not task.after:
        yield f"release {_text(clock, was.release)} → {_text(clock, task.release)}"
    for name in ("count", "machines", "family", "uses", "yields", "crews"):
        if getattr(was, name) != getattr(task, name):
            yield f"{name} {_text(clock, getattr(was, name))} → {_text(clock, getattr(task, name))}"


def _deliveries(clock: Clock | None, old: Item, new: Item) -> Iterator[tuple[bool, str]]:
    """Each with whether it has slipped."""
    before, after = ([each for each in item.supplies if not each.is_on_hand] for item in (old, new))
    pairs = paired(before, after)

    def text(delivery: Delivery) -> str:
        return f"{new.id}: {measured(delivery.quantity, new.unit)} on {when_text(clock, delivery.time)}"

    for position, was in enumerate(before):
        if position not in pairs:
            yield False, f"{text(was)} is no longer awaited"
        elif (was.time, was.quantity) != ((now := after[pairs[position]]).time, now.quantity):
            yield (
                in_seconds(now.time) > in_seconds(was.time),
                f"{text(was)} → {text(now).removeprefix(f'{new.id}: ')}",
            )
    yield from ((False, f"{text(each)} is new") for at, each in enumerate(after) if at not in pairs.values())


def _on_hand(item: Item) -> str:
    return measured(item.initial + sum(each.quantity for each in item.supplies if each.is_on_hand), item.unit)


def _has_moved(old: Item, new: Item) -> bool:
    return _on_hand(old).split()[0] != _on_hand(new).split()[0]


def _products(old: Plan, new: Plan) -> Iterator[str]:
    before, after = old.shop.product_named, new.shop.product_named
    for name, product in after.items():
        if name not in before:
            yield f"{name} is new"
        elif parts := [
            each
            for each in ("routing", "components")
            if getattr(before[name], each) != getattr(product, each)
        ]:
            yield f"{name}: its {' and '.join(_FIELDS.get(each, each) for each in parts)} changed"
    yield from (f"{name} is gone" for name in before if name not in after)


def _plant(old: Plan, new: Plan) -> Iterator[str]:
    before, after = old.shop, new.shop
    yield from (f"{name} is new" for name in after.machine_names if name not in before.machine_names)
    yield from (f"{name} is gone" for name in before.machine_names if name not in after.machine_names)
    for verb, these, those in (("is down", after, before), ("is no longer down", before, after)):
        for stop in (each for each in these.downtime if each not in those.downtime):
            start, end = (when_text(these.clock, when) for when in (stop.start, stop.end))
            yield f"{stop.machine} {verb} from {start} to {end}"
    tables = {
        "clock": "The calendar",
        "crews": "The crews",
        "changeovers": "The changeovers",
        "breaks": "The breaks",
    }
    yield from (
        f"{title} changed" for name, title in tables.items() if getattr(before, name) != getattr(after, name)
    )


def _clash_text(clock: Clock | None, clash: Clash) -> str:
    place = ", ".join(filter(None, (_FIELDS.get(part, part) for part in clash.place)))
    place = place[0].upper() + place[1:]
    is_length = not _LENGTHS.isdisjoint(clash.place[1:])
    ours, theirs = (_text(clock, each, is_length) for each in (clash.ours, clash.theirs))
    if clash.ours is ABSENT:
        return f"{place}: you had removed it, but the tables have changed it, so it is back"
    if clash.theirs is ABSENT:
        return f"{place}: you had changed it, but the tables no longer have it, so it is gone"
    return f"{place}: you had {ours}, and the tables now say {theirs}, which holds"


def _text(clock: Clock | None, value: Any, is_length: bool = False) -> str:
    if isinstance(value, date):
        return when_text(clock, value)
    if isinstance(value, Delivery):
        return f"{figure(value.quantity)} on {when_text(clock, value.time)}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if (
        is_dataclass(value)
        or isinstance(value, list)
        or (isinstance(value, tuple) and any(map(is_dataclass, value)))
    ):
        return "your own" if value else "none"
    if is_length and value is not ABSENT and value is not None and not isinstance(value, Mapping):
        return length_text(clock, value)
    return write_value(value) or "none"
