"""Writes the template workbooks into resources/templates. Run it after a change to the exported tables."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

from nrgui.core.assets import RESOURCES
from nrgui.files import read_plan
from nrgui.spreadsheets.exporting.page import Page
from nrgui.spreadsheets.exporting.plan_tables import plan_tables
from nrgui.spreadsheets.exporting.workbook import workbook

HELP = {
    "Jobs": "One row an order. The duration may be in (h), (min) or (d). A higher weight counts for more.",
    "Uses": "What each job takes from stock as it starts.",
    "Yields": "What each job adds to stock as it ends.",
    "Stock": "What is on hand at the start.",
    "Deliveries": "What arrives later. Leave the expiry empty if it keeps.",
    "Machines": "One row a machine. A job with no machines named may run on any.",
    "Downtime": "When one machine is out of use.",
    "Settings": "When the plan starts, to what its times are rounded, and what makes a schedule good.",
    "Shifts": "When the plant is open. With no rows, it never closes.",
    "Closed days": "Holidays.",
}
SIMPLE = [
    Page(
        "Jobs",
        ("Job", "Duration (h)", "Release", "Due", "Weight"),
        [
            ("0101", 6, None, date(2027, 1, 11), 2),
            ("0102", Decimal("4.5"), None, datetime(2027, 1, 12, 14), 1),
            ("0103", 8, date(2027, 1, 12), date(2027, 1, 13), 1),
        ],
    ),
    Page(
        "Uses",
        ("Job", "Material", "Quantity"),
        [("0101", "steel", 400), ("0102", "steel", 250), ("0102", "resin", 12), ("0103", "steel", 500)],
    ),
    Page("Stock", ("Material", "On hand", "Unit"), [("steel", 700, "kg"), ("resin", 0, "l")]),
    Page(
        "Deliveries",
        ("Material", "Arrival", "Quantity", "Expires"),
        [
            ("steel", datetime(2027, 1, 12, 10), 600, None),
            ("resin", date(2027, 1, 11), 20, date(2027, 1, 14)),
        ],
    ),
]


def write(name: str, pages: list[Page]) -> None:
    title = "How to fill this in: replace the example rows, save, and choose File → Import Tables in nrgui"
    guide = Page(
        "Read me", ("Sheet", "What goes in it"), [(page.name, HELP[page.name]) for page in pages], title
    )
    (RESOURCES / "templates" / f"{name}.xlsx").write_bytes(workbook([guide, *pages]))


if __name__ == "__main__":
    write("simple", SIMPLE)
    write(
        "complete",
        list(plan_tables(replace(read_plan(RESOURCES / "examples" / "press-shop.nrplan"), name=""))),
    )
