"""Roll forward: to which moment, and what has really happened by then."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHeaderView, QTableView, QWidget

from nrgui.core.document.document import Document
from nrgui.core.document.rolling.review import Review
from nrgui.ui.widgets.basic import busy, column, label, row
from nrgui.ui.window.dialogs import StepField, likely_now
from nrgui.ui.window.roll_tables import AnswerModel, delivery_model, work_model
from solvers import InvalidPlan

_BUTTON = QDialogButtonBox.StandardButton
_TRIED_IN_FULL = 500  # jobs. In a larger plan, what is pushed and what is left to repair is told afterwards.


class RollDialog(QDialog):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.setWindowTitle("Roll forward")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document = document
        self._is_possible = False
        self.now = StepField(document.plan.clock, likely_now(document))
        self.now.widget.setAccessibleName("Roll forward to")
        self.work = self._table("What has become of the jobs")
        self.deliveries = self._table("What has been delivered")
        self.effect = label(role="notice", wrap=True)
        self.effect.setMinimumHeight(3 * self.fontMetrics().height() + 12)
        self._buttons = QDialogButtonBox(_BUTTON.Ok | _BUTTON.Cancel)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        hint = label("All is ticked as planned. Change what went otherwise.", "muted")
        head = row(label("Roll forward to"), self.now.widget, hint, None, spacing=10)
        layout = column(
            head, self.work, self.deliveries, self.effect, self._buttons, spacing=8, margins=(16, 14, 16, 12)
        )
        layout.setStretch(1, 5)
        layout.setStretch(2, 3)
        self.setLayout(layout)
        self.resize(820, 600)
        self.now.edited.connect(self._ask_afresh)
        self._ask_afresh()

    def accept(self) -> None:
        self._buttons.setFocus()  # which takes in a moment or a cell that is being typed
        if self._is_possible:
            with busy():
                rolled = self._review.rolled()
            self._document.attempt("Roll forward", rolled.plan)
            self._document.tell(*rolled.notices)
            super().accept()

    def _table(self, name: str) -> QTableView:
        table = QTableView()
        table.setAccessibleName(name)
        table.setWordWrap(False)
        table.setTabKeyNavigation(False)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        table.horizontalHeader().setHighlightSections(False)
        table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        table.horizontalHeader().setResizeContentsPrecision(30)
        return table

    def _ask_afresh(self) -> None:
        self._review = Review(self._document.plan, self.now.step, self._document.verdict.placement)
        self._show(self.work, work_model(self, self._review))
        self._show(self.deliveries, delivery_model(self, self._review))
        self._try_out()

    def _show(self, table: QTableView, model: AnswerModel) -> None:
        table.setModel(model)
        table.setVisible(bool(model.keys))
        table.resizeColumnsToContents()
        table.horizontalHeader().setMinimumSectionSize(84)
        table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        model.answered.connect(self._try_out)
        model.refused.connect(lambda reason: self.effect.setText(f"That was not taken: {reason}."))

    def _try_out(self) -> None:
        try:
            is_small = len(self._document.plan.problem.jobs) <= _TRIED_IN_FULL
            self.effect.setText(
                " ".join((self._review.rolled() if is_small else self._review.roll()).notices)
            )
            self._is_possible = True
        except InvalidPlan as refusal:
            self._is_possible = False
            self.effect.setText(f"Not possible: {refusal.errors[0]}.")
        self._buttons.button(_BUTTON.Ok).setEnabled(self._is_possible)
