"""The changeover tables: a list of them, and the matrix of the one that is current."""

from collections.abc import Callable, Collection
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QApplication, QInputDialog, QTableView

from nrgui.core.document import changeover_edits
from nrgui.core.document.document import Document
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Changes
from nrgui.core.shop import ChangeoverTimes
from nrgui.spreadsheets.exporting.text import delimited
from nrgui.ui.tables.changeover_cells import pasted, read_time
from nrgui.ui.tables.pasting import clipboard_rows
from nrgui.ui.tables.sheet import Content, Sheet, field_columns
from nrgui.ui.widgets.basic import Pane, column, label, tooltip
from nrgui.ui.widgets.item_views import ROOT, Index
from nrgui.ui.widgets.keys import is_delete
from nrgui.ui.widgets.theme import colours
from solvers import InvalidPlan
from solvers.model.decimals import plain

_ROLE = Qt.ItemDataRole


def _change_tables(plan: Plan, changes: Changes[int]) -> Plan:
    for position, fields in changes.items():
        plan = changeover_edits.change_table(plan, position, **fields)
    return plan


def _add_tables(plan: Plan, count: int) -> Plan:
    for _ in range(count):
        plan = changeover_edits.add_table(plan)
    return plan


def _duplicate_tables(plan: Plan, positions: Collection[int]) -> Plan:
    for position in positions:
        table = plan.shop.changeovers[position]
        plan = changeover_edits.change_table(
            changeover_edits.add_table(plan),
            len(plan.problem.changeovers),
            default=table.default,
            times=table.times,
        )
    return plan


_table = field_columns(lambda plan, key: plan.shop.changeovers[key])
CHANGEOVERS = Sheet(
    "table",
    (
        _table(
            "Changeovers of",
            "machines",
            Content.NAMES,
            "The machines that share these times",
            if_empty="every machine",
        ),
        _table(
            "Default",
            "default",
            Content.DURATION,
            "For any change of family that has no time of its own",
            empty=0,
        ),
    ),
    keys=lambda plan: range(len(plan.problem.changeovers)),
    change=_change_tables,
    add=lambda plan, _, rows: _add_tables(plan, rows),
    duplicate=_duplicate_tables,
    delete=changeover_edits.delete_tables,
)


class _Model(QAbstractTableModel):
    refused = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.position = 0
        self.families: list[str] = []
        self._given = ChangeoverTimes()

    def refresh(self) -> None:
        plan = self.document.plan
        tables = plan.problem.changeovers
        self.position = max(0, min(self.position, len(tables) - 1))
        self._given = plan.shop.changeovers[self.position] if tables else ChangeoverTimes()
        families = changeover_edits.families_of(plan.problem, tables[self.position]) if tables else []
        if families != self.families:
            self.beginResetModel()
            self.families = families
            self.endResetModel()
        elif families:
            self.dataChanged.emit(self.index(0, 0), self.index(len(families) - 1, len(families) - 1))

    def edit(self, label: str, change: Callable[[Plan], Plan]) -> bool:
        try:
            self.document.edit(label, change(self.document.plan))
        except InvalidPlan as refusal:
            self.refused.emit(f"Nothing was changed: {refusal.errors[0]}")
            return False
        return True

    def set_cells(self, cells: Collection[Index], text: str) -> bool:
        def change(plan: Plan) -> Plan:
            times = dict.fromkeys(map(self._pair, cells), read_time(plan.clock, text))
            return changeover_edits.set_times(plan, self.position, times, self.families)

        return self.edit("Edit changeover", change)

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.families)

    columnCount = rowCount

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        if role == _ROLE.ToolTipRole:
            return tooltip("Double-click to rename it everywhere", title=self.families[section])
        return self.families[section][:30] if role == _ROLE.DisplayRole else None

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        source, target = self._pair(index)
        time = self._given.times.get(source, {}).get(target)
        if role == _ROLE.EditRole:
            return "" if time is None else plain(time)
        if role == _ROLE.DisplayRole:
            usual = 0 if source == target else self._given.default
            return plain(usual if time is None else time)
        if role == _ROLE.ForegroundRole and time is None:
            return QColor(colours().faint)
        if role == _ROLE.ToolTipRole:
            return tooltip(f"From {source} to {target}")
        return Qt.AlignmentFlag.AlignCenter if role == _ROLE.TextAlignmentRole else None

    def setData(self, index: Index, value: Any, role: int = _ROLE.EditRole) -> bool:
        return bool(value != self.data(index, _ROLE.EditRole)) and self.set_cells([index], value)

    def _pair(self, index: Index) -> tuple[str, str]:
        return self.families[index.row()], self.families[index.column()]


class _Grid(QTableView):
    def __init__(self, model: _Model) -> None:
        super().__init__()
        self._model = model
        self.setAccessibleName("Changeover times")
        self.setModel(model)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.sectionDoubleClicked.connect(self._rename)
        model.modelReset.connect(self._fit_columns)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self._model.edit("Paste", self._pasted)
        elif event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif is_delete(event):
            self._delete()
        else:
            super().keyPressEvent(event)

    def _pasted(self, plan: Plan) -> Plan:
        if not any(rows := clipboard_rows(QApplication.clipboard().text())):
            raise InvalidPlan(["the clipboard holds no cells"])
        cells = self.selectedIndexes()
        corner = (
            min((cell.row() for cell in cells), default=0),
            min((cell.column() for cell in cells), default=0),
        )
        plan = plan if plan.problem.changeovers else changeover_edits.add_table(plan)
        return pasted(plan, self._model.position, rows, corner)

    def _copy(self) -> None:
        """A cell alone, and more with their families."""
        model = self._model
        cells = self.selectedIndexes()
        rows = sorted({cell.row() for cell in cells})
        columns = sorted({cell.column() for cell in cells})
        block = [[model.index(row, at).data(_ROLE.EditRole) for at in columns] for row in rows]
        if len(cells) > 1:
            block = [[model.families[row], *times] for row, times in zip(rows, block, strict=True)]
            block.insert(0, ["from \\ to", *(model.families[at] for at in columns)])
        QApplication.clipboard().setText(delimited(block, "\t", False))

    def _delete(self) -> None:
        """Whole rows take their families out of the table."""
        model = self._model
        if families := [model.families[cell.row()] for cell in self.selectionModel().selectedRows()]:
            model.edit(
                "Delete families", lambda plan: changeover_edits.drop_families(plan, model.position, families)
            )
        elif cells := self.selectedIndexes():
            model.set_cells(cells, "")

    def _rename(self, section: int) -> None:
        old = self._model.families[section]
        new, is_given = QInputDialog.getText(self, "Rename the family", "Its new name", text=old)
        if is_given and new.strip() != old:
            self._model.edit(
                "Rename family", lambda plan: changeover_edits.rename_family(plan, old, new.strip())
            )

    def _fit_columns(self) -> None:
        names = [name[:30] for name in self._model.families[:200]]
        self.horizontalHeader().setDefaultSectionSize(
            max(map(self.fontMetrics().horizontalAdvance, ["0000", *names])) + 22
        )


class ChangeoverMatrix(Pane):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._model = _Model(document, self)
        self.refused = self._model.refused
        self.grid = _Grid(self._model)
        self._hint = label(role="muted", wrap=True)
        self._hint.setContentsMargins(8, 3, 8, 3)
        self.setLayout(column(self._hint, self.grid, spacing=0))
        document.changed.connect(self._refresh)
        self._refresh()

    def show_table(self, position: int) -> None:
        self._model.position = position
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self._model.refresh()
        unit = "Minutes" if self._document.plan.clock else "Steps"
        self._hint.setText(
            f"{unit} from the row's family to the column's. Type, or paste from a spreadsheet."
            if self._model.families
            else "Click below and paste a matrix with its families, or add a table and type them in."
        )
