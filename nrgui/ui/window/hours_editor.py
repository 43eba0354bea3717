"""The editor of a week's shifts and of closed days, for the plant or for one machine or crew."""

from datetime import date

from PySide6.QtCore import QDate, Qt
from PySide6.QtGui import QColor, QIcon, QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QFormLayout, QLineEdit, QToolButton, QWidget

from nrgui.core.clock.hours import Hours
from nrgui.core.clock.moments import WEEKDAY_NAMES, day_text, time_text
from nrgui.core.clock.working_time import OFFICE_WEEK, Week
from nrgui.ui.widgets.basic import button, column, label, row
from nrgui.ui.widgets.moment_edit import ENGLISH
from nrgui.ui.widgets.theme import colours
from nrgui.ui.window.extra_hours import ExtraHours, read_shifts
from solvers.support.wording import listed


class HoursEditor(QWidget):
    def __init__(self, first_day: date) -> None:
        super().__init__()
        self._year = first_day.year
        self._closed: set[date] = set()
        self.has_no_week = QCheckBox()
        self.shifts = [QLineEdit(placeholderText="closed") for _ in WEEKDAY_NAMES]
        self.days = QCalendarWidget(firstDayOfWeek=Qt.DayOfWeek.Monday)
        self.days.setLocale(ENGLISH)
        self.days.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        self.days.setSelectedDate(QDate(first_day.year, first_day.month, first_day.day))
        self._closed_text = label(role="muted", wrap=True)
        self.extra = ExtraHours(first_day)
        self._lay_out()
        self.days.clicked.connect(self._toggle_day)
        self.days.activated.connect(self._toggle_day)

    def show_hours(self, hours: Hours, without_week: str, usual: Week | None) -> None:
        """`without_week` says what it means to have none, and `usual` is the week to start from."""
        self.has_no_week.setText(without_week)
        self.has_no_week.setChecked(hours.week is None)
        for edit, shifts in zip(self.shifts, hours.week or usual or OFFICE_WEEK, strict=True):
            edit.setText(", ".join("-".join(map(time_text, shift)) for shift in shifts))
        self._closed = set(hours.closed)
        self.extra.show_shifts(hours.extra)
        self._show_closed()

    def hours(self) -> Hours:
        """Raises `InvalidPlan`."""
        week = None if self.has_no_week.isChecked() else tuple(map(read_shifts, WEEKDAY_NAMES, self.shifts))
        return Hours(week, tuple(sorted(self._closed)), self.extra.shifts())

    def _lay_out(self) -> None:
        week = QFormLayout(verticalSpacing=4)
        week.setContentsMargins(0, 0, 0, 0)
        for name, edit in zip(WEEKDAY_NAMES, self.shifts, strict=True):
            edit.setMinimumWidth(self.fontMetrics().horizontalAdvance("06:00-14:00, 14:30-22:00") + 30)
            week.addRow(name, edit)
        week.addRow("", button("Copy Monday to all weekdays", self._copy_monday, "link"))
        for name, sign in (("prev", "‹"), ("next", "›")):  # Qt's own arrows are black in any theme
            for arrow in self.days.findChildren(QToolButton, f"qt_calendar_{name}month"):
                arrow.setIcon(QIcon())
                arrow.setText(sign)
        shifts = QWidget()
        shifts.setLayout(week)
        self.has_no_week.toggled.connect(shifts.setDisabled)
        left = column(label("Shifts", "heading"), self.has_no_week, shifts, None, spacing=8)
        right = column(label("Closed days", "heading"), self.days, self._closed_text, None)
        self.setLayout(column(row(left, right, spacing=28), self.extra, spacing=12))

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
        days = listed([day_text(day, self._year) for day in sorted(self._closed)], 6)
        self._closed_text.setText("Click a day to close or open it." + (f" Closed: {days}." if days else ""))
