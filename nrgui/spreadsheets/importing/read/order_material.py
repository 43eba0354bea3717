"""Some systems call the thing that an order makes its material."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from decimal import Decimal

from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.spelling.doubt import ORDER_MATERIAL


def tell_products_from_materials(
    records: Records, base: Plan, answers: Mapping[str, str], report: Report
) -> None:
    by_table: dict[Table, list[Record]] = defaultdict(list)
    for record in records[words.JOBS]:
        if record.has("material", "quantity"):
            by_table[record.table].append(record)
    for table, rows in by_table.items():
        if _may_be_products(table, rows) and _are_products(rows, records, base, answers, report):
            report.readings.add(f"{table.place(column=table.columns['material'])} is what each order makes.")
            for values in (record.values for record in rows):
                values["pieces"] = values.pop("quantity")
                values.setdefault("product", values.pop("material"))


def _may_be_products(table: Table, rows: list[Record]) -> bool:
    is_vague = "material" in table.heading_of("material").words and table.heading_of("quantity").words <= {
        *("quantity", "amount", "menge"),
        table.heading_of("quantity").unit.lower(),
    }
    orders = {(record["job"], record["sequence"], record["operation"]) for record in rows}
    has_one_each = len(orders) == len(rows)
    is_said = table.by_hand & {"material", "quantity"} or "pieces" in table.columns
    return is_vague and has_one_each and not is_said and all(each["quantity"].value >= 0 for each in rows)


def _are_products(
    rows: list[Record], records: Records, base: Plan, answers: Mapping[str, str], report: Report
) -> bool:
    needed: dict[str, Decimal] = defaultdict(Decimal)
    for record in rows:
        needed[folded(record["material"])] += record["quantity"].value
    described = (
        each for kind in (words.RECIPES, words.ROUTINGS) for each in records[kind] if each.has("product")
    )
    if any(folded(each["product"]) in needed for each in described):
        return True
    bought = {folded(each["material"]) for each in records[words.DELIVERIES] if each.has("material")}
    bought |= {folded(name) for job in base.problem.jobs for name in job.uses}
    stock = Counter({folded(each.id): each.initial for each in base.problem.materials})
    for each in (each for each in records[words.STOCK] if each.has("material", "initial")):
        stock[folded(each["material"])] += each["initial"].value
    if bought & needed.keys() or all(stock[name] >= quantity for name, quantity in needed.items()):
        return False
    report.ask(
        ORDER_MATERIAL, f"{rows[0].place('material')} is {rows[0]['material']}, of which too little is there"
    )
    return answers.get(ORDER_MATERIAL.name) == "made"
