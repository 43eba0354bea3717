"""The best schedule in which at most so many of the placed jobs change machine or leave their order."""

from collections.abc import Callable
from dataclasses import replace

from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.advice.preparation import ignore, in_scope
from solvers.advice.repair.keep_order import keep_order
from solvers.advice.repair.resequencing_report import ResequencingReport
from solvers.advice.repair.sequence_changes import resequenced_jobs
from solvers.advice.repair.sequence_model import SequenceModel
from solvers.advice.repair.sequence_search import SequenceSearch
from solvers.checker.placement import Placement
from solvers.checker.verdict import Verdict, judge
from solvers.methods.cp.objective import objective
from solvers.model.data import ProblemData
from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope
from solvers.model.problem import Problem
from solvers.model.result import Result, Status
from solvers.model.schedule import Schedule
from solvers.support.arrays import FOREVER, Ints
from solvers.support.wording import counted

Report = tuple[Result, ResequencingReport]

NAME = "few-moves"
SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)

_KEEPING_ORDER = 1.5  # seconds, after which it looks for a first schedule with moves


def few_moves(
    problem: Problem,
    schedule: Schedule,
    most: int,
    budget: Budget,
    on_progress: Callable[[Report], object] = ignore,
) -> Report:
    """The status and the bound are for the schedules with no more moves."""
    problem, schedule = in_scope(SCOPE, problem, schedule)
    old = judge(ProblemData(problem), schedule)
    if len({entry.job for entry in schedule if not entry.pinned}) <= most:
        return _without_limit(old, budget, on_progress)
    # With no time, the optimiser gives the bound or the cause that needs no search.
    at_once = budget.share(0).solve(problem, schedule)
    if at_once.status == Status.INFEASIBLE:
        return at_once, ResequencingReport()
    moves = _Resequencing(old, most, budget, lambda: on_progress(moves.report()))
    moves.bound = None if at_once.bound is None else int(at_once.bound * old.data.value_scale)
    moves.offer(schedule, set())
    if not old.feasible:
        keeping = budget.share(0.3, most=_KEEPING_ORDER)
        keep_order(problem, schedule, keeping, lambda pushed: moves.start_from(pushed.schedule))
    moves.improve()
    return moves.report()


def _without_limit(old: Verdict, budget: Budget, on_progress: Callable[[Report], object]) -> Report:
    def report(result: Result) -> Report:
        if result.schedule is None or result.objective is None:
            return result, ResequencingReport()
        moved = resequenced_jobs(old.placement, judge(old.data, result.schedule).placement)
        return result, ResequencingReport(_names(old.data, moved), ((len(moved), result.objective),))

    schedule = old.placement.entries()
    return report(
        budget.solve(old.data.problem, schedule, on_progress=lambda news: on_progress(report(news)))
    )


def _names(data: ProblemData, jobs: set[int]) -> tuple[str, ...]:
    return tuple(data.problem.jobs[job].id for job in sorted(jobs))


class _Resequencing(SequenceSearch):
    def start_from(self, pushed: Schedule | None) -> None:
        """`pushed` keeps the order."""
        if pushed is not None:
            self.offer(pushed, set())
            if not self.old.missing.any():  # or else to place those jobs elsewhere would count as a move
                self.start = Placement.of(self.data, pushed)

    def cost_of(self, verdict: Verdict) -> int:
        return verdict.whole_value

    def goal_in(self, order: SequenceModel) -> sat.LinearExpr:
        return objective(order.model)

    def last_end(self) -> Ints | int:
        return FOREVER if self.best is None else self.free.latest_end(self.best.cost)

    def report(self) -> Report:
        value = self.data.value
        within = f"with at most {counted(self.most, 'move')}"
        result = Result(Status.UNKNOWN, seconds=self.budget.seconds)
        if self.is_impossible:
            return replace(
                result, status=Status.INFEASIBLE, message=f"No schedule exists {within}."
            ), ResequencingReport()
        if (best := self.best) is None:
            message = f"No schedule was found {within}, nor a proof that there is none."
            return replace(result, message=message), ResequencingReport()
        result = replace(
            result,
            status=Status.OPTIMAL if self.is_proved else Status.FEASIBLE,
            objective=value(best.cost),
            bound=None if self.bound is None else value(self.bound),
            schedule=best.schedule,
            method=NAME,
            message=f"Proved the best {within}."
            if self.is_proved
            else f"The best found {within}; a better one may exist.",
        )
        trade_off = tuple((moves, value(offer.cost)) for moves, offer in sorted(self.offers.items()))
        return result, ResequencingReport(_names(self.data, best.moved), trade_off)
