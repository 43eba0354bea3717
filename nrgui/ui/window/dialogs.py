"""The small dialogs that ask for a setting, a moment or an amount."""

from dataclasses import replace
from datetime import datetime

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
from nrgui.core.clock.given import changed
from nrgui.core.document.calendar_edits import Told
from nrgui.core.document.document import Document
from nrgui.core.document.rolling import roll_forward
from nrgui.core.document.schedule_edits import freeze
from nrgui.core.explanations.questions import RANKING_TIME, Question, Topic
from nrgui.ui.optimise.optimiser import Optimiser
from nrgui.ui.widgets.basic import Part, column, label, row
from nrgui.ui.widgets.moment_edit import MomentEdit
from solvers import InvalidPlan
from solvers.model.limits import MAX_STEP

_BUTTON = QDialogButtonBox.StandardButton


class _StepField:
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
    frozen_until = _StepField(plan.clock, plan.problem.frozen_until)
    form = QFormLayout()
    form.addRow("Name", name)
    form.addRow("Frozen until", frozen_until.widget)
    note = label("Only pinned jobs may start before then.", "muted")

    def apply() -> None:
        problem = plan.problem
        if frozen_until.step != problem.frozen_until:
            problem = changed(plan.clock, problem, frozen_until=frozen_until.step)
        document.attempt("Change settings", replace(plan, name=name.text().strip(), problem=problem))

    dialog = small_dialog(window, "Plan settings", _BUTTON.Ok | _BUTTON.Cancel, form, note)
    dialog.accepted.connect(apply)
    dialog.open()


def ask_to_roll_forward(window: QWidget, document: Document) -> None:
    plan = document.plan
    clock = document.plan.clock
    now = _StepField(clock, _likely_now(document))
    form = QFormLayout()
    effect = label(role="notice", wrap=True)
    form.addRow("Roll forward to", now.widget)
    what = (
        "All before this moment is taken to have gone to plan. Finished jobs and past deliveries go, "
        "and the stock of that moment becomes the opening stock."
    )
    effect.setMinimumSize(440, 4 * effect.fontMetrics().height() + 12)
    dialog = small_dialog(
        window, "Roll forward", _BUTTON.Ok | _BUTTON.Cancel, label(what, wrap=True), form, effect
    )

    def try_out() -> Told | None:
        try:
            rolled = roll_forward(plan, now.step)
            effect.setText(" ".join(rolled.notices))
        except InvalidPlan as refusal:
            rolled = None
            effect.setText(f"Not possible: {refusal.errors[0]}.")
        dialog.findChildren(QDialogButtonBox)[0].button(_BUTTON.Ok).setEnabled(rolled is not None)
        return rolled

    def apply() -> None:
        if rolled := try_out():
            document.attempt("Roll forward", rolled.plan)
            document.tell(*rolled.notices)
        else:
            document.tell(effect.text())

    now.edited.connect(try_out)
    dialog.accepted.connect(apply)
    try_out()
    dialog.open()


def ask_to_freeze(window: QWidget, document: Document) -> None:
    until = _StepField(document.plan.clock, document.plan.problem.frozen_until or _likely_now(document))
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
        optimiser.ask(
            Question(Topic.EXPEDITE, max(1, length // clock.step) if clock else length), RANKING_TIME
        )

    what = row(label("What is gained if one delivery comes"), amount, unit, label("sooner?"))
    note = label(f"Each is tried in turn, for up to {RANKING_TIME:g} s in all.", "muted")
    dialog = small_dialog(window, "Which delivery is worth chasing?", _BUTTON.Ok | _BUTTON.Cancel, what, note)
    dialog.accepted.connect(ask)
    dialog.open()


def _likely_now(document: Document) -> int:
    """The computer's time if that lies within the schedule, or else the next working day."""
    if not (clock := document.plan.clock):
        return 1
    now = clock.step_from(datetime.now())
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
