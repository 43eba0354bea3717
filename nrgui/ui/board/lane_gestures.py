"""The mouse and the keys on the lanes: select, drag, link, nudge and pan."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QToolTip

from nrgui.core.document.selection import Selection
from nrgui.ui.board.commands import BoardCommands
from nrgui.ui.board.job_drag import JobDrag, Pointer
from nrgui.ui.board.lanes import Lanes
from nrgui.ui.board.timeline import GUTTER

DRAG_THRESHOLD = 6  # pixels; a hand that shakes less than this has only clicked

_SHIFT = Qt.KeyboardModifier.ShiftModifier
_CONTROL = Qt.KeyboardModifier.ControlModifier
_ALT = Qt.KeyboardModifier.AltModifier
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_MODIFIERS = {Qt.Key.Key_Shift: _SHIFT, Qt.Key.Key_Control: _CONTROL}
_EDGE = 10  # pixels from the edge of the view at which a drag scrolls it


@dataclass(frozen=True)
class _Press:
    point: QPointF
    step: float
    entry: int | None
    selected: frozenset[int]  # before the press
    adds: bool


class LaneGestures(QObject):
    def __init__(
        self, lanes: Lanes, commands: BoardCommands, is_over_unplanned: Callable[[QPoint], bool]
    ) -> None:
        super().__init__(lanes)
        self._lanes = lanes
        self._commands = commands
        self._is_over_unplanned = is_over_unplanned
        self._document = lanes.document
        self._timeline = lanes.timeline
        self._press: _Press | None = None
        self._pan_from: QPointF | None = None
        self._keys = Qt.KeyboardModifier.NoModifier
        self._has_entered = False
        self._view_before = 0.0
        self._scroller = QTimer(self, interval=30)
        self._scroller.timeout.connect(self._scroll_at_edge)
        lanes.installEventFilter(self)
        lanes.viewport().installEventFilter(self)
        self._document.changed.connect(self.cancel)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent):
            if kind == QEvent.Type.MouseMove:
                self.move(event.position(), event.modifiers())
            elif kind == QEvent.Type.MouseButtonRelease:
                self._release(event.button())
            else:
                self._press_button(event)
            return True
        if isinstance(event, QKeyEvent) and kind != QEvent.Type.ShortcutOverride:
            return self._key(event)
        if kind == QEvent.Type.WindowDeactivate:
            self.cancel()
        if kind == QEvent.Type.Leave and not self._lanes.drag:
            self._lanes.pointer = None
            self._lanes.viewport().update()
        return False

    def begin(self, drag: JobDrag) -> None:
        self._lanes.drag = drag
        self._has_entered = False
        self._view_before = self._timeline.left
        self._lanes.setFocus()
        self._lanes.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        self._scroller.start()
        QToolTip.hideText()

    def move(self, point: QPointF, keys: Qt.KeyboardModifier) -> None:
        lanes = self._lanes
        press = self._press
        hovered = None if lanes.drag else lanes.entry_at(lanes.pointer)
        lanes.pointer = point
        self._keys = keys
        if self._pan_from is not None:
            self._scroll_by(self._pan_from - point)
            self._pan_from = point
        elif lanes.linking is not None:
            lanes.viewport().update()
        elif (
            press
            and not lanes.drag
            and (lanes.band or (point - press.point).manhattanLength() >= DRAG_THRESHOLD)
        ):
            if press.entry is None:
                self._stretch_band(press, point)
            elif self._commands.may_move():
                self.begin(JobDrag.of_selection(self._document, press.entry, press.step))
            else:
                self._press = None
        if lanes.drag:
            self._follow(lanes.drag, point)
        elif (entry := lanes.entry_at(point)) != hovered:
            lanes.viewport().setCursor(
                Qt.CursorShape.ArrowCursor if entry is None else Qt.CursorShape.OpenHandCursor
            )
            lanes.viewport().update()

    def drop(self) -> None:
        drag = self._lanes.drag
        point = self._lanes.pointer
        predecessor = self._lanes.linking
        self._let_go()
        if predecessor is not None and (successor := self._lanes.entry_at(point)) is not None:
            self._commands.toggle_link(predecessor, successor)
        elif drag and point is not None and not drag.is_new and self._is_off_to_unplanned(point):
            self._commands.unplan()
        elif drag:
            drag.drop()

    def cancel(self) -> None:
        was_dragging = self._lanes.drag is not None
        self._let_go()
        if was_dragging:
            self._document.preview(None)
            if self._view_before != self._timeline.left:
                self._timeline.pan((self._view_before - self._timeline.left) * self._timeline.scale)

    def _let_go(self) -> None:
        self._lanes.drag = self._lanes.band = self._lanes.linking = self._press = self._pan_from = None
        self._scroller.stop()
        self._lanes.viewport().unsetCursor()
        self._lanes.viewport().update()

    def _press_button(self, event: QMouseEvent) -> None:
        lanes = self._lanes
        point = event.position()
        document = self._document
        self.cancel()
        lanes.pointer, entry, selected = point, lanes.entry_at(point), document.selection.entries
        is_left = event.button() == Qt.MouseButton.LeftButton
        adds = bool(event.modifiers() & _CONTROL)
        if event.button() == Qt.MouseButton.MiddleButton:
            self._pan_from = point
        elif centre := lanes.lane_layout.fold_at(point):
            lanes.fold(lanes.lane_layout.folded ^ {centre})
        elif is_left and (handle := lanes.link_handle_at(point)) is not None:
            lanes.linking = handle
        elif is_left and not adds and entry is not None and event.type() == QEvent.Type.MouseButtonDblClick:
            self._select(frozenset([entry]))
            self._commands.select_orders()
            self._press = _Press(point, self._timeline.step(point.x()), entry, frozenset(), adds)
        elif point.x() < GUTTER:
            machine = document.plan.problem.machines[lanes.lane_layout.lane_at(point.y())]
            document.select(Selection(machines=frozenset([machine])))
        elif entry is None and (job := lanes.proposed_job_at(point)):
            document.select(Selection.of_jobs(document.plan, [job]))
        else:
            if entry not in selected:
                self._select((selected if adds else frozenset()) | ({entry} if entry is not None else set()))
            if is_left:
                self._press = _Press(point, self._timeline.step(point.x()), entry, selected, adds)

    def _release(self, button: Qt.MouseButton) -> None:
        press = self._press
        if press and not self._lanes.drag and press.entry is not None and press.entry in press.selected:
            self._select(press.selected - {press.entry} if press.adds else frozenset([press.entry]))
        if button == Qt.MouseButton.LeftButton:
            self.drop()
        else:
            self.cancel()

    def _key(self, event: QKeyEvent) -> bool:
        key = Qt.Key(event.key())
        is_press = event.type() == QEvent.Type.KeyPress
        lanes = self._lanes
        if key in _MODIFIERS and lanes.drag and lanes.pointer is not None:
            self.move(
                lanes.pointer, self._keys | _MODIFIERS[key] if is_press else self._keys & ~_MODIFIERS[key]
            )
        elif is_press and key == Qt.Key.Key_Escape:
            if not (lanes.drag or self._press) and lanes.linking is None:
                self._select(frozenset())
            self.cancel()
        elif is_press and key in _ARROWS and not lanes.drag:
            self._arrow(*_ARROWS[key], event.modifiers())
        else:
            return False
        return True

    def _arrow(self, steps: int, lanes: int, keys: Qt.KeyboardModifier) -> None:
        """With Alt, or while no bar is selected, it selects one."""
        entry: int | None
        if keys & _ALT or not self._document.selection.entries:
            entry = self._commands.select_next(steps, lanes, self._timeline.left, adds=bool(keys & _SHIFT))
        else:
            self._commands.nudge(steps * (10 if keys & _CONTROL else 1), lanes, pushes=bool(keys & _SHIFT))
            entry = min(self._document.selection.entries)
        if entry is not None:
            self._lanes.go_to(entry)

    def _follow(self, drag: JobDrag, point: QPointF) -> None:
        lanes = self._lanes
        timeline = self._timeline
        is_inside = QRectF(lanes.viewport().rect()).contains(point)
        self._has_entered |= is_inside and point.x() > GUTTER + _EDGE
        if self._is_off_to_unplanned(point) or (drag.is_new and not is_inside):
            drag.move_to(None)
        else:
            step = timeline.step(min(max(point.x(), GUTTER), GUTTER + timeline.width))
            machine = lanes.lane_layout.lane_at(point.y())
            drag.move_to(
                Pointer(step, machine, timeline.scale, bool(self._keys & _SHIFT), not self._keys & _CONTROL)
            )
        lanes.viewport().update()

    def _stretch_band(self, press: _Press, point: QPointF) -> None:
        lanes = self._lanes
        lanes.band = QRectF(press.point, point).normalized().adjusted(0, 0, 0.01, 0.01)
        caught = lanes.lane_layout.entries_in(self._document.verdict.placement, lanes.band)
        self._select((press.selected if press.adds else frozenset()) | set(caught))
        lanes.viewport().update()

    def _scroll_at_edge(self) -> None:
        lanes = self._lanes
        point = self._lanes.pointer
        if lanes.drag and lanes.drag.changes and point is not None and self._has_entered:
            view = lanes.viewport().rect()
            across = _beyond(point.x(), GUTTER + _EDGE, view.right() - _EDGE)
            down = _beyond(point.y(), _EDGE, view.bottom() - _EDGE)
            if across or down:
                self._scroll_by(QPointF(across, down))
                self._follow(lanes.drag, point)

    def _scroll_by(self, pixels: QPointF) -> None:
        if pixels.x():
            self._timeline.pan(pixels.x())
        bar = self._lanes.verticalScrollBar()
        bar.setValue(bar.value() + round(pixels.y()))

    def _is_off_to_unplanned(self, point: QPointF) -> bool:
        return self._is_over_unplanned(self._lanes.viewport().mapToGlobal(point.toPoint()))

    def _select(self, entries: frozenset[int]) -> None:
        self._document.select(Selection.of_entries(self._document.plan, entries))


def _beyond(position: float, low: float, high: float) -> float:
    """How fast to scroll: the further outside, the faster, up to a point."""
    return (max(-40, min(position - low, 0)) + min(40, max(position - high, 0))) / 3
