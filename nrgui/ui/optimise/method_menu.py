"""The menu of methods. Each shows its promise for this plan, or is greyed and shows why it does not fit."""

from PySide6.QtCore import QEvent, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QStandardItemModel
from PySide6.QtWidgets import QComboBox, QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from nrgui.ui.widgets.basic import tooltip
from nrgui.ui.widgets.item_views import Index
from nrgui.ui.widgets.theme import colours
from solvers.methods.method import Fit
from solvers.registry import METHODS

EXPLANATION = Qt.ItemDataRole.UserRole + 1

_WIDTH = 560  # pixels
_PADDING = 6


def explained(fit: Fit) -> str:
    return fit.text if fit.fits else f"It {fit.text}."


class _TwoParts(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        room = QRect(0, 0, _WIDTH - 6 * _PADDING, 1000)
        metrics = option.fontMetrics
        below = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, index.data(EXPLANATION) or "")
        return QSize(_WIDTH - 20, metrics.height() + below.height() + 2 * _PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme = colours()
        fits = bool(index.flags() & Qt.ItemFlag.ItemIsEnabled)
        box = option.rect.adjusted(2 * _PADDING, _PADDING, -_PADDING, 0)
        painter.save()
        if fits and option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(theme.chosen))
        painter.setPen(QColor(theme.muted))
        below = box.adjusted(0, option.fontMetrics.height(), 0, 0)
        painter.drawText(below, Qt.TextFlag.TextWordWrap, index.data(EXPLANATION))
        font = painter.font()
        font.setBold(fits)
        painter.setFont(font)
        painter.setPen(QColor(theme.text if fits else theme.faint))
        painter.drawText(box, Qt.AlignmentFlag.AlignLeft, index.data())
        painter.restore()


class MethodMenu(QComboBox):
    is_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setView(QListView())
        self.setItemDelegate(_TwoParts(self))
        self.view().setMinimumWidth(_WIDTH)
        self.setMaxVisibleItems(len(METHODS))
        for name, method in METHODS.items():
            self.addItem(method.title, name)
        self.currentIndexChanged.connect(self._explain)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.FocusIn):
            self.is_wanted.emit()
        return super().event(event)

    def show_fits(self, fits: dict[str, Fit]) -> None:
        """A chosen method that no longer fits gives way to the first, which takes any plan."""
        model = self.model()
        assert isinstance(model, QStandardItemModel)
        for position, name in enumerate(METHODS):
            model.item(position).setEnabled(fits[name].fits)
            self.setItemData(position, explained(fits[name]), EXPLANATION)
        if not fits[self.currentData()].fits:
            self.setCurrentIndex(0)
        self.view().doItemsLayout()
        self._explain()

    def _explain(self) -> None:
        self.setToolTip(tooltip(self.currentData(EXPLANATION) or ""))
