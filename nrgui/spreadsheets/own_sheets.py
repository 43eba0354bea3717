"""The sheets in which a workbook of nrgui's holds products, orders and progress, a column to a field.

The export writes them and the import reads them. A field that is a list or a mapping is JSON in its cell.
"""

from typing import NamedTuple

from nrgui.core.shop import Component, Machine, Operation, Order, Product, Progress


class OwnSheet(NamedTuple):
    name: str
    kind: type | None  # of its rows
    owners: dict[str, str]  # the columns that say whose each row is
    columns: dict[str, str]  # the heading of each field

    @property
    def headings(self) -> dict[str, str]:
        return self.owners | self.columns


_OWNERS = {"of_product": "Of product", "of_order": "Of order"}
PRODUCTS = OwnSheet(
    "Products",
    Product,
    {},
    {"id": "Product", "description": "Described as", "unit": "Counted in", "family": "Family"},
)
ROUTINGS = OwnSheet(
    "Routings",
    Operation,
    _OWNERS,
    {
        "name": "Operation",
        "machines": "Runs on",
        "setup": "Set-up",
        "run": "Run time",
        "per": "For pieces",
        "is_load": "Whole loads",
        "scrap": "Scrap",
        "wait": "Wait after",
        "queue": "Wait before",
        "after": "Comes after",
        "family": "Family",
        "crews": "Crews",
        "info": "Own columns",
        "release": "Release",
        "count": "Count",
        "hold": "On hold",
    },
)
BILLS = OwnSheet(
    "Bills",
    Component,
    _OWNERS,
    {
        "material": "Component",
        "quantity": "Quantity",
        "per": "For pieces",
        "unit": "Counted in",
        "scrap": "Scrap",
        "operation": "At operation",
        "bill": "Bill",
        "is_yield": "Is a yield",
        "basis": "Grows with",
    },
)
ORDERS = OwnSheet(
    "Work orders",
    Order,
    {"has_no_bill": "Takes no bill"},
    {
        "id": "Order",
        "product": "Product",
        "quantity": "Quantity",
        "due": "Due",
        "release": "Release",
        "weight": "Weight",
        "hold": "On hold",
        "family": "Family",
        "after": "Comes after",
        "bill": "Bill",
        "info": "Own columns",
        "typed": "Typed over",
    },
)
PROGRESS = OwnSheet(
    "Progress",
    Progress,
    {"job": "Progress of"},
    {
        "done": "Pieces done",
        "units": "Units done",
        "runs": "Under way",
        "is_finished": "Finished",
        "ended": "Ended",
        "ran_on": "Ran on",
        "is_assumed": "Assumed",
        "is_rolled": "Rolled",
    },
)
MACHINES = OwnSheet(
    "Machine details",
    Machine,
    {},
    {
        "id": "Details of machine",
        "centre": "Work centre",
        "efficiency": "Efficiency",
        "set_up": "Changed over",
    },
)
MATERIALS = OwnSheet(
    "Material details",
    None,
    {"material": "Details of material", "factors": "Other units", "lots": "Deliveries on hand"},
    {},
)
OWN_SHEETS = (PRODUCTS, ROUTINGS, BILLS, ORDERS, PROGRESS, MACHINES, MATERIALS)
