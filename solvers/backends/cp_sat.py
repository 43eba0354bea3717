"""Runs CP-SAT under a time limit."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Protocol

from ortools.sat.python import cp_model as sat

from solvers.backends.precision import whole_bound

Solution = sat.CpSolverSolutionCallback

_POLL = 0.01  # seconds between looks at the stop rule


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
) -> sat.CpSolverStatus:
    model.minimize(objective)
    solver = sat.CpSolver()
    settings = solver.parameters
    settings.num_workers = cores
    settings.cp_model_presolve = presolve
    settings.random_seed = limit.seed % 2**31
    settings.max_time_in_seconds = limit.seconds_left
    settings.absolute_gap_limit = 0
    settings.catch_sigint_signal = False

    error = _bound_error(model)

    def take_bound(bound: float) -> None:
        if math.isfinite(bound):
            on_bound(whole_bound(bound, error))

    solver.best_bound_callback = take_bound
    with ThreadPoolExecutor(1, "cp") as pool:
        solving = pool.submit(solver.solve, model, _Reporter(on_solution))
        try:
            while not limit.is_over and wait([solving], _POLL).not_done:
                pass
        finally:
            # A stop that comes before the search has begun is lost, so repeat it.
            while not solving.done():
                solver.stop_search()
                wait([solving], _POLL)
        status = solving.result()
    if status == sat.OPTIMAL:
        on_bound(solver.value(objective))
    return status


def _bound_error(model: sat.CpModel) -> float:
    """The true bound is whole, but comes as a float, by way of sums as large as the objective can be."""
    objective = model.proto.objective
    variables = model.proto.variables
    terms = zip(objective.vars, objective.coeffs, strict=True)
    largest = sum(abs(factor) * max(map(abs, variables[index].domain)) for index, factor in terms)
    return float(0.5 + (largest + abs(objective.offset)) * 2**-48)


class _Reporter(Solution):
    def __init__(self, on_solution: Callable[[Solution], None]) -> None:
        super().__init__()
        self._on_solution = on_solution

    def on_solution_callback(self) -> None:
        self._on_solution(self)
