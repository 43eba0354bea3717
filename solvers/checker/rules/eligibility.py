"""A job runs only on the machines that it names."""

from collections.abc import Iterator

from solvers.checker.move import Move
from solvers.checker.placement import Placement
from solvers.checker.rules.rule import (
    MACHINES,
    Rule,
    on_each_machine,
)
from solvers.checker.violation import Kind, Violation
from solvers.support.arrays import (
    ALL_STEPS,
    Ints,
    Spans,
)
from solvers.support.wording import listed


def _violations(placement: Placement, machine: int, entries: Ints) -> Iterator[Violation]:
    problem = placement.data.problem
    for entry in entries[~placement.data.may_run[placement.job[entries], machine]]:
        job = problem.jobs[placement.job[entry]]
        allowed = listed(job.allowed_machines, joiner="or")
        message = f"{job.id} is on {problem.machines[machine]}, but runs only on {allowed}"
        yield placement.violation(Kind.MACHINE, placement.start[entry], message, entry)


def _closed_starts(move: Move) -> Iterator[Spans]:
    if not move.data.may_run[move.group.job, move.group.machine].all():
        yield ALL_STEPS


RULE = Rule(MACHINES, on_each_machine(_violations), _closed_starts, causes=lambda _: ())
