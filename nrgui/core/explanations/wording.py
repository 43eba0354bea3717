"""Conflicts, cures and gains as sentences."""

import re
from collections import Counter
from collections.abc import Sequence

from nrgui.core.clock.clock import clock_of
from nrgui.core.expansion.origins import delivery_of, when_text
from nrgui.core.phrases import GOALS, worth
from solvers import Material, Objective, Problem, Supply
from solvers.advice.infeasibility.cures import Conflict, Cure, Extra, LargerCrew, Remedy, Unpin
from solvers.advice.supply.chase import Chase
from solvers.model.decimals import measured
from solvers.support.wording import counted, listed

_SUPPLIER = re.compile("supplier|vendor|lieferant", re.IGNORECASE)
_MOST_OWN = 4


def conflict_text(conflict: Conflict) -> str:
    links = [f"{successor} after {predecessor}" for predecessor, successor in conflict.links]
    parts = (
        ("{}", conflict.jobs, 8),
        ("the pins of {}" if len(conflict.pins) > 1 else "the pin of {}", conflict.pins, 5),
        ("the stock of {}", conflict.materials, 5),
        ("{}", links, 5),
        ("the size of the {}", conflict.crews, 5),
        ("the changeovers of {}", conflict.changeovers, 5),
        ("the shifts of {}", conflict.breaks, 5),
    )
    return (
        f"In conflict: {'; '.join(text.format(listed(names, most)) for text, names, most in parts if names)}."
    )


def remedy_text(problem: Problem, remedy: Remedy) -> str:
    text = "; and ".join(_cure_text(problem, cure) for cure in remedy.cures)
    is_one_pin = len(remedy.cures) == 1 and isinstance(remedy.cures[0], Unpin)
    proof = "" if is_one_pin else " (proved: no less will do)" if remedy.is_least else " (less may do)"
    return f"{text[0].upper()}{text[1:]}{proof}."


def _cure_text(problem: Problem, cure: Cure) -> str:
    if isinstance(cure, Unpin):
        return f"unpin {cure.job}"
    if isinstance(cure, LargerCrew):
        return f"have at least {cure.size:,} of the {cure.crew} throughout"
    material = next(each for each in problem.materials if each.id == cure.material)
    if not isinstance(cure, Extra):
        return f"make room for {measured(cure.capacity, material.unit)} of {material.id}"
    when = problem.clock.start(cure.time)
    if material.capacity is not None:
        other = "at another time" if cure.may_come_later else "sooner"
        deadline = f"{problem.clock.at(cure.time)}, or {other} if the store has room"
    elif cure.may_come_later:
        deadline = f"best by {when}, though jobs can wait for it"
    else:
        deadline = f"by {when} at the latest"
    return f"get {measured(cure.quantity, material.unit)} more {material.id}, {deadline}"


def delivery_name(problem: Problem, material: Material, supply: Supply) -> str:
    clock = clock_of(problem)
    when = f"{'' if clock else 'step '}{when_text(clock, delivery_of(problem, material, supply).time)}"
    return f"{material.id} of {when}{own_text(material, supply)}"


def own_text(material: Material, supply: Supply) -> str:
    """The planner's own columns of a delivery, such as its supplier and purchase order, in brackets."""
    # A material's other columns describe the material, and not whom to call.
    info = {heading: text for heading, text in material.info.items() if _SUPPLIER.search(heading)}
    info |= {heading: text for heading, text in supply.info.items() if text}
    parts = [
        text if _SUPPLIER.search(heading) else f"{heading} {text}" for heading, text in info.items() if text
    ]
    return f" ({', '.join(parts[:_MOST_OWN])})" if parts else ""


def chase_text(problem: Problem, chase: Chase) -> str:
    material = problem.materials[chase.material]
    supply = material.supplies[chase.supply]
    what = (
        f"{delivery_name(problem, material, supply)}, {problem.clock.length(supply.time - chase.time)} sooner"
    )
    if not chase.is_searched:
        return f"{what}: not searched"
    return f"{what}: {_gain_text(problem, chase)} ({'proved' if chase.is_proved else 'best found'})"


def rest_text(rest: Sequence[Chase]) -> str:
    """Of the deliveries with no gain to show."""
    outcomes = Counter(
        "No gain, proved" if each.is_proved else "No gain found" if each.is_searched else "Not searched"
        for each in rest
    )
    return " ".join(
        f"{what}: {counted(count, 'delivery', 'deliveries')}." for what, count in outcomes.items()
    )


def _gain_text(problem: Problem, chase: Chase) -> str:
    if chase.objective is None:
        return "no schedule"
    if chase.gain is None:
        return "makes a schedule possible"
    if not chase.gain:
        return "no gain"
    goal = {
        Objective.EARLINESS_TARDINESS: "earliness and tardiness",
        Objective.TARDY_JOBS: "weight of late jobs",
    }
    name = goal.get(problem.objective, GOALS[problem.objective][0].lower())
    text = f"{worth(problem, max(chase.gain, -chase.gain))} {'less' if chase.gain > 0 else 'more'} {name}"
    if problem.objective == Objective.MAKESPAN:
        text = (
            f"finishes {problem.clock.length(abs(int(chase.gain)))} {'sooner' if chase.gain > 0 else 'later'}"
        )
    if chase.fewer_late:
        text += (
            f", {counted(abs(chase.fewer_late), 'more job' if chase.fewer_late > 0 else 'fewer job')} on time"
        )
    return text
