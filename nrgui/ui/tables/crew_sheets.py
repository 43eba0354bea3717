"""The tables of crews and of the changes in their sizes."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date

from nrgui.core.document import crew_edits
from nrgui.core.document.crew_edits import ChangeKey, given_changes
from nrgui.core.document.document import Document
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Changes
from nrgui.core.document.selection import Selection
from nrgui.core.shop import SizeChange
from nrgui.ui.tables.sheet import Column, Content, Sheet, field_columns
from solvers import InvalidPlan
from solvers.support.wording import did_you_mean, shown


def _most_at_work(document: Document, crew: int) -> int:
    return int(document.verdict.placement.crew_load(crew).needed.max())


_crew = field_columns(lambda plan, key: plan.shop.crews[key])
CREWS = Sheet(
    "crew",
    (
        _crew(
            "Crew", "id", Content.NAME, "People or tools that jobs share. Weekly shifts are in the calendar."
        ),
        _crew("Size", "size", Content.NUMBER, "How many there are at the start"),
        Column("Most at work", "At any one time in your schedule", Content.NUMBER, _most_at_work),
    ),
    keys=lambda plan: range(len(plan.shop.crews)),
    change=crew_edits.change_crews,
    add=lambda plan, _, rows: crew_edits.add_crews(plan, rows),
    duplicate=crew_edits.duplicate_crews,
    delete=crew_edits.delete_crews,
)


def _change_at(plan: Plan, key: ChangeKey) -> SizeChange:
    return given_changes(plan, key[0])[key[1]]


def _later_changes(plan: Plan, crew: int, sizes: list[int]) -> list[tuple[int, SizeChange]]:
    """At the steps after its last."""
    times = [change.time for change in given_changes(plan, crew)]
    last = max(
        (plan.clock.step_from(time) if plan.clock and isinstance(time, date) else time for time in times),
        default=0,
    )
    return [(crew, SizeChange(last + rank, size)) for rank, size in enumerate(sizes, 1)]


def _add(plan: Plan, _selection: Selection, rows: int) -> Plan:
    if not (crews := plan.shop.crews):
        raise InvalidPlan(["a change of size needs a crew; add one first"])
    return crew_edits.add_sizes(plan, _later_changes(plan, len(crews) - 1, [crews[-1].size] * rows))


def _duplicate(plan: Plan, keys: Collection[ChangeKey]) -> Plan:
    for key in keys:
        plan = crew_edits.add_sizes(plan, _later_changes(plan, key[0], [_change_at(plan, key).size]))
    return plan


def _change(plan: Plan, changes: Changes[ChangeKey]) -> Plan:
    positions = {crew.id: at for at, crew in enumerate(plan.shop.crews)}
    staying = {}
    moving = {}
    for key, row in changes.items():
        fields = {name: value for name, value in row.items() if name != "crew"}
        if (name := row.get("crew", plan.shop.crews[key[0]].id)) not in positions:
            raise InvalidPlan([f"there is no crew {shown(name)}{did_you_mean(name, positions)}"])
        if positions[name] == key[0]:
            staying[key] = fields
        else:
            moving[key] = positions[name], replace(_change_at(plan, key), **fields)
    plan = crew_edits.delete_sizes(crew_edits.change_sizes(plan, staying), moving)
    return crew_edits.add_sizes(plan, list(moving.values()))


SIZES = Sheet(
    "change of size",
    (
        Column(
            "Change of",
            "The crew whose size changes",
            Content.NAME,
            lambda document, key: document.plan.shop.crews[key[0]].id,
            "crew",
            choices=lambda plan: [crew.id for crew in plan.shop.crews],
        ),
        Column(
            "From",
            "When the new size begins to hold",
            Content.MOMENT,
            lambda document, key: _change_at(document.plan, key).time,
            "time",
        ),
        Column(
            "New size",
            "How many there are from then on",
            Content.NUMBER,
            lambda document, key: _change_at(document.plan, key).size,
            "size",
        ),
    ),
    keys=lambda plan: [
        (at, n) for at in range(len(plan.shop.crews)) for n in range(len(given_changes(plan, at)))
    ],
    change=_change,
    add=_add,
    duplicate=_duplicate,
    delete=crew_edits.delete_sizes,
)
