"""Brings tables of other shapes into the plain one, with a row for each thing and a column for each field."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from nrgui.spreadsheets.formats.grid import Cell, Row, is_blank
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded, name_of
from nrgui.spreadsheets.importing.read.facts import material_heading
from nrgui.spreadsheets.importing.read.sifting import why_no_data
from nrgui.spreadsheets.importing.recognise.heading import Heading, pace_in
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.vocabulary import Field, Kind, key
from nrgui.spreadsheets.spelling.doubt import LEVELS, BadCell
from nrgui.spreadsheets.spelling.durations import TIME_UNITS
from nrgui.spreadsheets.spelling.lists import amounts_in, split_list
from nrgui.spreadsheets.spelling.typed import read_amounts
from solvers import InvalidPlan
from solvers.support.wording import listed, shown

Added = Sequence[tuple[str, str]]  # the heading and the field of each new column
Rows = Iterable[tuple[Row, Sequence[Cell]]]  # each with its cells in the new columns

_INCOMING = {"incoming", "time"}
_OF_A_BILL = {"use", "uses", "one-each", "material", "quantity"}
_NOTHING = ("", "-", "–", "—", "0")


def unnamed_columns(table: Table) -> list[int]:
    """Of a table of orders that has no column for their numbers: those that could be it."""
    unused = (at for at, field in enumerate(table.fields) if field is None and not table.numbers_rows)
    return [at for at in unused if table.looks[at].sample and not table.looks[at].is_dates]


class Shapes:
    def __init__(self, tables: Sequence[Table], answers: Mapping[str, str], report: Report) -> None:
        self._answers = answers
        self._report = report
        self._products = [each for each in tables if each.kind is words.PRODUCTS and not each.lacking]

    def plain(self, table: Table) -> Iterator[Table]:
        """One table may hold work and its bill, or stock and its deliveries."""
        if table.kind is words.JOBS:
            table = self._numbered(table)
            for products in self._products:
                table = self._joined(table, products)
        if table.lacking:
            yield table
            return
        if "level" in table.columns and "product" not in table.columns:
            table = self._with_parents(table)
        second = self._bill(table) or _deliveries(table)
        if second:
            table = _derived(table, (), ((row, ()) for row in table.rows), _bill_fields(table) | _INCOMING)
        yield self._by_machine(self._split(table))
        if second:
            yield self._split(second)

    def _numbered(self, table: Table) -> Table:
        if "job" in table.columns or unnamed_columns(table):
            return table
        at = table.columns.get("product")
        times = Counter[str]()

        def name(row: Row) -> str:
            stem = (at is not None and name_of(row.cell(at))) or "Job"
            times[stem] += 1
            return f"{stem} {times[stem]}"

        rows = [(row, [name(row)]) for row in table.rows if not why_no_data(table, row)]
        if rows:
            self._report.readings.add(
                f"{table.grid.name} has no order numbers, so its rows are counted, from "
                f"{shown(rows[0][1][0])} on. If they change places, a refresh takes them for other orders."
            )
        return _derived(table, [("Its number", "job")], rows)

    def _joined(self, orders: Table, products: Table) -> Table:
        if (at := orders.columns.get("product", orders.columns.get("job"))) is None:
            return orders
        its_key = products.columns["product"]
        taken = {each.seat for each in orders.fields if each and not each.is_shared}
        columns = {
            column: field or words.KEEP
            for column, field in enumerate(products.fields)
            if field is None
            or (field is not words.IGNORE and field.seat not in {*taken, "product", *_OF_A_BILL})
        }
        by_key = self._rows_by_key(products)
        if "product" not in orders.columns and by_key.keys().isdisjoint(map(folded, orders.texts(at))):
            return orders
        if missing := sorted({text for text in orders.texts(at) if text and folded(text) not in by_key}):
            self._report.warnings.add(f"{products.grid.name} does not list {listed(missing)}.")
        self._report.readings.add(f"{products.place(column=its_key)} joins its columns to the orders.")

        def cells(row: Row) -> list[Cell]:
            own = by_key.get(folded(name_of(row.cell(at))), Row(0, ()))
            return [_meant(products, column, own) for column in columns]

        added = [(products.headings[column].said, field.name) for column, field in columns.items()]
        return _derived(orders, added, ((row, cells(row)) for row in orders.rows))

    def _rows_by_key(self, products: Table) -> dict[str, Row]:
        at = products.columns["product"]
        rows: dict[str, Row] = {}
        for row, text in zip(products.rows, products.texts(at), strict=True):
            for name in split_list(text) if at in products.lists else [text]:
                if (first := rows.setdefault(folded(name), row)) is not row and name:
                    self._fault(
                        products, row, at, f"{shown(name)} is repeated; it is also in row {first.number}"
                    )
        return rows

    def _with_parents(self, table: Table) -> Table:
        """In an indented bill, a row is a part of the nearest one above it on a higher level."""
        level, part, quantity = (table.columns[name] for name in ("level", "material", "quantity"))
        data = [row for row in table.rows if not why_no_data(table, row)]
        depths = _depths([name_of(row.cell(level)) for row in data])
        top = _product_above(table) if 0 not in depths else None
        above: list[tuple[int, str, Row | None]] = [(-1, top, None)] if top else []
        first_rows: dict[str, Row | None] = {}  # under which each product's bill is listed
        rows = []
        for row, depth in zip(data, depths, strict=True):
            if depth is None:
                self._fault(
                    table, row, level, f"{shown(name_of(row.cell(level)))} is no level such as 2 or ..2"
                )
                continue
            above = [each for each in above if each[0] < depth]
            if above and first_rows.setdefault(folded(above[-1][1]), above[-1][2]) is above[-1][2]:
                _, parent, its_row = above[-1]
                rows.append((row, [parent, self._base(table, its_row, quantity, is_top=len(above) == 1)]))
            above.append((depth, name_of(row.cell(part)), row))
        self._report.readings.add(
            f"{table.grid.name}: each row is a part of the one that it is indented under."
        )
        return _derived(table, [("Part of", "product"), ("For so many", "base")], rows, without={"level"})

    def _base(self, table: Table, parent: Row | None, column: int, is_top: bool) -> Cell:
        """The pieces of the parent that its parts are for."""
        pieces = parent.cell(column) if parent else ""
        if is_top or parent is None or re.fullmatch(r"1([.,]0*)?|", name_of(pieces)):
            return pieces
        if not table.dialect.system:
            self._report.ask(LEVELS, f"{table.place(parent.number, column)} is {name_of(pieces)}")
        is_multiplied = table.dialect.system or self._answers.get(LEVELS.name) == "top"
        return pieces if is_multiplied else ""

    def _bill(self, table: Table) -> Table | None:
        """From the columns that are named after materials, and from lists of them."""
        fields = _bill_fields(table)
        if not fields:
            return None
        rows = []
        for row in (row for row in table.rows if not why_no_data(table, row)):
            for at in table.columns_of("use") if "use" in fields else ():
                if name_of(row.cell(at)) not in _NOTHING:
                    heading = material_heading(table, at)
                    rows.append((row, [heading.name, row.cell(at), heading.unit]))
            for at in table.columns_of("one-each"):
                rows += [(row, [row.cell(at), 1, ""])] * (name_of(row.cell(at)) not in _NOTHING)
            if {"material", "quantity"} <= fields and name_of(
                row.cell(table.columns["material"])
            ) not in _NOTHING:
                unit = table.heading_of("quantity").unit
                rows.append(
                    (row, [*(row.cell(table.columns[each]) for each in ("material", "quantity")), unit])
                )
            if "uses" in fields:
                rows += ((row, [*each, ""]) for each in self._amounts(table, row, table.columns["uses"]))
        rows = [(row, [name, amount, str(unit).partition("/")[0]]) for row, (name, amount, unit) in rows]
        added = [("Material", "material"), ("Quantity each", "quantity"), ("Its unit", "unit")]
        kind = words.USES if table.kind is words.JOBS else words.RECIPES
        kept = {
            "job" if kind is words.USES else "product",
            "line",
            "sequence",
            "operation",
            "status",
            "closed",
        }
        return _derived(table, added, rows, {each.name for each in table.choices} - kept, kind)

    def _split(self, table: Table) -> Table:
        if not table.lists:
            return table
        rows = []
        for row in table.rows:
            lists = {at: split_list(name_of(row.cell(at))) or [""] for at in sorted(table.lists)}
            length = max(map(len, lists.values()))
            for at in (at for at, items in lists.items() if len(items) not in (1, length)):
                self._fault(
                    table, row, at, f"it lists {len(lists[at])}, and another cell of the row {length}"
                )
            for rank in range(length):
                cells = [
                    lists[at][rank % len(lists[at])] if at in lists else cell
                    for at, cell in enumerate(row.cells)
                ]
                item = Row(row.number, cells)
                rows.append((_without_amounts(table, item) if rank else item, ()))
        names = listed([table.column_name(at) for at in sorted(table.lists)])
        self._report.readings.add(f"{table.grid.name}: each item that is listed under {names} is a row.")
        return _derived(table, (), rows)

    def _by_machine(self, table: Table) -> Table:
        """From the columns that are named after machines, and from a list of machines and times."""
        columns = [*table.columns_of("time-on"), *table.columns_of("route")]
        if not columns:
            return table
        across = table.columns_of("time-on")
        names, shared_unit = _machine_names([table.headings[at] for at in across]) if across else ([], "")
        rows: list[tuple[Row, Sequence[Cell]]] = []
        for row in (row for row in table.rows if not why_no_data(table, row)):
            times: list[tuple[str, Cell]] = [
                (name, row.cell(at))
                for at, name in zip(across, names, strict=True)
                if name_of(row.cell(at)) not in _NOTHING
            ]
            for at in table.columns_of("route"):
                times += self._amounts(table, row, at)
            first, *others = times or [("", "")]
            rows += [(row, first), *((_without_amounts(table, row), each) for each in others)]
        units = {table.headings[at].unit or shared_unit for at in columns}
        if len(units) > 1:
            self._report.faults.append(Fault("its machines' times are in different units; use one", table))
        heading = f"Run time ({unit})" if (unit := units.pop()) else "Run time"
        pace = table.headings[columns[0]].read_as(heading).pace
        time = "duration" if pace is None else "rate" if pace.is_rate else "run"
        return _derived(
            table, [("On machine", "machines"), (heading, time)], rows, without={"time-on", "route"}
        )

    def _amounts(self, table: Table, row: Row, column: int) -> list[tuple[str, str]]:
        try:
            return amounts_in(text) if (text := name_of(row.cell(column))) not in _NOTHING else []
        except BadCell as fault:
            self._fault(table, row, column, str(fault))
            return []

    def _fault(self, table: Table, row: Row, column: int, text: str) -> None:
        if row.number not in table.bad_rows:
            self._report.faults.append(Fault(text, table, row.number, column))


def _bill_fields(table: Table) -> set[str]:
    """An order's own row keeps its amounts, unless they are listed in a way that may be for one piece."""
    if table.kind is not words.JOBS:
        return table.columns.keys() & _OF_A_BILL if table.kind in (words.ROUTINGS, words.PRODUCTS) else set()
    if "one-each" in table.columns:
        return table.columns.keys() & {"one-each", "uses"}
    return {"uses"} if "uses" in table.columns and not _is_our_list(table, table.columns["uses"]) else set()


def _without_amounts(table: Table, row: Row) -> Row:
    """An order that is unfolded into several rows takes its material once."""
    fields = {each.name for at, each in enumerate(table.fields) if each and at in table.lists}
    if table.kind is not words.JOBS or fields & {"job", *_OF_A_BILL}:
        return row
    amounts = {at for name in (*_OF_A_BILL, "yield", "yields") for at in table.columns_of(name)}
    return Row(row.number, ["" if at in amounts else cell for at, cell in enumerate(row.cells)])


def _deliveries(table: Table) -> Table | None:
    if table.kind is not words.STOCK or not table.columns.keys() >= _INCOMING:
        return None
    at = table.columns["incoming"]
    rows = ((row, [row.cell(at)]) for row in table.rows if name_of(row.cell(at)) not in _NOTHING)
    others = {each.name for each in table.choices} - {"material", "time", "unit"}
    return _derived(table, [(table.headings[at].said, "quantity")], rows, others, words.DELIVERIES)


def _machine_names(headings: Sequence[Heading]) -> tuple[list[str], str]:
    """Without the words that they all share, as in "Mins on Saw". Also the unit that those may give."""
    names = [each.name.split() for each in headings]
    shared = {word for word in names[0] if len(names) > 1 and all(word in each for each in names)}
    words_of_time = [
        word for word in names[0] if word in shared and (word.lower() in TIME_UNITS or pace_in(word))
    ]
    if not words_of_time or any(set(each) <= shared for each in names):
        return [each.name for each in headings], ""
    return [" ".join(word for word in each if word not in shared) for each in names], words_of_time[0]


def _is_our_list(table: Table, column: int) -> bool:
    if table.headings[column].words & {"uses", "consumes"}:
        return True
    try:
        names = [name for text in set(table.texts(column)) for name in read_amounts(text)]
    except InvalidPlan:
        return False
    return "pieces" not in table.columns and not any(name.startswith("{") for name in names)


def _depths(levels: Sequence[str]) -> list[int | None]:
    """Of levels such as 2 and ..2, or of an outline such as 1.3."""
    if any(re.fullmatch(r"\d+(\.\d+)*\.[1-9]\d*", text) for text in levels):
        return [len(text.strip(".").split(".")) if text != "0" else 0 for text in levels]
    found = (re.fullmatch(r"[.*+_ -]*(\d{1,2})(?:\.0)?\.*|([.*+_-]*)", text) for text in levels)
    return [None if parts is None else int(parts[1]) if parts[1] else len(parts[2]) for parts in found]


def _product_above(table: Table) -> str | None:
    """Where no row is for the product itself, the title may name it."""
    cells = [table.grid.title, *(cell for row in table.grid.rows[: table.header] for cell in row.cells)]
    listed_parts = set(map(key, table.texts(table.columns["material"])))
    titles = [key(name_of(cell)) for cell in cells]
    named = (
        each for each in table.known.products if each not in listed_parts and any(each in t for t in titles)
    )
    return table.known.products.get(max(named, key=len, default=""))


def _meant(table: Table, column: int, row: Row) -> Cell:
    text = name_of(cell := row.cell(column))
    return cell if (meaning := table.meant(column, text)) == text else meaning


def _derived(
    table: Table, added: Added, rows: Rows, without: Iterable[str] = (), kind: Kind | None = None
) -> Table:
    """The old columns keep their places, so that a fault is shown where it is."""
    width = len(table.headings)

    def widened(row: Row, cells: Sequence[Cell]) -> Row:
        own = [*row.cells, *[""] * (width - len(row.cells))]
        return Row(row.number, [*own[:width], *cells, *(each for each in own[width:] if not is_blank(each))])

    header = Row(table.grid.rows[table.header].number, [each.text for each in table.headings])
    grid = replace(
        table.grid, rows=[widened(header, [text for text, _ in added]), *(widened(*each) for each in rows)]
    )
    new = replace(table, grid=grid, header=0, kind=kind or table.kind, source=table.original, settled={})
    offered: dict[str, Field] = {each.name: each for each in new.choices}
    gone = {*without, *(name for _, name in added if not offered[name].is_shared)}
    fields = {
        at: words.IGNORE if each.name in gone else offered.get(each.name, words.IGNORE)
        for at, each in enumerate(table.fields)
        if each
    }
    fields |= {width + at: offered[name] for at, (_, name) in enumerate(added)}
    units = {at: each.unit for at, each in enumerate(table.headings) if each.unit not in each.said}
    return replace(new, inferred=fields, units={**units, **table.units})
