"""How much time a plan loses to whole steps."""

from collections.abc import Iterator
from decimal import Decimal

from nrgui.core.clock.moments import minutes_text
from nrgui.core.document.plan import Plan
from solvers.model.problem import Quantity
from solvers.support.wording import listed


def rounding(plan: Plan) -> Iterator[str]:
    if (clock := plan.clock) is None:
        return

    def lost(minutes: Quantity) -> Quantity:
        return clock.steps_in(minutes) * clock.step - minutes

    tasks = [origin.left for origin in plan.expansion.origins]
    work = sum(task.longest_duration * task.count for task in tasks)
    added = sum(lost(task.longest_duration) * task.count for task in tasks)
    losses = []
    if added >= 1:
        losses.append(f"{minutes_text(round(added))} to all the work ({Decimal(added) / work:.1%})")
    tables = plan.shop.changeovers
    rows = (row for table in tables for row in (*table.times.values(), {"": table.default}))
    between = {
        "changeover": {each for row in rows for each in row.values()},
        "wait": {each for task in tasks for each in task.after.values()},
    }
    for name, lengths in between.items():
        if (most := max(map(lost, lengths), default=0)) >= 1:
            losses.append(f"up to {minutes_text(round(most))} to a {name}")
    if losses:
        yield f"Rounding up to steps of {minutes_text(clock.step)} adds {listed(losses)}."
