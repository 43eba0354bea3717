from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint

from solvers import Downtime, Supply
from tests.window.planner import SHOP


@pytest.fixture
def panel(planner):
    return planner.window.tables


def turn_to(planner, title):
    tabs = planner.window.tables.tabs
    page = [tabs.tabText(page) for page in range(tabs.count())].index(title)
    planner.click(planner.on(tabs, tabs.tabRect(page).center()))


def column(panel, title):
    return [column.title for column in panel.table.sheet.columns].index(title)


def cells(panel, title):
    model = panel.table.model()
    return [model.index(row, column(panel, title)).data() for row in range(model.rowCount())]


def enter(planner, row, title, text):
    panel = planner.window.tables
    planner.qtbot.wait(1)  # a message above the table moves it
    panel.table.scrollTo(panel.table.model().index(row, column(panel, title)))
    planner.double_click(planner.on_item(panel.table, row, column(panel, title)))
    planner.type(text)
    planner.keys("Return")


def test_a_cell_edit_reaches_the_board_and_can_be_undone(planner, panel):
    enter(planner, 0, "Uses", "steel: 3.25; resin: 1")
    assert planner.document.plan.problem.jobs[0].uses == {"steel": Decimal("3.25"), "resin": 1}
    assert "A starts at 0, but steel is 0.25 short until the delivery at 12" in planner.problems
    planner.keys("Ctrl+Z")
    assert planner.document.plan == SHOP
    assert cells(panel, "Uses")[0] == "steel: 3"


@pytest.mark.parametrize(
    ("title", "text", "reason"),
    [
        ("Duration", "0", "duration must be at least 1"),
        ("Duration", "2.5", "whole number"),
        ("Weight", "1,5", "use a point for decimals"),
        ("Job", "B", "2 jobs have this name"),
        ("Uses", "stel: 1", 'did you mean "steel"?'),
        ("Machines", "M9", 'no machine "M9"'),
        ("Count", "0", "count must be at least 1"),
    ],
)
def test_a_bad_cell_says_why_and_changes_nothing(planner, panel, title, text, reason):
    enter(planner, 0, title, text)
    assert panel.error.isVisible()
    assert reason in panel.error.text()
    assert planner.document.undo_label is None


def test_renaming_in_each_table_keeps_references(planner, panel):
    enter(planner, 0, "Job", "<b>x</b>")
    turn_to(planner, "Materials")
    enter(planner, 0, "Material", "iron")
    turn_to(planner, "Machines")
    enter(planner, 1, "Machine", "Press")
    problem = planner.document.plan.problem
    assert (problem.jobs[0].uses, problem.jobs[5].machines) == ({"iron": 3}, ("Press",))
    assert (planner.place("<b>x</b>"), planner.place("C")) == (("M1", 0), ("Press", 8))


def test_add_duplicate_and_delete(planner, panel):
    planner.click(panel.buttons["add"])
    planner.type("Rush 7")
    planner.keys("Tab")
    planner.type("9")
    planner.keys("Return")
    planner.click(panel.buttons["duplicate"])
    assert [(job.id, job.duration) for job in planner.document.plan.problem.jobs[6:]] == [
        ("Rush 7", 9),
        ("Rush 8", 9),
    ]
    planner.click(planner.on_bar("A"))
    planner.click(panel.buttons["delete"])
    assert cells(panel, "Job") == ["B", "C", "D", "E", "F", "Rush 7", "Rush 8"]
    assert len(planner.document.plan.schedule) == 3


def test_supplies_and_downtime_have_tables_too(planner, panel):
    turn_to(planner, "Supplies")
    planner.click(planner.on_item(panel.table, 1))
    planner.click(panel.buttons["add"])
    planner.type("30")
    planner.keys("Return")
    assert planner.document.plan.problem.materials[1].supplies[1] == Supply(30, 6)
    turn_to(planner, "Machines")
    planner.click(planner.on_item(panel.table, 1))
    planner.click(panel.buttons["add-second"])
    planner.type("9")
    planner.keys("Return")
    assert planner.document.plan.problem.downtime == (Downtime("M2", 9, 10),)
    assert "C runs while M2 is down, from 9 to 10" in planner.problems


def test_an_edit_after_sorting_and_filtering_hits_the_right_row(planner, panel):
    header = panel.table.horizontalHeader()
    planner.click(planner.on(header, QPoint(header.sectionViewportPosition(column(panel, "Due")) + 20, 10)))
    assert cells(panel, "Job") == ["C", "A", "B", "E", "F", "D"]
    planner.click(planner.window.view_bar.filter)
    planner.type("STEEL")
    assert cells(panel, "Job") == ["A", "B", "E"]
    enter(planner, 2, "Duration", "8")
    assert planner.document.plan.problem.jobs[4].duration == 8


def test_the_selection_is_shared_with_the_board(planner, panel):
    planner.click(planner.on_bar("C"))
    assert panel.table.selected_keys == [2]
    planner.click(planner.on_item(panel.table, 1))
    assert planner.document.selection.entries == {1}
    planner.click(planner.on_item(planner.board.unplanned, 1))
    assert panel.table.selected_keys == [5]


def test_the_cursor_follows_a_supply_that_is_given_to_another_material(planner, panel):
    turn_to(planner, "Supplies")
    planner.double_click(planner.on_item(panel.table, 0))
    planner.keys("Down", "Right")
    planner.type("7")
    planner.keys("Return")
    assert planner.document.plan.problem.materials[1].supplies == (Supply(1, 6, 25), Supply(7, 5))


def test_a_new_material_can_be_named_in_a_job_and_delete_empties_only_the_cell(planner, panel):
    enter(planner, 0, "Uses", "paint: 2")
    assert planner.document.plan.problem.materials[2].id == "paint"
    assert planner.window.statusBar().currentMessage() == "Added to the materials: paint."
    planner.keys("Up", "Del")
    assert (cells(panel, "Job")[0], cells(panel, "Uses")[0]) == ("A", "")


def test_a_renamed_job_stays_selected(planner, panel):
    enter(planner, 1, "Job", "Beam")
    assert (planner.document.selection.jobs, planner.document.selection.entries) == ({"Beam"}, {1})


def test_enter_goes_down_and_tab_leaves_the_table(planner, panel):
    enter(planner, 0, "Due", "7")
    assert (panel.table.currentIndex().row(), panel.table.currentIndex().column()) == (
        1,
        column(panel, "Due"),
    )
    planner.keys("Tab")
    assert not panel.table.hasFocus()


def test_a_letter_on_a_name_does_not_rename_and_w_asks_why(planner, panel):
    planner.click(planner.on_item(panel.table, 1))
    planner.type("x")
    assert planner.document.news == "To change it, press Enter or double-click it."
    planner.type("w")
    assert planner.window.answer.isVisible()
    assert planner.document.plan == SHOP


def test_del_empties_the_cells_of_several_rows_and_says_when_it_deletes_rows(planner, panel):
    planner.click(planner.on_item(panel.table, 0, column(panel, "Due")))
    planner.keys("Shift+Down", "Shift+Down", "Del")
    assert [job.due for job in planner.document.plan.problem.jobs] == [None, None, None, 40, 30, 35]
    planner.keys("Ctrl+Z")
    assert planner.document.plan == SHOP
    planner.click(planner.on_item(panel.table, 0))
    planner.keys("Down", "Down", "Down", "Down", "Shift+Down", "Del")
    assert cells(panel, "Job") == ["A", "B", "C", "D"]
    assert planner.document.news.startswith("Deleted 2 rows.")


def test_a_refused_cells_message_stays_until_that_cell_is_put_right(planner, panel):
    enter(planner, 0, "Duration", "0")
    enter(planner, 1, "Due", "9")
    assert panel.error.isVisible()
    enter(planner, 0, "Duration", "3")
    assert not panel.error.isVisible()


def test_a_comma_between_amounts_makes_no_material_of_that_name(planner, panel):
    enter(planner, 0, "Uses", "steel 30, brass 5")
    assert "as in steel: 3.5; resin: 2" in panel.error.text()
    assert planner.document.plan == SHOP


def test_empty_cells_sort_last_in_either_direction(planner, panel):
    header = panel.table.horizontalHeader()
    for _ in range(2):
        planner.click(
            planner.on(header, QPoint(header.sectionViewportPosition(column(panel, "Late")) + 20, 10))
        )
        assert [bool(text) for text in cells(panel, "Late")] == [True] * 2 + [False] * 4
