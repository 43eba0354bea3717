"""What progress leaves of a task: its waiting units, and the rest of each that runs."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from nrgui.core.expansion.pace import tidy
from nrgui.core.expansion.routes import ANY, Plant, Work, length_fields
from nrgui.core.shop import REST, Run, Task
from nrgui.core.shop.times import Length
from solvers.model.decimals import rounded
from solvers.model.problem import Quantity


class Origin(NamedTuple):
    """Where one of the engine's jobs comes from."""

    work: Work
    left: Task  # that job in dates and minutes. Its links are still those of the whole task.
    run: int | None = None  # which of the task's runs it is the rest of


def remainders(work: Work, plant: Plant) -> Iterator[Origin]:
    task = work.task
    progress = task.progress
    if progress == REST and not work.paces:
        yield Origin(work, task, 0)
    elif not progress.has_begun:
        yield Origin(work, task)
    elif not progress.is_finished:
        waiting = task.count - progress.units - len(progress.runs)
        if waiting:
            yield Origin(work, replace(task, count=waiting))
        for position, run in enumerate(progress.runs):
            name = run_name(task, position)
            rest = replace(task, id=name, count=1, uses=_uses(work, run), **_lengths(work, run, plant))
            yield Origin(work, rest, position)


def run_name(task: Task, position: int) -> str:
    """A running unit has its task's name only if no unit waits."""
    rank = position + (task.count > task.progress.units + len(task.progress.runs))
    return task.id + ("", " (running)", f" (running) {rank}")[min(rank, 2)]


def time_left(work: Work, run: Run) -> Decimal:
    """On the machine where it is."""
    return work.pace_on(run.machine).run_time(pieces_left(work)) - run.worked


def pieces_left(work: Work) -> Quantity:
    return (work.pieces or 1) - work.task.progress.done


def with_time_left(work: Work, run: Run, left: Length) -> tuple[Quantity, Run]:
    """The pieces that are done by then, and the run. Pieces are counted only where there is one unit."""
    pace = work.pace_on(run.machine)
    pieces = pieces_left(work)
    if work.pieces and work.task.count == 1:
        pieces = pace.pieces_left(work.pieces, left)
    return (work.pieces or 1) - pieces, replace(run, worked=rounded(pace.run_time(pieces) - left))


def _lengths(work: Work, run: Run, plant: Plant) -> dict[str, Any]:
    """On another machine it is set up again, and the piece that was under way is begun again."""
    task = work.task
    machines = task.allowed_machines or (ANY,)
    if not run.machine:
        lengths = {name: time_left(work, replace(run, machine=name)) for name in machines}
    elif not work.paces:
        share = time_left(work, run) / work.pace_on(run.machine).run
        lengths = {name: work.pace_on(name).run * share for name in machines}
    else:
        names = task.allowed_machines or [each.id for each in plant.machines]
        paces = {name: work.pace_on(name) for name in names}
        lengths = {name: pace.setup + pace.run_time(pieces_left(work)) for name, pace in paces.items()}
        lengths[run.machine] = time_left(work, run)
    return length_fields({name: plant.length(max(Decimal(0), each)) for name, each in lengths.items()})


def _uses(work: Work, run: Run) -> dict[str, Quantity]:
    needed = work.still_needed
    if run.has_material:
        # Only a table that is newer than the roll can tell what is still needed.
        return {} if work.task.progress.is_rolled else dict(needed)
    share = Decimal(pieces_left(work)) / (work.pieces or 1)
    return {
        name: rounded((amount - needed.get(name, 0)) * share + needed.get(name, 0))
        for name, amount in work.task.uses.items()
    }


def steps_left_as_time(work: Work, machine: str, steps: int, step: int) -> Length:
    """The work that is left with so many steps to go. The last step is as partly used as it was at first."""
    pace = work.pace_on(machine)
    whole = tidy(pace.setup + pace.run_time(work.pieces or 1))
    return steps * step - (math.ceil(Decimal(whole) / step) * step - whole if whole else 0)
