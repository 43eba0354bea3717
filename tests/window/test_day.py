"""A planner's day: what is short, what breaks, the customer's call, and finding one's way."""

import sys
from datetime import date, timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

from nrgui.core.document import scenario_edits
from nrgui.core.document.view import Show
from nrgui.core.explanations.questions import Question, Topic
from nrgui.files import Plan
from nrgui.ui.printing.extract import Part
from nrgui.ui.window.manual import PAGES, Manual
from solvers import Entry, Job, Objective, Problem
from tests.week import MONDAY, WEEK
from tests.window.planner import BUTTON, press
from tests.window.test_optimising import optimise, wait_until_idle
from tests.window.test_questions import answers, click_answer
from tests.window.test_tables import cells, enter, turn_to


@pytest.fixture
def planner(planner):
    planner.open(WEEK)
    return planner


def listed_orders(planner):
    planner.qtbot.wait(10)  # the list follows an edit after a pause
    return [sentence.text for sentence in planner.window.orders.list.sentences]


def texts(model):
    columns = range(model.columnCount())
    return [[model.index(row, at).data() for at in columns] for row in range(model.rowCount())]


def test_the_side_leads_with_the_late_orders_and_a_click_goes_to_one(planner):
    headline = planner.window.headline
    assert headline.late.text() == "2 of 5 orders late"
    assert headline.others.text() == "the worst by 3 days, 1 waits for material"
    assert listed_orders(planner) == [
        "Late, worst first (2)",
        "WO-3 · Mill · 3 days\nwaits for steel until Fri 5 Mar 08:00 (Depot, PO 77)",
        "WO-2 · Yard · 1 day\nqueues for Lathe, behind 1 job",
        "Waiting for material (1)",
        "WO-5\nlacks 5 of resin",
    ]
    planner.click(planner.on_item(planner.window.orders.list, 1))
    assert planner.document.selection.jobs == {"WO-3"}
    planner.keys("Ctrl+Shift+H")
    assert listed_orders(planner)[-2:] == ["On hold (1)", "WO-3 · Mill"]
    assert "WO-3" not in {entry.job for entry in planner.document.plan.schedule}


def test_one_filter_serves_the_board_and_the_tables_and_find_goes_to_an_order(planner):
    panel = planner.window.tables
    unfiltered = planner.lanes.grab().toImage()
    planner.keys("Ctrl+Shift+F")
    planner.type("mill")
    assert cells(panel, "Job") == ["WO-1", "WO-3"] and planner.lanes.grab().toImage() != unfiltered
    planner.document.look(show=Show.LATE)
    enter(planner, 0, "Due", "9 Mar")
    assert cells(panel, "Job") == ["WO-3"]  # a row stays while it is being put right
    planner.click(planner.window.view_bar.count)
    assert len(cells(panel, "Job")) == 5
    planner.keys("Ctrl+F")
    planner.type("yard")
    planner.keys("Return")
    assert planner.document.selection.jobs == {"WO-2"} and planner.lanes.hasFocus()


def test_an_own_column_is_added_filled_in_and_gives_the_colours(planner):
    planner.answer(lambda dialog: (dialog.setTextValue("Route"), dialog.accept()))
    planner.click(planner.window.tables.buttons["add-column"])
    planner.come_back()
    enter(planner, 1, "Route", "=North")
    assert planner.document.plan.problem.jobs[1].info == {"Customer": "Yard", "Route": "=North"}
    planner.document.look(colour="Customer")
    assert planner.window.view_bar.legend.items == [("Mill", 0), ("Yard", 1)]


def test_one_click_turns_a_purchase_into_a_delivery(planner):
    purchases = planner.window.tables.purchases
    turn_to(planner, "To buy")
    (line,) = texts(purchases.model)
    assert [line[1], line[2], line[4], line[-1]] == ["brass", "2", "Tue 2 Mar", "WO-4"]
    planner.click(planner.on_item(purchases.table, 0))
    (delivery,) = planner.document.plan.problem.materials[1].supplies
    assert (delivery.time, delivery.quantity, purchases.model.rowCount()) == (24, 2, 0)


def test_the_load_by_week_and_by_day(planner):
    load = planner.window.tables.load
    turn_to(planner, "Load")
    load.by_machine.setChecked(True)
    assert texts(load.model)[-2:] == [["61%", "60%", "100%"], ["10%", "10%", "0%"]]
    planner.click(load.by_day)
    assert texts(load.model)[-1][1:6] == ["0%", "0%", "0%", "50%", "0%"]


def test_keys_alone_select_and_move_a_bar_but_not_a_pinned_one(planner):
    planner.keys("Alt+Down", "Alt+Down", "Right")
    assert planner.place("WO-4") == ("Saw", 25)
    planner.keys("P", "Right", "Del")
    planner.drag(planner.on_bar("WO-4"), planner.on_lane(1, 35))
    assert planner.place("WO-4") == ("Saw", 25) and "P unpins" in planner.window.banner.text.text()
    planner.keys("F8")
    assert planner.window.tables.table.hasFocus()
    listed_orders(planner)
    planner.keys("F8", "Return")
    assert planner.document.selection.jobs == {"WO-3"}


def test_a_screen_reader_finds_the_bars(planner, monkeypatch):
    bars = planner.board.bar_list
    assert bars.isHidden()
    monkeypatch.setattr(QAccessible, "isActive", lambda: True)
    bars.refresh()
    spoken = QAccessible.queryAccessibleInterface(bars).child(2).text(QAccessible.Text.Name)
    assert spoken.startswith("WO-3") and "Lathe" in spoken and "3 days late" in spoken
    bars.setCurrentIndex(bars.model().index(2))
    assert planner.document.selection.jobs == {"WO-3"}


def test_fourteen_machines_fit_and_an_empty_list_takes_no_room(planner):
    machines = [f"M{number}" for number in range(14)]
    planner.open(Plan(Problem([Job("A", 1)], WEEK.problem.materials[2:], machines), (Entry("A", "M0", 0),)))
    assert planner.lanes.verticalScrollBar().maximum() == 0 and planner.board.side_list.isHidden()


def test_planning_in_the_past_is_asked_about_and_rolling_forward_takes_what_happened(planner, set_time):
    set_time(MONDAY + timedelta(days=1, hours=2))
    asked = planner.answer(press(BUTTON.Cancel))
    planner.keys("F5")
    assert asked[0].startswith("This would plan in the past") and planner.window.optimiser.running is None
    planner.come_back()
    planner.keys("F9")
    dialog = QApplication.activeModalWidget()
    model = dialog.work.model()
    assert [texts(model)[0][at] for at in (0, 5)] == ["WO-2", "6 h"]
    model.setData(model.index(0, 5), "7h")
    dialog.accept()
    plan = planner.document.plan
    assert (plan.clock.origin, plan.running) == (MONDAY + timedelta(days=1, hours=2), {"WO-2"})
    assert plan.problem.jobs[0].duration == 7


def test_a_date_is_promised_and_a_chased_delivery_is_only_a_what_if(planner):
    """One test, as each window starts a solver process of its own."""
    window, document = planner.window, planner.document
    planner.click(planner.on_bar("WO-2"))
    planner.keys("F4")
    QApplication.activeModalWidget().accept()
    wait_until_idle(planner)
    assert answers(planner)[0] == "By Mon 1 Mar 16:00"
    click_answer(planner, "Promise it")
    assert (planner.place("Enquiry 1")[1], document.plan.problem.jobs[-1].due) == (0, 8)

    planner.open(kept := scenario_edits.keep(WEEK, "before", WEEK.schedule))
    optimise(planner)
    proposed = window.optimiser.overlay.objective
    window.optimiser.ask(Question(Topic.EXPEDITE, 8, is_partial=True), 10)
    wait_until_idle(planner)
    assert window.optimiser.overlay.objective == proposed == 1
    click_answer(planner, "(Depot, PO 77)")
    planner.click(window.comparison.dismiss)
    assert window.optimiser.overlay.objective == proposed
    click_answer(planner, "steel of")
    planner.click(window.comparison.accept)
    assert document.plan.problem.materials[0].supplies[0].time == 24
    planner.come_back()
    planner.keys("F7")
    planner.click(planner.on_item(window.scenarios.table, 1))
    planner.click(window.comparison.accept)
    assert document.plan == kept


def test_a_new_plan_has_dates_and_takes_up_the_goal_with_the_first_due_date(planner):
    planner.keys("Ctrl+N")
    planner.click(planner.window.tables.buttons["add"])
    planner.keys("Return")
    enter(planner, 0, "Duration", "3h")
    enter(planner, 0, "Due", (date.today() + timedelta(9)).isoformat())
    plan = planner.document.plan
    assert plan.clock.week and plan.problem.jobs[0].duration * plan.clock.step == 180
    assert plan.problem.objective == Objective.TOTAL_TARDINESS


def test_the_preview_follows_the_chosen_machines_and_parts(planner):
    pages = []

    def choose_less(dialog):
        planner.qtbot.waitUntil(lambda: dialog.preview.pageCount() > 0)
        pages.append(dialog.preview.pageCount())
        assert {each.shortcut().toString() for each in dialog.findChildren(QPushButton)} >= {"Alt+P", "Alt+S"}
        dialog.machines.item(1).setCheckState(Qt.CheckState.Unchecked)
        for part, box in dialog.parts.items():
            box.setChecked(part == Part.WORK_LISTS)
        planner.qtbot.waitUntil(lambda: dialog.preview.pageCount() == 1)
        dialog.reject()

    planner.answer(choose_less)
    planner.keys("Ctrl+P")
    assert pages == [4]


def test_help_opens_the_manual_and_the_keys_fit_a_small_screen(planner, monkeypatch):
    planner.keys("F1")
    manual = planner.window.findChild(Manual)
    manual.contents.setCurrentRow(PAGES.index("day"))
    assert manual.page.toPlainText().startswith("A day with 400 orders")
    manual.close()
    monkeypatch.setattr(sys, "platform", "darwin")
    planner.window.commands["keys"].trigger()
    monkeypatch.undo()
    keys = next(each for each in QApplication.topLevelWidgets() if each.windowTitle() == "Mouse and keys")
    assert keys.width() <= 1280 and keys.height() <= 660
    assert "⌘ + drag" in [each.text() for each in keys.findChildren(QLabel)]
