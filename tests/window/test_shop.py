"""Routings, speeds, changeovers, crews and own hours, worked with the mouse and the keys."""

from datetime import datetime

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.hours import Hours
from nrgui.core.document.calendar_edits import set_clock
from nrgui.files import Plan
from nrgui.ui.board.route_painter import link_handle
from solvers import Break, ChangeoverTable, Crew, Entry, Job, Problem
from tests.window.planner import CONTROL, SHIFT
from tests.window.test_kept_pictures import assert_fresh
from tests.window.test_tables import cells, enter, turn_to

SAWS = {"Saw 1": 4, "Saw 2": 6}
BOOTH = ("Booth",)
WORKS = Plan(
    Problem(
        jobs=(
            Job("A/10", order="A", durations=SAWS, crews={"sawyers": 1}),
            Job("A/20", 3, order="A", machines=BOOTH, after={"A/10": 2}, family="white", due=12),
            Job("B/10", order="B", durations=SAWS, crews={"sawyers": 1}),
            Job("B/20", 3, order="B", machines=BOOTH, after={"B/10": 0}, family="black", due=40),
            Job("C/10", order="C", durations=SAWS),
            Job("C/20", 3, order="C", machines=BOOTH, after={"C/10": 0}, family="black", due=50),
        ),
        machines=("Saw 1", "Saw 2", "Booth"),
        crews=(Crew("sawyers", 1),),
        changeovers=(ChangeoverTable(BOOTH, 1, {"black": {"white": 4}}),),
        breaks=(Break("Saw 2", 30, 34),),
    ),
    (
        Entry("A/10", "Saw 1", 0),
        Entry("A/20", "Booth", 6),
        Entry("B/10", "Saw 1", 14),
        Entry("B/20", "Booth", 20),
    ),
)
STILL_TO_PLAN = "2 jobs are still to be planned"


@pytest.fixture
def planner(planner):
    planner.open(WORKS)
    return planner


def after(planner, job):
    return next(each.after for each in planner.document.plan.problem.jobs if each.id == job)


def test_a_bar_takes_its_length_from_the_lane_and_stretches_over_a_break(planner):
    planner.carry(planner.on_bar("B/10"), planner.on_lane(1, 9), CONTROL)
    assert planner.document.shown.placement.end[2] == 8 + 6
    planner.move(planner.on_lane(1, 28), CONTROL)
    assert planner.document.shown.placement.end[2] == 27 + 6 + 4
    assert_fresh(planner)
    planner.release()
    assert "B/20 starts 17 steps before B/10 ends at 37" in planner.problems


def test_the_shading_leaves_out_what_the_route_and_the_crew_forbid(planner):
    planner.carry(planner.on_bar("B/10"), planner.on_lane(1, 9), CONTROL)
    assert [planner.lanes.drag.openings.on(lane).tolist() for lane in range(3)] == [[[4, 17]], [[4, 15]], []]
    planner.move(planner.on_lane(1, 3), CONTROL)
    assert planner.board.stocks.crew_plots[0].load.needed.max() == 2
    planner.release()
    assert any("sawyers" in each for each in planner.problems)


def test_changeovers_follow_the_mouse_for_the_old_and_the_new_neighbour(planner):
    planner.carry(planner.on_bar("A/20"), planner.on_lane(2, 26), CONTROL)
    assert_fresh(planner)
    planner.release()
    assert [each.kind for each in planner.document.verdict.conflicts] == ["changeover"]
    planner.drag(planner.on_bar("A/20"), planner.on_lane(2, 28), CONTROL)
    assert planner.problems == [STILL_TO_PLAN]
    assert_fresh(planner)


def test_shift_pushes_the_successors_and_what_is_in_their_way(planner):
    planner.drag(planner.on_bar("A/10"), planner.on_lane(0, 14), SHIFT | CONTROL)
    assert [entry.start for entry in planner.document.plan.schedule] == [13, 19, 17, 23]
    assert planner.problems == [STILL_TO_PLAN]
    planner.keys("Ctrl+Z")
    assert planner.document.plan == WORKS


def test_a_whole_order_is_selected_and_dragged_on_its_own_machines(planner):
    planner.click(planner.on_bar("B/20"))
    assert_fresh(planner)
    planner.keys("O")
    planner.drag(planner.on_bar("B/20"), planner.on_lane(1, 26), CONTROL)
    assert (planner.place("B/10"), planner.place("B/20")) == (("Saw 1", 19), ("Booth", 25))


def test_links_are_made_and_removed_on_the_board_and_a_loop_is_refused(planner):
    def pull(source, target):
        planner.click(planner.on_bar(source))
        position = planner.document.plan.schedule.index(planner.entry(source))
        bar = planner.lanes.lane_layout.bar_of(planner.document.verdict.placement, position)
        planner.drag(planner.on(planner.lanes.viewport(), link_handle(bar)), planner.on_bar(target))

    pull("A/20", "B/10")
    assert after(planner, "B/10") == {"A/20": 0}
    pull("B/20", "A/10")
    assert after(planner, "A/10") == {}
    assert "loop" in planner.window.statusBar().currentMessage() + planner.window.banner.text.text()
    pull("A/20", "B/10")
    assert planner.document.plan == WORKS
    planner.click(planner.on_bar("A/10"))
    planner.click(planner.on_bar("B/20"), CONTROL)
    planner.keys("L")
    assert after(planner, "B/20") == {"B/10": 0, "A/10": 0}
    planner.keys("Shift+L")
    assert planner.document.plan == WORKS


def test_a_double_click_plans_an_operation_with_those_before_it(planner):
    planner.double_click(planner.on_item(planner.board.unplanned, 1))
    assert planner.problems == []
    planner.keys("Ctrl+Z")
    assert planner.document.plan == WORKS


def test_machines_fold_into_their_work_centre(planner):
    def handle():
        return planner.on(
            planner.lanes.viewport(), QPointF(6, planner.lanes.lane_layout.lane(0).center().y())
        )

    planner.click(handle())
    assert [(each.name, each.machines) for each in planner.lanes.lane_layout.folded] == [("Saw", range(2))]
    assert_fresh(planner)
    planner.click(handle())
    assert not planner.lanes.lane_layout.folded


def test_an_order_has_its_operations_beneath_and_its_last_ones_due_date(planner):
    panel = planner.window.tables
    assert cells(panel, "Due")[:3] == ["12", "none", "12"]
    enter(planner, 0, "Due", "15")
    enter(planner, 1, "Order and job", "cut")
    jobs = planner.document.plan.problem.jobs
    assert (jobs[1].due, jobs[1].after, planner.place("cut")) == (15, {"cut": 2}, ("Saw 1", 0))


def test_an_order_is_duplicated_and_deleted_whole(planner):
    panel = planner.window.tables
    planner.click(planner.on_item(panel.table, 0, 1))
    planner.click(panel.buttons["duplicate"])
    first, second = planner.document.plan.problem.jobs[6:]
    assert first.order == second.order != "A"
    assert second.after == {first.id: 2}
    planner.click(panel.buttons["delete"])
    assert planner.document.plan == WORKS


def test_renaming_a_machine_or_a_crew_carries_through(planner):
    turn_to(planner, "Machines")
    enter(planner, 1, "Machine", "Laser")
    enter(planner, 2, "Machine", "Line")
    turn_to(planner, "Crews")
    enter(planner, 0, "Crew", "cutters")
    problem = planner.document.plan.problem
    assert (problem.jobs[0].durations, problem.jobs[0].crews) == ({"Saw 1": 4, "Laser": 6}, {"cutters": 1})
    assert (problem.breaks[0].machine, problem.changeovers[0].machines) == ("Laser", ("Line",))


def test_a_matrix_is_pasted_from_a_spreadsheet(planner):
    turn_to(planner, "Changeovers")
    planner.click(planner.on_item(planner.window.tables.matrix.grid, 0))
    QApplication.clipboard().setText("from \\ to\twhite\tblack\tred\r\nwhite\t\t12\t2\r\nred\tsoon\t1\t\r\n")
    planner.keys("Ctrl+V")
    assert planner.document.plan == WORKS and "soon" in planner.window.tables.error.text()
    QApplication.clipboard().setText(QApplication.clipboard().text().replace("soon", "5"))
    planner.keys("Ctrl+V")
    times = planner.document.plan.problem.changeovers[0].times
    assert times == {"black": {"white": 4}, "white": {"black": 12, "red": 2}, "red": {"white": 5, "black": 1}}
    assert [each.kind for each in planner.document.verdict.conflicts] == ["changeover"]


def test_a_machine_gets_a_week_of_its_own_in_the_calendar(planner):
    week = (((360, 1320),),) * 5 + ((), ())
    planner.open(set_clock(WORKS, Clock(datetime(2027, 1, 11, 6), 60, week)).plan)
    planner.window.commands["calendar"].trigger()
    dialog = QApplication.activeModalWidget()
    dialog.owner.setCurrentText("Saw 1")
    dialog.hours.has_no_week.click()
    dialog.hours.shifts[0].setText("6-8")
    dialog.accept()
    assert planner.document.plan.clock.machines == (("Saw 1", Hours((((360, 480),), *week[1:]))),)
    assert planner.document.verdict.placement.end[0] == 18
