"""The gutter beside the lanes: the machines' names, and a handle that folds each work centre."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from nrgui.core.work_centres import WorkCentre
from nrgui.ui.board.drawing import draw_name, draw_text, font, pen
from nrgui.ui.board.lane_layout import FOLD_WIDTH, LaneLayout
from nrgui.ui.board.timeline import GUTTER
from nrgui.ui.widgets.theme import colours

_LOAD_WIDTH = 36


def draw_names(
    painter: QPainter,
    layout: LaneLayout,
    names: Sequence[str],
    chosen: frozenset[str],
    loads: Sequence[float],
) -> None:
    theme = colours()
    painter.fillRect(0, 0, GUTTER, layout.view_height, QColor(theme.surface))
    for machine in layout.visible:
        if machine not in layout.folded_machines:
            _draw_machine(painter, layout, machine, names[machine], names[machine] in chosen)
    for centre, load in zip(layout.centres, loads, strict=True):
        _draw_centre(painter, layout, centre, load)
    painter.setPen(pen(theme.border))
    painter.drawLine(GUTTER - 1, 0, GUTTER - 1, layout.view_height)


def _draw_machine(painter: QPainter, layout: LaneLayout, machine: int, name: str, is_chosen: bool) -> None:
    theme = colours()
    box = layout.name_box(range(machine, machine + 1))
    left = FOLD_WIDTH + 2 if layout.centres else 12

    def row(proposed: bool) -> QRectF:
        bar = layout.bar(machine, 0, 0, proposed)
        return QRectF(left, bar.top(), GUTTER - left - 6, bar.height())

    if is_chosen:
        painter.fillRect(box, QColor(theme.chosen))
    draw_name(painter, row(False), name, theme.text, is_low=layout.is_compact)
    if layout.has_proposal:
        painter.setFont(font(0.86))
        draw_text(painter, row(True), "proposal", theme.proposal)
    _draw_bottom(painter, box)


def _draw_centre(painter: QPainter, layout: LaneLayout, centre: WorkCentre, load: float) -> None:
    theme = colours()
    box = layout.name_box(centre.machines)
    is_folded = centre in layout.folded
    if is_folded:
        painter.fillRect(box, QColor(theme.window))
        draw_name(painter, box.adjusted(FOLD_WIDTH + 2, 0, -_LOAD_WIDTH - 4, 0), centre.name, theme.text)
        painter.setFont(font(0.86))
        draw_text(painter, box.adjusted(0, 0, -6, 0), f"{load:.0%}", theme.muted, Qt.AlignmentFlag.AlignRight)
    else:
        painter.fillRect(QRectF(0, box.top(), FOLD_WIDTH - 4, box.height()), QColor(theme.window))
    _draw_bottom(painter, box)
    middle = QPointF(8, box.center().y() if is_folded else layout.bar(centre.machines[0], 0, 0).center().y())
    corners = ((-2, -4), (3, 0), (-2, 4)) if is_folded else ((-4, -2), (4, -2), (0, 3))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.muted))
    painter.drawConvexPolygon([middle + QPointF(*corner) for corner in corners])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _draw_bottom(painter: QPainter, box: QRectF) -> None:
    painter.setPen(pen(colours().border))
    painter.drawLine(QLineF(0, box.bottom() - 1, GUTTER, box.bottom() - 1))
