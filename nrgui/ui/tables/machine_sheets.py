"""The tables of machines and of their downtime."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from nrgui.core.document import machine_edits
from nrgui.core.document.document import Document
from nrgui.core.document.plan import Plan
from nrgui.core.document.selection import Selection
from nrgui.ui.tables.sheet import Column, Content, Sheet, field_columns, length
from solvers import Downtime


def _busy(document: Document, machine: int) -> int:
    placement = document.verdict.placement
    return length(document.plan, int((placement.end - placement.start)[placement.machine == machine].sum()))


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
    ),
    keys=lambda plan: range(len(plan.problem.machines)),
    change=lambda plan, changes: machine_edits.rename_machines(
        plan, {at: row["id"] for at, row in changes.items()}
    ),
    add=lambda plan, _, rows: machine_edits.add_machines(plan, rows),
    duplicate=machine_edits.duplicate_machines,
    delete=machine_edits.delete_machines,
    select=lambda plan, keys: Selection(machines=frozenset(plan.problem.machines[key] for key in keys)),
    is_selected=lambda document, key: document.plan.problem.machines[key] in document.selection.machines,
)


def _add_downtime(plan: Plan, selection: Selection, rows: int) -> Plan:
    """To the selected machine, or else the first."""
    problem = plan.problem
    machine = next((name for name in problem.machines if name in selection.machines), problem.machines[0])
    start = max((stop.end for stop in problem.downtime if stop.machine == machine), default=0)
    return machine_edits.add_downtime(plan, [Downtime(machine, start, start + 1)] * rows)


def _with_end(plan: Plan, stop: Downtime, changes: Mapping[str, Any]) -> Mapping[str, Any]:
    """A start at or past the end takes the end along, so that the two can be typed in order."""
    start = changes.get("start")
    step = plan.clock.step_from(start) if plan.clock and isinstance(start, date) else start
    if "end" in changes or step is None or step < stop.end:
        return changes
    return {**changes, "end": int(step) + max(1, stop.end - stop.start)}


_stop = field_columns(lambda plan, key: plan.problem.downtime[key])
DOWNTIME = Sheet(
    "downtime",
    (
        _stop(
            "Downtime of",
            "machine",
            Content.NAME,
            "The machine that is down",
            choices=lambda plan: plan.problem.machines,
        ),
        _stop("Down from", "start", Content.MOMENT, "When it goes out of use"),
        _stop("Down until", "end", Content.MOMENT, "When it is in use again; a bare date is down all day"),
    ),
    keys=lambda plan: range(len(plan.problem.downtime)),
    change=lambda plan, changes: machine_edits.change_downtime(
        plan, {at: _with_end(plan, plan.problem.downtime[at], row) for at, row in changes.items()}
    ),
    add=_add_downtime,
    duplicate=lambda plan, keys: machine_edits.add_downtime(
        plan, (plan.problem.downtime[key] for key in keys)
    ),
    delete=machine_edits.delete_downtime,
)
