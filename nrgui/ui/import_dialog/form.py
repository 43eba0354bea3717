"""The choices of an import. Each shows what the tables imply until the planner touches it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QSpinBox, QWidget

from nrgui.core.clock.clock import LONGEST_STEP
from nrgui.core.document.plan import Plan
from nrgui.core.phrases import GOALS
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.spelling.doubt import DOUBTS, Doubt, Question
from nrgui.ui.widgets.basic import column, label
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
        }
        for title, widget in rows.items():
            form.addRow(title, widget)
        form.addRow(self.removes)
        self.setLayout(form)
        form.setContentsMargins(0, 0, 0, 0)

        self.target.activated.connect(self._start_afresh)
        self.start.dateTimeChanged.connect(lambda: self.choose(start=self.start.moment))
        self.step.valueChanged.connect(lambda minutes: self.choose(step=minutes))
        self.machines.valueChanged.connect(lambda count: self.choose(machines=count))
        self.goal.activated.connect(lambda: self.choose(objective=Objective(self.goal.currentData())))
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

    def _start_afresh(self) -> None:
        self.choose(start=None, step=None, machines=None, objective=None)


class Questions(QWidget):
    """A question has no answer until the planner gives one, or has given one for the same tables before."""

    def __init__(self, form: ChoicesForm) -> None:
        super().__init__()
        self.answers = {doubt: QComboBox(placeholderText="Choose…") for doubt in DOUBTS}
        self._evidence = {doubt: label(role="muted", wrap=True) for doubt in DOUBTS}
        self._blocks = {doubt: QWidget() for doubt in DOUBTS}
        for doubt, box in self.answers.items():
            for answer, meaning in doubt.answers.items():
                box.addItem(meaning[0].upper() + meaning[1:], answer)
            box.setCurrentIndex(box.findData(form.choices.answers.get(doubt.name, doubt.as_written or "")))
            box.setAccessibleName(doubt.question)
            box.activated.connect(partial(self._answer, form, doubt))
            self._blocks[doubt].setLayout(
                column(label(doubt.question, "heading", wrap=True), self._evidence[doubt], box, spacing=3)
            )
        self.setLayout(column(*self._blocks.values(), spacing=12))

    def show_questions(self, questions: Iterable[Question]) -> None:
        asked = {question.doubt: question.evidence for question in questions}
        for doubt, block in self._blocks.items():
            block.setVisible(doubt in asked)
            self._evidence[doubt].setText(asked.get(doubt, ""))

    def _answer(self, form: ChoicesForm, doubt: Doubt, _index: int) -> None:
        form.choose(answers={**form.choices.answers, doubt.name: self.answers[doubt].currentData()})
