"""One editable table."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QFontMetrics,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from nrgui.core.document.document import Document
from nrgui.core.document.own_columns import headings
from nrgui.core.document.plan import Plan
from nrgui.ui.tables import clipboard
from nrgui.ui.tables.frozen_names import FrozenNames
from nrgui.ui.tables.model import SheetModel
from nrgui.ui.tables.sheet import Content, Key, Sheet
from nrgui.ui.widgets.item_views import Index, RowSelection
from nrgui.ui.widgets.keys import is_delete
from solvers import InvalidPlan
from solvers.support.wording import counted

_WIDEST = 260  # pixels, for a column fitted to its cells
_SAMPLE_ROWS = 30
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_TRIANGLE = 20  # pixels, that fold a row's children


class _Editors(QStyledItemDelegate):
    """Text for every cell, so that nothing is rounded on the way, with a list where there is a choice."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = index.model()
        assert isinstance(model, SheetModel)
        if not (choices := model.sheet.columns[index.column()].choices):
            return QLineEdit(parent)
        box = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        # A completer would turn Lathe 1 into Lathe 10.
        box.setCompleter(None)  # type: ignore[arg-type]
        box.addItems(choices(model.document.plan))
        box.activated.connect(lambda: self._commit_choice(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QComboBox) and (line := editor.lineEdit()):
            editor.setCurrentIndex(editor.findText(index.data(Qt.ItemDataRole.EditRole)))
            line.selectAll()
        else:
            super().setEditorData(editor, index)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """A box would pass Enter on to the table, which would open it again."""
        if isinstance(editor, QComboBox) and _is_enter(event):
            self._commit_choice(editor)
            return True
        return super().eventFilter(editor, event)

    def _commit_choice(self, box: QComboBox) -> None:
        """Close first: the edit may take the row away from under its editor."""
        view = self.parent()
        assert isinstance(view, QTableView)
        index = view.currentIndex()
        text = box.currentText()
        self.closeEditor.emit(box)
        view.model().setData(index, text)


class Table(QTableView):
    refused = Signal(str)
    focused = Signal()
    why_wanted = Signal()
    headed_table_pasted = Signal(object)  # its `Grid`

    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__()
        self._document = document
        self._plain_sheet = sheet  # without the planner's own columns
        self._own_headings: list[str] = []
        self._variant: Sheet | None = None
        self._problem = document.plan.problem
        self.sheet_model = SheetModel(document, sheet, self)
        self.setAccessibleName(f"Table of {sheet.noun} rows")
        self.setModel(self.sheet_model)
        self.setItemDelegate(_Editors(self))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)  # or Tab would never leave the table
        self._was_accepted = False
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self._knows_its_width = False
        self._rows = RowSelection(self, self._select_in_document)

        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionsClickable(True)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._sort)
        self.names = FrozenNames(self)
        self.sheet_model.accepted.connect(self._note_accepted)
        self.sheet_model.row_moved.connect(self._follow_row)
        document.changed.connect(self._refresh)
        document.opened.connect(self._start_afresh)
        document.selection_changed.connect(self._show_selection)
        if sheet.passes:
            document.view_changed.connect(lambda: self._rearrange(self.sheet_model.apply_filter))
        self._start_afresh()

    @property
    def sheet(self) -> Sheet:
        return self.sheet_model.sheet

    @property
    def selected_keys(self) -> list[Key]:
        return [self.sheet_model.rows[row] for row in self._rows.selected()]

    def copy(self, with_headings: bool = False) -> None:
        clipboard.copy(self._target(self.selected_keys), with_headings)

    def paste(self, as_new_rows: bool = False) -> None:
        try:
            if grid := clipboard.paste(self._target([] if as_new_rows else self.selected_keys), self):
                self.headed_table_pasted.emit(grid)
        except InvalidPlan as refusal:
            self.refused.emit(clipboard.refusal_text(refusal))

    def toggle_fold(self, row: int | None = None) -> None:
        scroll = self.verticalScrollBar().value()
        self._rearrange(lambda: self.sheet_model.toggle_fold(row))
        self.verticalScrollBar().setValue(scroll)

    def show_other_rows(self) -> None:
        """For a sheet whose rows depend on more than the plan."""
        self._rearrange(self.sheet_model.apply_filter)
        self._fit_columns()

    def add_row(self, is_child: bool = False) -> None:
        add = self.sheet.add_child if is_child and self.sheet.add_child else self.sheet.add
        if self._grow("Add", lambda plan: add(plan, self._document.selection, 1)):
            first_typed = next(at for at, column in enumerate(self.sheet.columns) if not column.choices)
            self.setCurrentIndex(self.currentIndex().siblingAtColumn(first_typed))
            self.edit(self.currentIndex())

    def duplicate_rows(self) -> None:
        self._grow("Duplicate", lambda plan: self.sheet.duplicate(plan, self.selected_keys))

    def delete_rows(self) -> None:
        keys = self.selected_keys
        if keys and self.edit_plan("Delete", lambda plan: self.sheet.delete(plan, keys)):
            self._document.tell(f"Deleted {counted(len(keys), 'row')}. Undo brings back what was there.")

    def finish_typing(self) -> None:
        """Take in what stands in an open cell, as before saving or optimising."""
        if self.state() == QTableView.State.EditingState and (
            editor := self.indexWidget(self.currentIndex())
        ):
            self.commitData(editor)
            self.closeEditor(editor, QStyledItemDelegate.EndEditHint.NoHint)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_typing = self.state() == QTableView.State.EditingState
        is_first_column = self.currentIndex().column() == 0
        if is_delete(event) and not is_typing:
            # As in a spreadsheet, it empties cells. A row goes by its name.
            (self.delete_rows if is_first_column else self._empty_cells)()
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif _is_enter(event) and not is_typing:
            is_plain = not event.modifiers() & Qt.KeyboardModifier.ControlModifier
            if is_plain and self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
                self.edit(self.currentIndex())
        elif is_first_column and not is_typing and self.sheet.select and _is_a_letter(event):
            self._take_letter(event)
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """After Enter, the cursor goes down. A row that has just been named stays selected."""
        super().closeEditor(editor, hint)
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        is_entered = hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache
        if is_entered and self._was_accepted and below.isValid() and below.column():
            self.setCurrentIndex(below)
        self._was_accepted = False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        is_on_triangle = (
            not index.column() and event.position().x() < self.columnViewportPosition(0) + _TRIANGLE
        )
        if index.isValid() and is_on_triangle and self.sheet_model.has_children(index.row()):
            self.toggle_fold(index.row())
        else:
            super().mousePressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.focused.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_columns()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not self._knows_its_width:
            self._knows_its_width = True
            self._fit_columns()
        self._show_selection()

    def _note_accepted(self) -> None:
        self._was_accepted = self.state() == QTableView.State.EditingState

    def _take_letter(self, event: QKeyEvent) -> None:
        """These rows are also the board's, where letters are commands. A slip must not rename one."""
        if event.key() == Qt.Key.Key_W and len(self._document.selection.jobs) > 0:
            self.why_wanted.emit()
        else:
            self._document.tell("To change it, press Enter or double-click it.")

    def _empty_cells(self) -> None:
        try:
            self.sheet_model.clear(self._rows.selected(), self.currentIndex().column())
        except InvalidPlan as error:
            self.refused.emit(f"Nothing was changed: {error.errors[0]}")

    def _target(self, keys: list[Key]) -> clipboard.Target:
        return clipboard.Target(self.sheet_model, keys, self.currentIndex().column())

    def _grow(self, verb: str, change: Callable[[Plan], Plan]) -> bool:
        """Make an edit that adds rows, and select them."""
        before = set(self.sheet.keys(self._document.plan))
        if not self.edit_plan(verb, change):
            return False
        self.sheet_model.unfold(key for key in self.sheet.keys(self._document.plan) if key not in before)
        rows = [row for row, key in enumerate(self.sheet_model.rows) if key not in before]
        self._rows.show(rows)
        self._select_in_document(rows)
        self.setFocus()
        return bool(rows)

    def edit_plan(self, verb: str, change: Callable[[Plan], Plan]) -> bool:
        self.finish_typing()
        try:
            self._document.edit(f"{verb} {self.sheet.noun}", change(self._document.plan))
        except InvalidPlan as error:
            self.refused.emit(f"Nothing was changed: {error.errors[0]}")
            return False
        return True

    def _follow_row(self, row: int) -> None:
        self._rows.show([row])
        self._rows.make_current(row)
        self._select_in_document([row])

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        self._rearrange(lambda: self.sheet_model.sort(column, order))

    def _rearrange(self, change: Callable[[], None]) -> None:
        self.finish_typing()
        with self._rows.undisturbed(keep_scroll=False):
            self.clearSelection()
            change()
        self._show_selection()

    def _refresh(self) -> None:
        was_empty = not self.sheet_model.rows
        with self._rows.undisturbed():
            self._take_own_columns()
            self.sheet_model.refresh()
        if was_empty or self._fitted_for != self._layout_key():
            self._fit_columns()

    def _take_own_columns(self) -> None:
        plan = self._document.plan
        if (own := self.sheet.own) and plan.problem is not self._problem:
            self._problem = plan.problem
            found, variant = headings(plan, own.owner), self._plain_sheet.variant(plan)
            if found != self._own_headings or variant is not self._variant:
                self._own_headings, self._variant = found, variant
                self.sheet_model.set_sheet((variant or self._plain_sheet).with_own_columns(found))

    def _start_afresh(self) -> None:
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.reset()  # drops what is being typed, which belongs to the plan before
        self._sort(-1, Qt.SortOrder.AscendingOrder)
        self.scrollToTop()
        self._fit_columns()

    def _layout_key(self) -> tuple[object, list[bool]]:
        plan = self._document.plan
        return (plan.clock, self._own_headings), [column.is_in(plan) for column in self.sheet.columns]

    def _fit_columns(self) -> None:
        """To the title and the first cells. What room is left goes mostly to the columns of text."""
        model = self.sheet_model
        columns = self.sheet.columns
        widest_font = self.font()
        widest_font.setBold(self.sheet.add_child is not None)
        metrics = QFontMetrics(widest_font)
        widths = []
        clock = self._document.plan.clock
        self._fitted_for = self._layout_key()
        for at, column in enumerate(columns):
            cells = [model.index(row, at).data() for row in range(min(_SAMPLE_ROWS, model.rowCount()))]
            usual = clock.start(0) if clock and column.content == Content.MOMENT else "0000"
            widths.append(
                min(_WIDEST, max(map(metrics.horizontalAdvance, [column.title + "↓", usual, *cells])) + 18)
            )
        for at, is_shown in enumerate(self._fitted_for[1]):
            self.setColumnHidden(at, not is_shown)
            widths[at] *= is_shown
        is_text = [
            column.content.is_text and width > 0 for column, width in zip(columns, widths, strict=True)
        ]
        shares = [3 if text else bool(width) for text, width in zip(is_text, widths, strict=True)]
        spare = min(_WIDEST // 6, max(0, self.width() - 14 - sum(widths)) // sum(shares))
        for at, width in enumerate(widths):
            if width:
                self.setColumnWidth(at, width + spare * shares[at])

    def _select_in_document(self, rows: list[int]) -> None:
        if self.sheet.select:
            keys = [self.sheet_model.rows[row] for row in rows]
            self._document.select(self.sheet.select(self._document.plan, keys))

    def _show_selection(self) -> None:
        if self.sheet.select and self.isVisible():
            keys = self.sheet.selected(self._document)
            self._rows.show(
                [row for row, key in enumerate(self.sheet_model.rows) if key in keys] if keys else []
            )


def _is_enter(event: QEvent) -> bool:
    return isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ENTER


def _is_a_letter(event: QKeyEvent) -> bool:
    return event.text().isalpha() and not event.modifiers() & Qt.KeyboardModifier.ControlModifier
