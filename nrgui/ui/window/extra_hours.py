"""The editor of the extra hours on single days."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from nrgui.core.clock.hours import ExtraShift
from nrgui.core.clock.moments import day_text, read_shift, time_text
from nrgui.core.clock.working_time import Shift
from nrgui.ui.widgets.basic import button, column, label, row
from nrgui.ui.widgets.moment_edit import MomentEdit
from solvers import InvalidPlan
from solvers.support.wording import shown

_SATURDAY = 5


class ExtraHours(QWidget):
    def __init__(self, first_day: date) -> None:
        super().__init__()
        self._year = first_day.year
        self._shifts: list[ExtraShift] = []
        saturday = first_day + timedelta(
            (_SATURDAY - first_day.weekday()) % 7 * (first_day.year < date.max.year)
        )
        self.day = MomentEdit(datetime.combine(saturday, time()))
        self.day.setDisplayFormat("ddd yyyy-MM-dd")
        self.day.setAccessibleName("The day of the extra hours")
        self.hours = QLineEdit(placeholderText="06:00-12:00")
        self.hours.setAccessibleName("The extra hours")
        self.listed = QListWidget()
        self.listed.setAccessibleName("Extra hours so far")
        self.listed.setFixedHeight(3 * self.fontMetrics().height() + 16)
        self._error = label(role="error", wrap=True)
        self._remove = button("Remove", self._remove_current)
        new = row(
            label("Extra hours on", "heading"), self.day, self.hours, button("Add", self._add), self._remove
        )
        self.setLayout(column(new, self._error, self.listed))
        self.show_shifts(())

    def show_shifts(self, shifts: Iterable[ExtraShift]) -> None:
        self._shifts = sorted(set(shifts))
        self.hours.clear()
        self._error.hide()
        self.listed.clear()
        self.listed.addItems(
            [f"{day_text(day, self._year)}, {'-'.join(map(time_text, shift))}" for day, shift in self._shifts]
        )
        self.listed.setCurrentRow(len(self._shifts) - 1)
        self.listed.setVisible(bool(self._shifts))
        self._remove.setEnabled(bool(self._shifts))

    def shifts(self) -> tuple[ExtraShift, ...]:
        """With what is typed and not yet added. Raises `InvalidPlan`."""
        typed = ((self.day.moment.date(), shift) for shift in read_shifts("Extra hours", self.hours))
        return tuple(sorted({*self._shifts, *typed}))

    def _add(self) -> None:
        try:
            self.hours.setText(self.hours.text() or self.hours.placeholderText())
            self.show_shifts(self.shifts())
        except InvalidPlan as refusal:
            self._error.setText(refusal.errors[0])
            self._error.show()

    def _remove_current(self) -> None:
        self.show_shifts(each for at, each in enumerate(self._shifts) if at != self.listed.currentRow())


def read_shifts(day: str, edit: QLineEdit) -> tuple[Shift, ...]:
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
