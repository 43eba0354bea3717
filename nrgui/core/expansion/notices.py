"""What a calendar does to a plan that the planner would not expect, and must be told."""

from collections.abc import Sequence

from nrgui.core.clock.clock import Clock, clock_of
from nrgui.core.expansion.origins import item_of, when_text
from solvers import Entry, Problem
from solvers.support.wording import listed


def moved_notice(clock: Clock, moved: Sequence[Entry]) -> list[str]:
    places = [f"{entry.job} to {clock.start(entry.start)}" for entry in moved]
    return [f"Moved to the next working step: {listed(places)}."] if moved else []


def calendar_notices(problem: Problem) -> list[str]:
    clock = clock_of(problem)
    lots = [
        f"{material.id} of {when_text(clock, delivery.time)}"
        for material in problem.materials
        for supply, delivery in zip(material.supplies, item_of(problem, material).supplies, strict=True)
        if supply.quantity != delivery.quantity
    ]
    return [f"Expires before any work can begin, and so brings nothing: {listed(lots)}."] if lots else []
