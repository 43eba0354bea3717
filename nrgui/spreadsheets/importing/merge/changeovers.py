"""Merges changeover times: from a matrix, from a list, or from the tables of an exported workbook."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from nrgui.core.expansion.pace import tidy
from nrgui.core.shop import ChangeoverTimes, Shop, Task
from nrgui.core.shop.changing import changed
from nrgui.core.shop.references import with_operations
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.merge.plant.machines import Machines
from nrgui.spreadsheets.importing.merge.work.order_book import OrderBook
from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.vocabulary import key
from solvers import InvalidPlan
from solvers.support.wording import listed, shown


class _Time(NamedTuple):
    record: Record
    machines: tuple[str, ...]  # none for all
    source: str | None  # None from any
    target: str | None
    length: Decimal


class ChangeoverMerge:
    def __init__(
        self, records: Records, shop: Shop, book: OrderBook, machines: Machines, report: Report
    ) -> None:
        self._records = records
        self._shop = shop
        self._book = book
        self._machines = machines
        self._report = report

    def merged(self) -> Shop:
        exported = self._exported_tables()
        times = [*self._from_lists(), *self._from_matrices()]
        tables = (*exported, *self._tables(times)) or self._kept_tables()
        shop = replace(self._shop, changeovers=tables)
        if exported or not tables:
            return shop
        families = {
            folded(name): name
            for each in tables
            for source, row in each.times.items()
            for name in (source, *row)
        }
        shop = self._in_families(shop, families)
        if times:
            self._review(shop, families, times[0].record)
        return shop

    def _from_lists(self) -> Iterator[_Time]:
        for row in (row for row in self._records[words.CHANGEOVER_LIST] if row.has("target", "length")):
            machines = self._machines.meant(row) if row.has("machine") else ()
            source, target = (
                row[n] if row.has(n) and row[n] not in ("*", ".*") else None for n in ("source", "target")
            )
            yield _Time(row, machines, source, target, row["length"])

    def _from_matrices(self) -> Iterator[_Time]:
        """A matrix is for the machines that its title or its corner names, or else for all."""
        for row in (row for row in self._records[words.CHANGEOVER_MATRIX] if row.has("source")):
            table = row.table
            said = list(map(key, row.facts.labels))
            named = [
                name
                for name in self._machines.names
                if len(key(name)) > 1 and any(key(name) in s for s in said)
            ]
            machines = tuple(
                name for name in named if not any(key(name) in key(n) != key(name) for n in named)
            )
            where = listed(machines) or "every machine"
            self._report.readings.add(
                f"{table.grid.name}: from the row's family to the column's, on {where}."
            )
            for column, length in row.each("lengths").items():
                yield _Time(row, machines, row["source"], row.facts.names[column], length)

    def _tables(self, times: list[_Time]) -> Iterator[ChangeoverTimes]:
        """A machine that is named also has the times for all, unless it has its own."""
        named = list(dict.fromkeys(name for each in times for name in each.machines))
        groups: dict[tuple[int, ...], list[str]] = defaultdict(list)
        for machine in self._machines.names if named else [""]:
            own = [at for at, each in enumerate(times) if machine in each.machines]
            if rows := (*(at for at, each in enumerate(times) if not each.machines), *own):
                groups[rows].append(machine)
        spelling: dict[str, str] = {}
        for name in (name for each in times for name in (each.source, each.target) if name):
            spelling.setdefault(folded(name), name)
        if any(None in (each.source, each.target) for each in times[:1000]):
            for family in sorted(_families(self._shop)):
                spelling.setdefault(folded(family), family)
        for rows, machines in groups.items():
            matrix: dict[str, dict[str, Any]] = defaultdict(dict)
            default: Any = 0
            for each in sorted(
                (times[at] for at in rows), key=lambda each: bool(each.source) + bool(each.target)
            ):
                sources, targets = (
                    [spelling[folded(n)]] if n else spelling.values() for n in (each.source, each.target)
                )
                if not each.source and not each.target:
                    default = tidy(each.length)
                    continue
                for source, target in ((source, target) for source in sources for target in targets):
                    if source != target or (each.source and each.target):
                        matrix[source][target] = tidy(each.length)
            yield self._table(times[rows[0]].record, tuple(machines) if named else (), default, dict(matrix))

    def _exported_tables(self) -> list[ChangeoverTimes]:
        users = _by_table(self._records[words.CHANGEOVER_MACHINES], "machine")
        tables = []
        for number, rows in _by_table(self._records[words.CHANGEOVERS], "length").items():
            times: dict[str, dict[str, Any]] = {row["source"]: {} for row in rows if row.has("source")}
            for row in rows:
                if row.has("source", "target"):
                    times[row["source"]][row["target"]] = tidy(row["length"])
                elif row.has("target"):
                    row.fault("source", "the family that it changes from is missing")
            default = next((tidy(row["length"]) for row in rows if not row.has("source")), 0)
            machines = tuple(name for row in users.pop(number, []) for name in self._machines.meant(row))
            tables.append(self._table(rows[0], machines, default, times))
        for row, *_ in users.values():
            row.fault("table", f"there is no changeover table {shown(row['table'])}")
        return tables

    def _table(self, record: Record, machines: tuple[str, ...], default: Any, times: Any) -> ChangeoverTimes:
        try:
            return changed(self._shop.clock, ChangeoverTimes(machines), default=default, times=times)
        except InvalidPlan as refusal:
            self._report.faults.append(Fault(refusal.errors[0], record.table))
            return ChangeoverTimes(machines)

    def _kept_tables(self) -> tuple[ChangeoverTimes, ...]:
        names = self._machines.names
        kept = ((each, tuple(n for n in each.machines if n in names)) for each in self._shop.changeovers)
        return tuple(
            replace(each, machines=machines) for each, machines in kept if machines or not each.machines
        )

    def _in_families(self, shop: Shop, families: dict[str, str]) -> Shop:
        """As the changeovers spell them. Where the times are by product, a product is its own family."""

        def spelled(row: Any, product: str | None = None) -> Any:
            family = families.get(folded(row.family or product or ""), row.family)
            return row if family == row.family else replace(row, family=family)

        def job(row: Task) -> Any:
            order = self._book.orders.get(row.order or row.id)
            return spelled(row, order.product if order else None)

        shop = with_operations(shop, spelled)
        return replace(
            shop,
            jobs=tuple(map(job, shop.jobs)),
            orders=tuple(spelled(each, None if each.product else each.id) for each in shop.orders),
            products=tuple(spelled(each, each.id) for each in shop.products),
        )

    def _review(self, shop: Shop, families: dict[str, str], first: Record) -> None:
        used = _families(shop)
        if (shop.jobs or shop.orders) and used.isdisjoint(families.values()):
            text = f"no job has any of its families, such as {shown(next(iter(families.values()), ''))}"
            if families:
                self._report.faults.append(Fault(text, first.table))
        elif unlisted := sorted(used - {*families.values()}):
            self._report.warnings.add(f"No changeover time is given for {listed(unlisted)}.")


def _families(shop: Shop) -> set[str]:
    """Of the work that is ordered."""
    products = [shop.product_named[name] for name in {each.product for each in shop.orders} if name]
    ordered = replace(shop, products=tuple(products))
    families = {row.family for row in ordered.work} | {row.family for row in ordered.operations}
    return families.union(product.family for product in products) - {""}


def _by_table(records: list[Record], needed: str) -> dict[str, list[Record]]:
    groups: dict[str, list[Record]] = defaultdict(list)
    for record in (each for each in records if each.has("table", needed)):
        groups[record["table"]].append(record)
    return groups
