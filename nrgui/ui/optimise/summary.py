"""A comparison in a planner's words. No Qt."""

from nrgui.core.clock.clock import clock_of
from nrgui.core.phrases import credit, percent, worth
from nrgui.ui.optimise.comparison import Comparison
from nrgui.ui.optimise.moves import Move
from nrgui.ui.optimise.proposal import Proposal
from solvers import Problem, Status, Verdict
from solvers.advice.repair.resequencing_report import ResequencingReport
from solvers.model.problem import Quantity
from solvers.model.result import relative_gap
from solvers.support.wording import counted


def standing(verdict: Verdict, bound: Quantity | None) -> str:
    """What to say under a schedule's value."""
    if verdict.conflicts:
        return "Breaks the rules, so it does not count"
    if bound is None:
        return "Keeps all the rules" if verdict.feasible else "Only counts the jobs that are planned"
    if verdict.objective == bound:
        return "Proved the best possible" if verdict.feasible else "The best for the jobs that are planned"
    gap = f" (gap {percent(relative_gap(verdict.objective, bound))})" if verdict.objective else ""
    return f"{worth(verdict.data.problem, verdict.objective - bound)} above the bound{gap}"


def outcome(comparison: Comparison) -> str:
    """How a run ended."""
    result = comparison.result
    took = f"{result.seconds:.1f} s" if result.seconds >= 0.095 else f"{max(0.01, result.seconds):.2f} s"
    if not comparison.is_current:
        return f"Before your edit: {result.message}" if not comparison.has_schedule else ""
    if not comparison.has_schedule:
        return result.message
    if not result.seconds:
        return result.message  # it was at hand, and took no run
    if result.status == Status.OPTIMAL:
        text = result.message.replace("Proved optimal.", f"Proved optimal in {took}.")
    else:
        text = f"{result.message} It took {took}."
    return f"{text} {credit(result)}" if result.proved_by else text


def staleness(comparison: Comparison) -> str:
    if not comparison.has_schedule or comparison.is_current:
        return ""
    if comparison.obstacle:
        return (
            f"The plan has changed, and the proposal no longer fits: {comparison.obstacle}. Optimise again."
        )
    return "The plan has changed. The proposal was checked again and still fits, but a better one may exist."


def differences(comparison: Comparison) -> str:
    if (proposal := comparison.proposal) is None:
        return ""
    if not proposal.differs:
        has_limit = isinstance(comparison.finding.advice, ResequencingReport)
        return (
            "Your schedule is the best found."
            if comparison.result.method and comparison.result.bound is not None and not has_limit
            else "It is the same as your schedule."
        )
    parts = changes(proposal)
    if (fewer := proposal.fewer_late) and not (proposal.moves.newly_planned or proposal.dropped):
        parts.append(f"{abs(fewer):,} {'fewer' if fewer > 0 else 'more'} late")
    return ", ".join(parts)


def changes(proposal: Proposal) -> list[str]:
    placed = proposal.moves.newly_planned
    moved = len(proposal.reordered)
    slid = len(proposal.moves) - placed - moved
    parts = [f"{counted(moved, 'job')} {'moves' if moved == 1 else 'move'}"] if moved else []
    if slid > 0:
        parts.append(
            f"{f'{slid:,}' if moved else counted(slid, 'job')} {'slides' if slid == 1 else 'slide'} in time"
        )
    if placed:
        parts.append(f"{counted(placed, 'job')} newly planned")
    if proposal.dropped:
        parts.append(f"{counted(proposal.dropped, 'job')} taken off")
    return parts


def move_text(move: Move, problem: Problem) -> str:
    before = move.before
    after = move.after
    clock = problem.clock
    if before is None:
        return (
            f"{move.job}: {clock.start(after.start) if clock_of(problem) else clock.at(after.start)}"
            + f" on {after.machine}" * (len(problem.machines) > 1)
        )
    if (before.start, before.machine) == (after.start, after.machine):
        return f"{move.job}: its runs are divided anew"
    shift = (
        f"{clock.span(abs(after.start - before.start))} "
        f"{'later' if after.start > before.start else 'earlier'}"
    )
    when = shift if clock_of(problem) else f"{before.start} → {after.start}"
    changes = [when] if before.start != after.start else []
    if before.machine != after.machine:
        changes.append(f"{before.machine} → {after.machine}")
    return f"{move.job}: {', '.join(changes)}"
