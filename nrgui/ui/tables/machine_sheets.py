"""The tables of machines and of their time off."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from nrgui.core.document import changeover_edits, machine_edits
from nrgui.core.document.document import Document
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Changes
from nrgui.core.document.selection import Selection
from nrgui.core.shop import Stop
from nrgui.ui.tables.sheet import Column, Content, Sheet, field_columns, length
from solvers import Break, Downtime

_NO_FAMILY = "(no family)"


def _busy(document: Document, machine: int) -> int:
    placement = document.verdict.placement
    return length(document.plan, int(placement.work[placement.machine == machine].sum()))


def _set_up(document: Document, machine: int) -> str | None:
    problem = document.plan.problem
    family = problem.set_up_for.get(problem.machines[machine])
    return _NO_FAMILY if family == "" else family


def _change_machines(plan: Plan, changes: Changes[int]) -> Plan:
    machines = plan.problem.machines
    families = {machines[at]: row["family"] for at, row in changes.items() if "family" in row}
    if families:
        plan = changeover_edits.set_up(
            plan, {name: "" if each == _NO_FAMILY else each for name, each in families.items()}
        )
    own = {
        at: {name: value for name, value in row.items() if name != "family"} for at, row in changes.items()
    }
    return machine_edits.change_machines(plan, own)


def _has_routings(plan: Plan) -> bool:
    shop = plan.shop
    return bool(shop.products or shop.orders) or any(
        each.centre or each.efficiency != 100 for each in shop.machines
    )


_machine = field_columns(lambda plan, key: plan.shop.machines[key])


MACHINES = Sheet(
    "machine",
    (
        Column(
            "Machine",
            "Its name",
            Content.NAME,
            lambda document, key: document.plan.problem.machines[key],
            "id",
        ),
        Column("Busy", "The work that your schedule gives it", Content.DURATION, _busy),
        Column(
            "Set up for",
            "Its family at the start. With none, its first job needs no changeover.",
            Content.NAME,
            _set_up,
            "family",
            empty=None,
            is_shown=lambda plan: bool(plan.problem.changeovers or plan.problem.set_up_for),
        ),
        _machine(
            "Work centre",
            "centre",
            Content.NAME,
            "An operation that names the centre may run on any of its machines",
            is_shown=_has_routings,
        ),
        _machine(
            "Efficiency %",
            "efficiency",
            Content.NUMBER,
            "At 80, the operations of a routing take a quarter longer here",
            empty=100,
            is_shown=_has_routings,
        ),
    ),
    keys=lambda plan: range(len(plan.problem.machines)),
    change=_change_machines,
    add=lambda plan, _, rows: machine_edits.add_machines(plan, rows),
    duplicate=machine_edits.duplicate_machines,
    delete=machine_edits.delete_machines,
    select=lambda plan, keys: Selection(machines=frozenset(plan.problem.machines[key] for key in keys)),
    selected=lambda document: {
        at for at, name in enumerate(document.plan.problem.machines) if name in document.selection.machines
    },
)


def _with_end(plan: Plan, row: Downtime | Break, changes: Mapping[str, Any]) -> Mapping[str, Any]:
    """A start at or past the end takes the end along, so that the two can be typed in order."""
    start = changes.get("start")
    step = plan.clock.step_from(start) if plan.clock and isinstance(start, date) else start
    if "end" in changes or step is None or step < row.end:
        return changes
    return {**changes, "end": int(step) + max(1, row.end - row.start)}


def _time_off_sheet(noun: str, field: str, state: str, help: str) -> Sheet:
    """`field` is the problem's, and `state` what the machine is meanwhile."""

    def rows(plan: Plan) -> Sequence[Any]:
        found: Sequence[Any] = getattr(plan.problem, field)
        return found

    def add(plan: Plan, selection: Selection, count: int) -> Plan:
        """To the selected machine, or else the first."""
        machines = plan.problem.machines
        machine = next((name for name in machines if name in selection.machines), machines[0])
        start = max((row.end for row in rows(plan) if row.machine == machine), default=0)
        return machine_edits.add_time_off(plan, field, [Stop(machine, start, start + 1)] * count)

    def change(plan: Plan, changes: Changes[int]) -> Plan:
        whole = {at: _with_end(plan, rows(plan)[at], row) for at, row in changes.items()}
        return machine_edits.change_time_off(plan, field, whole)

    column = field_columns(lambda plan, key: getattr(plan.shop, field)[key])
    return Sheet(
        noun,
        (
            column(
                f"{noun.capitalize()} of",
                "machine",
                Content.NAME,
                help,
                choices=lambda plan: plan.problem.machines,
            ),
            column(f"{state} from", "start", Content.MOMENT, "When it goes out of use"),
            column(
                f"{state} until", "end", Content.MOMENT, "When it is in use again; a bare date lasts all day"
            ),
        ),
        keys=lambda plan: range(len(getattr(plan.shop, field))),
        change=change,
        add=add,
        duplicate=lambda plan, keys: machine_edits.add_time_off(
            plan, field, [getattr(plan.shop, field)[key] for key in keys]
        ),
        delete=lambda plan, keys: machine_edits.delete_time_off(plan, field, keys),
    )


DOWNTIME = _time_off_sheet("downtime", "downtime", "Down", "No job may be on it meanwhile")
BREAKS = _time_off_sheet(
    "break", "breaks", "Off", "A job on it pauses meanwhile. Weekly shifts are in the calendar."
)
