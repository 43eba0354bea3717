"""Keeps the selected rows of a list or table in step with the document's selection."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import groupby

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QPersistentModelIndex
from PySide6.QtWidgets import QAbstractItemView

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()

_FLAG = QItemSelectionModel.SelectionFlag


class RowSelection:
    """`on_chosen` hears what the planner selects in the view, and never what `show` selects."""

    def __init__(self, view: QAbstractItemView, on_chosen: Callable[[list[int]], None]) -> None:
        self._view = view
        self._on_chosen = on_chosen
        self._is_busy = False
        view.selectionModel().selectionChanged.connect(lambda *_: self._pass_on())

    def selected(self) -> list[int]:
        ranges = self._view.selectionModel().selection()
        spans = (ranges.at(position) for position in range(ranges.count()))
        return sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})

    def show(self, rows: list[int]) -> None:
        if self._is_busy or rows == self.selected():
            return
        model = self._view.model()
        ranges = QItemSelection()
        for _, neighbours in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
            block = [row for _, row in neighbours]
            ranges.select(model.index(block[0], 0), model.index(block[-1], 0))
        with self.undisturbed(keep_scroll=False):
            self._view.selectionModel().select(ranges, _FLAG.ClearAndSelect | _FLAG.Rows)
            if rows:
                across = self._view.horizontalScrollBar().value()
                self.make_current(rows[0])
                self._view.scrollTo(self._view.currentIndex())
                self._view.horizontalScrollBar().setValue(across)

    def make_current(self, row: int) -> None:
        index = self._view.model().index(row, max(0, self._view.currentIndex().column()))
        self._view.selectionModel().setCurrentIndex(index, _FLAG.NoUpdate)

    @contextmanager
    def undisturbed(self, keep_scroll: bool = True) -> Iterator[None]:
        """For changes to the view that are not the planner's choice."""
        bar = self._view.verticalScrollBar()
        was_busy = self._is_busy
        self._is_busy = True
        scroll = bar.value()
        try:
            yield
        finally:
            self._is_busy = was_busy
        if keep_scroll:
            bar.setValue(scroll)

    def _pass_on(self) -> None:
        if not self._is_busy:
            with self.undisturbed(keep_scroll=False):
                self._on_chosen(self.selected())
