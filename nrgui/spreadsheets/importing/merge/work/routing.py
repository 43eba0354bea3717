"""Sorts an order's rows into operations, along its route."""

import re
from collections.abc import Collection, Mapping
from decimal import Decimal

from nrgui.core.document.rows import Names
from nrgui.core.work_centres import stem
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.merge.work.order import Operation, Order, is_timed, label_of
from nrgui.spreadsheets.importing.read.records import Record
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.spelling.doubt import SEVERAL_MACHINES
from solvers.support.wording import listed, shown

_BY_MATERIAL = {"material", "quantity"}


class Routing:
    def __init__(
        self, rows: list[Record], known_jobs: Collection[str], answers: Mapping[str, str], report: Report
    ) -> None:
        self.routed_tables = _routed_tables(rows)
        self._known = known_jobs
        self._answers = answers
        self._report = report

    def route(self, order: Order, steps: list[Record]) -> None:
        groups: dict[tuple[str, str], list[Record]] = {}
        for row in steps:
            if (
                not label_of(row)
                and groups
                and row.has("material")
                and not (row.has("duration") or row.has("run"))
            ):
                list(groups.values())[-1].append(row)
            else:
                groups.setdefault(_key(row), []).append(row)
        first = steps[0]
        order.is_route = len(groups) > 1 or (
            bool(label_of(first))
            and (
                first.table in self.routed_tables
                or first.table.kind is words.ROUTINGS
                or order.name + "/" + label_of(first) in self._known
            )
        )
        numbers = [_number(rows[0]) for rows in groups.values()]
        is_numbered = all(numbers) and (
            len(set(numbers)) > 1 or len(numbers) == 1
        )  # some systems number all alike
        stages = sorted(set(numbers))
        for position, (rows, number) in enumerate(zip(groups.values(), numbers, strict=True)):
            label = label_of(rows[0])
            if order.is_route and not label:
                rows[0].fault(
                    "sequence" if "sequence" in rows[0].values else "operation", "the operation is missing"
                )
            if numbers.count(number) > 1 and rows[0].has("operation", "sequence"):
                label += f" {rows[0]['operation']}"
            name = f"{order.name}/{label}" if order.is_route else order.name
            order.operations += self._turns(
                Operation(name, order, rows, stages.index(number) if is_numbered else position)
            )
        order.operations.sort(key=lambda each: each.stage)
        if len(groups) > 1:
            how = "of their numbers" if is_numbered else "of the rows"
            self._report.readings.add(
                f"{first.table.grid.name}: operations follow each other in the order {how}."
            )
        if not is_numbered and len(tables := {row.table.grid.name: None for row in steps}) > 1:
            self._report.warnings.add(
                f"{listed(list(tables))} share operations of one order, and no number says which comes first."
            )
        if is_numbered and len(stages) < len(numbers):
            self._report.readings.add(
                f"{first.table.grid.name}: operations with one number run side by side."
            )
        order.has_begun = any(
            _number(row) < stages[0] if is_numbered and _number(row) else row.position < first.position
            for row in order.finished
        )

    def _turns(self, operation: Operation) -> list[Operation]:
        """Several rows for one operation are its materials, its choice of machines, or really several
        operations."""
        rows = operation.rows
        machines = list(dict.fromkeys(row["machines"] for row in rows if row.has("machines")))
        if len(machines) < 2:
            refuse_repeats(operation.name, rows)
            return [operation]
        by_machine = [[row for row in rows if row["machines"] == machine] for machine in machines]
        if len({(row.table, row.row) for row in rows}) == 1:  # a list, which may come back to a machine
            by_machine = [[row] for row in rows]
        for each in by_machine:
            refuse_repeats(operation.name, each)
        is_routing = rows[0].table.kind is words.ROUTINGS
        if is_routing and (label_of(rows[0]) or len({folded(stem(name)) for name in machines}) == 1):
            self._report.readings.add(
                f"{rows[0].table.grid.name}: work goes to any one of the machines listed for it."
            )
            return [operation]
        self._report.ask(
            SEVERAL_MACHINES, f"{rows[0].table.grid.name} has {operation.name} on {listed(machines)}"
        )
        if self._answers.get(SEVERAL_MACHINES.name) != "each":
            return [operation]
        if label_of(rows[0]):
            rows[0].fault(
                "machines", "to visit each machine in turn, the rows need operation numbers of their own"
            )
        operation.order.is_route = True
        names = Names(())
        return [
            Operation(f"{operation.name}/{names.like(each[0]['machines'])}", operation.order, each, stage)
            for stage, each in enumerate(by_machine)
        ]


def refuse_repeats(name: str, rows: list[Record]) -> None:
    """A flat export repeats the order on the row of each of its materials."""
    firsts: dict[Table | None, Record] = {}
    for row in rows:
        first = firsts.setdefault(None if is_timed(row) else row.table, row)
        differing = {field for field, value in row.values.items() if value not in (first[field], None, {})}
        is_further = first.table is row.table and "material" in differing and differing <= _BY_MATERIAL
        if first is not row and not is_further:
            where = f"row {first.row}" if first.table is row.table else first.table.place(first.row)
            row.fault(
                "job" if "job" in row.values else "product",
                f"{shown(name)} is repeated; it is also in {where}",
            )


def _routed_tables(records: list[Record]) -> set[Table]:
    """Those in which some order has several operations."""
    first: dict[tuple[Table, str], tuple[str, str]] = {}
    return {
        each.table
        for each in records
        if first.setdefault((each.table, each["job"]), _key(each)) != _key(each)
    }


def _key(row: Record) -> tuple[str, str]:
    sequence, operation = (folded(row[name]) if row.has(name) else "" for name in ("sequence", "operation"))
    return sequence, operation


def _number(row: Record) -> tuple[Decimal, ...]:
    """By which operations are sorted. A name such as "Coat 2" has none."""
    label = label_of(row)
    is_number = re.fullmatch(r"(op\W?)?\d[\d.,-]*[a-z]?", label, re.IGNORECASE)
    return tuple(map(Decimal, re.findall(r"\d+(?:\.\d+)?", label))) if is_number else ()
