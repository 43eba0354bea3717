"""Turns weights and priorities into plain weights."""

from collections.abc import Mapping

from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing.read.records import Record, exact
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.spelling.doubt import PRIORITY
from nrgui.spreadsheets.spelling.numbers import Number
from solvers.model.decimals import plain


def settle_weights(rows: list[Record], base: Plan, answers: Mapping[str, str], report: Report) -> None:
    for record in rows:
        if record.has("weight"):
            record.values["weight"] = exact(record, record.table.columns["weight"], record["weight"]) or 0
        elif type(record["priority"]) is int:
            record.values["weight"] = record["priority"]
            report.readings.add(
                "Priorities became weights: low or C is 1, normal or B 2, high or A 3, urgent 4."
            )
        elif "priority" in record.values:
            record.values["weight"] = None
    if not (numbered := [record for record in rows if isinstance(record["priority"], Number)]):
        return
    ranks = {each: exact(each, each.table.columns["priority"], each["priority"]) or 0 for each in numbered}
    low = min(ranks.values())
    high = max(ranks.values())
    table = numbered[0].table
    report.ask(
        PRIORITY, f"{table.place(column=table.columns['priority'])} goes from {plain(low)} to {plain(high)}"
    )
    if answers.get(PRIORITY.name) == "lowest":
        high = max([high, *(job.weight for job in base.problem.jobs)])  # so that the scale stays
        ranks = {record: high + 1 - rank for record, rank in ranks.items()}
        report.readings.add(
            f"Priority {plain(low)} became weight {plain(high + 1 - low)}, and each next one less."
        )
    for record, weight in ranks.items():
        record.values["weight"] = weight
