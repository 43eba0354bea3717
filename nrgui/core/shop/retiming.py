"""Puts the times of all work through a function, for another calendar or a later start."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from nrgui.core.shop.orders import Order
from nrgui.core.shop.products import Operation
from nrgui.core.shop.progress import NOT_BEGUN, Progress
from nrgui.core.shop.resources import Machine
from nrgui.core.shop.shop import Shop
from nrgui.core.shop.tasks import Task

Change = Callable[[Any], Any]


def _same(value: Any) -> Any:
    return value


@dataclass(frozen=True)
class Retiming:
    release: Change = _same
    start: Change = _same  # of what has happened
    due: Change = _same
    end: Change = _same  # of what has happened
    work: Change = _same  # a job's whole duration
    pace: Change = _same  # a time of which durations are made up
    wait: Change = _same

    def shop(self, shop: Shop) -> Shop:
        """Its jobs, orders, products and machines."""
        return replace(
            shop,
            jobs=tuple(map(self._task, shop.jobs)),
            orders=tuple(map(self._order, shop.orders)),
            products=tuple(replace(each, routing=self._routing(each.routing)) for each in shop.products),
            machines=tuple(map(self._machine, shop.machines)),
            frozen_until=_each(self.release, shop.frozen_until),
        )

    def _fields(self, fields: Mapping[str, Any]) -> dict[str, Any]:
        """Of a task."""
        changes = {
            "release": self.release,
            "due": self.due,
            "duration": self.work,
            "durations": self.work,
            "after": self.wait,
        }
        return {
            name: _each(changes[name], each) if name in changes else each for name, each in fields.items()
        }

    def _task(self, task: Task) -> Task:
        times = {name: getattr(task, name) for name in ("release", "due", "duration", "durations", "after")}
        return replace(task, **self._fields(times), progress=self._progress(task.progress))

    def _order(self, order: Order) -> Order:
        return replace(
            order,
            **self._fields({"release": order.release, "due": order.due, "after": order.after}),
            routing=None if order.routing is None else self._routing(order.routing),
            typed={name: self._fields(fields) for name, fields in order.typed.items()},
            progress={name: self._progress(each) for name, each in order.progress.items()},
        )

    def _routing(self, routing: tuple[Operation, ...]) -> tuple[Operation, ...]:
        return tuple(
            replace(
                row,
                **self._fields({"release": row.release, "after": row.after}),
                setup=self.pace(row.setup),
                run=self.pace(row.run),
                wait=self.wait(row.wait),
                queue=self.wait(row.queue),
            )
            for row in routing
        )

    def _progress(self, progress: Progress) -> Progress:
        if progress is NOT_BEGUN:
            return progress
        return replace(
            progress,
            runs=tuple(replace(run, worked=self.pace(run.worked)) for run in progress.runs),
            ended=_each(self.end, progress.ended),
            ran_on=_each(self.start, progress.ran_on),
        )

    def _machine(self, machine: Machine) -> Machine:
        if machine.set_up is None:
            return machine
        return replace(machine, set_up=replace(machine.set_up, ready=_each(self.end, machine.set_up.ready)))


def _each(change: Change, value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: change(each) for name, each in value.items()}
    return None if value is None else change(value)
