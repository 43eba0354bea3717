"""A stretch of the board: an axis, and strips for the lanes and the stocks that can be set under it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from nrgui.core.clock.axis import Axis, axis
from nrgui.core.clock.clock import clock_of
from nrgui.core.colouring import Colouring, colouring
from nrgui.core.expansion.lateness import lateness
from nrgui.core.orders import caption, shared_prefix
from nrgui.ui.board.descriptions import run_name
from nrgui.ui.board.stock_curve import crew_curve, stock_curve
from nrgui.ui.printing.extract import Extract, Part
from nrgui.ui.printing.labels import spread
from nrgui.ui.printing.typography import LINE, font, one_line, width_of, wrapping, write
from nrgui.ui.widgets.axis import draw_axis
from nrgui.ui.widgets.legend import draw_legend
from nrgui.ui.widgets.theme import LIGHT
from solvers import Verdict
from solvers.checker.sequence import changeover_starts
from solvers.support.arrays import Ints, Spans

GUTTER = 120
MOST_STOCKS = 12
LEGEND = (
    "◢ late  ·  ● pinned  ·  bold red edge: breaks a rule  ·  grey: down or off  ·  ▩ changeover"
    "  ·  ▼ closed  ·  ○ delivery"
)

_BAR = 26
_LEADER = 14
_STOCK = 64
_LONGEST_LABEL = 300
_RIGHT = Qt.AlignmentFlag.AlignRight
_CENTRE = Qt.AlignmentFlag.AlignHCenter


class Strip(NamedTuple):
    height: float
    draw: Callable[[QPainter], None]  # from the painter's origin

    def place(self, painter: QPainter, top: float) -> float:
        """Gives its bottom."""
        painter.save()
        painter.translate(0, top)
        self.draw(painter)
        painter.restore()
        return top + self.height


class _Callout(NamedTuple):
    bar: float  # the middle of each
    label: float
    text: str


@dataclass(frozen=True)
class Chart:
    verdict: Verdict
    left: float
    right: float
    width: float  # with the gutter
    extract: Extract

    def x(self, step: float) -> float:
        share = (step - self.left) / (self.right - self.left)
        return GUTTER + min(max(share, 0), 1) * (self.width - GUTTER)

    def axis(self) -> Strip:
        height = 2 * LINE + 10 if self._axis.periods else LINE + 12

        def draw(painter: QPainter) -> None:
            painter.setFont(font())
            draw_axis(painter, QRectF(GUTTER, 0, self.width - GUTTER, height), self._axis, self.x, LIGHT)
            _line(painter, LIGHT.muted, 0, height, self.width, height)

        return Strip(height, draw)

    def legend(self) -> Strip:
        prefix = shared_prefix(self.verdict.data)
        note = f"Names are written without {prefix}" if prefix else ""
        box = QRectF(GUTTER, 0, self.width - GUTTER, LINE)

        def draw(painter: QPainter) -> None:
            write(painter, box, note, LIGHT.muted, _RIGHT)
            draw_legend(painter, box.adjusted(0, 0, -width_of(note), 0), self._colouring.legend, LIGHT)

        return Strip(LINE + 6 if self._colouring.legend or note else 0, draw)

    def strips(self) -> Iterator[Strip]:
        verdict = self.verdict
        yield from map(self._lane, self.extract.lanes(verdict))
        if Part.STOCK not in self.extract.parts:
            return
        for crew in range(min(MOST_STOCKS, len(verdict.data.rosters))):
            yield Strip(_STOCK, partial(self._draw_crew, crew))
        by_trouble = sorted(
            range(len(verdict.data.stores)), key=lambda at: at not in verdict.troubled_materials
        )
        for material in by_trouble[:MOST_STOCKS]:
            yield Strip(_STOCK, partial(self._draw_stock, material))
        if (left_out := len(by_trouble) - MOST_STOCKS) > 0:
            text = f"The stock of {left_out:,} more materials is not drawn."
            yield Strip(
                2 * LINE,
                lambda painter: write(painter, QRectF(0, 0, self.width, 2 * LINE), text, LIGHT.muted),
            )

    @property
    def _axis(self) -> Axis:
        return axis(clock_of(self.verdict.data.problem), self.left, self.right, self.width - GUTTER)

    def _lane(self, machine: int) -> Strip:
        placement = self.verdict.placement
        entries = placement.on_machine(machine)
        entries = entries[(placement.end[entries] > self.left) & (placement.start[entries] < self.right)]
        start, end = placement.start[entries], placement.end[entries]
        overlaps = np.zeros(len(entries), bool)
        overlaps[1:] = start[1:] < np.maximum.accumulate(end)[:-1]
        overlaps[:-1] |= start[1:] < end[:-1]
        boxes = {at: self._span(placement.start[at], placement.end[at]) for at in entries.tolist()}
        outside = {
            at
            for at, is_covered in zip(boxes, overlaps, strict=True)
            if is_covered or width_of(self._name(at)) + 6 > boxes[at].width()
        }
        callouts, is_upright = self._callouts(
            sorted((boxes[at].center().x(), self._name(at)) for at in outside)
        )
        longest = max((width_of(each.text) for each in callouts), default=0)
        band = (min(longest, _LONGEST_LABEL) if is_upright else LINE) + _LEADER if callouts else 0
        name = self.verdict.data.problem.machines[machine]
        height = max(band + _BAR, wrapping(name[:200], GUTTER - 10, bold=True)[1]) + 12

        def draw(painter: QPainter) -> None:
            self._draw_frame(painter, name, height)
            painter.save()
            painter.translate(0, height - _BAR - 6)
            self._draw_time_off(painter, self.verdict.data.stops.spans[machine], QColor(LIGHT.border))
            for at, box in boxes.items():
                changeover = self._span(self._changeover_start[at], placement.start[at])
                painter.fillRect(
                    changeover.adjusted(0, 7, 0, -7), QBrush(QColor(LIGHT.muted), Qt.BrushStyle.Dense4Pattern)
                )
                self._draw_bar(painter, at, box, at not in outside)
            painter.restore()
            for callout in callouts:
                _draw_callout(painter, callout, height - _BAR - 6, band - _LEADER, is_upright)

        return Strip(height, draw)

    def _callouts(self, wanted: list[tuple[float, str]]) -> tuple[list[_Callout], bool]:
        """Level while each can stay near its bar, or else upright. None if even that has no room."""
        middles = [x for x, _ in wanted]
        room = self.width - GUTTER
        for is_upright in (False, True):
            widths = [LINE - 1 if is_upright else width_of(text) + 10 for _, text in wanted]
            if sum(widths) <= room:
                places = spread(middles, widths, GUTTER, self.width)
                if is_upright or all(abs(a - b) < 45 for a, b in zip(places, middles, strict=True)):
                    return [
                        _Callout(x, at, text) for (x, text), at in zip(wanted, places, strict=True)
                    ], is_upright
        return [], False

    def _draw_time_off(self, painter: QPainter, spans: Spans, colour: QColor, inset: float = 0) -> None:
        for begin, end in spans[(spans[:, 1] > self.left) & (spans[:, 0] < self.right)].tolist():
            painter.fillRect(self._span(begin, end).adjusted(0, inset, 0, -inset), colour)

    @cached_property
    def _changeover_start(self) -> Ints:
        return changeover_starts(self.verdict.placement)

    def _span(self, start: float, end: float) -> QRectF:
        return QRectF(self.x(start), 0, self.x(end) - self.x(start), _BAR)

    def _name(self, entry: int) -> str:
        placement = self.verdict.placement
        problem = placement.data.problem
        job = problem.jobs[placement.job[entry]]
        heading = self.extract.view.label
        own = caption(placement.data, int(placement.job[entry]), heading)
        late = lateness(problem, job, int(placement.end[entry]))
        name = run_name(job, placement.count[entry]).removeprefix(shared_prefix(placement.data))
        parts = (name, own[:24], late and f"{late.brief} late")
        return one_line(" · ".join(filter(None, parts)))

    @cached_property
    def _colouring(self) -> Colouring:
        return colouring(self.verdict, self.extract.view.colour)

    @cached_property
    def _troubled(self) -> set[int]:
        return {entry for violation in self.verdict.conflicts for entry in violation.entries}

    def _draw_bar(self, painter: QPainter, entry: int, box: QRectF, holds_name: bool) -> None:
        placement = self.verdict.placement
        is_troubled = entry in self._troubled
        job = placement.data.problem.jobs[placement.job[entry]]
        shade = int(self._colouring.shade[placement.job[entry]])
        colour = LIGHT.trouble if is_troubled else LIGHT.shade(shade)
        painter.setPen(QPen(QColor(colour), 2 if is_troubled else 0.7))
        painter.setBrush(LIGHT.wash(colour, 0.2) if is_troubled else LIGHT.fill(shade))
        painter.drawRect(box)
        breaks = placement.data.breaks.spans[placement.machine[entry]]
        pauses = breaks[(breaks[:, 0] > placement.start[entry]) & (breaks[:, 0] < placement.end[entry])]
        self._draw_time_off(painter, pauses, QColor(LIGHT.grid), inset=1)
        painter.setPen(Qt.PenStyle.NoPen)
        if job.due is not None and placement.end[entry] > job.due:
            corner = box.bottomRight()
            size = min(8, max(3, box.width()))
            painter.setBrush(QColor(LIGHT.late))
            painter.drawConvexPolygon([corner, corner - QPointF(size, 0), corner - QPointF(0, 8)])
        if placement.pinned[entry]:
            painter.setBrush(QColor(LIGHT.text))
            painter.drawEllipse(box.topLeft() + QPointF(min(4, box.width() / 2), 4), 2.2, 2.2)
        if holds_name:
            write(painter, box, self._name(entry), align=_CENTRE)

    def _draw_crew(self, crew: int, painter: QPainter) -> None:
        load = self.verdict.placement.crew_load(crew)
        most = max(1, int(load.size.max()), int(load.needed.max()))
        self._draw_frame(painter, self.verdict.data.rosters[crew].name, _STOCK)

        def outline(numbers: Ints) -> list[QPointF]:
            corners = zip(
                *crew_curve(load.time, numbers, self.left, self.right, int(self.width)), strict=True
            )
            return [
                QPointF(self.x(step), _STOCK - 5 - number / most * (_STOCK - LINE - 7))
                for step, number in corners
            ]

        painter.setPen(Qt.PenStyle.NoPen)
        for numbers, fill in ((load.needed, LIGHT.accent), (load.needed * (load.spare < 0), LIGHT.trouble)):
            painter.setBrush(LIGHT.wash(fill, 0.35))
            painter.drawPolygon(
                [QPointF(GUTTER, _STOCK - 5), *outline(numbers), QPointF(self.width, _STOCK - 5)]
            )
        painter.setPen(QPen(QColor(LIGHT.text), 0.8))
        painter.drawPolyline(outline(load.size))
        text = f"at work, against a size of up to {load.size.max():,}"
        write(painter, QRectF(GUTTER, 1, self.width - GUTTER, LINE), text, LIGHT.muted, _RIGHT)

    def _draw_stock(self, material: int, painter: QPainter) -> None:
        store = self.verdict.data.stores[material]
        stock = self.verdict.stock(material)
        low, high = (
            min(0, int(stock.closing.min())),
            max(store.capacity or 0, int(stock.peak.max())) or store.scale,
        )
        self._draw_frame(painter, store.name, _STOCK)

        def y(amount: float) -> float:
            return LINE + 2 + (high - amount) / (high - low) * (_STOCK - LINE - 7)

        steps, amounts = stock_curve(stock, self.left, self.right, int(self.width))
        colour = LIGHT.material(material)
        for part, fill in (
            (amounts.clip(0), LIGHT.wash(colour, 0.16)),
            (amounts.clip(max=0), LIGHT.wash(LIGHT.trouble, 0.5)),
        ):
            outline = [QPointF(self.x(step), y(amount)) for step, amount in zip(steps, part, strict=True)]
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QBrush(fill))
            painter.drawPolygon([QPointF(GUTTER, y(0)), *outline, QPointF(self.width, y(0))])
        _line(painter, LIGHT.faint, GUTTER, y(0), self.width, y(0))
        if store.capacity is not None:
            _line(
                painter,
                LIGHT.muted,
                GUTTER,
                y(store.capacity),
                self.width,
                y(store.capacity),
                Qt.PenStyle.DashLine,
            )
        painter.setPen(QPen(QColor(colour), 1.3))
        painter.drawPolyline(
            [QPointF(self.x(step), y(amount)) for step, amount in zip(steps, amounts, strict=True)]
        )
        painter.setBrush(QColor(LIGHT.surface))
        arrivals = np.unique(
            store.arrival[1:][(store.arrival[1:] >= self.left) & (store.arrival[1:] < self.right)]
        )
        for step, peak in zip(arrivals[:200], stock.peak_at(arrivals[:200]), strict=True):
            painter.drawEllipse(QPointF(self.x(step), y(peak)), 2.5, 2.5)
        extremes = f"{store.text(low)} to {store.text(high)}"
        extremes += f", capacity {store.text(store.capacity)}" if store.capacity is not None else ""
        extremes += f", {store.text(stock.waste.sum())} wasted" * bool(stock.waste.any())
        write(painter, QRectF(GUTTER, 1, self.width - GUTTER, LINE), extremes, LIGHT.muted, _RIGHT)

    def _draw_frame(self, painter: QPainter, name: str, height: float) -> None:
        for tick in self._axis.ticks:
            _line(painter, LIGHT.grid, self.x(tick.step), 0, self.x(tick.step), height)
        for seam in sorted(self._axis.seams):
            _line(painter, LIGHT.border, self.x(seam), 0, self.x(seam), height)
        _line(painter, LIGHT.border, 0, height, self.width, height)
        flags, needed = wrapping(name[:200], GUTTER - 10, bold=True)
        painter.setFont(font(bold=True))
        painter.setPen(QColor(LIGHT.text))
        painter.drawText(
            QRectF(0, max(2, (height - needed) / 2), GUTTER - 9, min(needed + 2, height - 3)),
            flags,
            name[:200],
        )


def _draw_callout(
    painter: QPainter, callout: _Callout, bar_top: float, room: float, is_upright: bool
) -> None:
    foot = bar_top - _LEADER + 2
    _line(painter, LIGHT.muted, callout.bar, bar_top, callout.label, foot + 1)
    painter.save()
    painter.translate(callout.label, foot)
    if is_upright:
        painter.rotate(-90)
        write(painter, QRectF(1, -LINE / 2, room, LINE), callout.text)
    else:
        half = width_of(callout.text) / 2
        write(painter, QRectF(-half, -LINE, 2 * half, LINE), callout.text)
    painter.restore()


def _line(
    painter: QPainter,
    colour: str,
    x1: float,
    y1: float,
    x2: float,
    y2: float,
    style: Qt.PenStyle = Qt.PenStyle.SolidLine,
) -> None:
    painter.setPen(QPen(QColor(colour), 0.7, style))
    painter.drawLine(QLineF(x1, y1, x2, y2))
