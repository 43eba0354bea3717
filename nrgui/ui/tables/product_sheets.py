"""The tables of products, and of one product's routing and bill."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from nrgui.core.document import product_edits
from nrgui.core.document.document import Document
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Changes
from nrgui.core.expansion.expansion import Expansion
from nrgui.core.shop import Operation
from nrgui.spreadsheets.spelling.typed import read_number
from nrgui.ui.tables.sheet import Column, Content, Sheet, field_columns
from solvers import InvalidPlan
from solvers.model.decimals import plain
from solvers.support.wording import listed, shown

Chosen = Callable[[Plan], int | None]  # the position of the product whose rows are on show


@lru_cache(maxsize=1)
def _users(source: Expansion) -> Mapping[str, list[str]]:
    """By product: those that it goes into, and then its open orders."""
    users: dict[str, dict[str, None]] = defaultdict(dict)
    for product in source.shop.products:
        for row in (row for row in product.components if not row.is_yield):
            users[row.material][product.id] = None
    for order in (each.work.order for each in source.origins if each.work.order):
        users[order.product][order.id] = None
    return {name: list(each) for name, each in users.items()}


def _used_by(document: Document, product: int) -> str:
    users = _users(document.plan.expansion).get(document.plan.shop.products[product].id)
    return listed(users, 12) if users else ""


_product = field_columns(lambda plan, key: plan.shop.products[key])
PRODUCTS = Sheet(
    "product",
    (
        _product("Product", "id", Content.NAME, "Its name or number"),
        Column("Used by", "The products that it goes into, and its open orders", Content.NAME, _used_by),
        _product("Description", "description", Content.NAME, "What it is"),
        _product("Unit", "unit", Content.NAME, "What its orders count in. With none, pieces."),
        _product("Family", "family", Content.NAME, "What a machine must be set up for to make it"),
    ),
    keys=lambda plan: range(len(plan.shop.products)),
    change=product_edits.change_products,
    add=lambda plan, _, rows: product_edits.add_products(plan, rows),
    duplicate=product_edits.duplicate_products,
    delete=product_edits.delete_products,
)


def _per_text(row: Operation) -> str:
    if row.per is None:
        return "order"
    return (
        f"load of {plain(row.per)}"
        if row.is_load
        else "piece"
        if row.per == 1
        else f"{plain(row.per)} pieces"
    )


def _per_fields(text: str) -> dict[str, Any]:
    words = text.strip().lower()
    if words in ("order", "piece", "pc", ""):
        return {"per": None if words == "order" else 1, "is_load": False}
    if parts := re.fullmatch(r"(load(?: of)?)? ?([\d.]+) ?(?:pieces?|pcs?)?", words):
        return {"per": read_number(parts[2]), "is_load": bool(parts[1])}
    raise InvalidPlan([f"{shown(text)} is none of piece, 100 pieces, load of 40 and order"])


def _operation_fields(row: Mapping[str, Any]) -> dict[str, Any]:
    fields = {**row, **(_per_fields(row["per"]) if "per" in row else {})}
    return fields | ({"after": row["after"] or None} if "after" in row else {})


def _lines_sheet(noun: str, field: str, chosen: Chosen, columns: tuple[Column, ...], **edits: Any) -> Sheet:
    """`edits` are `change` and `add` of `product_edits`."""

    def product(plan: Plan) -> int:
        if (position := chosen(plan)) is None:
            raise InvalidPlan([f"add a product first, for the {noun} to belong to"])
        return position

    def keys(plan: Plan) -> list[tuple[int, int]]:
        at = chosen(plan)
        return [] if at is None else [(at, row) for row in range(len(getattr(plan.shop.products[at], field)))]

    return Sheet(
        noun,
        columns,
        keys=keys,
        change=edits["change"],
        add=lambda plan, _, rows: edits["add"](plan, product(plan), rows),
        duplicate=lambda plan, keys: product_edits.duplicate_lines(plan, field, keys),
        delete=lambda plan, keys: product_edits.delete_lines(plan, field, keys),
    )


def routing_sheet(chosen: Chosen) -> Sheet:
    def operation(plan: Plan, key: tuple[int, int]) -> Operation:
        return plan.shop.products[key[0]].routing[key[1]]

    def change(plan: Plan, changes: Changes[tuple[int, int]]) -> Plan:
        return product_edits.change_operations(
            plan, {key: _operation_fields(row) for key, row in changes.items()}
        )

    column = field_columns(operation)
    columns = (
        column(
            "Operation", "name", Content.NAME, "Its name or number. A second row of it is for other machines."
        ),
        column(
            "Runs on",
            "machines",
            Content.NAMES,
            "A work centre, or machines, as in Saw 1; Saw 2",
            if_empty="any",
        ),
        column("Set-up", "setup", Content.DURATION, "Once for each order", is_quiet=True, empty=0),
        column("Run time", "run", Content.DURATION, "For one piece, or for what stands under Per", empty=0),
        Column(
            "Per",
            "What the run time is for: a piece, 100 pieces, a load of 40, or the whole order",
            Content.NAME,
            lambda document, key: _per_text(operation(document.plan, key)),
            "per",
            choices=lambda _: ("piece", "100 pieces", "load of 40", "order"),
        ),
        column(
            "Wait",
            "wait",
            Content.DURATION,
            "Before the next operation, as for cooling",
            is_quiet=True,
            empty=0,
        ),
        column(
            "Scrap %",
            "scrap",
            Content.NUMBER,
            "So many more pieces must go in than come out",
            is_quiet=True,
            empty=0,
        ),
        column("Crews", "crews", Content.AMOUNTS, "Who it needs while it works, as in painters: 1"),
        column(
            "Family", "family", Content.NAME, "What its machine must be set up for. With none, the product's."
        ),
        column(
            "After", "after", Content.WAITS, "The operations that it follows. With none, the one above it."
        ),
    )
    return _lines_sheet(
        "operation", "routing", chosen, columns, change=change, add=product_edits.add_operations
    )


def _unit(document: Document, key: tuple[int, int]) -> str:
    row = document.plan.shop.products[key[0]].components[key[1]]
    return row.unit or document.plan.shop.materials[document.verdict.data.material_index[row.material]].unit


def bill_sheet(chosen: Chosen) -> Sheet:
    column = field_columns(lambda plan, key: plan.shop.products[key[0]].components[key[1]])
    columns = (
        column("Component", "material", Content.NAME, "A material. One that the plan lacks is added."),
        column("Quantity", "quantity", Content.NUMBER, "For one piece, or for so many as stand under For"),
        Column(
            "Unit",
            "Of the quantity. Grams become the material's kilos, and so on.",
            Content.NAME,
            _unit,
            "unit",
        ),
        column("For", "per", Content.NUMBER, "The pieces that the quantity is for", empty=1),
        column("Taken at", "operation", Content.NAME, "The operation that takes it", if_empty="first"),
        column("Scrap %", "scrap", Content.NUMBER, "So much more is used", is_quiet=True, empty=0),
        column("Bill", "bill", Content.NAME, "The name of its bill, where the product has several"),
        column("Yield", "is_yield", Content.YES_NO, "Yes if the order gives this, and does not take it"),
    )
    edits = {"change": product_edits.change_components, "add": product_edits.add_components}
    return _lines_sheet("component", "components", chosen, columns, **edits)
