"""Compare methods: each one's value, bound, time and promise. A click shows its schedule on the board."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QHeaderView, QTableView

from nrgui.core.phrases import worth
from nrgui.ui.optimise.optimiser import Optimiser, Trial
from nrgui.ui.widgets.basic import Pane, button, column, label, row, tooltip
from solvers import Status

_COLUMNS = ("Method", "Value", "Bound", "Time", "Outcome", "Found by", "Bound by", "Promise")
_FIGURES = range(1, 4)
_OUTCOMES = {
    Status.OPTIMAL: "proved best",
    Status.FEASIBLE: "no proof",
    Status.INFEASIBLE: "proved impossible",
    Status.UNKNOWN: "nothing found",
}


class MethodComparison(Pane):
    def __init__(self, optimiser: Optimiser) -> None:
        super().__init__()
        self._optimiser = optimiser
        self._model = QStandardItemModel(0, len(_COLUMNS), self)
        self._model.setHorizontalHeaderLabels(_COLUMNS)
        for position in range(len(_COLUMNS)):
            self._model.horizontalHeaderItem(position).setTextAlignment(_alignment(position))
        self.table = table = QTableView()
        table.setAccessibleName("Methods compared")
        table.setModel(self._model)
        table.setWordWrap(False)
        table.setTabKeyNavigation(False)
        table.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.horizontalHeader().setSectionResizeMode(len(_COLUMNS) - 1, QHeaderView.ResizeMode.Stretch)
        table.horizontalHeader().setHighlightSections(False)
        self.back = button("Back to the tables", optimiser.end_comparing, "link")
        title = (label("Compared", "heading"), label("Click one to see its schedule.", "muted"))
        self.setLayout(
            column(row(*title, None, self.back, spacing=14, margins=(8, 4, 8, 2)), table, spacing=0)
        )
        table.clicked.connect(self._choose)
        table.activated.connect(self._choose)
        optimiser.changed.connect(self._refresh)

    def _choose(self, index: QModelIndex) -> None:
        self._optimiser.show(self._optimiser.compared[index.row()])

    def _refresh(self) -> None:
        trials = self._optimiser.compared
        self._model.setRowCount(len(trials))
        for line, trial in enumerate(trials):
            for position, text in enumerate(self._cells(trial)):
                if (item := self._model.item(line, position)) is None or item.text() != text:
                    item = QStandardItem(text)
                    item.setTextAlignment(_alignment(position))
                    self._model.setItem(line, position, item)
                item.setToolTip(tooltip(trial.promise, trial.result.message if trial.result else ""))
        shown = [line for line, trial in enumerate(trials) if trial is self._optimiser.on_show]
        if not shown:
            self.table.clearSelection()
        elif not self.table.selectionModel().isRowSelected(shown[0]):
            self.table.selectRow(shown[0])

    def _cells(self, trial: Trial) -> list[str]:
        title = trial.request.title
        result = trial.result
        running = self._optimiser.running
        if result is None:
            return [title, "", "", "", "waiting" if running else "not run", "", "", trial.promise]
        value, bound = (
            "–" if number is None else worth(trial.request.plan.problem, number)
            for number in (result.objective, result.bound)
        )
        outcome = "running" if trial is running else _OUTCOMES[result.status]
        return [
            title,
            value,
            bound,
            f"{result.seconds:.2f} s",
            outcome,
            result.method or "–",
            result.proved_by or "–",
            trial.promise,
        ]


def _alignment(position: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if position in _FIGURES else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
