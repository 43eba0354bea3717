"""Runs CP-SAT under a time limit, and checks its word."""

import logging
import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Protocol

from ortools.sat.python import cp_model as sat

from solvers.backends.precision import whole_bound
from solvers.runtime.incumbent import MethodFault

Solution = sat.CpSolverSolutionCallback

_POLL = 0.01  # seconds between looks at the stop rule
# A bound that meets the value ends the solve, so early bounds wait until a quick verdict has been checked.
_HOLD_SECONDS = 0.25
# Between these, in seconds, the second opinion may take as long as the first.
_LEAST_SECOND_OPINION = 0.03
_MOST_SECOND_OPINION = 0.25

_log = logging.getLogger(__name__)


class InvalidModel(MethodFault):
    """CP-SAT has refused a model, which says nothing about the plan."""


class Limit(Protocol):
    """Such as a `SolveContext`."""

    @property
    def seed(self) -> int: ...
    @property
    def seconds_left(self) -> float: ...
    @property
    def is_over(self) -> bool: ...


def minimise(
    limit: Limit,
    model: sat.CpModel,
    objective: sat.LinearExpr,
    on_solution: Callable[[Solution], None],
    on_bound: Callable[[int], object],
    cores: int = 1,
    presolve: bool = True,
    second_opinion: bool = True,
) -> sat.CpSolverStatus:
    """Each solution is better than the last. Raises `InvalidModel`, and never returns MODEL_INVALID.

    With `second_opinion`, a verdict that was reached with presolve stands only if a short run without it
    finds no better solution.
    """
    model.minimize(objective)
    is_doubted = presolve and second_opinion
    first = _Run(model, objective, on_solution, _solver(limit, cores, presolve))
    hold_until = time.monotonic() + _HOLD_SECONDS * is_doubted
    with first.solving() as is_running:
        while not limit.is_over and is_running():
            if time.monotonic() >= hold_until:
                first.pass_on_bound(on_bound)
    if is_doubted and first.has_verdict and (second := _refutation(limit, first, on_solution)):
        _log.warning("CP-SAT withdrew its verdict %s when asked again without presolve.", first.status.name)
        second.pass_on_bound(on_bound)
        return second.status
    first.pass_on_bound(on_bound)
    return first.status


def _refutation(limit: Limit, first: "_Run", on_solution: Callable[[Solution], None]) -> "_Run | None":
    """A run that has found what the first ruled out, and has then gone on for as long as the limit allows."""
    if limit.is_over:
        return None
    model = first.model.clone()
    model.clear_hints()  # type: ignore[no-untyped-call]
    if first.best is not None:
        model.add(first.objective < first.best)
    second = _Run(model, first.objective, on_solution, _solver(limit, cores=1, presolve=False))
    seconds = min(max(first.seconds, _LEAST_SECOND_OPINION), _MOST_SECOND_OPINION)
    give_up_at = time.monotonic() + seconds
    with second.solving() as is_running:
        while not limit.is_over and is_running():
            if second.best is None and time.monotonic() >= give_up_at:
                break
    return None if second.best is None else second


def _solver(limit: Limit, cores: int, presolve: bool) -> sat.CpSolver:
    solver = sat.CpSolver()
    settings = solver.parameters
    settings.num_workers = cores
    settings.cp_model_presolve = presolve
    settings.random_seed = limit.seed % 2**31
    settings.max_time_in_seconds = limit.seconds_left
    settings.absolute_gap_limit = 0
    settings.catch_sigint_signal = False
    return solver


class _Run(Solution):
    """One call of the solver. It passes on solutions at once, and keeps its bound until asked."""

    def __init__(
        self,
        model: sat.CpModel,
        objective: sat.LinearExpr,
        on_solution: Callable[[Solution], None],
        solver: sat.CpSolver,
    ) -> None:
        super().__init__()
        self.model = model
        self.objective = objective
        self.status = sat.UNKNOWN
        self.best: int | None = None
        self.seconds = 0.0
        self._on_solution = on_solution
        self._solver = solver
        self._bound: int | None = None
        self._bound_passed_on: int | None = None
        self._error = _bound_error(model)

    @property
    def has_verdict(self) -> bool:
        return self.status in (sat.OPTIMAL, sat.INFEASIBLE)

    @contextmanager
    def solving(self) -> Iterator[Callable[[], bool]]:
        """Solves until the block ends. It gives a function that waits a moment, and says if the run is on."""
        solver = self._solver
        solver.best_bound_callback = self._take_bound
        with ThreadPoolExecutor(1, "cp") as pool:
            solving = pool.submit(solver.solve, self.model, self)
            try:
                yield lambda: bool(wait([solving], _POLL).not_done)
            finally:
                # A stop that comes before the search has begun is lost, so repeat it.
                while not solving.done():
                    solver.stop_search()
                    wait([solving], _POLL)
                solver.best_bound_callback = None  # a cycle would keep the model in memory
            self.status = solving.result()
        if self.status == sat.MODEL_INVALID:
            reason = solver.solution_info().partition("\n")[0]
            raise InvalidModel(f"CP-SAT refuses its model: {reason}")
        if self.status == sat.OPTIMAL:
            self._bound = self.best = solver.value(self.objective)
        self.seconds = solver.wall_time

    def pass_on_bound(self, on_bound: Callable[[int], object]) -> None:
        bound = self._bound
        if bound is not None and bound != self._bound_passed_on:
            self._bound_passed_on = bound
            on_bound(bound)

    def on_solution_callback(self) -> None:
        self.best = self.value(self.objective)
        self._on_solution(self)

    def _take_bound(self, bound: float) -> None:
        if math.isfinite(bound):
            self._bound = whole_bound(bound, self._error)


def _bound_error(model: sat.CpModel) -> float:
    """The true bound is whole, but comes as a float, by way of sums as large as the objective can be."""
    objective = model.proto.objective
    variables = model.proto.variables
    terms = zip(objective.vars, objective.coeffs, strict=True)
    largest = sum(abs(factor) * max(map(abs, variables[index].domain)) for index, factor in terms)
    return float(0.5 + (largest + abs(objective.offset)) * 2**-48)
