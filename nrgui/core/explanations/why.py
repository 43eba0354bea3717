"""What holds a job, and what hangs on a delivery."""

from dataclasses import dataclass

import numpy as np

from nrgui.core.explanations.standing import standing_of
from nrgui.core.orders import orders_of
from solvers import Entry, Verdict
from solvers.advice.supply.draws import Draw, Draws
from solvers.checker.cause import Cause, Reason
from solvers.checker.why import causes, chain, earlier_opening
from solvers.support.wording import counted


@dataclass(frozen=True)
class Why:
    links: list[Cause]  # the chain, from the job itself
    others: list[Cause]  # what holds the job as well
    opening: Entry | None

    @classmethod
    def of(cls, verdict: Verdict, job: int, entry: int | None = None) -> "Why":
        """Without an `entry`, the run that ends last, which decides how late the job is."""
        placement = verdict.placement
        if entry is None and len(runs := np.flatnonzero(placement.job == job)):
            entry = int(runs[placement.end[runs].argmax()])
        opening = earlier_opening(verdict, job, entry)
        if entry is None:
            return cls([_why_absent(verdict, job)], [], opening)
        others = causes(verdict, entry)[1:]
        if missing := int(placement.missing[job]):
            text = f"{placement.name(entry)} also has {counted(missing, 'unit')} still to be planned."
            others.append(Cause(Reason.UNPLANNED, None, None, text))
        return cls(chain(verdict, entry), others, opening)

    @property
    def in_order(self) -> list[Cause]:
        """As it is told: all that holds the job itself, and then the rest of the chain."""
        return [self.links[0], *self.others, *self.links[1:]]

    def conclusion(self, verdict: Verdict) -> str:
        if self.opening is None:
            if self.links[0].kind == Reason.HOLD:
                return "It can be planned once that hold is lifted."
            start = "start" if self.links[0].entry is None else "earlier start"
            return f"Unless other jobs move, no {start} is open on any machine."
        when = verdict.data.clock.at(self.opening.start)
        return f"It could start {when} on {self.opening.machine}, moving nothing else."


def _why_absent(verdict: Verdict, job: int) -> Cause:
    row = verdict.data.problem.jobs[job]
    if row.id not in verdict.data.held:
        text = f"{row.id} is not planned."
        standing = standing_of(verdict)
        order = int(orders_of(verdict.data).of_job[job])
        if standing.waits_for_material[order]:
            text += (
                f" After the planned jobs, {'its order' if row.order else 'it'} {standing.lack_text(order)}."
            )
        return Cause(Reason.UNPLANNED, None, None, text)
    held = [name for name in row.after if name in verdict.data.held]
    text = f"{row.id} is on hold." if row.hold else f"{row.id} comes after {held[0]}, which is held."
    return Cause(Reason.HOLD, None, None, text)


def slip_text(verdict: Verdict, material: int, supply: int, found: Draws) -> str:
    store = verdict.data.stores[material]
    clock = verdict.data.clock
    for entry, draw in found.by_entry.items():
        if (delay := store.arrival[supply + 1] - draw.time) > 0:
            return f"It already comes {clock.length(delay)} too late for {verdict.placement.name(entry)}."
    if found.slack is None:
        return "This schedule would do without it."
    hit = verdict.placement.name(found.first_hit) if found.first_hit is not None else "a job"
    if not found.slack:
        return f"It cannot slip at all: {hit} would be short."
    latest = clock.start(store.arrival[supply + 1] + found.slack)
    return f"It can slip by {clock.length(found.slack)}, to {latest}. Any later, {hit} is short."


def draw_text(verdict: Verdict, material: int, entry: int, draw: Draw) -> str:
    placement = verdict.placement
    data = verdict.data
    when = data.clock.at(draw.time)
    return f"{placement.name(entry)} takes {data.stores[material].text(draw.amount)} {when}"
