"""The board keeps what it has drawn. Whatever happens, it must show what a fresh drawing would."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject, QPoint
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from nrgui.core.document import job_edits, material_edits
from nrgui.files import Plan
from nrgui.ui.board import stock_tags
from nrgui.ui.board.bar_painter import BarPainter
from nrgui.ui.board.lane_picture import LanePicture
from solvers import Downtime, Entry, Job, Material, Problem, Supply
from tests.window.planner import CONTROL, SHIFT, SHOP
from tests.window.proposing import propose


def on_screen(planner):
    """Not `QWidget.grab`, which would paint afresh and so hide a repaint that was never asked for."""
    for _ in range(3):
        QApplication.processEvents()
    corner, size = planner.on(planner.board, QPoint()), planner.board.size()
    picture = planner.window.screen().grabWindow(planner.window.winId(), *corner.toTuple(), *size.toTuple())
    image = picture.toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    return np.array(image.constBits(), int)


def assert_fresh(planner):
    kept = on_screen(planner)
    assert kept.std() > 0
    planner.lanes._picture = LanePicture()
    stock_tags._picture.cache_clear()
    for plot in planner.board.stocks.plots:
        plot._drawn.clear()
        plot.redraw()
    planner.lanes.viewport().update()
    # A clip may round a smoothed edge another way.
    assert np.abs(kept - on_screen(planner)).max() <= 8


def crowded_plan():
    """Slivers, narrow bars whose badges stick out, wide bars, runs, downtime and a frozen start."""
    rng, machines = Random(1), ("M1", "M2", "M3", "M4")
    jobs, schedule = [], []
    for machine in machines:
        start = 0
        while start < 600:
            duration, count = rng.choice([1, 2, 5, 6, 12, 40]), rng.choice([1, 1, 3])
            jobs.append(Job(f"J{len(jobs)}", duration, due=rng.randint(1, 600), count=count, uses={"R": 1}))
            schedule.append(Entry(jobs[-1].id, machine, start, count, pinned=rng.random() < 0.2))
            start += duration * count + rng.choice([0, 0, 9])
    material = Material("R", 45, 70, tuple(Supply(100 * part, 35) for part in range(1, 6)))
    problem = Problem(tuple(jobs), (material,), machines, (Downtime("M2", 200, 260),), frozen_until=30)
    return Plan(problem, tuple(schedule))


def shifted(plan, steps):
    return [replace(entry, start=entry.start + steps) for entry in plan.schedule]


@pytest.mark.parametrize(("keys", "with_proposal"), [(CONTROL, False), (SHIFT, False), (CONTROL, True)])
def test_a_drag_leaves_no_trace(planner, keys, with_proposal):
    planner.open(plan := crowded_plan())
    if with_proposal:
        propose(planner, shifted(plan, 7))
    rng = Random(2)
    planner.press(planner.on_bar(next(job.id for job in plan.problem.jobs if job.duration == 6), 3))
    for _ in range(8):
        planner.move(planner.on_lane(rng.randrange(2), rng.uniform(0, 600)), keys)
        assert planner.lanes.drag.changes
        assert_fresh(planner)
    planner.release()
    assert_fresh(planner)


def test_picking_up_and_dropping_leave_the_far_bars_alone(planner, monkeypatch):
    planner.open(plan := crowded_plan())
    on_screen(planner)
    drawn = []
    monkeypatch.setattr(BarPainter, "draw_own", lambda _, entries: drawn.extend(entries))
    planner.press(planner.on_bar(next(job.id for job in plan.problem.jobs if job.duration == 6), 3))
    planner.move(planner.on_lane(1, 590), CONTROL)
    on_screen(planner)
    planner.release()
    on_screen(planner)
    assert planner.document.plan.schedule != plan.schedule
    assert 0 < len(set(drawn)) < len(plan.schedule) / 2


def test_every_kind_of_change_shows(planner):
    document, plot = planner.document, planner.board.stocks.plots[0]

    def edit(change, *arguments, **fields):
        return lambda: document.edit("Edit", change(document.plan, *arguments, **fields))

    def delivery():
        return planner.on(plot, plot.frame.head(0))

    changes = [
        lambda: planner.click(planner.on_bar("B")),
        lambda: planner.keys("P"),
        lambda: planner.carry(planner.on_item(planner.board.unplanned, 0), planner.on_lane(1, 3)),
        planner.release,
        lambda: planner.keys("Del"),
        lambda: planner.click(planner.on_lane(1, -4)),
        lambda: planner.click(planner.on(plot, QPoint(40, 20))),
        lambda: planner.click(delivery()),
        lambda: planner.carry(delivery(), delivery() + QPoint(200, 0)),
        lambda: planner.keys("Esc"),
        planner.release,
        lambda: planner.click(planner.on(planner.board.stocks.plots[1], QPoint(40, 20))),
        edit(job_edits.change_jobs, {0: {"id": "Z"}}),
        edit(job_edits.change_jobs, {0: {"due": 1}}),
        edit(material_edits.change_materials, {0: {"capacity": 4}}),
        edit(material_edits.change_materials, {0: {"id": "iron"}}),
        edit(Plan.with_problem, downtime=(Downtime("M1", 6, 12),)),
        edit(Plan.with_problem, frozen_until=3),
        document.undo,
        lambda: propose(planner, shifted(document.plan, 2)),
        lambda: propose(planner, shifted(document.plan, 4)),
        lambda: planner.move(planner.on_bar("B")),
        lambda: planner.wheel(planner.on_lane(0, 15), 2),
        lambda: planner.wheel(planner.on_lane(0, 15), -1, SHIFT),
        planner.window.commands["dark"].trigger,
        planner.window.optimiser.dismiss,
        lambda: planner.window.resize(1300, 720),
    ]
    for change in changes:
        change()
        assert_fresh(planner)


def test_a_drag_step_paints_once_and_only_the_stock_that_it_touches(planner):
    painted = []

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                painted.append(watched)
            return False

    planner.carry(planner.on_bar("B"), planner.on_lane(0, 26))
    planner.qtbot.wait(10)
    steel, resin = (plot.viewport() for plot in planner.board.stocks.plots)
    watcher = Watcher()
    for widget in (planner.lanes.viewport(), steel, resin):
        widget.installEventFilter(watcher)
    planner.move(planner.on_lane(0, 31))
    planner.qtbot.wait(10)
    assert (len(painted), set(painted)) == (2, {planner.lanes.viewport(), steel})
    assert planner.document.plan == SHOP
