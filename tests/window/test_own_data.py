"""Import, paste, dates and export, in the window."""

from dataclasses import asdict, replace
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import pytest
from PySide6.QtCore import QDate, QPoint, QPointF
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QProgressDialog

from nrgui.core.clock.clock import Clock
from nrgui.core.document.calendar_edits import set_clock
from nrgui.files import Plan
from nrgui.spreadsheets.spelling.doubt import DATE_ORDER
from nrgui.ui.board.supply_drag import Handle, SupplyDrag
from nrgui.ui.import_dialog import waiting
from nrgui.ui.optimise.panel import ComparisonPanel
from nrgui.ui.widgets.moment_edit import MomentEdit
from solvers import Supply
from tests.window.planner import LEFT, SHOP, Planner, choose, press
from tests.window.test_tables import cells, column, enter, turn_to

SHEETS = Path(__file__).parents[1] / "sheets"
DATED = set_clock(SHOP, Clock(datetime(2027, 1, 14, 6), 60, (((360, 1320),),) * 5 + ((), ()))).plan


def findings(dialog):
    return [sentence.text for sentence in dialog.findings.list.sentences]


def bring(planner, paths, work):
    """`work` is done in the dialog, which is then accepted if it can be. Gives what `work` returns."""
    seen = []

    def react(dialog):
        try:
            seen.append(work(dialog))
            dialog.ok.click()
        finally:
            if dialog.isVisible():
                dialog.reject()

    planner.answer(react)
    planner.window.open_files(list(paths))
    return seen[0]


def paste(planner, row, title, text):
    panel = planner.window.tables
    panel.table.scrollTo(panel.table.model().index(row, 0))
    planner.click(planner.on_item(panel.table, row, column(panel, title)))
    QApplication.clipboard().setText(text)
    planner.keys("Ctrl+V")


def test_a_question_holds_the_import_and_the_import_is_one_undo_step(new_window, qtbot):
    planner = Planner(new_window(), qtbot)

    def answer(dialog):
        before = dialog.ok.isEnabled(), dialog.findings.verdict.text()
        box = dialog.questions.answers[DATE_ORDER]
        box.setCurrentIndex(0)
        box.activated.emit(0)
        qtbot.waitUntil(dialog.ok.isEnabled)
        return before

    assert bring(planner, (SHEETS / "ambiguous-dates").iterdir(), answer) == (False, "1 question to answer")
    assert planner.document.plan.shop.jobs[0].due == datetime(2027, 2, 1, 23)
    assert planner.board.isVisible() and "9 jobs added" in planner.window.banner.text.text()
    planner.document.undo()
    assert planner.document.plan == Plan()
    assert bring(planner, (SHEETS / "ambiguous-dates").iterdir(), lambda dialog: dialog.ok.isEnabled())


def test_a_failed_import_lists_its_errors_and_changes_nothing(planner):
    found = bring(planner, sorted((SHEETS / "mistakes").iterdir()), findings)
    assert sum(", row " in line for line in found) == 4
    assert (planner.document.plan, planner.document.undo_label) == (SHOP, None)


def test_the_mapping_is_changed_at_a_heading_and_remembered(planner, new_window, tmp_path):
    (table := tmp_path / "orders 1.csv").write_text("Job,Duration,Latest,Colour\nA,7,9,red\n")

    def remap(dialog):
        dialog.form.removes.click()
        header = dialog.preview.horizontalHeader()
        planner.qtbot.mouseClick(
            header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(2) + 15, 10)
        )
        menu = QApplication.activePopupWidget()
        next(action for action in menu.findChildren(QAction) if action.text() == "Due").trigger()
        menu.close()

    bring(planner, [table], remap)
    assert planner.document.plan.problem.jobs == (
        replace(SHOP.problem.jobs[0], duration=7, due=9, info={"Colour": "red"}),
        *SHOP.problem.jobs[1:],
    )
    assert planner.document.plan.schedule == SHOP.schedule
    tomorrow = Planner(new_window(), planner.qtbot)
    (table := tmp_path / "export.csv").write_text("Notes,Job,Duration,Latest\nsoon,A,7,9\n")
    bring(tomorrow, [table], findings)
    assert tomorrow.document.plan.problem.jobs[0].due == 9


def test_a_warning_needs_a_yes(planner, tmp_path):
    (table := tmp_path / "orders.csv").write_text("Job,Duration\nA,7\n")

    def consent(dialog):
        before = dialog.ok.isEnabled(), findings(dialog)[0]
        dialog.findings.consent.click()
        return before

    assert bring(planner, [table], consent) == (False, "This removes 5 of the plan's 6 jobs.")
    assert len(planner.document.plan.problem.jobs) == 1


def test_refresh_takes_one_click_until_the_tables_raise_a_new_question(new_window, qtbot, tmp_path):
    planner = Planner(new_window(), qtbot)
    (table := tmp_path / "orders.csv").write_text("Order,Hours,Status\nA,1,Open\nB,1,Z7\n")

    def leave_out(dialog):
        dialog.questions.about_tables[0].box.activated.emit(1)
        dialog.tabs.setCurrentIndex(2)
        return dialog.totals.tables[1].model().index(0, 1).data()

    assert bring(planner, [table], leave_out) == "1 step"
    table.write_text("Order,Hours,Status\nA,1,Open\nB,1,Z7\nC,2,Open\n")
    planner.window.commands["refresh"].trigger()
    assert planner.window.banner.text.text() == "New orders: 1. Left out: 1 row."
    assert planner.window.banner.list.topLevelItem(0).child(0).text(0) == "C"
    table.write_text("Order,Hours,Status\nA,1,Z8\n")
    seen = planner.answer(lambda dialog: dialog.reject())
    planner.window.commands["refresh"].trigger()
    assert (seen, planner.document.undo_label) == (["Import tables"], "Refresh")


def test_a_long_import_can_be_cancelled(planner, monkeypatch):
    monkeypatch.setattr(waiting, "PATIENCE", 0)
    monkeypatch.setattr(QProgressDialog, "wasCanceled", lambda dialog: "Merging" in dialog.labelText())
    planner.window.open_files(sorted((SHEETS / "clean").iterdir()))
    assert (planner.document.plan, planner.window.statusBar().currentMessage()) == (
        SHOP,
        "The import was cancelled.",
    )


def test_pasted_cells_fill_rows_and_add_more_in_one_undo_step(planner):
    paste(planner, 5, "Job", "F2\t1\t\t7\t0,5\r\n00070\t2\t1\t\t1.250\r\n")
    jobs = planner.document.plan.problem.jobs
    assert [(j.id, j.duration, j.due, j.weight) for j in jobs[5:]] == [
        ("F2", 1, 7, Decimal("0.5")),
        ("00070", 2, None, 1250),
    ]
    planner.keys("Ctrl+Z")
    assert planner.document.plan == SHOP


def test_a_bad_paste_names_every_cell_and_an_ambiguous_one_asks(planner):
    paste(planner, 0, "Count", "2\nsoon\n\n4")
    assert 'row 2, column "Count"' in (error := planner.window.tables.error.text()) and "row 3" in error
    assert planner.document.plan == SHOP
    planner.open(DATED)
    turn_to(planner, "Supplies")
    planner.answer(press("The day first"))
    paste(planner, 1, "Material", "resin\t01/02/2027\t3\t\nresin\t02/02/2027\t4\n")
    times = [each.time for each in planner.document.plan.shop.materials[1].supplies]
    assert times == [date(2027, 2, 1), date(2027, 2, 2)]


@pytest.mark.parametrize("plan", [SHOP, DATED], ids=["steps", "dates"])
@pytest.mark.parametrize("page", ["Jobs", "Materials", "Supplies", "Machines"])
def test_what_is_copied_pastes_back_as_the_same(planner, plan, page):
    planner.open(plan)
    turn_to(planner, page)
    table = planner.window.tables.table
    planner.click(planner.on_item(table, 0))
    planner.keys("Ctrl+A", "Ctrl+C")
    assert QApplication.clipboard().text().count("\n") == table.model().rowCount()
    planner.keys("Ctrl+V")
    assert planner.document.plan == plan and planner.window.tables.error.isHidden()


def test_a_pasted_table_with_headings_goes_to_the_import(planner):
    planner.answer(lambda dialog: dialog.ok.click())
    paste(planner, 0, "Job", "Qty\tETA\tItem\n7\t30\tsteel\n")
    assert planner.document.plan.problem.materials[0].supplies == (Supply(12, 5), Supply(30, 7))


def test_a_dated_plan_speaks_and_takes_dates(planner):
    planner.open(DATED)
    panel = planner.window.tables
    assert [cells(panel, title)[2] for title in ("Duration", "Due", "Late")] == [
        "3 h",
        "Thu 14 Jan 11:00",
        "6 h",
    ]
    enter(planner, 0, "Duration", "1:30")
    enter(planner, 0, "Release", "16 Jan")
    assert (cells(panel, "Duration")[0], planner.document.plan.problem.jobs[0].duration) == ("1 h 30 min", 2)
    assert planner.problems[1] == "A starts on Thu 14 Jan 06:00, before its release on Mon 18 Jan 06:00"
    enter(planner, 0, "Duration", "3")
    assert "needs a unit" in panel.error.text()
    seam = planner.lanes.details_at(QPointF(planner.timeline.x(32), 3))
    assert "From Fri 15 Jan 22:00 to Mon 18 Jan 06:00" in seam


def test_the_calendar_editor_moves_no_delivery_and_tells_which_jobs_move(planner):
    planner.open(DATED)
    planner.window.commands["calendar"].trigger()
    dialog = QApplication.activeModalWidget()
    dialog.hours.shifts[0].setText("6-25")
    dialog.accept()
    assert dialog.error.text().startswith("Monday") and planner.document.plan == DATED
    dialog.hours.shifts[0].setText("6-14, 22:00-02:00")
    dialog.hours.days.clicked.emit(QDate(2027, 1, 15))
    dialog.accept()
    plan = planner.document.plan
    assert (plan.clock.week[0], plan.clock.closed) == (((360, 840), (1320, 120)), (date(2027, 1, 15),))
    assert plan.shop.jobs[1].due == datetime(2027, 1, 15, 10)
    assert "B to Mon 18 Jan 06:00" in planner.window.banner.text.text()


def test_a_plan_in_days_stays_in_days_when_it_gets_shifts(planner):
    planner.open(set_clock(SHOP, Clock(datetime(2027, 1, 11), 1440)).plan)
    planner.window.commands["calendar"].trigger()
    dialog = QApplication.activeModalWidget()
    dialog.hours.has_no_week.click()
    dialog.accept()
    assert (planner.document.plan.clock.step, cells(planner.window.tables, "Duration")[0]) == (480, "4 d")


def test_a_dragged_lot_keeps_its_shelf_life_in_real_time(planner):
    planner.open(DATED)
    drag = SupplyDrag(planner.document, (1, 0), Handle.TIME, 1.0)
    drag.move_by(8, 0)
    drag.drop()
    given = asdict(planner.document.plan.shop.materials[1].supplies[0])
    assert (given["time"], given["expires"]) == (datetime(2027, 1, 14, 15), datetime(2027, 1, 15, 23))


def test_rolling_forward_is_one_undo_step(planner):
    planner.open(DATED)
    planner.window.commands["roll"].trigger()
    dialog = QApplication.activeModalWidget()
    dialog.findChild(MomentEdit).moment = datetime(2027, 1, 14, 15)
    dialog.accept()
    assert (planner.document.plan.running, planner.place("C")) == ({"C"}, ("M2", 0))
    planner.document.undo()
    assert planner.document.plan == DATED


def test_export_and_template_write_the_chosen_files(planner, tmp_path):
    planner.answer(choose(tmp_path / "week.2"), choose(tmp_path / "blank"))
    planner.window.import_export.export(".pdf")
    planner.window.import_export.save_template("simple")
    assert (tmp_path / "week.2.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "blank.xlsx").read_bytes().startswith(b"PK")


@pytest.mark.parametrize("rows", [2, 1200])
def test_a_strange_table_is_imported_by_answering_and_its_open_rule_stays_in_view(
    new_window, qtbot, tmp_path, rows
):
    planner = Planner(new_window(), qtbot)
    lines = (f"Z{number},2,4" for number in range(rows))
    (table := tmp_path / "lista.csv").write_text("\n".join(["Zlecenie,Czas (h),Overlap", *lines]))

    def answer(dialog):
        box = dialog.questions.about_tables[0].box
        for wanted in ("Orders or operations", '"Zlecenie"', "Duration", "A rule that is not planned"):
            assert not dialog.ok.isEnabled()
            box.activated.emit(next(at for at in range(box.count()) if box.itemText(at).startswith(wanted)))

    bring(planner, [table], answer)
    assert len(planner.document.plan.problem.jobs) == rows
    notice = planner.window.findChild(ComparisonPanel).not_planned
    assert notice.isVisible() and notice.text().endswith('"Overlap"')
