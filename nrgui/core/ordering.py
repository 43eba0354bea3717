"""Turns a line of the purchase list into a delivery."""

from datetime import timedelta

from nrgui.core.clock.moments import with_time
from nrgui.core.document.document import Document
from nrgui.core.document.material_edits import add_supplies
from nrgui.core.explanations.buying import Line
from nrgui.core.shop import Delivery
from solvers.model.decimals import measured


def order_purchase(document: Document, line: Line) -> None:
    """It comes when it is first needed, or else as soon as it can if it is ordered now."""
    plan = document.plan
    material = plan.problem.materials[line.material]
    time = max(line.time, _soonest(document, line.material))
    document.attempt("Order material", add_supplies(plan, [(line.material, Delivery(time, line.quantity))]))
    late = " That is later than it is needed, so the schedule wants a repair." if time > line.time else ""
    what = f"{measured(line.quantity, material.unit)} of {material.id}"
    document.tell(f"{what} is now a delivery {plan.problem.clock.at(time)}.{late}")


def _soonest(document: Document, material: int) -> int:
    row = document.plan.problem.materials[material]
    if not ((clock := document.plan.clock) and document.now):
        return row.lead_time or 0
    today = with_time(clock.begins(document.now).date())
    days = document.plan.shop.materials[material].lead_time or 0
    return max(row.lead_time or 0, clock.step_from(today + timedelta(days=float(days))))
