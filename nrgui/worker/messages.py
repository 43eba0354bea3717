"""What crosses the pipe to the solver process, in forms that cost the window's process little. No Qt.

Python runs one thread at a time, so pickling twenty thousand rows on any thread would halt the window.
"""

import pickle
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from operator import attrgetter
from typing import Any, TypeVar

from nrgui.core.document.plan import Plan
from nrgui.core.expansion.expansion import Expansion
from nrgui.core.explanations.questions import Advice, Question
from nrgui.core.shop import Shop
from solvers import Entry, Job, Problem, Result
from solvers.checker.placement import schedule_table
from solvers.model.links import without_held_jobs
from solvers.registry import METHODS
from solvers.runtime.options import Options
from solvers.support.arrays import Ints

READY = "ready"
STOP = "stop"

Row = TypeVar("Row", Job, Entry)

_BATCH = 1000  # rows; about a millisecond


@dataclass(frozen=True)
class Request:
    plan: Plan
    method: str
    time_limit: float
    options: Options
    question: Question | None = None  # in place of the method

    @property
    def title(self) -> str:
        if self.question:
            return self.question.topic.title
        method = METHODS[self.method]
        return f"{method.title} (plain)" if method.is_plain(self.options) else method.title


@dataclass(frozen=True)
class Failure:
    reason: str


@dataclass(frozen=True, eq=False)
class Finding:
    """A result whose schedule is a `Placement`'s table, for the problem that was solved."""

    result: Result  # without its schedule
    table: Ints | None = None
    is_final: bool = False
    advice: Advice = None
    is_partial: bool = False  # it leaves some jobs unplanned on purpose
    is_offered: bool = False  # it is no solver's schedule, and may be accepted as it is
    leaves_work: bool = False  # a part did not stop when it was told, and still takes a core

    @classmethod
    def of(cls, result: Result, problem: Problem, is_final: bool = False, advice: Advice = None) -> "Finding":
        if result.schedule is None:
            return cls(result, None, is_final, advice)
        jobs = {job.id: index for index, job in enumerate(problem.jobs)}
        machines = {name: index for index, name in enumerate(problem.machines)}
        table = schedule_table(result.schedule, jobs, machines)
        is_partial = int(table[3].sum()) < sum(job.count for job in without_held_jobs(problem).jobs)
        return cls(replace(result, schedule=None), table, is_final, advice, is_partial)

    @property
    def planned_units(self) -> int:
        return 0 if self.table is None else int(self.table[3].sum())

    def amended(self, **changes: Any) -> "Finding":
        return replace(self, result=replace(self.result, **changes))


class PackedRequest:
    def __init__(self, request: Request) -> None:
        plan = request.plan
        self._jobs = list(_packed(Job, plan.problem.jobs))
        self._entries = list(_packed(Entry, plan.schedule))
        # Of the planner's own rows, a question needs only the deliveries.
        stock = Expansion(Shop(plan.clock, materials=plan.shop.materials), plan.expansion)
        self._rest = replace(request, plan=Plan(replace(plan.problem, jobs=(), source=stock)))

    def unpacked(self) -> Request:
        problem = replace(self._rest.plan.problem, jobs=_unpacked(Job, self._jobs))
        return replace(self._rest, plan=Plan(problem, _unpacked(Entry, self._entries)))


def _packed(kind: type[Row], rows: Sequence[Row]) -> Iterator[bytes]:
    """As plain lists, one a field, which pickle many times faster than the rows."""
    for first in range(0, len(rows), _BATCH):
        batch = rows[first : first + _BATCH]
        yield pickle.dumps([list(map(attrgetter(field.name), batch)) for field in fields(kind)])
        time.sleep(0.001)  # the window's turn


def _unpacked(kind: type[Row], batches: list[bytes]) -> tuple[Row, ...]:
    return tuple(row for batch in batches for row in map(kind, *pickle.loads(batch)))
