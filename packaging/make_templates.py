"""Writes the template workbooks into resources/templates. Run it after a change to the exported tables."""

from datetime import date, datetime
from decimal import Decimal

from nrgui.core.assets import RESOURCES
from nrgui.spreadsheets.exporting.page import Page
from nrgui.spreadsheets.exporting.workbook import workbook

HELP = {
    "Jobs": "One row for each job with a duration of its own. That may be in (h), (min) or (d). "
    "A higher weight counts for more.",
    "Uses": "What each job takes from stock as it starts.",
    "Yields": "What each job adds to stock as it ends.",
    "Stock": "What is on hand at the start.",
    "Deliveries": "What arrives later. Leave the expiry empty if it keeps.",
    "Machines": "One row a machine, with its work centre. A job with no machines named may run on any.",
    "Downtime": "When one machine is out of use.",
    "Settings": "When the plan starts, to what its times are rounded, and what makes a schedule good.",
    "Shifts": "When the plant is open. With no rows, it never closes.",
    "Closed days": "Holidays.",
    "Orders": "One row an order for a product. Its operations and its material follow from the quantity.",
    "Routings": "One row for each operation of a product. It may name a machine or a work centre.",
    "Bills": "What goes into one piece of a product. Grams become kilos, and so on.",
    "Overtime": "Extra hours on a single day, for the plant or for one machine.",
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
_MACHINES = [("Saw", None, 100), ("Weld 1", "Welding", 100), ("Weld 2", "Welding", 80), ("Booth", None, 100)]
COMPLETE = [
    Page(
        "Orders",
        ("Order", "Product", "Order qty", "Due date", "Current op", "Qty done at op", "Customer"),
        [
            ("G-101", "Garden gate", 12, date(2027, 1, 13), "20", 5, "Parks office"),
            ("G-102", "Fence panel", 40, date(2027, 1, 14), None, None, "Housing trust"),
            ("G-103", "Garden gate", 20, date(2027, 1, 19), None, None, "Housing trust"),
        ],
    ),
    Page(
        "Routings",
        (
            "Product",
            "Op no",
            "Operation",
            "Work centre",
            "Setup (min)",
            "Run time (min/pc)",
            "Wait (h)",
            "Scrap %",
        ),
        [
            ("Garden gate", "10", "Cut", "Saw", 20, 4, None, None),
            ("Garden gate", "20", "Weld", "Welding", 30, 22, None, None),
            ("Garden gate", "30", "Coat", "Booth", 15, 7, None, None),
            ("Fence panel", "10", "Cut", "Saw", 20, 3, None, None),
            ("Fence panel", "20", "Weld", "Welding", 30, 12, 1, 5),
            ("Fence panel", "30", "Coat", "Booth", 15, 5, None, None),
        ],
    ),
    Page(
        "Bills",
        ("Product", "Op no", "Component", "Qty per", "Unit"),
        [
            ("Garden gate", "10", "Tube", 9, "m"),
            ("Garden gate", "30", "Powder", 450, "g"),
            ("Fence panel", "10", "Tube", 8, "m"),
            ("Fence panel", "30", "Powder", 350, "g"),
        ],
    ),
    Page(
        "Jobs",
        ("Job", "Duration (h)", "Release", "Due", "Weight", "Machines"),
        [("Repair", 3, date(2027, 1, 12), date(2027, 1, 15), 1, "Weld 1; Weld 2")],
    ),
    Page("Uses", ("Job", "Material", "Quantity"), [("Repair", "Tube", 6)]),
    Page("Yields", ("Job", "Material", "Quantity produced"), []),
    Page(
        "Stock",
        ("Material", "On hand", "Unit", "Lead time (days)"),
        [("Tube", 400, "m", None), ("Powder", 20, "kg", 3)],
    ),
    Page(
        "Deliveries",
        ("Material", "Arrival", "Quantity", "Expires"),
        [("Tube", datetime(2027, 1, 12, 10), 300, None)],
    ),
    Page("Machines", ("Machine", "Work centre", "Efficiency %"), _MACHINES),
    Page(
        "Downtime",
        ("Machine", "Down from", "Down until"),
        [("Saw", datetime(2027, 1, 13, 7), datetime(2027, 1, 13, 9))],
    ),
    Page("Shifts", ("Weekday", "From", "To"), [("Mon-Fri", "07:00", "15:30")]),
    Page("Overtime", ("Date", "From", "To", "Machine"), [(date(2027, 1, 16), "07:00", "12:00", None)]),
    Page("Closed days", ("Closed day",), [(date(2027, 3, 26),)]),
    Page(
        "Settings",
        ("Setting", "Value"),
        [("Goal", "Total tardiness"), ("Start", datetime(2027, 1, 11, 7)), ("Step (min)", 5)],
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
    write("complete", COMPLETE)
