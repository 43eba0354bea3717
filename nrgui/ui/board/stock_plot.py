"""The stock of one material over time, for the planner's schedule and the proposal."""

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QApplication

from nrgui.core.document.document import Document
from nrgui.core.explanations.buying import Line, purchase_list
from nrgui.ui.board.drawing import draw_grid, draw_now, hatch, pen
from nrgui.ui.board.plotting import pg
from nrgui.ui.board.stock_curve import stock_curve
from nrgui.ui.board.stock_frame import StockFrame
from nrgui.ui.board.stock_marks import StockMarks
from nrgui.ui.board.supply_marks import SupplyMarks
from nrgui.ui.board.timeline import GUTTER, Timeline
from nrgui.ui.widgets.basic import tooltip
from nrgui.ui.widgets.theme import colours, faded
from solvers import Verdict
from solvers.checker.stock import Trace
from solvers.model.stores import Store
from solvers.support.arrays import Floats


class _Curve(pg.PlotCurveItem):  # type: ignore[misc]
    """Its points are in pixels. It claims the whole plot, which is quicker than measuring them."""

    area = QRectF()

    def boundingRect(self) -> QRectF:
        return self.area

    def cover(self, area: QRectF) -> None:
        self.prepareGeometryChange()
        self.area = area


class StockPlot(pg.GraphicsView):  # type: ignore[misc]
    """The panel has only as many plots as it can show, and points each at a material."""

    frame: StockFrame | None = None

    def __init__(self, document: Document, timeline: Timeline) -> None:
        super().__init__(background=None)
        self.document = document
        self.timeline = timeline
        self._proposed: Trace | None = None
        self._proposed_factor = 1.0
        self._supplies: SupplyMarks | None = None
        self._drawn: dict[str, object] = {}  # what each part was last drawn from
        # From the bottom of the pile to its top. Trouble has a fill and an edge.
        self._area, self._line = self._curve(), self._curve()
        self._short, self._over = (self._curve(), self._curve()), (self._curve(), self._curve())
        self._proposal = self._curve()
        self._proposal.setCacheMode(self._proposal.CacheMode.DeviceCoordinateCache)  # dashes are slow to draw
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # the grid moves, and the theme may change
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        # `redraw` asks for the repaint. The scene would ask for a second one.
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)

    def show_material(self, material: int, proposal: Verdict | None) -> None:
        shown = self.document.shown
        before = self.frame
        store = shown.data.stores[material]
        stock = shown.stock(material)
        self._proposed = proposal.stock(material) if proposal else None
        traces = [stock]
        if proposal and self._proposed:
            # During a drag the two may count in different fractions.
            self._proposed_factor = store.scale / proposal.data.stores[material].scale
            traces.append(self._proposed)
        low = min(0, *(int(trace.closing.min()) for trace in traces))
        high = max(
            store.capacity or 0, int(store.quantity.max()), *(int(trace.peak.max()) for trace in traces)
        )
        if before and before.material == material and shown is not self.document.verdict:
            # A scale that shrank and grew under the hand would hide what the drag does.
            factor = store.scale / before.store.scale
            low, high = min(low, round(before.low * factor)), max(high, round(before.high * factor))
        self.frame = StockFrame(
            material, store, stock, self.timeline, low, high or store.scale, self.height()
        )
        self.setAccessibleName(f"Stock of {store.name}")
        self.redraw()

    def redraw(self) -> None:
        """Only the parts that would look different."""
        if not (frame := self.frame):
            return
        selection = self.document.selection
        axes = (frame.low, frame.high, frame.height, self.timeline.view)
        style = frame.material, self.timeline.clock, colours(), self.devicePixelRatioF()
        chosen = {supply for material, supply in selection.supplies if material == frame.material}
        if self._has_changed("style", style, frame.height, self.timeline.width):
            self._style_curves(frame)
        if self._has_changed("stock", axes, style, frame.stock, frame.store.capacity):
            self._plot_stock(frame)
        if self._has_changed("proposal", axes, style, self._proposed, self._proposed_factor):
            self._plot_proposal(frame)
        is_selected = frame.store.name in selection.materials
        marks = _lots(frame.store), chosen, is_selected, self.purchase, self.timeline.now
        if self._has_changed("marks", axes, style, marks, QApplication.font()):
            self._supplies = SupplyMarks(frame, chosen, self.purchase, self.devicePixelRatioF())

    @property
    def purchase(self) -> Line | None:
        """As it was before any drag."""
        if not (self.frame and self.frame.store.has_purchase):
            return None
        lines = purchase_list(self.document.verdict)
        return next((line for line in lines if line.material == self.frame.material), None)

    def details_at(self, point: QPointF) -> str:
        if not (frame := self.frame):
            return ""
        store = frame.store
        step = self.timeline.step(point.x())
        clock = frame.clock
        if hit := frame.supply_at(point):
            lot = hit[0] + 1
            on_expiry = hit[1]
            delivery = f"{store.text(store.quantity[lot])} arrives {clock.at(store.arrival[lot])}"
            expiry = f", good through {clock.start(store.expires[lot])}" * (frame.cross(hit[0]) is not None)
            how = (
                "Drag to change the expiry"
                if on_expiry
                else "Drag sideways for the time, up or down for the quantity"
            )
            return tooltip(delivery + expiry, how, title=store.name)
        if point.x() < GUTTER or step < 0:
            return tooltip(store.name)
        at = np.array([int(step)])
        lines = [f"{store.text(frame.stock.level_at(at)[0])} in stock {clock.at(at[0])}"]
        if self._proposed:
            lines.append(f"{store.text(self._proposed.level_at(at)[0])} with the proposal")
        return tooltip(*lines, "Double-click to add a delivery", title=store.name)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            self.redraw()
        return bool(super().event(event))

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        theme = colours()
        painter.fillRect(rect, QColor(theme.surface))
        if frame := self.frame:
            draw_grid(painter, self.timeline, frame.height)
            draw_now(painter, self.timeline, frame.height)
            limits = (
                (0, pen(theme.border)),
                (frame.store.capacity, pen(theme.muted, 1, Qt.PenStyle.DashLine)),
            )
            for amount, stroke in limits:
                if amount is not None:
                    painter.setPen(stroke)
                    painter.drawLine(
                        QLineF(GUTTER, round(frame.y(amount)), self.width(), round(frame.y(amount)))
                    )

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        if (frame := self.frame) and self._supplies:
            is_selected = frame.store.name in self.document.selection.materials
            StockMarks(painter, frame, self.devicePixelRatioF()).draw(self._supplies, is_selected)

    def _has_changed(self, part: str, *sources: object) -> bool:
        """If so, a repaint is asked for."""
        if self._drawn.get(part) == sources:
            return False
        self._drawn[part] = sources
        self.viewport().update()
        return True

    def _style_curves(self, frame: StockFrame) -> None:
        theme, density = (
            colours(),
            self.devicePixelRatioF(),
        )  # pyqtgraph's pens count in the screen's own pixels
        colour = theme.material(frame.material)
        self._area.setBrush(faded(colour, 0.16))
        self._line.setPen(colour, width=2 * density)
        for fill, edge in (self._short, self._over):
            fill.setBrush(hatch(theme.trouble, 0.9))
            edge.setPen(theme.trouble, width=2 * density)
        self._proposal.setPen(theme.proposal, width=1.5 * density, dash=[3, 2])
        for curve in (self._area, self._line, *self._short, *self._over, self._proposal):
            curve.cover(QRectF(GUTTER, 0, self.timeline.width, frame.height))

    def _plot_stock(self, frame: StockFrame) -> None:
        (x, y), capacity = self._corners(frame.stock), frame.store.capacity
        self._area.setData(x, frame.y(y.clip(0)), fillLevel=frame.y(0))
        self._line.setData(x, frame.y(y))
        for (fill, edge), limit, beyond in (
            (self._short, 0, y.clip(max=0)),
            (self._over, capacity, y.clip(capacity or 0)),
        ):
            is_out = beyond != limit if limit is not None else np.zeros(0, bool)
            fill.setVisible(is_shown := bool(is_out.any()))
            edge.setVisible(is_shown)
            if is_shown:
                fill.setData(x, frame.y(beyond), fillLevel=frame.y(limit or 0))
                edge.setData(x, frame.y(beyond), connect=is_out | np.append(is_out[1:], False))

    def _plot_proposal(self, frame: StockFrame) -> None:
        self._proposal.setVisible(self._proposed is not None)
        if self._proposed:
            x, y = self._corners(self._proposed)
            self._proposal.setData(x, frame.y(y * self._proposed_factor))

    def _corners(self, stock: Trace) -> tuple[Floats, Floats]:
        """Across in pixels, and up in amounts."""
        steps, amounts = stock_curve(stock, *self.timeline.view)
        return self.timeline.x(steps), amounts

    def _curve(self) -> _Curve:
        curve = _Curve(pen=None, skipFiniteCheck=True)
        self.addItem(curve)
        return curve


def _lots(store: Store) -> object:
    return (
        store.name,
        store.unit,
        store.scale,
        store.arrival.tobytes(),
        store.quantity.tobytes(),
        store.expires.tobytes(),
    )
