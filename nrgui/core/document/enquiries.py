"""An order that is entered only to ask when it could be delivered."""

from collections.abc import Sequence

from nrgui.core.document import job_edits, order_edits
from nrgui.core.document.plan import Plan
from nrgui.core.shop import REST, Order
from solvers import InvalidPlan
from solvers.model.problem import Quantity


def enquiry_name(plan: Plan) -> str:
    """Not the next order number, which is for the order book to give."""
    return order_edits.free_order_names(plan).like("Enquiry 1")


def with_enquiry(plan: Plan, product: str, quantity: Quantity) -> Plan:
    """Raises `InvalidPlan`."""
    return order_edits.add_order(plan, Order(enquiry_name(plan), product, quantity))


def with_copy(plan: Plan, jobs: Sequence[int]) -> Plan:
    """Of the order that these jobs belong to, with no dates. Raises `InvalidPlan`."""
    for task in (plan.expansion.origins[job].work.task for job in jobs):
        if task.progress == REST:
            raise InvalidPlan(
                [
                    f"{task.order or task.id} has begun, and this plan holds only what is left of it. "
                    "Copy an order that has not begun, or import its product's routing and ask for so many."
                ]
            )
    copied = job_edits.duplicate_jobs(plan, jobs, enquiry_name(plan))
    undated = {"due": None, "release": None, "hold": False}
    return job_edits.change_jobs(copied, dict.fromkeys(new_jobs(plan, copied), undated))


def new_jobs(old: Plan, new: Plan) -> list[int]:
    return [at for name, at in new.expansion.job_position.items() if name not in old.expansion.job_position]
