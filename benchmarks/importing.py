"""Times the import of 20,000 operations with their bill, as text and as a workbook.

    python -m benchmarks.importing

The baseline is reading the same files into cells, with the standard library and with openpyxl.
"""

import csv
import tempfile
import time
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from random import Random

import openpyxl
import xlsxwriter

from nrgui.files import Plan
from nrgui.spreadsheets.formats import read_all
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.outcome import import_tables
from nrgui.spreadsheets.importing.recognition import recognise

ORDERS = 5000


def tables():
    rng = Random(1)
    operations = [
        ["Order", "Op", "Work center", "Qty", "Setup (min)", "Run (min/pc)", "Due date", "Status", "Customer"]
    ]
    bill = [["Order", "Component", "Required qty"]]
    for order in (f"WO-{number:05}" for number in range(ORDERS)):
        due = (date.today() + timedelta(rng.randint(1, 90))).isoformat()
        pieces = rng.randint(1, 200)
        for step in (10, 20, 30, 40):
            times = rng.choice([0, 15, 30]), rng.randint(1, 50) / 10
            operations.append(
                [order, step, f"WC{rng.randint(1, 40)}", pieces, *times, due, "Released", "Acme"]
            )
        bill.append([order, f"RM-{rng.randint(1, 300)}", pieces])
    return {"operations": operations, "components": bill}


def seconds_of(action):
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def imported(paths):
    grids, _ = read_all(paths)
    plan = import_tables(recognise(grids, Plan()), Choices(), Plan()).plan
    assert len(plan.problem.jobs) == 4 * ORDERS


def main():
    with tempfile.TemporaryDirectory() as folder:
        texts = []
        with xlsxwriter.Workbook(book := Path(folder, "export.xlsx")) as workbook:
            for name, rows in tables().items():
                texts.append(Path(folder, f"{name}.csv"))
                with texts[-1].open("w", newline="") as file:
                    csv.writer(file).writerows(rows)
                sheet = workbook.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
        baselines = {
            ".csv": (texts, lambda: [list(csv.reader(path.read_text().splitlines())) for path in texts]),
            ".xlsx": (
                [book],
                lambda: [list(each.values) for each in openpyxl.load_workbook(book, read_only=True)],
            ),
        }
        print("| files | import | baseline |\n|---|---:|---:|")
        for name, (paths, baseline) in baselines.items():
            print(
                f"| `{name}` | {seconds_of(partial(imported, paths)):.1f} s | {seconds_of(baseline):.2f} s |"
            )


if __name__ == "__main__":
    main()
