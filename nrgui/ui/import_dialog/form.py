"""The choices of an import. Each shows what the tables imply until the planner touches it."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from nrgui.core.clock.clock import LONGEST_STEP
from nrgui.core.document.plan import Plan
from nrgui.core.phrases import GOALS
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.ui.widgets.moment_edit import MomentEdit
from solvers import Objective
from solvers.model.limits import MAX_MACHINES


class ChoicesForm(QWidget):
    changed = Signal()

    def __init__(self, choices: Choices) -> None:
        super().__init__()
        self.choices = choices
        self.target = QComboBox()
        self.goal = QComboBox()
        self.target.addItems(["A new plan", "The open plan, updated by id"])
        for objective, (title, _) in GOALS.items():
            self.goal.addItem(title, objective.value)
        self.start = MomentEdit()
        self.step = QSpinBox(minimum=1, maximum=LONGEST_STEP, suffix=" min")
        self.machines = QSpinBox(minimum=1, maximum=MAX_MACHINES)
        self.default_time = QLineEdit(choices.default_time, placeholderText="2 h, 3 min/pc or 40/h")
        self.default_time.setToolTip("For an order of which no table says how long it takes")
        self.skips = QCheckBox("Leave out the rows with errors")
        self.skips.setChecked(choices.skips_bad_rows)
        self.removes = QCheckBox("Remove what the tables no longer list")
        self.removes.setChecked(choices.removes_missing)
        for box in (self.step, self.machines):
            box.setKeyboardTracking(False)
        self._form = form = QFormLayout(verticalSpacing=6)
        rows = {
            "Into": self.target,
            "Starts": self.start,
            "Step": self.step,
            "Machines": self.machines,
            "Goal": self.goal,
            "Default time": self.default_time,
        }
        for title, widget in rows.items():
            form.addRow(title, widget)
        form.addRow(self.removes)
        form.addRow(self.skips)
        self.setLayout(form)
        form.setContentsMargins(0, 0, 0, 0)

        self.target.activated.connect(self._start_afresh)
        self.start.dateTimeChanged.connect(lambda: self.choose(start=self.start.moment))
        self.step.valueChanged.connect(lambda minutes: self.choose(step=minutes))
        self.machines.valueChanged.connect(lambda count: self.choose(machines=count))
        self.goal.activated.connect(lambda: self.choose(objective=Objective(self.goal.currentData())))
        self.default_time.editingFinished.connect(self._take_default_time)
        self.skips.toggled.connect(lambda is_on: self.choose(skips_bad_rows=is_on))
        self.removes.toggled.connect(lambda is_on: self.choose(removes_missing=is_on))

    @property
    def is_update(self) -> bool:
        return self.target.currentIndex() == 1

    def choose(self, **changes: Any) -> None:
        self.choices = replace(self.choices, **changes)
        self.changed.emit()

    def show_plan(self, draft: Plan, may_update: bool) -> None:
        with QSignalBlocker(self.start), QSignalBlocker(self.step), QSignalBlocker(self.machines):
            if draft.clock:
                self.start.moment = draft.clock.origin
                self.step.setValue(draft.clock.step)
            self.machines.setValue(len(draft.problem.machines))
        self.goal.setCurrentIndex(self.goal.findData(draft.problem.objective.value))
        self._form.setRowVisible(self.target, may_update)
        self._form.setRowVisible(self.removes, self.is_update and may_update)
        for widget in (self.start, self.step):
            self._form.setRowVisible(widget, draft.clock is not None)

    def _take_default_time(self) -> None:
        if self.default_time.text() != self.choices.default_time:
            self.choose(default_time=self.default_time.text())

    def _start_afresh(self) -> None:
        self.choose(start=None, step=None, machines=None, objective=None)
