"""The editor of a plan's calendar."""

from dataclasses import replace
from datetime import date, datetime, time

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QListView,
    QSpinBox,
    QWidget,
)

from nrgui.core.clock.clock import LONGEST_STEP, Clock
from nrgui.core.clock.hours import Hours, named_hours
from nrgui.core.clock.working_time import OFFICE_WEEK
from nrgui.core.document.calendar_edits import Told, set_clock, with_days_kept
from nrgui.core.document.document import Document
from nrgui.ui.widgets.basic import column, label, row
from nrgui.ui.widgets.moment_edit import MomentEdit
from nrgui.ui.window.hours_editor import HoursEditor
from solvers import InvalidPlan

Owner = tuple[str, str]  # its kind and its name

_PLANT: Owner = "plant", "The plant"
_WITHOUT_WEEK = {
    "plant": "Open around the clock, every day",
    "machine": "The same shifts as the plant",
    "crew": "No shifts of its own",
}


class CalendarDialog(QDialog):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.setWindowTitle("Calendar")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document = document
        problem = document.plan.problem
        clock = document.plan.clock or Clock(datetime.combine(date.today(), time(8)), 60, OFFICE_WEEK)
        self._hours: dict[Owner, Hours] = {
            _PLANT: clock.hours,
            **{("machine", name): dict(clock.machines).get(name, Hours()) for name in problem.machines},
            **{("crew", crew.id): dict(clock.crews).get(crew.id, Hours()) for crew in problem.crews},
        }
        self._owners = list(self._hours)
        self._shown = 0
        self.has_dates = QCheckBox("Plan in dates and hours")
        self.has_dates.setChecked(True)
        self.start = MomentEdit(clock.origin)
        self.step = QSpinBox(minimum=1, maximum=LONGEST_STEP, suffix=" min", value=clock.step)
        self.keeps_days = QCheckBox("A day's work stays a day if shifts change")
        self.keeps_days.setChecked(True)
        self.owner = QComboBox(maxVisibleItems=20)
        self.owner.setView(QListView())
        self.owner.addItems(list(map(self._title, self._owners)))
        self.hours = HoursEditor(clock.origin.date())
        self.error = label(role="error", wrap=True)
        self._lay_out()
        self.owner.currentIndexChanged.connect(self._turn_to)
        self._show_hours()

    def accept(self) -> None:
        try:
            plan, notices = self._changed_plan()
            self._document.edit("Change the calendar", plan)
        except InvalidPlan as refusal:
            self._refuse(refusal)
            return
        self._document.tell(*notices)
        super().accept()

    def _lay_out(self) -> None:
        old = self._document.plan.clock
        basics = QFormLayout(fieldGrowthPolicy=QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
        basics.addRow("The plan starts", self.start)
        basics.addRow("Times are rounded to", self.step)
        basics.addRow(self.keeps_days)
        basics.setRowVisible(self.keeps_days, bool(old and old.counts_days))
        basics.addRow("Show the hours of", self.owner)
        body = QWidget()
        body.setLayout(column(basics, self.hours, spacing=14))
        self.has_dates.toggled.connect(body.setEnabled)
        effect = (
            "No delivery or due date moves. A job pauses while its machine is closed."
            if old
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

    def _title(self, owner: Owner) -> str:
        kind, name = owner
        notes = ["crew"] if kind == "crew" else []
        if owner != _PLANT and self._hours[owner] != Hours():
            notes.append("own hours")
        return f"{name} ({', '.join(notes)})" if notes else name

    def _turn_to(self, position: int) -> None:
        if position == self._shown:
            return
        try:
            self._take_hours()
        except InvalidPlan as refusal:
            self._refuse(refusal)
            self.owner.setCurrentIndex(self._shown)
            return
        self.error.hide()
        self._shown = position
        self._show_hours()

    def _take_hours(self) -> None:
        owner = self._owners[self._shown]
        self._hours[owner] = self.hours.hours()
        self.owner.setItemText(self._shown, self._title(owner))

    def _show_hours(self) -> None:
        owner = self._owners[self._shown]
        self.hours.show_hours(self._hours[owner], _WITHOUT_WEEK[owner[0]], self._hours[_PLANT].week)

    def _refuse(self, refusal: InvalidPlan) -> None:
        self.error.setText(refusal.errors[0][0].upper() + refusal.errors[0][1:])
        self.error.show()

    def _changed_plan(self) -> Told:
        plan = self._document.plan
        old = plan.clock
        if not self.has_dates.isChecked():
            return set_clock(plan, None)
        clock = self._clock().for_machines(plan.problem.machines)
        if old and old.counts_days and self.keeps_days.isChecked():
            plan = with_days_kept(plan, clock)
            if clock.step == old.step:
                clock = replace(clock, step=old.step // old.day_minutes * clock.day_minutes)
        return set_clock(plan, clock)

    def _clock(self) -> Clock:
        self._take_hours()
        plant = self._hours[_PLANT]
        machines, crews = (
            named_hours({name: hours for (kind, name), hours in self._hours.items() if kind == wanted})
            for wanted in ("machine", "crew")
        )
        return Clock(
            self.start.moment, self.step.value(), plant.week, plant.closed, machines, crews, extra=plant.extra
        )
