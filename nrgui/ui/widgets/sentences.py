"""A list of sentences that wrap, each of which leads somewhere when clicked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFocusEvent, QFont, QIcon, QKeyEvent, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from nrgui.ui.widgets.item_views import ROOT, Index
from nrgui.ui.widgets.theme import colours

MOST_SENTENCES = 100

_PADDING = 5  # pixels
_ICON = 16


@dataclass(frozen=True)
class Sentence:
    text: str  # what follows a line break is a detail of what comes before
    follow: Callable[[], object] | None = None
    icon: QIcon | None = None
    is_heading: bool = False
    is_plain: bool = False  # not greyed, though it leads nowhere


class _Model(QAbstractListModel):
    sentences: Sequence[Sentence] = ()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.sentences)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return self.sentences[index.row()].text if role == Qt.ItemDataRole.DisplayRole else None


class _Wrapper(QStyledItemDelegate):
    """Qt's own delegate measures and draws at different widths under a style sheet, and loses words."""

    def __init__(self, view: "SentenceList") -> None:
        super().__init__(view)
        self._view = view
        self._size = lru_cache(maxsize=512)(self._measured)  # a drag lays the lists out at every step

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        sentence = self._view.sentences[index.row()]
        return self._size(
            sentence.text, _text_box(QRect(0, 0, self._view.viewport().width(), 0), sentence).width()
        )

    def _measured(self, text: str, width: int) -> QSize:
        needed = self._view.fontMetrics().boundingRect(
            QRect(0, 0, width, 10_000), Qt.TextFlag.TextWordWrap, text
        )
        return QSize(1, max(_ICON, needed.height()) + 2 * _PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        sentence = self._view.sentences[index.row()]
        theme = colours()
        box = option.rect
        state = QStyle.StateFlag
        if option.state & state.State_HasFocus or (sentence.follow and option.state & state.State_MouseOver):
            painter.fillRect(box, QColor(theme.hover))
        if sentence.icon:
            sentence.icon.paint(painter, box.left() + _PADDING, box.top() + _PADDING, _ICON, _ICON)
        painter.save()
        font = painter.font()
        font.setWeight(QFont.Weight.DemiBold if sentence.is_heading else QFont.Weight.Normal)
        painter.setFont(font)
        head, _, detail = sentence.text.partition("\n")
        room = _text_box(box, sentence)
        painter.setPen(
            QColor(theme.text if sentence.follow or sentence.is_heading or sentence.is_plain else theme.muted)
        )
        painter.drawText(room, Qt.TextFlag.TextWordWrap, head)
        room.setTop(painter.boundingRect(room, Qt.TextFlag.TextWordWrap, head).bottom() + 1)
        painter.setPen(QColor(theme.muted))
        painter.drawText(room, Qt.TextFlag.TextWordWrap, detail)
        painter.restore()


def _text_box(row: QRect, sentence: Sentence) -> QRect:
    return row.adjusted(_PADDING + (_ICON + _PADDING) * bool(sentence.icon), _PADDING, -_PADDING, 0)


class SentenceList(QListView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setAccessibleName(name)
        self.setModel(self._model)
        self.setItemDelegate(_Wrapper(self))
        self.setWordWrap(True)
        self.setMouseTracking(True)
        self.setMinimumHeight(30)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.clicked.connect(self._follow)

    def sizeHint(self) -> QSize:
        return QSize(200, 110)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """By key, it starts at the first sentence that leads somewhere."""
        if event.reason() != Qt.FocusReason.MouseFocusReason and not self.currentIndex().isValid():
            first = next((row for row, each in enumerate(self.sentences) if each.follow), 0)
            self.setCurrentIndex(self._model.index(first, 0))
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            and not event.modifiers() & Qt.KeyboardModifier.ControlModifier
        ):
            self._follow(self.currentIndex())
        else:
            super().keyPressEvent(event)

    @property
    def sentences(self) -> Sequence[Sentence]:
        return self._model.sentences

    def show_sentences(self, sentences: Sequence[Sentence], left_out: int = 0) -> None:
        scroll = self.verticalScrollBar().value()
        current = self.currentIndex().row()
        self._model.beginResetModel()
        self._model.sentences = list(sentences)
        if left_out > 0:
            self._model.sentences.append(Sentence(f"and {left_out:,} more"))
        self._model.endResetModel()
        self.setCurrentIndex(self._model.index(current, 0))
        self.verticalScrollBar().setValue(scroll)

    def _follow(self, index: QModelIndex) -> None:
        if index.isValid() and (follow := self.sentences[index.row()].follow):
            follow()
