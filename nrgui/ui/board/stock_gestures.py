"""The mouse on a stock plot: drag, add and remove deliveries, or pan."""

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QMenu, QToolTip

from nrgui.core.document.selection import Selection
from nrgui.core.ordering import order_purchase
from nrgui.ui.board.commands import BoardCommands
from nrgui.ui.board.lane_gestures import DRAG_THRESHOLD
from nrgui.ui.board.stock_frame import StockFrame
from nrgui.ui.board.stock_plot import StockPlot
from nrgui.ui.board.supply_drag import Handle, SupplyDrag
from nrgui.ui.board.timeline import GUTTER


class StockGestures(QObject):
    """Takes the events before pyqtgraph does, which would drop mouse moves that come quickly."""

    def __init__(self, plot: StockPlot, commands: BoardCommands) -> None:
        super().__init__(plot)
        self._plot = plot
        self._commands = commands
        self._document = plot.document
        self._timeline = plot.timeline
        self._pressed_at: QPointF | None = None
        self._held: tuple[int, bool] | None = None
        self._drag: SupplyDrag | None = None
        plot.installEventFilter(self)
        plot.viewport().installEventFilter(self)
        self._document.changed.connect(self._cancel)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.WindowDeactivate:
            self._cancel()
        if not isinstance(event, QMouseEvent | QKeyEvent | QHelpEvent | QContextMenuEvent):
            return False
        if not (frame := self._plot.frame):
            return False
        if isinstance(event, QMouseEvent):
            self._mouse(frame, event)
        elif isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self._plot.details_at(QPointF(event.pos())), self._plot)
        elif isinstance(event, QContextMenuEvent):
            self._menu(frame, QPointF(event.pos())).popup(event.globalPos())
        elif kind == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape:
            self._cancel()
        else:
            return False
        return True

    def _mouse(self, frame: StockFrame, event: QMouseEvent) -> None:
        point = event.position()
        kind = event.type()
        if kind == QEvent.Type.MouseMove:
            self._move(frame, point)
        elif kind == QEvent.Type.MouseButtonRelease:
            drag = self._drag
            self._drag = None
            self._pressed_at = None
            if drag:
                drag.drop()
        elif kind == QEvent.Type.MouseButtonDblClick and point.x() >= GUTTER and not frame.supply_at(point):
            self._commands.add_delivery(frame.material, self._step(point))
        else:
            self._cancel()
            self._held = frame.supply_at(point)
            self._pressed_at = None if event.button() == Qt.MouseButton.RightButton else point
            if self._held:
                self._document.select(
                    Selection.of_supplies(self._document.plan, [(frame.material, self._held[0])])
                )
            elif point.x() < GUTTER:
                self._document.select(Selection(materials=frozenset([frame.store.name])))

    def _move(self, frame: StockFrame, point: QPointF) -> None:
        if self._pressed_at is None:
            hit = frame.supply_at(point)
            shape = Qt.CursorShape
            cursor = shape.ArrowCursor if not hit else shape.SizeHorCursor if hit[1] else shape.SizeAllCursor
            self._plot.viewport().setCursor(cursor)
            return
        moved = point - self._pressed_at
        if not self._held:
            self._timeline.pan(-moved.x())
            self._pressed_at = point
            return
        if not self._drag and moved.manhattanLength() >= DRAG_THRESHOLD:
            # The first movement decides, so that moving a delivery never changes its size by accident.
            supply, on_expiry = self._held
            is_upward = abs(moved.y()) > abs(moved.x())
            handle = Handle.EXPIRY if on_expiry else Handle.QUANTITY if is_upward else Handle.TIME
            amount_a_pixel = frame.amount_a_pixel / frame.store.scale
            self._drag = SupplyDrag(self._document, (frame.material, supply), handle, amount_a_pixel)
        if self._drag:
            self._drag.move_by(moved.x() / self._timeline.scale, -moved.y())

    def _cancel(self) -> None:
        drag = self._drag
        self._drag = None
        self._pressed_at = None
        if drag:
            self._document.preview(None)

    def _menu(self, frame: StockFrame, point: QPointF) -> QMenu:
        menu = QMenu(self._plot)
        commands = self._commands
        step = self._step(point)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if not (hit := frame.supply_at(point)):
            menu.addAction(
                f"Add a delivery {frame.clock.at(step)}", lambda: commands.add_delivery(frame.material, step)
            )
            if line := self._plot.purchase:
                menu.addAction(
                    "Turn the purchase into a delivery", lambda: order_purchase(self._document, line)
                )
            return menu
        key = frame.material, hit[0]
        if frame.cross(hit[0]) is None:
            expires = int(frame.store.arrival[hit[0] + 1]) + max(1, round(self._timeline.span / 8))
            menu.addAction("Let it expire", lambda: commands.set_expiry(key, expires))
        else:
            menu.addAction("Never expire", lambda: commands.set_expiry(key, None))
        menu.addAction("Remove this delivery", commands.remove)
        return menu

    def _step(self, point: QPointF) -> int:
        return max(0, round(self._timeline.step(max(point.x(), GUTTER))))
