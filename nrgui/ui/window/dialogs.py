"""The small dialogs that ask for a setting, a moment or an amount."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.now import present_step
from nrgui.core.document.document import Document
from nrgui.core.document.schedule_edits import freeze
from nrgui.core.explanations.questions import RANKING_TIME, Question, Topic
from nrgui.core.shop.changing import changed
from nrgui.ui.optimise.optimiser import Optimiser
from nrgui.ui.widgets.basic import Part, column, label, row
from nrgui.ui.widgets.moment_edit import MomentEdit
from solvers.model.limits import MAX_STEP

_BUTTON = QDialogButtonBox.StandardButton


class StepField:
    """A step, or with a clock the moment at which it begins."""

    def __init__(self, clock: Clock | None, step: int) -> None:
        self._clock = clock
        self.widget = (
            MomentEdit(clock.begins(step)) if clock else QSpinBox(minimum=0, maximum=MAX_STEP, value=step)
        )
        self.edited = (
            self.widget.dateTimeChanged if isinstance(self.widget, MomentEdit) else self.widget.valueChanged
        )

    @property
    def step(self) -> int:
        if isinstance(self.widget, QSpinBox):
            return self.widget.value()
        assert self._clock
        return self._clock.step_from(self.widget.moment)


def edit_settings(window: QWidget, document: Document) -> None:
    plan = document.plan
    name = QLineEdit(plan.name, placeholderText=document.title)
    frozen_until = StepField(plan.clock, plan.problem.frozen_until)
    form = QFormLayout()
    form.addRow("Name", name)
    form.addRow("Frozen until", frozen_until.widget)
    note = label("Only pinned jobs may start before then.", "muted")

    def apply() -> None:
        new = plan
        if frozen_until.step != plan.problem.frozen_until:
            new = plan.with_shop(changed(plan.clock, plan.shop, frozen_until=frozen_until.step))
        document.attempt("Change settings", replace(new, name=name.text().strip()))

    dialog = small_dialog(window, "Plan settings", _BUTTON.Ok | _BUTTON.Cancel, form, note)
    dialog.accepted.connect(apply)
    dialog.open()


def ask_to_freeze(window: QWidget, document: Document) -> None:
    until = StepField(document.plan.clock, document.plan.problem.frozen_until or likely_now(document))
    form = QFormLayout()
    form.addRow("Freeze until", until.widget)
    note = label("All that starts before then is pinned, and nothing else may start there.", "muted")
    dialog = small_dialog(window, "Freeze", _BUTTON.Ok | _BUTTON.Cancel, form, note)
    dialog.accepted.connect(lambda: document.attempt("Freeze", freeze(document.plan, until.step)))
    dialog.open()


def ask_to_expedite(window: QWidget, document: Document, optimiser: Optimiser) -> None:
    clock = document.plan.clock
    units = {"working days": clock.day_minutes, "working hours": 60} if clock else {"steps": 1}
    amount = QSpinBox(minimum=1, maximum=10**6, value=1 if clock else 5)
    unit = QComboBox()
    unit.addItems(list(units))

    def ask() -> None:
        length = amount.value() * units[unit.currentText()]
        steps = max(1, length // clock.step) if clock else length
        optimiser.ask(Question(Topic.EXPEDITE, steps, is_partial=True), RANKING_TIME)

    what = row(label("What is gained if one delivery comes"), amount, unit, label("sooner?"))
    note = label(f"Each is tried in turn, for up to {RANKING_TIME:g} s in all.", "muted")
    dialog = small_dialog(window, "Which delivery is worth chasing?", _BUTTON.Ok | _BUTTON.Cancel, what, note)
    dialog.accepted.connect(ask)
    dialog.open()


def likely_now(document: Document) -> int:
    """The computer's time if that lies within the schedule, or else the next working day."""
    if not (clock := document.plan.clock):
        return 1
    now = present_step(clock)
    if 0 < now <= document.verdict.placement.end.max(initial=0):
        return now
    return max(1, clock.step_from(clock.begins(0).date(), through_the_day=True))


def small_dialog(
    window: QWidget, title: str, buttons: QDialogButtonBox.StandardButton, *parts: Part
) -> QDialog:
    dialog = QDialog(window)
    answers = QDialogButtonBox(buttons)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    answers.accepted.connect(dialog.accept)
    answers.rejected.connect(dialog.reject)
    dialog.setLayout(column(*parts, answers, spacing=12, margins=(20, 18, 20, 16)))
    return dialog
