"""Times the import of 20,000 operations with their bill, as text and as a workbook.

    python -m benchmarks.importing

It also times the dialog's answers, for a table with three doubtful columns.
The baseline is reading the same files into cells, with the standard library and with openpyxl.
"""

import csv
import os
import tempfile
import time
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from random import Random

import openpyxl
import xlsxwriter
from PySide6.QtWidgets import QApplication, QWidget

from nrgui.files import Plan
from nrgui.spreadsheets.formats import read_all
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.memory import Memory
from nrgui.spreadsheets.importing.outcome import import_tables
from nrgui.spreadsheets.importing.recognition import recognise
from nrgui.ui.import_dialog.dialog import ImportDialog
from nrgui.ui.import_dialog.source import Source
from nrgui.ui.window.application import prepare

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


def answering(folder):
    """The seconds that each answer takes. The last one has all the rows merged."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    prepare(QApplication([]))
    headings, *rows = tables()["operations"]
    with (path := Path(folder, "doubtful.csv")).open("w", newline="") as file:
        csv.writer(file).writerows(
            [[*headings, "Overlap", "Setters", "Speed"], *([*row, 1, 2, 3] for row in rows)]
        )
    source = Source(path.parent, [path])
    source.read(window := QWidget())
    dialog = ImportDialog(window, source, Plan(), Choices(), Memory())
    dialog.show()

    def answer():
        box = dialog.questions.about_tables[0].box
        box.activated.emit(box.count() - 1)
        QApplication.processEvents()

    seconds = [seconds_of(answer) for _ in range(3)]
    assert dialog.ok.isEnabled()
    return seconds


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
        print("Answers:", ", ".join(f"{each:.2f} s" for each in answering(folder)))


if __name__ == "__main__":
    main()
