"""When can you deliver? So many of a product, one of the plan's orders, a copy of one, or a new job."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QRadioButton,
    QSizePolicy,
    QWidget,
)

from nrgui.core.document import job_edits
from nrgui.core.document.document import Document
from nrgui.core.document.enquiries import enquiry_name, new_jobs, with_copy, with_enquiry
from nrgui.core.document.plan import Plan
from nrgui.core.document.selection import Selection
from nrgui.core.explanations.questions import Question, Topic
from nrgui.core.finding import found_orders
from nrgui.core.orders import orders_of, with_predecessors
from nrgui.spreadsheets.spelling.typed import read_number
from nrgui.ui.optimise.optimiser import Optimiser
from nrgui.ui.optimise.promise_answer import ENQUIRY
from nrgui.ui.tables.job_sheet import JOBS
from nrgui.ui.widgets.basic import column, label, row
from solvers import InvalidPlan
from solvers.support.wording import listed, shown

_BUTTON = QDialogButtonBox.StandardButton


class EnquiryDialog(QDialog):
    def __init__(self, window: QWidget, document: Document, optimiser: Optimiser, time_limit: float) -> None:
        super().__init__(window)
        self.setWindowTitle("When can you deliver?")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document = document
        self._optimiser = optimiser
        self._time_limit = time_limit
        data = document.verdict.data
        orders = orders_of(data)
        chosen = min((data.job_index[name] for name in document.selection.jobs), default=None)
        self.order = QLineEdit(
            "" if chosen is None else orders.names[orders.of_job[chosen]], placeholderText="its number"
        )
        self.order.setAccessibleName("The order")
        completer = QCompleter(orders.names, self)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.order.setCompleter(completer)
        self.is_copy = QRadioButton("A &copy of that order")
        self.is_same = QRadioButton("That order &itself")
        self.is_new = QRadioButton("A &new order of one operation")
        self.is_product = QRadioButton("So many of a &product")
        self.product = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.product.addItems([each.id for each in document.plan.shop.products if each.routing])
        self.product.setAccessibleName("The product")
        self.quantity = QLineEdit(placeholderText="how many")
        self.quantity.setAccessibleName("The quantity")
        if chosen is not None and (order := document.plan.expansion.origins[chosen].work.order):
            self.product.setCurrentIndex(max(0, self.product.findText(order.product)))
        self.fields = {
            column: QLineEdit() for column in JOBS.columns if column.field in ("duration", "machines", "uses")
        }
        self.error = label(role="error", wrap=True)
        self._lay_out()
        is_waiting = chosen is not None and document.verdict.placement.missing[chosen] > 0
        usual = self.is_product if self.product.count() else self.is_copy if orders.names else self.is_new
        (self.is_same if is_waiting else usual).setChecked(True)
        if self.is_product.isChecked():
            self.quantity.setFocus()

    def accept(self) -> None:
        try:
            jobs = self._enter_order()
        except InvalidPlan as refusal:
            self.error.setText(refusal.errors[0][0].upper() + refusal.errors[0][1:])
            self.error.show()
            return
        self._optimiser.ask(Question(Topic.PROMISE, jobs=jobs), self._time_limit)
        super().accept()

    def _lay_out(self) -> None:
        new = QWidget()
        form = QFormLayout(new)
        form.setContentsMargins(22, 0, 0, 0)
        for each, edit in self.fields.items():
            edit.setPlaceholderText(
                each.help.partition("as in ")[2] or ("3 h" if self._document.plan.clock else "3")
            )
            form.addRow(each.title, edit)
        new.setEnabled(False)
        self.is_new.toggled.connect(new.setEnabled)
        made = QWidget(enabled=False)
        made.setLayout(row(self.quantity, label("of"), self.product, margins=(22, 0, 0, 0)))
        self.quantity.setMaximumWidth(110)
        self.product.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.is_product.toggled.connect(made.setEnabled)
        for choice in (self.is_new, self.is_product):
            choice.toggled.connect(self._enable_order)
        self.error.hide()
        answers = QDialogButtonBox(_BUTTON.Ok | _BUTTON.Cancel)
        answers.accepted.connect(self.accept)
        answers.rejected.connect(self.reject)
        note = label("You get the earliest date that makes no other order late.", "muted")
        choices = row(label("Order"), self.order), self.is_copy, self.is_same, self.is_new, new
        parts = (self.is_product, made, *choices, note, self.error, answers)
        self.setLayout(column(*parts, spacing=10, margins=(20, 18, 20, 16)))
        self.setMinimumWidth(460)
        for part in (self.is_product, made):
            part.setVisible(bool(self.product.count()))

    def _enable_order(self) -> None:
        self.order.setDisabled(self.is_new.isChecked() or self.is_product.isChecked())

    def _enter_order(self) -> tuple[str, ...]:
        """Gives its jobs, after all that they come after."""
        document = self._document
        if self.is_same.isChecked():
            own = self._named_jobs()
        else:
            plan = self._with_enquiry()
            own = new_jobs(document.plan, plan)
            document.edit(ENQUIRY, plan)
        data = document.verdict.data
        route = dict.fromkeys(each for job in own for each in with_predecessors(data, job))
        names = tuple(data.problem.jobs[job].id for job in route)
        if held := [name for name in names if name in data.held]:
            raise InvalidPlan([f"{listed(held)} must be taken off hold first"])
        document.select(Selection.of_jobs(document.plan, (data.problem.jobs[job].id for job in own)))
        return names

    def _named_jobs(self) -> list[int]:
        data = self._document.verdict.data
        orders = orders_of(data)
        text = self.order.text().strip()
        found = found_orders(data, text)
        if not found:
            raise InvalidPlan([f"there is no order {shown(text)}" if text else "name the order"])
        if len(found) > 1 and orders.names[found[0]].casefold() != text.casefold():
            raise InvalidPlan(
                [f"{shown(text)} may be {listed([orders.names[each] for each in found], joiner='or')}"]
            )
        return orders.jobs[found[0]]

    def _with_enquiry(self) -> Plan:
        plan = self._document.plan
        if self.is_product.isChecked():
            return with_enquiry(plan, self.product.currentText(), read_number(self.quantity.text()))
        return with_copy(plan, self._named_jobs()) if self.is_copy.isChecked() else self._with_new_order()

    def _with_new_order(self) -> Plan:
        plan = job_edits.add_jobs(self._document.plan, 1)
        row = {each.field: each.parse(plan.clock, edit.text()) for each, edit in self.fields.items()}
        return JOBS.change(plan, {len(plan.problem.jobs) - 1: {"id": enquiry_name(plan), **row}})
