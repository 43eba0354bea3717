"""Units and machines: a start variable for each unit that is not pinned."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.methods.cp import SCOPE
from solvers.model import timing
from solvers.model.schedule import Entry, Schedule
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import Units
from solvers.support.arrays import FOREVER, NO_SPANS, Ints, Spans, ints, is_clear

Steps = sat.LinearExpr | int
Literal = sat.IntVar | int  # 1 where there is nothing to choose

MOST_TERMS = 150_000

_SPANS_A_TERM = 10  # in a variable's domain
_HUGE = 2**40  # with smaller figures, an invalid model is a fault of ours


class TooLarge(Exception):
    """The model would not fit in memory, or be solved in any time that a planner has."""


class TooManyDigits(TooLarge):
    """The plan's own figures take the model past CP-SAT's 64 bits."""


@dataclass
class Unit:
    job: int
    earliest: int
    latest: int  # start
    last_end: int
    start: sat.IntVar
    end: sat.LinearExpr
    length: sat.IntVar | int  # from its start to its end
    present: Literal = 1  # a choice only where jobs may be left out
    runs_on: dict[int, Literal] = field(default_factory=dict)  # empty where the machines are alike
    waits_until: dict[int, sat.IntVar] = field(default_factory=dict)


@dataclass(frozen=True)
class Freedom:
    """Where the model departs from the problem's own."""

    last_end: Ints | int = FOREVER  # by job
    are_units_alike: bool = True  # and the machines, where nothing in the problem tells them apart
    are_jobs_optional: bool = False


class Model:
    def __init__(self, free: Subproblem, freedom: Freedom, terms: int) -> None:
        """`terms` are those that are known to come. Raises `TooLarge`."""
        SCOPE.require(free.features)
        self.free = free
        self.data = free.data
        self.freedom = freedom
        self._are_machines_pooled = free.machines_are_alike and freedom.are_units_alike
        self.sat = sat.CpModel()
        self._terms = 0
        self.count_terms(terms)
        self._last_end = np.minimum(np.full_like(free.count, self.data.last_end), freedom.last_end)
        self.units_of = [self._units(job) for job in range(len(free.count))]
        self.units = [unit for units in self.units_of for unit in units]
        self._share_machines()

    def count_terms(self, terms: int) -> None:
        self._terms += terms
        if self._terms > MOST_TERMS:
            raise TooLarge

    def require_room_for(self, figure: int) -> None:
        """`figure` is the largest that the plan has put into the model. Raises `TooManyDigits`."""
        if figure > _HUGE and self.sat.validate():
            raise TooManyDigits

    def require(self, constraint: sat.BoundedLinearExpression | bool, *conditions: Literal) -> None:
        self.sat.add(constraint).only_enforce_if([each for each in conditions if not isinstance(each, int)])

    def interval(
        self, start: sat.LinearExprT, length: sat.LinearExprT, end: sat.LinearExprT, present: Literal
    ) -> sat.IntervalVar:
        end = start + length if isinstance(length, int) else end
        if isinstance(present, int):
            return self.sat.new_interval_var(start, length, end, "")
        if not isinstance(length, int):
            end = self._private_end(end, present)
        return self.sat.new_optional_interval_var(start, length, end, present, "")

    def _private_end(self, end: sat.LinearExprT, present: sat.IntVar) -> sat.IntVar:
        """CP-SAT 9.15 reasons from the length of an absent interval if other constraints share its end.

        It then calls feasible models infeasible, and proves false bounds.
        """
        assert isinstance(end, sat.IntVar)
        private = self.sat.new_int_var_from_domain(end.domain, "")
        self.require(private == end, present)
        return private

    def starts_from(self, unit: Unit, step: int) -> Literal:
        """1 if the unit is planned and starts at `step` or later, else 0."""
        if step <= unit.earliest or step > unit.latest:
            return unit.present if step <= unit.earliest else 0
        if step not in unit.waits_until:
            unit.waits_until[step] = waits = self.sat.new_bool_var("")
            self.sat.add(unit.start >= step).only_enforce_if(waits)
            self.sat.add(unit.start < step).only_enforce_if(~waits)
        return unit.waits_until[step]

    def delay(
        self,
        step: sat.LinearExpr,
        steps: range,
        later: Callable[[Ints], Ints],
        edges: Ints,
        ruled_out: Spans = NO_SPANS,
        condition: Literal = 1,
    ) -> Steps:
        """later(step) − step, for a `step` among `steps` and outside `ruled_out`. It may change only at
        `edges`.

        Shifts repeat, so that difference takes few values, and each gets one literal.
        """
        begins = np.unique(np.concatenate(([steps.start], edges, ruled_out.ravel())).clip(steps.start))
        begins = begins[begins < steps.stop]
        pieces = np.column_stack((begins, np.append(begins[1:], steps.stop) - 1))
        pieces = pieces[is_clear(ruled_out, begins, begins + 1)]
        delays = later(pieces[:, 0]) - pieces[:, 0]
        values = np.unique(delays).tolist()
        self.count_terms(len(values) + len(pieces) // _SPANS_A_TERM)
        literals = [condition] if len(values) == 1 else [self.sat.new_bool_var("") for _ in values]
        self.sat.add(sat.LinearExpr.sum(literals) == condition)
        for value, literal in zip(values, literals, strict=True):
            domain = sat.Domain.from_intervals(pieces[delays == value].tolist())
            within = self.sat.add_linear_expression_in_domain(step, domain)
            within.only_enforce_if([] if isinstance(literal, int) else [literal])
        return values[0] if len(values) == 1 else sat.LinearExpr.weighted_sum(literals, values)

    def hint(self, schedule: Schedule) -> None:
        given = self.free.units_of(schedule)
        for unit, row in zip(self.units, np.lexsort((given.start, given.job)), strict=True):
            self.sat.add_hint(unit.start, int(given.start[row]))
            for machine, chosen in unit.runs_on.items() if len(unit.runs_on) > 1 else ():
                self.sat.add_hint(chosen, bool(machine == given.machine[row]))  # type: ignore[arg-type]

    def schedule(self, solution: sat.CpSolverSolutionCallback) -> list[Entry]:
        units = [unit for unit in self.units if solution.value(unit.present)]
        starts = ints(solution.value(unit.start) for unit in units)
        jobs = ints(unit.job for unit in units)
        if self._are_machines_pooled:
            machines = self.free.any_machines(jobs, starts)
        else:
            machines = ints(
                machine
                for unit in units
                for machine, chosen in unit.runs_on.items()
                if solution.value(chosen)
            )
        return self.free.schedule(Units(jobs, machines, starts))

    def _units(self, job: int) -> list[Unit]:
        if not self.free.count[job]:
            return []
        present = self.sat.new_bool_var("") if self.freedom.are_jobs_optional else 1
        units = [self._unit(job, present) for _ in range(self.free.count[job])]
        # Where units are alike, number them in order of their starts.
        distance = int(self.data.duration[job]) if self.data.may_run[job].sum() == 1 else 0
        for earlier, later in pairwise(units if self.freedom.are_units_alike else ()):
            self.sat.add(earlier.start + distance * present <= later.start)
        return units

    def _unit(self, job: int, present: Literal) -> Unit:
        data = self.data
        machines = np.flatnonzero(data.may_run[job])
        shortest = int(data.duration[job])
        earliest = int(self.free.earliest[job])
        latest = min(self.free.last_start, int(self._last_end[job]) - shortest)
        if latest < earliest:
            self.require(False, present)
            latest = earliest
        start = self.sat.new_int_var(earliest, latest, "")
        unit = Unit(job, earliest, latest, latest + shortest, start, start + shortest, shortest, present)
        if not isinstance(present, int):
            self.sat.add(start == earliest).only_enforce_if(~present)
        if not self._are_machines_pooled:
            self._choose_machine(unit, machines.tolist())
        if data.durations[job, machines].max() > shortest or data.breaks.has_any[machines].any():
            self._let_length_vary(unit, machines)
        return unit

    def _choose_machine(self, unit: Unit, machines: list[int]) -> None:
        if len(machines) == 1:
            unit.runs_on = {machines[0]: unit.present}
        else:
            unit.runs_on = {machine: self.sat.new_bool_var("") for machine in machines}
            self.sat.add(sat.LinearExpr.sum(list(unit.runs_on.values())) == unit.present)

    def _let_length_vary(self, unit: Unit, machines: Ints) -> None:
        data = self.data
        shortest = int(data.duration[unit.job])
        slowest_end = int(timing.end_of(data, unit.job, machines, unit.latest).max())
        unit.last_end = max(unit.last_end, min(slowest_end, int(self._last_end[unit.job])))
        unit.length = self.sat.new_int_var(shortest, unit.last_end - unit.earliest, "")
        unit.end = self.sat.new_int_var(unit.earliest + shortest, unit.last_end, "")
        self.sat.add(unit.end == unit.start + unit.length)
        lengths = {machine: self._length_on(unit, machine) for machine in unit.runs_on}
        for machine, length in lengths.items():
            self.require(unit.length == length, unit.runs_on[machine])
        # The same, as one sum, gives a stronger bound.
        work = [int(data.durations[unit.job, machine]) for machine in unit.runs_on]
        self.sat.add(unit.length >= sat.LinearExpr.weighted_sum(list(unit.runs_on.values()), work))

    def _length_on(self, unit: Unit, machine: int) -> sat.LinearExprT:
        data = self.data
        duration = int(data.durations[unit.job, machine])
        if not data.breaks.has_any[machine]:
            return duration
        breaks = within(data.breaks.spans[machine], unit.earliest, unit.last_end + duration)
        return self.delay(
            unit.start,
            range(unit.earliest, unit.latest + 1),
            lambda starts: timing.end_of(data, unit.job, machine, starts),
            edges=timing.first_start_past(data, machine, duration, breaks[:, 0]),
            ruled_out=breaks,
            condition=unit.runs_on[machine],
        )

    def _share_machines(self) -> None:
        data = self.data
        machines = len(data.machine_index)
        lanes = [
            [self.interval(start, end - start, end, 1) for start, end in spans.tolist()]
            for spans in self.free.blocked
        ]
        if machines > 1 or self._are_machines_pooled:
            # All that alike machines need, and a stronger bound for the others.
            pooled = [self.interval(unit.start, unit.length, unit.end, unit.present) for unit in self.units]
            pooled += (block for lane in lanes for block in lane)
            if machines == 1:
                self.sat.add_no_overlap(pooled)
            else:
                self.sat.add_cumulative(pooled, [1] * len(pooled), machines)
        if self._are_machines_pooled:
            return
        for unit in self.units:
            for machine, chosen in unit.runs_on.items():
                length = (
                    unit.length if data.breaks.has_any[machine] else int(data.durations[unit.job, machine])
                )
                lanes[machine].append(self.interval(unit.start, length, unit.end, chosen))
        for lane in lanes:
            self.sat.add_no_overlap(lane)


def within(spans: Spans, first: int, last: int) -> Spans:
    """Those that come near these steps."""
    return spans[(spans[:, 1] >= first) & (spans[:, 0] <= last)]
