"""The dates and minutes behind one of the engine's rows. Those of a row that a program has made are read off
the clock."""

from dataclasses import replace

from nrgui.core.clock.clock import Clock, clock_of
from nrgui.core.expansion import steps
from nrgui.core.expansion.expansion import source_of
from nrgui.core.expansion.remainders import Origin
from nrgui.core.expansion.routes import Work
from nrgui.core.shop import Delivery, Item, Task
from nrgui.core.shop.changing import moment_of
from nrgui.core.shop.times import Length, When
from solvers import Job, Material, Problem, Supply
from solvers.support.time_words import TimeWords


def origin_of(problem: Problem, job: Job) -> Origin:
    source = source_of(problem)
    position = source.job_position.get(job.id) if source else None
    if source and position is not None and source.rows["jobs"][position] == job:
        return source.origins[position]
    task = steps.read_job(clock_of(problem), job)
    return Origin(Work(task), task)


def task_of(problem: Problem, job: Job) -> Task:
    return origin_of(problem, job).left


def item_of(problem: Problem, material: Material) -> Item:
    source = source_of(problem)
    position = source.material_position.get(material.id) if source else None
    if source and position is not None and source.rows["materials"][position] == material:
        return source.shop.materials[position]
    return steps.read_material(clock_of(problem), material)


def delivery_of(problem: Problem, material: Material, supply: Supply) -> Delivery:
    position = next((at for at, each in enumerate(material.supplies) if each is supply), None)
    if position is None:
        return steps.read_supply(clock_of(problem), supply)
    return item_of(problem, material).supplies[position]


def moved_supply(problem: Problem, supply: Supply, time: int) -> Supply:
    """At another step. It keeps its date of expiry, so a lot that came too late may now be good."""
    clock = clock_of(problem)
    source = source_of(problem)
    delivery = (source and source.deliveries.get(id(supply))) or steps.read_supply(clock, supply)
    return steps.supply(clock, replace(delivery, time=moment_of(clock, "time", time)))


def when_text(clock: Clock | None, moment: When) -> str:
    return clock.text(moment) if clock else str(moment)


def length_text(clock: Clock | None, length: Length) -> str:
    return clock.minutes(length) if clock else TimeWords().length(int(length))


def duration_text(clock: Clock | None, task: Task) -> str:
    """Durations by machine are given as their range."""
    lengths = task.durations.values() or [task.duration]
    shortest, longest = (length_text(clock, extreme(lengths)) for extreme in (min, max))
    if shortest == longest:
        return longest
    figure, _, unit = shortest.partition(" ")
    return f"{figure if unit == longest.partition(' ')[2] else shortest}–{longest}"
