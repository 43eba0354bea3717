"""Products and their orders, in the window."""

from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QInputDialog

from nrgui.core.document.calendar_edits import new_plan
from nrgui.core.shop import Machine
from nrgui.ui.window.calendar_dialog import CalendarDialog
from nrgui.ui.window.enquiry_dialog import EnquiryDialog
from nrgui.ui.window.roll_dialog import RollDialog
from solvers import Entry
from tests.products.conftest import WORKS, task
from tests.window.planner import SHOP
from tests.window.test_tables import cells, column, enter, turn_to

PLACED = replace(WORKS, schedule=(Entry("A/Saw", "Saw", 0),))


@pytest.fixture
def panel(planner):
    planner.open(PLACED)
    return planner.window.tables


def add(planner, button, *texts):
    """Types on from the new row's first cell."""
    planner.qtbot.wait(1)  # the page has just moved
    planner.click(planner.window.tables.buttons[button])
    for text in texts:
        assert QApplication.focusWidget(), text
        planner.type(text)
        planner.keys("Tab")
    planner.keys("Escape")


def test_a_shop_is_built_with_no_spreadsheet(planner, panel):
    planner.open(new_plan())
    turn_to(planner, "Products")
    add(planner, "add", "Gate")
    add(planner, "add-second", "Cut", "Saw", "10 min", "2 min")
    add(planner, "add-second", "Coat", "Booth", "0 min", "45 min", "load of 6")
    add(planner, "add-third", "Tube", "9", "m")
    turn_to(planner, "Orders")
    add(planner, "add", "G-1", "gate", "20", "2031-01-20")
    plan = planner.document.plan
    assert not panel.error.isVisible(), panel.error.text()
    assert [
        (each.left.id, each.left.machines, each.left.duration, each.left.uses)
        for each in plan.expansion.origins
    ] == [
        ("G-1/Cut", ("Saw",), 50, {"Tube": 180}),
        ("G-1/Coat", ("Booth",), 180, {}),
    ]
    assert (plan.problem.machines, plan.problem.objective) == (("Saw", "Booth"), "total_tardiness")


def test_a_quantity_changes_the_bar_and_the_stock_as_one_undo_step(planner, panel):
    before = planner.document.plan
    enter(planner, 0, "Quantity", "160")
    verdict = planner.document.verdict
    assert (verdict.placement.end.tolist(), verdict.stock(0).level[-1]) == ([35], 420)
    planner.keys("Ctrl+Z")
    assert planner.document.plan is before


def test_a_cell_that_is_typed_over_is_marked_and_can_be_reset(planner, panel):
    enter(planner, 1, "Duration", "3 h")
    cell = panel.table.model().index(1, column(panel, "Duration"))
    assert cell.data(Qt.ItemDataRole.FontRole).italic()
    planner.click(planner.on_item(panel.table, 1, column(panel, "Duration")))
    planner.click(panel.order_tools.reset)
    assert (cell.data(), cell.data(Qt.ItemDataRole.FontRole)) == ("1 h 35 min", None)


def test_an_order_is_split_and_its_pieces_are_counted(planner, panel):
    planner.click(planner.on_item(panel.table, 0, column(panel, "Quantity")))
    planner.answer(lambda dialog: (QInputDialog.setTextValue(dialog, "30"), dialog.accept()))
    planner.click(panel.order_tools.split)
    planner.come_back()
    assert cells(panel, "Quantity")[::4] == ["50", "30", "20"]
    enter(planner, 1, "Done", "20")
    assert task(planner.document.plan, "A/Saw").duration == 30
    enter(planner, 1, "Done", "51")
    assert "makes 50 pieces, so 51 cannot be done" in panel.error.text()


def test_rows_of_orders_are_pasted(planner, panel, qapp):
    qapp.clipboard().setText("C\tShaft\t5\t2027-03-09\nD\tshaft\t7\t")
    panel.table.setCurrentIndex(panel.table.model().index(0, 0))
    panel.table.paste(as_new_rows=True)
    orders = planner.document.plan.shop.orders[2:]
    assert [(each.id, each.quantity, each.due) for each in orders] == [
        ("C", 5, date(2027, 3, 9)),
        ("D", 7, None),
    ]


def test_an_enquiry_is_for_so_many_of_a_product(planner, panel):
    planner.document.ignores_past = True
    planner.window.commands["promise"].trigger()
    dialog = planner.window.findChild(EnquiryDialog)
    dialog.quantity.setText("400")
    dialog.accept()
    assert task(planner.document.plan, "Enquiry 1/Saw").duration == 415


def test_one_day_gets_extra_hours_for_one_machine(planner, panel):
    planner.window.commands["calendar"].trigger()
    dialog = planner.window.findChild(CalendarDialog)
    dialog.owner.setCurrentIndex(1)
    dialog.hours.extra.hours.setText("06:00-10:00")
    dialog.accept()
    assert dict(planner.document.plan.clock.machines)["Saw"].extra == ((date(2027, 3, 6), (360, 600)),)


def test_a_plan_of_plain_jobs_shows_nothing_of_products(planner, panel):
    planner.open(SHOP)
    for title in ("Orders", "Jobs", "Materials", "Machines"):
        turn_to(planner, title)
        shown = {
            each.title
            for at, each in enumerate(panel.table.sheet.columns)
            if not panel.table.isColumnHidden(at)
        }
        assert shown.isdisjoint({"Product", "Quantity", "Done", "Other units", "Work centre", "Efficiency %"})


def test_undoing_a_new_column_under_an_edited_cell_leaves_the_window_standing(planner, panel):
    planner.open(SHOP)
    turn_to(planner, "Orders")
    planner.answer(lambda dialog: (dialog.setTextValue("Customer"), dialog.accept()))
    planner.click(panel.buttons["add-column"])
    planner.come_back()
    enter(planner, 0, "Count", "2")
    planner.keys("Ctrl+Z", "Ctrl+Z")
    assert planner.document.plan == SHOP
    assert panel.table.model().headerData(len(panel.table.sheet.columns), Qt.Orientation.Horizontal) is None


def test_a_machine_that_is_typed_into_a_stop_is_the_one_that_stops(planner, panel):
    machines = (Machine("Assembly"), Machine("Lathe 10"), *WORKS.shop.machines)
    planner.open(WORKS.with_shop(machines=machines))
    turn_to(planner, "Machines")
    add(planner, "add-second")
    panel.table.setCurrentIndex(panel.table.model().index(0, 0))
    for letter in "Lathe 1":
        planner.type(letter)
    planner.keys("Return")
    assert [stop.machine for stop in planner.document.plan.shop.downtime] == ["Lathe 1"]
    assert QApplication.focusWidget() is panel.table


def test_an_empty_plan_can_be_rolled_forward(planner, panel):
    planner.open(before := new_plan())
    planner.window.commands["roll"].trigger()
    planner.window.findChild(RollDialog).accept()
    assert planner.document.plan.clock.origin > before.clock.origin
