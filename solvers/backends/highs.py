"""A PuLP model, solved by HiGHS under a solve's time limit.

PuLP builds the model and hands it over. HiGHS is then driven directly, because PuLP 3 has no warm start
for it, passes on no bound, and reports a search that hit its time limit as optimal.
"""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp
from numpy.typing import NDArray

from solvers.backends.highs_status import Status, run
from solvers.backends.precision import whole_bound
from solvers.runtime.context import SolveContext
from solvers.runtime.incumbent import MethodFault

Variable = Any  # PuLP 3 and 4 have different types for these
Expression = Any

# Of a list of (variable, factor). PuLP 4 has moved this out of the constructor.
weighted_sum = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)


@dataclass(frozen=True)
class Solution:
    columns: dict[str, int]
    values: NDArray[np.float64]

    def of(self, variables: Any) -> NDArray[np.float64]:
        """The values of a list, or of lists of lists, of variables."""
        if isinstance(variables, list):
            return np.array([self.of(part) for part in variables])
        return np.array(self.values[self.columns[variables.name]])


class Program:
    def __init__(self, context: SolveContext) -> None:
        self._context = context
        self._problem = pulp.LpProblem("plan", pulp.LpMinimize)
        self._variables = 0
        self._factor = 1
        self._constant = 0
        self._most = math.inf  # what a model that lacks some solutions can prove
        self._zero = self.variable(0, 0)

    def variable(self, least: int | None = 0, most: int | None = None, whole: bool = False) -> Variable:
        self._variables += 1
        if self._variables % 1000 == 0:
            self._context.go_on()
        return self._problem.add_variable(
            f"x{self._variables}", least, most, "Integer" if whole else "Continuous"
        )

    def binary(self) -> Variable:
        return self.variable(0, 1, whole=True)

    def total(self, terms: Iterable[Expression]) -> Expression:
        """Even of no terms, it gives a constraint when compared, and not a bare truth value."""
        return pulp.lpSum(terms) + self._zero

    def require(self, constraint: Expression) -> None:
        self._context.go_on()
        self._problem += constraint

    def minimise(self, objective: Expression, factor: int = 1, constant: int = 0) -> None:
        """The plan's value is `constant` plus `factor` times this, which is whole at its best."""
        # An objective must name a variable, even where nothing is to be gained.
        self._problem.setObjective(objective + self._zero)
        self._factor = factor
        self._constant = constant

    def relax(self) -> Solution | None:
        """The optimum without whole numbers, whose value goes to the context as a bound."""
        highs, columns = self._load()
        return Solution(columns, np.array(highs.getSolution().col_value)) if self._relax(highs) else None

    def solve(
        self,
        hints: Iterable[tuple[Variable, int]] = (),
        on_solution: Callable[[Solution], None] = lambda _: None,
        good_enough_after: float = math.inf,
    ) -> Solution | None:
        """Bounds and a proof that there is no solution go to the context. `hints` start the search."""
        highs, columns = self._load()
        self._warm_start(highs, {columns[variable.name]: value for variable, value in hints})
        solution = self._search(highs, columns, on_solution, good_enough_after)
        if highs.getModelStatus() == Status.kInfeasible:
            self._context.prove_none_exists()
        return solution

    def beat(self, value: int, on_solution: Callable[[Solution], None]) -> None:
        """Look only for what is better than a schedule of this value."""
        highs, columns = self._load()
        self._most = -((self._constant - value) // self._factor)
        # A model with a row for each step is so degenerate that the simplex method takes ten times as long.
        highs.setOptionValue("solver", "ipm")
        highs.setOptionValue("mip_lp_solver", "ipm")
        highs.cbIpmInterrupt += lambda event: event.interrupt(self._context.is_over)
        if self._relax(highs):
            _fix_by_reduced_cost(highs, self._most - 1)
        if self._context.is_over:
            return
        highs.clearSolver()
        highs.setOptionValue("solver", "choose")
        highs.setOptionValue("objective_bound", self._most - 0.5)
        self._search(highs, columns, on_solution)
        if highs.getModelStatus() == Status.kInfeasible:
            self._pass_on_bound(self._most)

    def _relax(self, highs: Any) -> bool:
        highs.setOptionValue("solve_relaxation", True)
        highs.cbSimplexInterrupt += lambda event: event.interrupt(self._context.is_over)
        is_solved = run(highs, may_break_down=True) == Status.kOptimal
        highs.setOptionValue("solve_relaxation", False)
        if is_solved:
            self._pass_on_bound(highs.getInfo().objective_function_value)
        return is_solved

    def _search(
        self,
        highs: Any,
        columns: dict[str, int],
        on_solution: Callable[[Solution], None],
        good_enough_after: float = math.inf,
    ) -> Solution | None:
        highs.setOptionValue("time_limit", highs.getRunTime() + self._context.seconds_left)
        enough_at = time.monotonic() + good_enough_after
        faults: list[BaseException] = []

        def watch(event: Any, is_solution: bool) -> None:
            """An exception must not pass through HiGHS."""
            try:
                if is_solution:
                    on_solution(Solution(columns, np.array(event.data_out.mip_solution)))
                    return
                self._pass_on_bound(event.data_out.mip_dual_bound)
                has_enough = time.monotonic() > enough_at and math.isfinite(event.data_out.mip_primal_bound)
                event.interrupt(self._context.is_over or has_enough or bool(faults))
            except BaseException as fault:
                faults.append(fault)

        highs.cbMipImprovingSolution += lambda event: watch(event, True)
        highs.cbMipInterrupt += lambda event: watch(event, False)
        status = run(highs)
        if faults:
            raise faults[0]
        info = highs.getInfo()
        if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
            return None
        on_solution(solution := Solution(columns, np.array(highs.getSolution().col_value)))
        is_optimal = status == Status.kOptimal
        self._pass_on_bound(info.objective_function_value if is_optimal else info.mip_dual_bound)
        return solution

    @staticmethod
    def _warm_start(highs: Any, hints: dict[int, int]) -> None:
        """Complete the hints in a copy: HiGHS would do it itself, but report that model's bounds as ours."""
        if hints:
            columns = np.array(list(hints), np.int32)
            values = np.array(list(hints.values()), float)
            copy = highspy.Highs()
            copy.passOptions(highs.getOptions())
            copy.passModel(highs.getLp())
            copy.changeColsBounds(len(columns), columns, values, values)
            if run(copy, may_break_down=True) == Status.kOptimal:
                highs.setSolution(copy.getSolution())

    def _load(self) -> tuple[Any, dict[str, int]]:
        solver = pulp.HiGHS(msg=False)
        if hasattr(solver, "createAndConfigureSolver"):  # PuLP 4 does this as it builds
            solver.createAndConfigureSolver(self._problem)
        solver.buildSolverModel(self._problem)
        self._context.go_on()
        highs = self._problem.solverModel
        options = {
            "output_flag": False,
            "time_limit": self._context.seconds_left,
            "random_seed": self._context.seed % 2**31,
            "mip_rel_gap": 0.0,
            "mip_feasibility_tolerance": 1e-8,  # times the largest figure allowed, well under one unit
        }
        for option, value in options.items():
            if highs.setOptionValue(option, value) == highspy.HighsStatus.kError:
                raise MethodFault(f"HiGHS refuses {value} for its option {option}")
        return highs, {variable.name: column for column, variable in enumerate(self._problem.variables())}

    def _pass_on_bound(self, bound: float) -> None:
        if math.isfinite(bound):
            whole = int(min(self._most, whole_bound(bound, _error(bound))))
            self._context.raise_bound(self._constant + self._factor * whole)


def _fix_by_reduced_cost(highs: Any, wanted: float) -> None:
    """A whole variable stays 0 if raising it would take the solved relaxation's value past what is wanted."""
    model = highs.getLp()
    room = wanted - highs.getInfo().objective_function_value
    is_too_dear = np.array(highs.getSolution().col_dual) > max(0, room) + _error(wanted)
    is_too_dear &= np.array(model.col_lower_) == 0
    is_too_dear &= np.array(model.integrality_, int) == int(highspy.HighsVarType.kInteger)
    fixed = np.flatnonzero(is_too_dear).astype(np.int32)
    highs.changeColsBounds(len(fixed), fixed, np.zeros(len(fixed)), np.zeros(len(fixed)))


def _error(value: float) -> float:
    return 0.01 + 1e-10 * abs(value)
