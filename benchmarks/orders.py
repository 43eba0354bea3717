"""Times the window on a plan of products and orders, beside the same work as plain jobs.

    python -m benchmarks.orders [--orders N]

Each order has four operations. The times are milliseconds from the input to the finished repaint.
"""

import os
import tempfile
from argparse import ArgumentParser
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path
from random import Random
from statistics import median

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QApplication

from benchmarks.board import drag_steps
from benchmarks.board_hand import Hand, milliseconds
from nrgui.core.clock.clock import Clock
from nrgui.core.clock.working_time import OFFICE_WEEK
from nrgui.core.shop import Component, Item, Machine, Operation, Order, Product, Shop
from nrgui.files import Plan, write_plan
from nrgui.ui.window.application import collect_garbage_by_timer, prepare
from nrgui.ui.window.main_window import MainWindow
from nrgui.ui.window.preferences import Preferences
from nrgui.ui.window.roll_dialog import RollDialog
from solvers import Entry, Objective

REPEATS = 7


def plant(seed, orders):
    """200 products on eight work centres of five machines. Each order is loaded after the one before it."""
    rng = Random(seed)
    centres = [f"Centre {letter}" for letter in "ABCDEFGH"]
    machines = [
        Machine(f"{centre}{n}", centre, rng.choice([100, 100, 80])) for centre in centres for n in range(5)
    ]
    materials = [Item(f"Material {n}", 10**6, unit="kg") for n in range(100)]

    def product(name):
        route = enumerate(sorted(rng.sample(centres, 4)), 1)
        routing = (
            Operation(f"{10 * rank}", (each,), rng.randint(10, 40), rng.randint(1, 3)) for rank, each in route
        )
        bill = (Component(each.id, rng.randint(100, 900), unit="g") for each in rng.sample(materials, 2))
        return Product(name, routing=tuple(routing), components=tuple(bill))

    products = [product(f"P-{n}") for n in range(200)]
    due = (date(2027, 1, 14) + timedelta(days=n // 40) for n in range(orders))
    book = (
        Order(f"WO-{n:05}", rng.choice(products).id, rng.randint(10, 60), day) for n, day in enumerate(due)
    )
    shop = Shop(
        Clock(datetime(2027, 1, 11, 8), 5, OFFICE_WEEK),
        Objective.TOTAL_TARDINESS,
        machines=tuple(machines),
        materials=tuple(materials),
        products=tuple(products),
        orders=tuple(book),
    )
    plan = Plan.of(shop)
    return replace(plan, schedule=tuple(_loaded(plan.problem)))


def _loaded(problem):
    free = dict.fromkeys(problem.machines, 0)
    ends = {}
    for job in problem.jobs:
        machine = min(job.allowed_machines, key=free.get)
        start = max([free[machine], *map(ends.get, job.after)])
        free[machine] = ends[job.id] = start + job.durations.get(machine, job.duration)
        yield Entry(job.id, machine, start)


def timed(action):
    return milliseconds(lambda: (action(), QApplication.processEvents()))


def changing_an_order(window, field):
    window.tables.go_to("Orders")
    model = window.tables.table.sheet_model
    column = [each.field for each in model.sheet.columns].index(field)
    window.tables.table.selectRow(0)
    QApplication.processEvents()
    return median(
        timed(lambda n=n: model.setData(model.index(5 * n, column), str(70 + n))) for n in range(REPEATS)
    )


def ticking(window):
    """After a day's work, in the column for what has not started."""
    dialog = RollDialog(window, window.document)
    dialog.now.widget.moment = datetime(2027, 1, 12, 8)
    dialog.show()
    QApplication.processEvents()
    model = dialog.work.model()
    cells = (model.index(row, model.columnCount() - 1) for row in range(REPEATS))
    times = [
        timed(lambda cell=cell: model.setData(cell, True, Qt.ItemDataRole.CheckStateRole)) for cell in cells
    ]
    return median(times), timed(dialog.accept)


def measure(window, plan, path):
    hand = Hand(window)
    write_plan(plan, path)
    row = {"opening": median(hand.open(path) for _ in range(3))}
    window.document.ignores_past = True
    row["a drag step"] = median(drag_steps(hand))
    row["changing one order"] = changing_an_order(window, "quantity" if plan.shop.orders else "weight")
    row["undoing that"] = median(hand.undo() for _ in range(REPEATS))
    row["a tick in the roll dialog"], row["rolling forward"] = ticking(window)
    window.document.mark_saved(path)
    return row


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=5000)
    plan = plant(100, parser.parse_args().orders)
    plain = Plan(replace(plan.problem, source=None), plan.schedule)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    prepare(QApplication([]))
    with tempfile.TemporaryDirectory() as folder:
        window = MainWindow(
            Preferences(QSettings(str(Path(folder, "settings.ini")), QSettings.Format.IniFormat))
        )
        window.resize(1280, 690)
        window.show()
        collect_garbage_by_timer(window)
        try:
            rows = [measure(window, each, Path(folder, "plan.nrplan")) for each in (plan, plain)]
        finally:
            window.optimiser.close()
    print("| | orders | baseline: plain jobs |\n|---|---:|---:|")
    for name in rows[0]:
        print(f"| {name} | {' | '.join(f'{row[name]:,.0f}' for row in rows)} |")


if __name__ == "__main__":
    main()
