"""What the import has made of the tables: the jobs as they will be, and totals to hold against the ERP
system."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy, QSplitter, QTableView, QWidget

from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing.summary import totals
from nrgui.ui.widgets.basic import column, label
from nrgui.ui.widgets.item_views import ROOT, Index
from solvers.support.wording import counted

RowAt = Callable[[int], Sequence[str]]

_WIDEST = 260  # pixels


class _Model(QAbstractTableModel):
    def __init__(self, headings: Sequence[str], count: int, row_at: RowAt, parent: QObject) -> None:
        super().__init__(parent)
        self._headings = headings
        self._count = count
        self._row_at = lru_cache(maxsize=200)(row_at)

    def rowCount(self, parent: Index = ROOT) -> int:
        return self._count

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self._headings)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        return self._headings[section] if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return self._row_at(index.row())[index.column()] if role == Qt.ItemDataRole.DisplayRole else None


class _Figures(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setResizeContentsPrecision(30)

    def fill(self, headings: Sequence[str], count: int, row_at: RowAt) -> None:
        old = self.model()
        self.setModel(_Model(headings, count, row_at, self))
        for at in range(len(headings)):
            self.resizeColumnToContents(at)
            self.setColumnWidth(at, min(_WIDEST, self.columnWidth(at) + 6))
        if old:
            old.deleteLater()


class _OfAPlan(QWidget):
    """It is worked out only when it is looked at."""

    def __init__(self, *names: str) -> None:
        super().__init__()
        self._splitter = QSplitter(childrenCollapsible=False, handleWidth=1)
        self._caption = label(wrap=True)
        self._caption.setContentsMargins(10, 6, 10, 4)
        self.setLayout(column(self._caption, self._splitter, spacing=0))
        self._splitter.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.tables = [_Figures(name) for name in names]
        self._plan: Plan | None = None
        for table in self.tables:
            self._splitter.addWidget(table)

    def show_plan(self, plan: Plan) -> None:
        self._plan = plan
        if self.isVisible():
            self._catch_up()

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def _catch_up(self) -> None:
        if self._plan:
            self._fill(self._plan)
            self._plan = None

    def _fill(self, plan: Plan) -> None:
        raise NotImplementedError


class UnderstoodJobs(_OfAPlan):
    def __init__(self) -> None:
        super().__init__("The jobs as they are understood")

    def _fill(self, plan: Plan) -> None:
        jobs = plan.problem.jobs
        self._caption.setText(f"{counted(len(jobs), 'job')}, as they will be in the plan.")
        self.tables[0].fill(totals.JOB_HEADINGS, len(jobs), lambda at: totals.job_row(plan, jobs[at]))


class Totals(_OfAPlan):
    def __init__(self) -> None:
        super().__init__("Totals of the materials", "Work of the machines")

    def _fill(self, plan: Plan) -> None:
        figures = (totals.material_totals, totals.machine_totals)
        for table, of in zip(self.tables, figures, strict=True):
            headings, rows = of(plan)
            table.fill(headings, len(rows), rows.__getitem__)
        self._caption.setText("  ".join(totals.date_ranges(plan)) or "There are no dates.")
        self._splitter.setSizes([table.horizontalHeader().length() + 16 for table in self.tables])
