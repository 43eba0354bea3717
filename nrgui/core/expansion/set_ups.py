"""What each machine is set up for, by the last job that it has run."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from nrgui.core.shop import Shop, Stop, Task
from nrgui.core.shop.pairing import in_seconds
from nrgui.core.shop.times import When


class SetUps(NamedTuple):
    families: dict[str, str]  # by machine. One that is missing needs no first changeover.
    changing_over: list[Stop]


def last_jobs(begun: Iterable[Task], by: When | None) -> dict[str, Task]:
    """By machine: the one that runs there, or else the last that began there before a moment."""
    tasks = list(begun)
    finished = (
        (in_seconds(began), machine, task)
        for task in tasks
        for machine, began in task.progress.ran_on.items()
        if by is None or in_seconds(began) < in_seconds(by)
    )
    last = {machine: task for _, machine, task in sorted(finished, key=lambda each: each[0])}
    return last | {run.machine: task for task in tasks for run in task.progress.runs if run.machine}


def set_ups(shop: Shop, last: Mapping[str, Task]) -> SetUps:
    families = {name: family for name, family in _families(shop, last) if family is not None}
    changing_over = [
        Stop(machine.id, shop.start, set_up.ready)
        for machine in shop.machines
        if (set_up := machine.set_up)
        and set_up.ready is not None
        and in_seconds(set_up.ready) > in_seconds(shop.start)
        if set_up.after == (last[machine.id].id if machine.id in last else "")
    ]
    return SetUps(families, changing_over)


def _families(shop: Shop, last: Mapping[str, Task]) -> Iterator[tuple[str, str | None]]:
    for machine in shop.machines:
        task = last.get(machine.id)
        if machine.set_up and machine.set_up.after == (task.id if task else ""):
            yield machine.id, machine.set_up.family
        elif task is None:
            yield machine.id, machine.family
        elif (task.family or shop.changeovers) and not _would_wait_for_itself(shop, machine.id, task):
            yield machine.id, task.family


def _would_wait_for_itself(shop: Shop, machine: str, task: Task) -> bool:
    """A table may ask for time even within one family, but not before the rest of a running job."""
    return any(run.machine == machine for run in task.progress.runs) and any(
        table.times.get(task.family, {}).get(task.family)
        for table in shop.changeovers
        if machine in table.machines or not table.machines
    )
