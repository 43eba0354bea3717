"""One solve in progress, as one of its parts sees it: what it is given, and where it reports."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy

from solvers.checker.placement import Placement
from solvers.checker.verdict import judge
from solvers.model.features import SHOP, Misfit
from solvers.model.limits import MAX_STEP
from solvers.model.problem import Problem
from solvers.model.result import Result, relative_gap
from solvers.model.schedule import Entry, Schedule, pins_of
from solvers.model.validation import InvalidPlan, validate_schedule
from solvers.runtime.incumbent import Incumbent, MethodFault, Proof
from solvers.runtime.options import Options
from solvers.runtime.subproblem import Subproblem
from solvers.support.deadline import Deadline, Stopped

GIVEN = "given"  # stands for a part, where the schedule is the one that the solve started from


class SolveContext:
    """Each thread has its own. Values and bounds are whole numbers, as in the `Incumbent`."""

    def __init__(
        self,
        free: Subproblem,
        start: Schedule,
        deadline: Deadline,
        options: Options,
        on_progress: Callable[[Result], None] | None = None,
    ) -> None:
        self.free = free
        self.data = free.data
        self.start = start
        self.options = options
        self.incumbent = Incumbent(free.data, deadline, on_progress)
        self.part_name = GIVEN
        self._deadline = deadline
        self._until: Callable[[], bool] | None = None
        self._is_quiet = False
        self._proves = True
        self._withdrawals = 0
        self._last_start = MAX_STEP

    @classmethod
    def of(
        cls, problem: Problem, start: Schedule = (), seconds: float = math.inf, options: Options | None = None
    ) -> "SolveContext":
        """For running one part by itself, on a problem that is known to be valid."""
        return cls(Subproblem.of(problem, start), start, Deadline(seconds), options or Options())

    # What is known so far

    @property
    def schedule(self) -> tuple[Entry, ...] | None:
        return self.incumbent.schedule

    @property
    def value(self) -> int | None:
        return self.incumbent.value

    @property
    def bound(self) -> int | None:
        return proof.bound if (proof := self.incumbent.proof) else None

    @property
    def found_by(self) -> str | None:
        return self.incumbent.found_by

    @property
    def is_start_complete(self) -> bool:
        return bool(sum(entry.count for entry in self.start) == self.data.count.sum())

    def result(self) -> Result:
        return self.incumbent.result()

    # When to stop

    @property
    def seed(self) -> int:
        return self.options.seed % 2**63

    @property
    def seconds(self) -> float:
        return self._deadline.seconds

    @property
    def seconds_left(self) -> float:
        return self._deadline.seconds_left

    @property
    def is_out_of_time(self) -> bool:
        return self._deadline.is_over or self.incumbent.is_closed

    @property
    def is_over(self) -> bool:
        """A part asks this often, and returns as soon as it is true."""
        if self.is_out_of_time or (self._until and self._until()):
            return True
        if (proof := self.incumbent.proof) is None:
            return False
        if proof.bound is None:
            return True
        return (value := self.value) is not None and relative_gap(value, proof.bound) <= self.options.gap

    def go_on(self) -> None:
        if self.is_over:
            raise Stopped

    @contextmanager
    def for_at_most(
        self, seconds: float, quietly: bool = False, until: Callable[[], bool] | None = None
    ) -> Iterator[None]:
        """In this block it is over after `seconds`, or once `until` says so. `quietly` drops remarks."""
        before = self._deadline, self._until, self._is_quiet
        self._deadline = self._deadline.within(seconds)
        self._until = until or self._until
        self._is_quiet = self._is_quiet or quietly
        try:
            yield
        finally:
            self._deadline, self._until, self._is_quiet = before

    # Parts

    def for_another_thread(self) -> "SolveContext":
        return copy(self)

    def with_deadline(self, deadline: Deadline) -> "SolveContext":
        changed = copy(self)
        changed._deadline = deadline
        return changed

    def with_problem(self, free: Subproblem) -> "SolveContext":
        """For parts that see the plan in another form. What they offer is still checked against the plan."""
        changed = copy(self)
        changed.free = free
        changed.data = free.data
        if free is not self.free and any(store.perishes for store in self.data.stores):
            changed._last_start = self.free.last_start  # an expiry after that may have been dropped
        return changed

    def guided_by(self, guess: Subproblem) -> "SolveContext":
        """For parts that see the plan with rules added as a guess. What they prove is not of the plan."""
        changed = self.with_problem(guess)
        changed._proves = self._proves and guess is self.free
        return changed

    @contextmanager
    def part(self, name: str) -> Iterator["SolveContext"]:
        """A context whose schedules and proofs are credited to `name`. A fault in the block ends it alone."""
        part = copy(self)
        part.part_name = name
        part._withdrawals = self.incumbent.withdrawals
        try:
            yield part
        except Stopped:
            pass
        except Misfit as misfit:
            self.remark(f'The part "{name}" {misfit}.')
        except MemoryError as error:
            self.incumbent.report_fault(name, f'The part "{name}" ran out of memory and was left out.', error)
        except Exception as error:
            self.incumbent.report_bug(name, error)

    # Reporting

    def offer(self, schedule: Schedule) -> None:
        """Keep `schedule` if it is the best so far. It must hold the pins and pass the checker."""
        self.incumbent.keep(tuple(schedule), self._checked_value(schedule), self.part_name)

    def offer_within_limit(self, schedule: Schedule) -> bool:
        """`offer`, for a method that does not know of the last step at which a unit may start."""
        if not self.is_within_limit(schedule):
            self.remark(
                f"The schedule that {self.part_name} found runs past the limit of {MAX_STEP:,} steps."
            )
            return False
        self.offer(schedule)
        return True

    def is_within_limit(self, schedule: Schedule) -> bool:
        placement = Placement.of(self.data, schedule)
        return bool(
            (placement.last_start <= self._last_start).all() and (placement.end <= self.data.last_end).all()
        )

    def restyle(self, schedule: Schedule) -> None:
        """Put a schedule that is at least as good in the place of the best, which keeps its credit."""
        value = self._checked_value(schedule)
        self.incumbent.keep(tuple(schedule), value, self.found_by or self.part_name, on_a_tie=True)

    def raise_bound(self, bound: int) -> None:
        self._accept(Proof(self.part_name, bound))

    def prove_infeasible(self, reason: str) -> None:
        self._accept(Proof(self.part_name, None, reason))

    def prove_none_exists(self) -> None:
        self.prove_infeasible(none_exists_text(self.free))

    def conclude(self) -> None:
        """The part has shown that nothing beats the best schedule, or that there is none at all."""
        if (value := self.value) is not None:
            self.raise_bound(value)
        else:
            self.prove_none_exists()

    def remark(self, sentence: str) -> None:
        """Add to the result's message."""
        if not self._is_quiet:
            self.incumbent.remark(sentence)

    def _accept(self, proof: Proof) -> None:
        if self._proves:
            self.incumbent.accept(proof, self._withdrawals)

    def _checked_value(self, schedule: Schedule) -> int:
        try:
            validate_schedule(self.data.problem, schedule)
        except InvalidPlan as error:
            raise MethodFault(f"its schedule makes no sense: {error}") from error
        verdict = judge(self.incumbent.data, schedule)
        if not verdict.feasible:
            raise MethodFault(f"its schedule fails: {verdict.violations[0].message}")
        if set(pins_of(schedule)) != set(self.free.pins):
            raise MethodFault("it changed the pinned entries")
        return verdict.whole_value


def none_exists_text(free: Subproblem) -> str:
    """For a proof by search, which names no cause."""
    kept = "every rule" if SHOP & free.features.keys() else "every stock within its limits"
    within = f" within the limit of {MAX_STEP:,} steps" if free.last_start == MAX_STEP else ""
    if free.data.clock.has_own_hours:
        within = (
            f" by {free.data.clock.end(free.data.last_end)}, which is as far as the shifts are worked out"
        )
    return f"No order of the jobs keeps {kept}{within}."
