from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QFileOpenEvent
from PySide6.QtWidgets import QApplication, QLabel, QPushButton, QSpinBox

from nrgui.files import Plan, read_plan, write_plan
from nrgui.ui.widgets.theme import DARK, LIGHT
from nrgui.ui.window.application import FinderRequests
from nrgui.ui.window.examples import EXAMPLES, PAPER_EXAMPLES
from solvers import Entry, Job, Material, Problem
from tests.window.planner import BUTTON, LEFT, NO_KEY, SHOP, Planner, choose, press


def change_something(planner):
    planner.drag(planner.on_bar("B"), planner.on_lane(0, 31))
    assert planner.window.isWindowModified()


@pytest.mark.parametrize("example", EXAMPLES + PAPER_EXAMPLES, ids=lambda example: example.stem)
def test_the_first_start_offers_examples_which_open_as_copies(new_window, qtbot, example):
    planner = Planner(new_window(), qtbot)
    planner.click(planner.window.welcome.cards[example.stem])
    assert planner.board.isVisible()
    assert (planner.document.plan, planner.document.path) == (read_plan(example.path), None)
    assert not planner.window.grab().isNull()


def test_save_asks_for_a_name_once_and_the_file_becomes_recent(planner, new_window, tmp_path):
    change_something(planner)
    planner.answer(choose(tmp_path / "R&D week.2"))
    planner.keys("Ctrl+S")
    path = tmp_path / "R&D week.2.nrplan"
    assert read_plan(path) == planner.document.plan
    assert not planner.window.isWindowModified()
    planner.document.undo()
    planner.window.commands["save"].trigger()
    assert read_plan(path) == SHOP
    later = new_window()
    assert later.preferences.recent_files == [path]
    assert "R&&D week.2" in [link.text() for link in later.welcome.findChildren(QPushButton)]


def test_saving_takes_in_the_cell_that_is_being_typed(planner, tmp_path):
    planner.document.mark_saved(tmp_path / "plan.nrplan")
    planner.double_click(planner.on_item(planner.window.tables.table, 0, 1))
    planner.type("17")
    planner.keys("Ctrl+S")
    assert read_plan(tmp_path / "plan.nrplan").problem.jobs[0].duration == 17


@pytest.mark.parametrize("command", ["new", "quit"])
def test_changes_are_not_lost_without_a_question(planner, tmp_path, command):
    planner.document.mark_saved(tmp_path / "plan.nrplan")
    change_something(planner)
    changed = planner.document.plan
    asked = planner.answer(press(BUTTON.Cancel))
    planner.window.commands[command].trigger()
    assert asked[0].startswith('Save the changes to "Shop"?')
    assert (planner.window.isVisible(), planner.document.plan) == (True, changed)
    planner.answer(press(BUTTON.Save))
    planner.window.commands[command].trigger()
    assert read_plan(tmp_path / "plan.nrplan") == changed
    assert planner.document.plan.is_blank if command == "new" else not planner.window.isVisible()


def test_a_failed_save_keeps_the_window_and_the_changes(planner, tmp_path):
    planner.document.mark_saved(tmp_path / "gone" / "plan.nrplan")
    change_something(planner)
    told = planner.answer(press(BUTTON.Save), press(BUTTON.Ok))
    assert not planner.window.close()
    assert "could not be saved" in told[1]
    assert planner.document.is_modified


def test_a_bad_file_shows_its_errors_and_leaves_the_plan(planner, tmp_path):
    path = tmp_path / "bad.nrplan"
    path.write_text('{"format": "nrgui", "version": 1, "jobs": [{"id": "A"}, {"id": "B", "duration": 0}]}')
    told = planner.answer(choose(path), press(BUTTON.Ok))
    planner.keys("Ctrl+O")
    assert 'Job "A": "duration" is missing\nJob "B": duration must be at least 1' in told[1]
    assert planner.document.plan == SHOP


def test_a_dropped_file_opens_and_undo_stops_there(planner, tmp_path):
    write_plan(other := replace(SHOP, name="Other"), tmp_path / "other.nrplan")
    change_something(planner)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "other.nrplan")])
    asked = planner.answer(press(BUTTON.Discard))
    details = (QPointF(planner.on(planner.board.stocks)), Qt.DropAction.CopyAction, data, LEFT, NO_KEY)
    for event in (QDragEnterEvent(*details), QDropEvent(*details)):
        QApplication.sendEvent(planner.window.windowHandle(), event)
    planner.qtbot.waitUntil(lambda: planner.document.plan == other)
    assert len(asked) == 1
    assert not planner.window.commands["undo"].isEnabled()


def test_layout_and_theme_are_remembered(planner, new_window):
    def background(window):
        return window.board.lanes.grab().toImage().pixelColor(3, 3).name()

    assert background(planner.window) == LIGHT.surface
    planner.window.commands["dark"].trigger()
    plot = planner.board.stocks.plots[0]
    assert plot.grab().toImage().pixelColor(plot.width() // 2, 2).name() in (DARK.surface, DARK.grid)
    planner.keys("Ctrl+T")
    planner.window.close()
    again = Planner(new_window(), planner.qtbot)
    again.open(SHOP)
    assert background(again.window) == DARK.surface
    assert again.window.tables.visibleRegion().isEmpty()


def test_the_settings_freeze_the_start_of_the_plan(planner):
    planner.window.commands["settings"].trigger()
    dialog = QApplication.activeModalWidget()
    dialog.findChild(QSpinBox).setValue(5)
    dialog.accept()
    assert "A starts at 0, but only pinned jobs may start before 5" in planner.problems


def test_no_label_reads_a_name_as_markup_and_all_fits_a_small_screen(planner):
    name = "<b>x</b>"
    problem = Problem([Job(name, 2, uses={name: 1})], [Material(name)], [name])
    planner.open(Plan(problem, (Entry(name, name, 0),), name))
    planner.click(planner.on_bar(name))
    planner.keys("Right")
    assert planner.problems == [f"{name} starts at 1, but {name} is 1 short, and nothing later covers it"]
    assert "&lt;b&gt;x" in planner.window.commands["undo"].toolTip()
    labels = [label for label in planner.window.findChildren(QLabel) if label.text()]
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}
    least = planner.window.minimumSizeHint().expandedTo(planner.window.minimumSize())
    assert least.width() <= 1280
    assert least.height() <= 660


def test_a_plan_from_the_finder_opens(planner, qtbot, tmp_path):
    write_plan(replace(SHOP, name="From the Finder"), tmp_path / "p.nrplan")
    planner.document.mark_saved(tmp_path / "old.nrplan")
    assert FinderRequests(planner.window).eventFilter(
        planner.window, QFileOpenEvent(str(tmp_path / "p.nrplan"))
    )
    qtbot.waitUntil(lambda: planner.document.plan.name == "From the Finder")
