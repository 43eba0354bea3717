"""Edits to materials and their supplies."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Changes, Names, changed_row, without
from nrgui.core.document.selection import SupplyKey
from nrgui.core.shop import Delivery, Item
from nrgui.core.shop.changing import changed
from nrgui.core.shop.references import with_materials_renamed
from solvers.model.problem import Quantity
from solvers.model.validation.review import supply_name
from solvers.support.wording import shown, slip_for


def change_materials(plan: Plan, changes: Changes[int]) -> Plan:
    before = plan.shop.materials
    after = tuple(
        changed_row(plan, f"material {shown(row.id)}", row, changes[at]) if at in changes else row
        for at, row in enumerate(before)
    )
    names = {before[at].id: after[at].id for at in changes if before[at].id != after[at].id}
    return plan.with_shop(with_materials_renamed(plan.shop, names), materials=after)


def add_materials(plan: Plan, count: int) -> Plan:
    materials = plan.shop.materials
    names = Names(material.id for material in materials)
    last = f"Material {len(materials)}"
    return plan.with_shop(materials=(*materials, *(Item(names.after(last)) for _ in range(count))))


def with_materials_named(plan: Plan, names: Iterable[str]) -> Plan:
    """A material that the plan lacks is added, unless its name looks like a slip for one that it has."""
    known = {material.id for material in plan.shop.materials}
    lacking = [name for name in dict.fromkeys(names) if name not in known]
    new = [Item(name) for name in lacking if not slip_for(name, known)]
    return plan.with_shop(materials=(*plan.shop.materials, *new)) if new else plan


def duplicate_materials(plan: Plan, positions: Iterable[int]) -> Plan:
    materials = plan.shop.materials
    names = Names(material.id for material in materials)
    copies = (replace(materials[at], id=names.after(materials[at].id)) for at in positions)
    return plan.with_shop(materials=(*materials, *copies))


def delete_materials(plan: Plan, positions: Collection[int]) -> Plan:
    gone = {plan.shop.materials[position].id for position in positions}
    shop = with_materials_renamed(plan.shop, dict.fromkeys(gone))
    return plan.with_shop(shop, materials=without(shop.materials, positions))


def change_supplies(plan: Plan, changes: Changes[SupplyKey]) -> Plan:
    materials = plan.shop.materials
    supplies = {material: list(materials[material].supplies) for material in {key[0] for key in changes}}
    for (material, position), fields in changes.items():
        place = supply_name(f"material {shown(materials[material].id)}", position)
        supplies[material][position] = changed_row(plan, place, supplies[material][position], fields)
    return change_materials(
        plan, {material: {"supplies": tuple(rows)} for material, rows in supplies.items()}
    )


def change_supply(plan: Plan, key: SupplyKey, **changes: Any) -> Plan:
    return change_supplies(plan, {key: changes})


def add_supplies(plan: Plan, supplies: Iterable[tuple[int, Delivery]]) -> Plan:
    """Each goes to the material at its position."""
    added: dict[int, list[Delivery]] = {}
    for material, supply in supplies:
        added.setdefault(material, []).append(
            changed(plan.clock, supply, time=supply.time, expires=supply.expires)
        )
    materials = (
        replace(material, supplies=(*material.supplies, *added[at])) if at in added else material
        for at, material in enumerate(plan.shop.materials)
    )
    return plan.with_shop(materials=tuple(materials))


def delete_supplies(plan: Plan, keys: Iterable[SupplyKey]) -> Plan:
    gone: dict[int, set[int]] = {}
    for material, position in keys:
        gone.setdefault(material, set()).add(position)
    materials = (
        replace(material, supplies=without(material.supplies, gone[at])) if at in gone else material
        for at, material in enumerate(plan.shop.materials)
    )
    return plan.with_shop(materials=tuple(materials))


def usual_quantity(material: Item) -> Quantity:
    """A first guess for a new delivery."""
    quantities = Counter(supply.quantity for supply in material.supplies if supply.quantity)
    return quantities.most_common(1)[0][0] if quantities else 1
