"""The editor of a plan's calendar."""

import re
from dataclasses import replace
from datetime import date, datetime, time

from PySide6.QtCore import QDate, Qt
from PySide6.QtGui import QColor, QIcon, QTextCharFormat
from PySide6.QtWidgets import (
    QCalendarWidget,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QToolButton,
    QWidget,
)

from nrgui.core.clock.clock import LONGEST_STEP, Clock
from nrgui.core.clock.moments import WEEKDAY_NAMES, day_text, read_shift, time_text
from nrgui.core.clock.working_time import Shift, Week
from nrgui.core.document.calendar_edits import Told, set_clock, with_days_kept
from nrgui.core.document.document import Document
from nrgui.ui.widgets.basic import button, column, label, row
from nrgui.ui.widgets.moment_edit import ENGLISH, MomentEdit
from nrgui.ui.widgets.theme import colours
from solvers import InvalidPlan
from solvers.support.wording import listed, shown

_OFFICE_WEEK: Week = (((8 * 60, 16 * 60),),) * 5 + ((), ())


class CalendarDialog(QDialog):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.setWindowTitle("Calendar")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document = document
        clock = document.plan.clock or Clock(datetime.combine(date.today(), time(8)), 60, _OFFICE_WEEK)
        self._closed = set(clock.closed)
        self.has_dates = QCheckBox("Plan in dates and hours")
        self.has_dates.setChecked(True)
        self.start = MomentEdit(clock.origin)
        self.step = QSpinBox(minimum=1, maximum=LONGEST_STEP, suffix=" min", value=clock.step)
        self.never_closes = QCheckBox("Open around the clock, every day")
        self.never_closes.setChecked(clock.week is None)
        self.keeps_days = QCheckBox("A day's work stays a day if shifts change")
        self.keeps_days.setChecked(True)
        self.shifts = [
            QLineEdit(_shifts_text(day), placeholderText="closed") for day in clock.week or _OFFICE_WEEK
        ]
        self.days = QCalendarWidget(firstDayOfWeek=Qt.DayOfWeek.Monday)
        self.days.setLocale(ENGLISH)
        self.days.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        self.error, self._closed_text = label(role="error", wrap=True), label(role="muted", wrap=True)
        self._lay_out()
        self.days.setSelectedDate(QDate(clock.origin.year, clock.origin.month, clock.origin.day))
        self.days.clicked.connect(self._toggle_day)
        self.days.activated.connect(self._toggle_day)
        self._show_closed()

    def accept(self) -> None:
        try:
            plan, notices = self._changed_plan()
            self._document.edit("Change the calendar", plan)
        except InvalidPlan as refusal:
            self.error.setText(refusal.errors[0][0].upper() + refusal.errors[0][1:])
            self.error.show()
            return
        self._document.tell(*notices)
        super().accept()

    def _lay_out(self) -> None:
        basics, week = QFormLayout(), QFormLayout(verticalSpacing=4)
        basics.addRow("The plan starts", self.start)
        basics.addRow("Times are rounded to", self.step)
        for name, edit in zip(WEEKDAY_NAMES, self.shifts, strict=True):
            edit.setMinimumWidth(self.fontMetrics().horizontalAdvance("06:00-14:00, 14:30-22:00") + 30)
            week.addRow(name, edit)
        week.addRow("", button("Copy Monday to all weekdays", self._copy_monday, "link"))
        basics.addRow(self.keeps_days)
        basics.setRowVisible(self.keeps_days, bool((old := self._document.plan.clock) and old.counts_days))
        for name, sign in (("prev", "‹"), ("next", "›")):  # Qt's own arrows are black in any theme
            for arrow in self.days.findChildren(QToolButton, f"qt_calendar_{name}month"):
                arrow.setIcon(QIcon())
                arrow.setText(sign)
        shifts, body = QWidget(), QWidget()
        shifts.setLayout(week)
        week.setContentsMargins(0, 0, 0, 0)
        shifts.setDisabled(self.never_closes.isChecked())
        self.never_closes.toggled.connect(shifts.setDisabled)
        self.has_dates.toggled.connect(body.setEnabled)
        left = column(basics, label("Shifts", "heading"), self.never_closes, shifts, None, spacing=8)
        right = column(label("Closed days", "heading"), self.days, self._closed_text, None)
        body.setLayout(row(left, right, spacing=28))
        effect = (
            "No delivery or due date moves. A job pauses while the plant is closed."
            if self._document.plan.clock
            else "Each step of the plan gets its date from this calendar."
        )
        answers = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        answers.accepted.connect(self.accept)
        answers.rejected.connect(self.reject)
        self.error.hide()
        foot = row(label(effect, "muted"), None, answers)
        self.setLayout(column(self.has_dates, body, self.error, foot, spacing=12, margins=(20, 18, 20, 16)))

    def _changed_plan(self) -> Told:
        plan, old = self._document.plan, self._document.plan.clock
        if not self.has_dates.isChecked():
            return set_clock(plan, None)
        clock = self._clock()
        if old and old.counts_days and self.keeps_days.isChecked():
            plan = with_days_kept(plan, clock)
            if clock.step == old.step:
                clock = replace(clock, step=old.step // old.day_minutes * clock.day_minutes)
        return set_clock(plan, clock)

    def _clock(self) -> Clock:
        week = None if self.never_closes.isChecked() else tuple(map(_read_shifts, WEEKDAY_NAMES, self.shifts))
        return Clock(self.start.moment, self.step.value(), week, tuple(sorted(self._closed)))

    def _copy_monday(self) -> None:
        for edit in self.shifts[1:5]:
            edit.setText(self.shifts[0].text())

    def _toggle_day(self, day: QDate) -> None:
        self._closed ^= {date(day.year(), day.month(), day.day())}
        self._show_closed()

    def _show_closed(self) -> None:
        struck = QTextCharFormat()
        struck.setFontStrikeOut(True)
        struck.setForeground(QColor(colours().trouble))
        struck.setBackground(QColor(colours().trouble_wash))
        self.days.setDateTextFormat(QDate(), QTextCharFormat())
        for weekend in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
            self.days.setWeekdayTextFormat(weekend, QTextCharFormat())  # red would read as closed
        for day in self._closed:
            self.days.setDateTextFormat(QDate(day.year, day.month, day.day), struck)
        days = listed([day_text(day, self.start.moment.year) for day in sorted(self._closed)], 6)
        self._closed_text.setText(f"Click a day to close or open it. {f'Closed: {days}.' * bool(days)}")


def _shifts_text(shifts: tuple[Shift, ...]) -> str:
    return ", ".join("-".join(map(time_text, shift)) for shift in shifts)


def _read_shifts(day: str, edit: QLineEdit) -> tuple[Shift, ...]:
    shifts = []
    for part in filter(str.strip, re.split("[,;]", edit.text().lower().replace("closed", ""))):
        try:
            if len(ends := re.split("-|–|to", part)) != 2:
                raise ValueError(f"{shown(part.strip())} is not a shift such as 06:00-14:00")
            shifts.append(shift := read_shift(*ends))
            if shift[1] <= shift[0] < 12 * 60 and len(ends[1].strip()) < len("00:00"):
                raise ValueError(f"write {shown(part.strip())} in 24-hour times, such as 07:00-15:30")
        except ValueError as fault:
            edit.setFocus()
            raise InvalidPlan([f"{day}: {fault}"]) from None
    return tuple(shifts)
