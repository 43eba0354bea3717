from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF

from nrgui.files import Plan
from solvers import Entry, Job, Problem
from tests.window.planner import CONTROL, SHIFT, SHOP


def test_a_drag_moves_a_job_along_and_between_lanes_as_one_undo_step(planner):
    planner.drag(planner.on_bar("B"), planner.on_lane(1, 15.2))
    assert planner.place("B") == ("M2", 14)
    planner.keys("Ctrl+Z")
    assert planner.document.plan == SHOP
    planner.keys("Ctrl+Y")
    assert planner.place("B") == ("M2", 14)


def test_a_click_selects_and_never_moves_even_with_a_shaky_hand(planner):
    planner.timeline.zoom(0.25)
    point = planner.on_bar("B", 2.5)
    planner.drag(point, point + QPoint(4, 1))
    assert planner.document.selection.jobs == {"B"}
    assert not planner.document.is_modified


def test_stock_problems_and_value_follow_the_mouse_and_escape_cancels(planner):
    planner.carry(planner.on_bar("B"), planner.on_lane(0, 7))
    assert "B starts at 6, but steel is 4 short until the delivery at 12" in planner.problems
    assert planner.board.stocks.plots[0].frame.stock.level.min() == -4
    assert planner.window.comparison.own.value.text() == "6 (−5)"
    assert planner.document.plan == SHOP
    planner.keys("Esc")
    planner.move(planner.on_lane(0, 9))
    planner.release()
    assert planner.document.plan == SHOP
    assert planner.window.comparison.own.value.text() == "11"
    assert planner.board.stocks.plots[0].frame.stock.level.min() == 0


def test_the_lanes_shade_where_the_job_can_go(planner):
    def colour(machine, step):
        return planner.window.grab().toImage().pixelColor(planner.on_lane(machine, step)).name()

    before_delivery, after_delivery = colour(0, 8.5), colour(0, 13.5)
    planner.carry(planner.on_bar("B"), planner.on_lane(0, 31))
    assert colour(0, 8.5) == before_delivery
    assert colour(0, 13.5) != after_delivery
    planner.release()
    assert colour(0, 13.5) == after_delivery


def test_a_drop_that_breaks_a_rule_is_kept_and_its_problem_leads_back_to_it(planner):
    planner.drag(planner.on_bar("C"), planner.on_lane(1, 1))
    assert planner.place("C") == ("M2", 0)
    row = planner.problems.index("C starts at 0, before its release at 2")
    planner.keys("Esc")
    planner.timeline.pan(3000)
    planner.click(planner.on_item(planner.window.problems.list, row))
    assert planner.document.selection.jobs == {"C"}
    assert planner.timeline.left <= 0


def test_bars_snap_to_neighbours_and_deliveries_unless_control_is_held(planner):
    planner.timeline.zoom(4 / planner.timeline.scale)
    for step, keys, expected in ((13.3, 0, 12), (5.3, 0, 4), (13.3, CONTROL, 13)):
        planner.drag(planner.on_bar("B", 2.5), planner.on_lane(0, step + 2.5), *[keys] * bool(keys))
        assert planner.place("B") == ("M1", expected)


@pytest.mark.parametrize("pixels_a_step", [0.002, 0.7, 12, 230])
@pytest.mark.parametrize("grip", [0.1, 0.9])
def test_the_bar_stays_under_the_cursor_at_any_zoom(planner, pixels_a_step, grip):
    duration, start = max(1, round(40 / pixels_a_step)), 900_000_000
    planner.open(Plan(Problem([Job("A", duration)]), (Entry("A", "M1", start),)))
    planner.timeline.zoom(pixels_a_step / planner.timeline.scale)
    planner.timeline.pan((start - planner.timeline.left) * pixels_a_step - 20)
    origin = planner.on_bar("A", grip * duration)
    planner.press(origin)
    for distance in range(10, 400, 37):
        planner.move(origin + QPoint(distance, 0))
        bar = planner.lanes.lane_layout.bar_of(planner.document.shown.placement, 0).adjusted(-1.5, 0, 1.5, 0)
        assert bar.contains(
            QPointF(planner.lanes.viewport().mapFrom(planner.window, origin + QPoint(distance, 0)))
        )
    planner.release()
    assert planner.entry("A").start > start


def test_shift_inserts_and_pushes_the_others_along(planner):
    planner.drag(planner.on_bar("C"), planner.on_lane(0, 20), SHIFT)
    assert (planner.place("C"), planner.place("B"), planner.place("A")) == (("M1", 19), ("M1", 22), ("M1", 0))


def test_several_jobs_move_together(planner):
    planner.click(planner.on_bar("A"))
    planner.click(planner.on_bar("C"), CONTROL)
    planner.drag(planner.on_bar("A"), planner.on_lane(0, 7))
    assert (planner.place("A"), planner.place("C")) == (("M1", 6), ("M2", 14))
    planner.drag(planner.on_lane(0, 32), planner.on_lane(1, 22))
    assert planner.document.selection.jobs == {"B", "D"}


def test_jobs_come_in_from_the_unplanned_list_and_go_back(planner):
    waiting = planner.board.unplanned
    planner.click(planner.on_item(waiting, 0))
    planner.click(planner.on_item(waiting, 1), CONTROL)
    planner.drag(planner.on_item(waiting, 0), planner.on_lane(1, 32))
    assert (planner.place("E"), planner.place("F")) == (("M2", 30), ("M2", 34))
    assert planner.problems == [] and not waiting.isVisible()
    planner.click(planner.on_bar("F"))
    planner.keys("Del")
    planner.qtbot.wait(10)  # for the list to get its room back
    planner.drag(planner.on_bar("E"), planner.on(waiting))
    assert planner.problems == ["2 jobs are still to be planned"]
    planner.double_click(planner.on_item(waiting, 0))
    assert planner.place("E") == ("M1", 12)


def test_a_drag_from_the_list_that_ends_off_the_lanes_does_nothing(planner):
    planner.carry(planner.on_item(planner.board.unplanned, 0), planner.on_lane(0, 10))
    planner.move(planner.on(planner.window.tables))
    planner.release()
    assert planner.document.plan == SHOP
    assert planner.document.shown is planner.document.verdict


def test_arrow_keys_nudge_as_one_undo_step_and_stop_at_the_edges(planner):
    planner.click(planner.on_bar("A"))
    planner.keys("Left", "Up", "Right", "Right", "Ctrl+Right", "Down", "Down")
    assert planner.place("A") == ("M2", 12)
    planner.keys("Ctrl+Z")
    assert planner.document.plan == SHOP


def test_a_run_is_split_at_the_mouse_and_keys_pin_and_unplan(planner):
    planner.click(planner.on_bar("D", 6.2))
    planner.keys("S", "P")
    assert planner.document.plan.schedule[3:] == (
        Entry("D", "M2", 20, 3),
        Entry("D", "M2", 26, 1, pinned=True),
    )
    planner.keys("P")
    assert not planner.document.plan.schedule[4].pinned
    planner.keys("Del")
    assert len(planner.document.plan.schedule) == 4


def test_undo_in_the_middle_of_a_drag_ends_the_drag(planner):
    planner.double_click(planner.on_item(planner.board.unplanned, 0))
    planner.carry(planner.on_bar("E"), planner.on_lane(1, 33))
    planner.keys("Ctrl+Z")
    planner.move(planner.on_lane(1, 35))
    planner.release()
    assert planner.document.plan == SHOP


def test_zoom_keeps_the_point_under_the_cursor_and_fit_returns(planner):
    timeline = planner.timeline
    fitted, point = (timeline.left, timeline.scale), planner.on_lane(0, 17)
    planner.wheel(point, 4)
    assert timeline.scale > 2 * fitted[1]
    assert (planner.on_lane(0, 17) - point).manhattanLength() <= 2
    planner.wheel(point, -1, SHIFT)
    assert planner.on_lane(0, 17).x() < point.x() - 50
    planner.keys("Ctrl+0")
    assert (timeline.left, timeline.scale) == pytest.approx(fitted)


def test_hover_details_show_markup_as_text(planner):
    job = replace(SHOP.problem.jobs[2], id="<b>x</b>")
    planner.open(Plan(replace(SHOP.problem, jobs=(job,)), (Entry(job.id, "M1", 4),)))
    details = planner.lanes.details_at(
        QPointF(planner.lanes.viewport().mapFrom(planner.window, planner.on_bar(job.id)))
    )
    assert "&lt;b&gt;x&lt;/b&gt;" in details
    assert "2 late" in details
    assert "release 2, due 5" in details


def test_of_two_bars_that_overlap_the_one_on_top_is_picked_up(planner):
    planner.drag(planner.on_bar("B"), planner.on_lane(0, 1))
    planner.drag(planner.on_bar("B", 2), planner.on_lane(0, 15))
    assert (planner.place("A"), planner.place("B")) == (("M1", 0), ("M1", 13))
