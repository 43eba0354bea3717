"""Draws what lies under and over the bars: lanes, time off, openings and marks."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from nrgui.ui.board.drawing import draw_grid, draw_tag, draw_text, font, hatch, pen, tag_box
from nrgui.ui.board.lane_layout import LaneLayout
from nrgui.ui.board.timeline import GUTTER
from nrgui.ui.widgets.theme import colours, faded
from solvers import Job, Problem
from solvers.checker.placement import Placement
from solvers.model.data import ProblemData
from solvers.support.arrays import Spans, union

_MOST_MARKED = 300


class LanePainter:
    def __init__(self, painter: QPainter, layout: LaneLayout) -> None:
        self._painter = painter
        self._layout = layout
        self._theme = colours()
        self._timeline = layout.timeline
        self._width = GUTTER + layout.timeline.width

    def draw_background(self, data: ProblemData) -> None:
        painter = self._painter
        layout = self._layout
        theme = self._theme
        draw_grid(painter, self._timeline, layout.bottom)
        painter.setFont(font(0.86))
        inner_lanes = {machine for centre in layout.folded for machine in centre.machines[:-1]}
        for machine in layout.visible:
            if frozen_until := data.problem.frozen_until:
                painter.fillRect(layout.lane(machine, 0, frozen_until), faded(theme.accent, 0.07))
            for box in self._boxes(machine, data.breaks.spans[machine]):
                painter.fillRect(box, faded(theme.muted, 0.16))
            for box in self._boxes(machine, data.downtime[machine]):
                painter.fillRect(box, faded(theme.muted, 0.1))
                painter.fillRect(box, hatch(theme.muted, 0.4))
                if (
                    tag := tag_box(painter, 0, 0, "down")
                ).width() < box.width() and tag.height() < box.height():
                    tag.moveCenter(box.center())
                    draw_tag(painter, tag, "down", theme.muted)
            painter.setPen(pen(theme.grid if machine in inner_lanes else theme.border))
            bottom = layout.lane(machine).bottom() - 1
            painter.drawLine(QLineF(0, bottom, self._width, bottom))

    def draw_openings(self, machine: int, starts: Spans, room: Spans) -> None:
        """A pale band for the room that the bar may take, and a firm line under the starts themselves."""
        good = self._theme.good
        for box in self._boxes(machine, room):
            self._painter.fillRect(box.adjusted(0, 0, 0, -1), faded(good, 0.14))
        for box in self._boxes(machine, starts - np.array([0, 1])):
            self._painter.fillRect(QRectF(box.left() - 1, box.bottom() - 4, box.width() + 3, 3), QColor(good))

    def draw_frozen_edge(self, problem: Problem) -> None:
        if problem.frozen_until:
            x = self._timeline.near_x(problem.frozen_until)
            painter = self._painter
            painter.setPen(pen(self._theme.accent, 1.5, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(x, 0, x, self._layout.bottom))
            painter.setFont(font(0.8))
            draw_tag(painter, tag_box(painter, x - 2, 7, "frozen", True), "frozen", self._theme.accent)

    def draw_dates(self, job: Job) -> None:
        """A line for its release and one for its due date. Their flags are on the ruler, clear of the
        bars."""
        for step, colour in ((job.release or None, self._theme.accent), (job.due, self._theme.late)):
            if step is not None:
                x = self._timeline.near_x(step)
                self._painter.setPen(pen(colour, 1.5))
                self._painter.drawLine(QLineF(x, 0, x, self._layout.bottom))

    def draw_start(self, bar: QRectF, text: str) -> None:
        """The guide line and the start of a bar that is being dragged."""
        painter = self._painter
        painter.setPen(pen(self._theme.text, 1, Qt.PenStyle.DotLine))
        painter.drawLine(QLineF(bar.left(), 0, bar.left(), self._layout.view_height))
        painter.setFont(font(0.9, bold=True))
        tag = tag_box(painter, bar.left() - 2, bar.center().y(), text, to_the_left=True)
        tag.moveLeft(max(tag.left(), GUTTER + 1))
        draw_tag(painter, tag, text, self._theme.text)

    def draw_highlights(self, placement: Placement, linked: Sequence[int], marked: Sequence[int]) -> None:
        """A chain has firm rings, joined from each job's start to what it waits for. The others are
        dashed."""
        painter = self._painter
        colour = self._theme.late
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for entries, stroke in (
            (marked[:_MOST_MARKED], pen(colour, 2, Qt.PenStyle.DashLine)),
            (linked, pen(colour, 2.5)),
        ):
            painter.setPen(stroke)
            for entry in entries:
                painter.drawRoundedRect(self._layout.bar_of(placement, entry).adjusted(0, -2, 0, 2), 5, 5)
        painter.setBrush(QColor(colour))
        for held, holder in pairwise(self._layout.bar_of(placement, entry) for entry in linked):
            tip = QPointF(held.left(), held.center().y())
            painter.drawLine(QLineF(QPointF(min(holder.right(), held.right()), holder.center().y()), tip))
            painter.drawConvexPolygon([tip + QPointF(4, 0), tip + QPointF(-2, -4), tip + QPointF(-2, 4)])

    def draw_band(self, box: QRectF) -> None:
        self._painter.setPen(pen(self._theme.accent))
        self._painter.setBrush(faded(self._theme.accent, 0.1))
        self._painter.drawRect(box)

    def draw_banner(self, text: str) -> None:
        self._painter.setFont(font(bold=True))
        y = self._layout.view_height / 2
        draw_tag(
            self._painter,
            tag_box(self._painter, GUTTER + 8, y, text).adjusted(0, -6, 12, 6),
            text,
            self._theme.accent,
        )

    def draw_hint(self, text: str) -> None:
        self._painter.setFont(font())
        box = self._layout.bar(self._layout.visible[0], 0, 0)
        box = QRectF(GUTTER + 8, box.top(), self._timeline.width - 16, box.height())
        draw_text(self._painter, box, text, self._theme.muted, Qt.AlignmentFlag.AlignHCenter)

    def _boxes(self, machine: int, spans: Spans) -> list[QRectF]:
        """The spans in view, joined where they share a pixel."""
        if not len(spans):
            return []
        timeline = self._timeline
        lane = self._layout.lane(machine)
        spans = spans[(spans[:, 1] >= timeline.left) & (spans[:, 0] <= timeline.right)]
        xs = timeline.x(spans.astype(float)).clip(GUTTER - 5, self._width + 5).round().astype(np.int64)
        return [
            QRectF(a, lane.top(), max(1, b - a), lane.height()) for a, b in union(xs[:, 0], xs[:, 1]).tolist()
        ]
