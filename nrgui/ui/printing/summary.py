"""The summary of a printed plan, as tables. No Qt."""

from collections.abc import Iterator

from nrgui.core.document.plan import Plan
from nrgui.core.explanations.standing import standing_of
from nrgui.core.phrases import GOALS, goal_text, not_planned_text, worth
from nrgui.spreadsheets.exporting.page import Page
from solvers import Verdict
from solvers.support.wording import counted


def summary(verdict: Verdict) -> Iterator[Page]:
    data = verdict.data
    placement = verdict.placement
    problem = verdict.data.problem
    clock = problem.clock
    standing = standing_of(verdict)
    facts = [
        ("Orders", "; ".join([standing.headline(), *standing.other_counts()])),
        (GOALS[data.objective][0], f"{worth(problem, verdict.objective)}. {goal_text(problem)}"),
        (
            "Rules",
            f"{counted(len(verdict.conflicts), 'problem')}, listed below"
            if verdict.conflicts
            else "The planned jobs keep them all",
        ),
    ]
    if caveat := not_planned_text(Plan(problem).shop.not_planned):
        facts.append(("Left open", caveat))
    if len(placement):
        facts.append(
            ("Work", f"From {clock.start(placement.start.min())} to {clock.end(placement.end.max())}")
        )
    yield Page("Summary", (), facts)
    if verdict.conflicts:
        yield Page("Problems", (), [(violation.message,) for violation in verdict.conflicts])


def resources(verdict: Verdict) -> Iterator[Page]:
    data = verdict.data
    yield Page("Machines", ("Machine", "Runs", "Busy", "Finishes"), list(_machines(verdict)))
    if data.stores:
        headings = ("Material", "At the start", "Comes in", "Used", "Wasted", "At the end")
        yield Page("Materials", headings, [_material(verdict, at) for at in range(len(data.stores))])


def _machines(verdict: Verdict) -> Iterator[tuple[str, int, str, str]]:
    placement = verdict.placement
    clock = verdict.data.clock
    for name, machine in verdict.data.machine_index.items():
        start, end = (steps[placement.machine == machine] for steps in (placement.start, placement.end))
        yield name, len(end), clock.length(int((end - start).sum())), clock.end(end.max()) if len(end) else ""


def _material(verdict: Verdict, material: int) -> tuple[str, ...]:
    store = verdict.data.stores[material]
    stock = verdict.stock(material)
    placement = verdict.placement
    incoming = store.quantity[1:].sum() + placement.yields(material).quantity.sum()
    amounts = (
        store.quantity[0],
        incoming,
        placement.uses(material).quantity.sum(),
        stock.waste.sum(),
        stock.closing[-1],
    )
    return store.name, *map(store.text, amounts)
