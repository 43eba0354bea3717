"""The tables of materials and of their supplies."""

from collections.abc import Callable

from nrgui.core.document import material_edits, rows
from nrgui.core.document.document import Document
from nrgui.core.document.own_columns import Owner
from nrgui.core.document.plan import Plan
from nrgui.core.document.selection import Selection, SupplyKey
from nrgui.core.explanations.buying import balance, runs_out
from nrgui.core.finding import shown_materials
from nrgui.core.shop import Delivery
from nrgui.ui.tables.sheet import Column, Content, OwnColumns, Sheet, field_columns
from solvers import InvalidPlan
from solvers.support.wording import did_you_mean, shown


def _delivered(document: Document, material: int) -> object:
    store = document.verdict.data.stores[material]
    return store.amount(store.quantity[store.supplies].sum())


def _total(side: str) -> Callable[[Document, int], object]:
    def read(document: Document, material: int) -> object:
        data = document.verdict.data
        store = data.stores[material]
        flow = getattr(store, side)
        return store.amount(flow.quantity @ data.count[flow.job])

    return read


def _runs_out(document: Document, material: int) -> object:
    step = runs_out(document.verdict, material)
    clock = document.plan.clock
    return clock.start_moment(step) if clock and step is not None else step


def _passes(document: Document, material: int) -> bool:
    passing = shown_materials(document.verdict, document.view)
    return passing is None or material in passing


_material = field_columns(lambda plan, key: plan.shop.materials[key])
MATERIALS = Sheet(
    "material",
    (
        _material("Material", "id", Content.NAME, "Its name"),
        _material("Opening stock", "initial", Content.NUMBER, "What there is at the start", empty=0),
        _material(
            "Capacity",
            "capacity",
            Content.NUMBER,
            "The most that fits in store",
            empty=None,
            if_empty="no limit",
        ),
        _material("Unit", "unit", Content.NAME, "What it is measured in, such as kg"),
        _material(
            "Lead time",
            "lead_time",
            Content.NUMBER,
            "What the plan lacks can be bought, and is there after this many days, or with no calendar steps",
            empty=None,
            if_empty="not bought",
        ),
        Column(
            "Balance",
            "What is left after all the jobs, with nothing bought. Below 0, so much is lacking.",
            Content.NUMBER,
            lambda document, key: balance(document.verdict, key),
        ),
        Column(
            "Runs out", "When your schedule first needs more, or takes the last", Content.MOMENT, _runs_out
        ),
        Column("Delivered", "What its supplies bring in all", Content.NUMBER, _delivered),
        Column("Yielded", "What the jobs add in all", Content.NUMBER, _total("yields")),
        Column("Used", "What the jobs take in all", Content.NUMBER, _total("uses")),
        _material(
            "Other units",
            "factors",
            Content.AMOUNTS,
            "How many of its unit another holds, as in box: 250. Grams, litres and dozens need none.",
            is_shown=lambda plan: (
                bool(plan.shop.products) or any(item.factors for item in plan.shop.materials)
            ),
        ),
    ),
    keys=lambda plan: range(len(plan.shop.materials)),
    change=material_edits.change_materials,
    add=lambda plan, _, rows: material_edits.add_materials(plan, rows),
    duplicate=material_edits.duplicate_materials,
    delete=material_edits.delete_materials,
    select=lambda plan, keys: Selection(materials=frozenset(plan.shop.materials[key].id for key in keys)),
    selected=lambda document: {
        document.verdict.data.material_index[name] for name in document.selection.materials
    },
    passes=_passes,
    own=OwnColumns(Owner.MATERIAL, 5, lambda document, key: document.plan.shop.materials[key].info),
)


def _supply_at(plan: Plan, key: SupplyKey) -> Delivery:
    return plan.shop.materials[key[0]].supplies[key[1]]


def _change_supplies(plan: Plan, changes: rows.Changes[SupplyKey]) -> Plan:
    own = {
        key: {name: value for name, value in row.items() if name != "material"}
        for key, row in changes.items()
    }
    wanted = {key: row["material"] for key, row in changes.items() if "material" in row}
    plan = material_edits.with_materials_named(material_edits.change_supplies(plan, own), wanted.values())
    positions = {material.id: at for at, material in enumerate(plan.shop.materials)}
    if unknown := [name for name in wanted.values() if name not in positions]:
        raise InvalidPlan([f"there is no material {shown(unknown[0])}{did_you_mean(unknown[0], positions)}"])
    moving = {key: positions[name] for key, name in wanted.items() if positions[name] != key[0]}
    moved = [(material, _supply_at(plan, key)) for key, material in moving.items()]
    return material_edits.add_supplies(material_edits.delete_supplies(plan, moving), moved)


def _add_supplies(plan: Plan, selection: Selection, rows: int) -> Plan:
    """To the selected material, or else the first."""
    materials = plan.shop.materials
    if not materials:
        raise InvalidPlan(["a supply needs a material; add one under Materials first"])
    position = next((at for at, material in enumerate(materials) if material.id in selection.materials), 0)
    time = max((supply.time for supply in plan.problem.materials[position].supplies), default=0)
    return material_edits.add_supplies(
        plan, [(position, Delivery(time, material_edits.usual_quantity(materials[position])))] * rows
    )


_supply = field_columns(_supply_at)
SUPPLIES = Sheet(
    "supply",
    (
        Column(
            "Material",
            "What is delivered",
            Content.NAME,
            lambda document, key: document.plan.shop.materials[key[0]].id,
            "material",
            choices=lambda plan: [material.id for material in plan.shop.materials],
        ),
        _supply("Time", "time", Content.MOMENT, "When it arrives"),
        _supply("Quantity", "quantity", Content.NUMBER, "How much arrives"),
        _supply(
            "Expires",
            "expires",
            Content.MOMENT,
            "Jobs may start on it up to then",
            empty=None,
            if_empty="never",
        ),
        Column(
            "Unit",
            "That of the material",
            Content.NAME,
            lambda document, key: document.plan.shop.materials[key[0]].unit,
        ),
    ),
    keys=lambda plan: [
        (at, n) for at, row in enumerate(plan.shop.materials) for n in range(len(row.supplies))
    ],
    change=_change_supplies,
    add=_add_supplies,
    duplicate=lambda plan, keys: material_edits.add_supplies(
        plan, ((key[0], _supply_at(plan, key)) for key in keys)
    ),
    delete=material_edits.delete_supplies,
    select=Selection.of_supplies,
    selected=lambda document: document.selection.supplies,
    passes=lambda document, key: _passes(document, key[0]),
    own=OwnColumns(Owner.SUPPLY, 5, lambda document, key: _supply_at(document.plan, key).info),
)
