"""Draws the bars of one schedule. Each state has a shape or a word as well as a colour."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from nrgui.core.document.view import HUES
from nrgui.core.expansion.lateness import lateness
from nrgui.core.orders import caption, operation_name, shared_prefix
from nrgui.ui.board.bars import Bars
from nrgui.ui.board.descriptions import flows, run_name
from nrgui.ui.board.drawing import draw_text, font, hatch, pen
from nrgui.ui.board.lane_layout import LaneLayout
from nrgui.ui.board.timeline import GUTTER
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.theme import colours, faded
from solvers import Job
from solvers.model import timing
from solvers.support.arrays import Ints, union

_MOST_PAUSES = 400  # in one bar
_FADED = 0.18  # the opacity of a bar that the filter does not pass
_DIMMED = -100  # in place of the shade of such a sliver
_LETTER = 5  # pixels, at the least
_LOW = 20  # pixels; a lower bar takes the small font


class BarPainter:
    def __init__(self, painter: QPainter, layout: LaneLayout, bars: Bars) -> None:
        self._painter = painter
        self._layout = layout
        self._theme = colours()
        self._bars = bars
        self._placement = bars.placement
        self._data = bars.placement.data
        self._chosen = bars.is_chosen
        self._troubled = bars.is_troubled
        self._name_font = font(bold=True)
        self._small_font = font(0.86)

    def draw_own(self, entries: Ints) -> None:
        theme = self._theme
        for machine, slivers in self._slivers(entries):
            shades = np.where(self._bars.is_dimmed[slivers], _DIMMED, self._bars.shade[slivers])
            for shade, alike in _by_shade(slivers, shades):
                colour = theme.wash(theme.faint, 0.3) if shade == _DIMMED else theme.fill(shade, 0.3)
                self._draw_slivers(machine, alike, colour)
            self._draw_slivers(machine, slivers[self._troubled[slivers]], QColor(theme.trouble), swell=3)
            self._draw_slivers(machine, slivers[self._chosen[slivers]], QColor(theme.text), swell=2)
        self._draw_changeovers(entries, proposed=False)
        for entry in self._detailed(entries):
            self._painter.setOpacity(_FADED if self._bars.is_dimmed[entry] else 1)
            self._draw_bar(entry)
        self._painter.setOpacity(1)

    def draw_proposed(self, entries: Ints) -> None:
        """Pills with a dashed edge. Those of jobs that stay where they are, are hollow."""
        painter = self._painter
        theme = self._theme
        for machine, slivers in self._slivers(entries):
            is_dimmed = self._bars.is_dimmed[slivers]
            self._draw_slivers(machine, slivers[is_dimmed], theme.wash(theme.proposal, 0.1), proposed=True)
            self._draw_slivers(machine, slivers[~is_dimmed], theme.wash(theme.proposal, 0.5), proposed=True)
        self._draw_changeovers(entries, proposed=True)
        painter.setFont(self._small_font)
        for entry in self._detailed(entries):
            box = self._layout.bar_of(self._placement, entry, proposed=True).adjusted(1, 0.5, -1, -0.5)
            painter.setOpacity(_FADED if self._bars.is_dimmed[entry] else 1)
            job = self._job(entry)
            moves = bool(self._bars.is_moving[entry])
            radius = min(10, box.width() / 3)
            edge = (
                pen(theme.proposal, 2)
                if self._chosen[entry]
                else pen(theme.proposal, 1, Qt.PenStyle.DashLine)
            )
            painter.setPen(pen(theme.trouble, 2) if self._troubled[entry] else edge)
            painter.setBrush(theme.wash(theme.proposal, 0.2 * moves))
            painter.drawRoundedRect(box, radius, radius)
            self._draw_pauses(entry, box)
            name = run_name(job, int(self._placement.count[entry]))
            late = self._lateness(entry)
            room = self._on_screen(box).adjusted(2, 0, -2, 0)
            name = self._fitting_name(job, name, room.width(), box.height())
            if (
                late
                and painter.fontMetrics().horizontalAdvance(longer := f"{name} · {late} late") <= room.width()
            ):
                name = longer
            if (
                not self._draw_upright(box, name)
                and painter.fontMetrics().horizontalAdvance(name[:5]) <= room.width()
            ):
                draw_text(
                    painter, room, name, theme.text if moves else theme.muted, Qt.AlignmentFlag.AlignHCenter
                )
        painter.setOpacity(1)

    def _draw_changeovers(self, entries: Ints, proposed: bool) -> None:
        """A narrow, cross-hatched block that leads into its bar."""
        begin = self._bars.changeover_start[entries]
        start = self._placement.start[entries]
        is_shown = (start - begin) * self._layout.timeline.scale >= 2
        colour = self._theme.proposal if proposed else self._theme.muted
        for machine, first, last in np.column_stack((self._placement.machine[entries], begin, start))[
            is_shown
        ].tolist():
            box = self._layout.bar(machine, first, last, proposed)
            box.adjust(0, box.height() / 4, 1, -box.height() / 4)
            self._painter.fillRect(box, self._theme.wash(colour, 0.25))
            self._painter.fillRect(box, QBrush(faded(colour, 0.75), Qt.BrushStyle.DiagCrossPattern))

    def _draw_pauses(self, entry: int, box: QRectF) -> None:
        """Over a break, a bar fades to a dotted line."""
        placement = self._placement
        if placement.end[entry] - placement.start[entry] == placement.work[entry]:
            return
        timeline = self._layout.timeline
        breaks = self._data.breaks.spans[placement.machine[entry]]
        first = np.searchsorted(breaks[:, 1], max(placement.start[entry], timeline.left), "right")
        last = np.searchsorted(breaks[:, 0], min(placement.end[entry], timeline.right))
        self._painter.setPen(pen(self._theme.muted, 1.2, Qt.PenStyle.DotLine))
        for begin, end in breaks[first:last][:_MOST_PAUSES].tolist():
            left = max(timeline.near_x(begin), box.left() + 1)
            pause = QRectF(left, box.top() + 1, timeline.near_x(end) - left, box.height() - 2)
            self._painter.fillRect(pause, self._theme.wash(self._theme.muted, 0.1))
            self._painter.drawLine(
                QLineF(pause.left(), pause.bottom() - 2, pause.right(), pause.bottom() - 2)
            )

    def _detailed(self, entries: Ints) -> list[int]:
        return list(self._bars.piled(entries[self._bars.is_detailed[entries]]).tolist())

    def _slivers(self, entries: Ints) -> Iterator[tuple[int, Ints]]:
        slivers = entries[~self._bars.is_detailed[entries]]
        machines = self._placement.machine[slivers]
        for machine in np.flatnonzero(np.bincount(machines)).tolist():
            yield machine, slivers[machines == machine]

    def _draw_slivers(
        self, machine: int, entries: Ints, colour: QColor, swell: int = 0, proposed: bool = False
    ) -> None:
        if not len(entries):
            return
        timeline = self._layout.timeline
        row = self._layout.bar(machine, 0, 0, proposed)
        swell *= machine not in self._layout.folded_machines
        left, right = (
            timeline.x(steps[entries].astype(float)).clip(0, GUTTER + timeline.width).round().astype(np.int64)
            for steps in (self._placement.start, self._placement.end)
        )
        spans = union(left, np.maximum(right - (right - left > 2), left + 1))
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(colour)
        self._painter.drawRects(
            [
                QRectF(begin, row.top() - swell, end - begin, row.height() + 2 * swell)
                for begin, end in spans.tolist()
            ]
        )

    def _draw_bar(self, entry: int) -> None:
        painter = self._painter
        theme = self._theme
        job = self._job(entry)
        box = self._layout.bar_of(self._placement, entry).adjusted(1, 0.5, -1, -0.5)
        is_chosen = self._chosen[entry]
        is_troubled = self._troubled[entry]
        shade = int(self._bars.shade[entry])
        colour = theme.trouble if is_troubled else theme.shade(shade)
        # A job that only fills the store is paler than one that draws on it.
        strength = 0.14 * is_chosen - 0.15 * bool(shade >= 0 and job.yields and not job.uses)
        fill = theme.wash(colour, 0.22 + strength) if is_troubled else theme.fill(shade, strength)
        fill.setAlphaF(0.72 if is_troubled else 1)
        radius = min(4, box.width() / 4)
        painter.setPen(
            pen(theme.text, 2 if box.width() > 24 else 1.3)
            if is_chosen
            else pen(colour, 1.5 if is_troubled else 1)
        )
        painter.setBrush(fill)
        painter.drawRoundedRect(box, radius, radius)
        if is_troubled:
            painter.fillRect(box.adjusted(1, 1, -1, -1), hatch(theme.trouble, 0.3))
        self._draw_pauses(entry, box)
        self._draw_unit_marks(entry, box, colour)
        if self._lateness(entry):
            corner = box.bottomRight() - QPointF(0.5, 0.5)
            size = min(10, box.width() - 1, box.height() / 3)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.late))
            painter.drawConvexPolygon([corner, corner - QPointF(size, 0), corner - QPointF(0, size)])
        self._draw_labels(entry, self._on_screen(box))

    def _draw_unit_marks(self, entry: int, box: QRectF, colour: str) -> None:
        timeline = self._layout.timeline
        placement = self._placement
        if placement.count[entry] > 1 and placement.duration[entry] * timeline.scale >= 6:
            run = self._data, placement.job[entry], placement.machine[entry], placement.start[entry]
            first, last = timing.units_begun_before(
                *run, np.array([int(timeline.left), int(timeline.right) + 1])
            )
            starts = timing.start_of(*run, np.arange(max(1, first), min(placement.count[entry], last)))
            xs = timeline.x(starts.astype(float)).tolist()
            self._painter.setPen(pen(colour, opacity=0.8))
            self._painter.drawLines(
                [QLineF(x, y, x, y + 4) for x in xs for y in (box.top(), box.bottom() - 4)]
            )

    def _draw_labels(self, entry: int, box: QRectF) -> None:
        painter = self._painter
        theme = self._theme
        job = self._job(entry)
        if self._is_too_small(job, box):
            self._beside_badges(entry, box, needed=box.width())
            return
        whole_name = run_name(job, int(self._placement.count[entry]))
        painter.setFont(self._name_font if box.height() >= _LOW else self._small_font)
        line = painter.fontMetrics().height() - 1
        box = self._beside_badges(entry, box, self._width(whole_name))
        name = self._fitting_name(job, whole_name, box.width() - 4, box.height())
        inset = 5 if box.width() >= self._width(name) + 10 else 1
        room = box.adjusted(inset, 0, -inset, 0)
        if room.width() < self._width(name):
            painter.setFont(self._small_font)
            if self._draw_upright(box, name):
                return
        if room.width() < self._width(name[:5]):
            return
        details = self._details(entry, is_shortened=name != whole_name)
        has_second_line = bool(details) and box.height() >= 2 * line - 2
        top = box.center().y() - (line if has_second_line else line / 2)
        draw_text(painter, QRectF(room.left(), top, room.width(), line), name, theme.text)
        beside = 0 if has_second_line else self._width(name) + 6
        place = QRectF(room.left() + beside, top + line * has_second_line, room.width() - beside - 3, line)
        painter.setFont(self._small_font)
        if detail := next((each for each in details if self._width(each) <= place.width()), None):
            draw_text(painter, place, detail, theme.text if self._lateness(entry) else theme.muted)

    def _is_too_small(self, job: Job, box: QRectF) -> bool:
        """For any name, level or upright. Most bars of a large plan are, and measuring text is slow."""
        least = _LETTER * min(5, len(self._short_name(job, job.id)))
        return box.width() < least and (box.height() < least + 6 or box.width() < 2 * _LETTER)

    def _details(self, entry: int, is_shortened: bool) -> list[str]:
        """What else a bar may say, the best first."""
        job = self._job(entry)
        late = self._lateness(entry)
        own = caption(self._data, int(self._placement.job[entry]), self._bars.label)
        if own:
            return [
                *([f"{own} · {late} late"] if late else []),
                *([f"{late} late"] if late and not self._bars.label else []),
                own,
                *(f"{own[:size]}…" for size in (16, 10, 5)),
            ]
        if late:
            return [f"{late} late", late]
        usual = operation_name(job) if job.order and is_shortened else flows(job, len(self._data.stores) > 1)
        return list(filter(None, [usual, flows(job, with_names=False)]))

    def _fitting_name(self, job: Job, name: str, width: float, height: float) -> str:
        """Or else its order's, and then without what all the orders' names share."""
        fitting = (each for each in (name, job.order or name) if self._width(each) <= max(width, height - 6))
        return next(fitting, self._short_name(job, name))

    def _short_name(self, job: Job, name: str) -> str:
        return (job.order or name).removeprefix(shared_prefix(self._data))

    def _beside_badges(self, entry: int, box: QRectF, needed: float) -> QRectF:
        """Draws the badges, and gives the room that they leave."""
        theme = self._theme
        states = (("warning", theme.trouble, self._troubled), ("pin", theme.text, self._placement.pinned))
        if not (badges := [(badge, colour) for badge, colour, flags in states if flags[entry]]):
            return box
        is_inside = box.width() >= needed + 10 + 15 * len(badges) or box.height() < _LOW + 8
        size = min(14, box.height() - 2)
        for rank, (badge, colour) in enumerate(badges):
            # On a short bar a badge sits on the top edge, and leaves the room to the name.
            place = QRectF(
                box.right() - (size + 1) * (rank + 1), box.top() + (2 if is_inside else -6), size, size
            )
            place.moveLeft(max(place.left(), box.center().x() - size / 2) if not rank else place.left())
            if not is_inside:
                place.moveTop(max(place.top(), self._layout.lane(int(self._placement.machine[entry])).top()))
                self._painter.setPen(Qt.PenStyle.NoPen)
                self._painter.setBrush(QColor(theme.surface))
                self._painter.drawEllipse(place)
            if not rank or place.left() >= box.left():
                icon(badge, colour).paint(self._painter, place.toRect())
        return box.adjusted(0, 0, -size * len(badges), 0) if box.height() < _LOW + 8 else box

    def _width(self, text: str) -> int:
        return self._painter.fontMetrics().horizontalAdvance(text)

    def _draw_upright(self, box: QRectF, name: str) -> bool:
        """Turn a name that fits the bar's height but not its width."""
        painter = self._painter
        metrics = self._painter.fontMetrics()
        if not (metrics.ascent() + 1 <= box.width() < metrics.horizontalAdvance(name) + 6 <= box.height()):
            return False
        painter.save()
        painter.translate(box.center())
        painter.rotate(-90)
        turned = QRectF(-box.height() / 2, -box.width() / 2, box.height(), box.width())
        draw_text(painter, turned, name, self._theme.text, Qt.AlignmentFlag.AlignHCenter)
        painter.restore()
        return True

    def _on_screen(self, box: QRectF) -> QRectF:
        return box.intersected(QRectF(GUTTER, box.top(), self._layout.timeline.width, box.height()))

    def _job(self, entry: int) -> Job:
        return self._data.problem.jobs[int(self._placement.job[entry])]

    def _lateness(self, entry: int) -> str:
        late = lateness(self._data.problem, self._job(entry), int(self._placement.end[entry]))
        return late.brief if late else ""


def _by_shade(entries: Ints, shades: Ints) -> Iterator[tuple[int, Ints]]:
    """The late ones last, so that they show among the others."""
    hues = np.where(shades >= 0, shades % HUES, shades)
    for shade in sorted(np.unique(hues).tolist(), key=lambda each: (each != _DIMMED, -each)):
        yield shade, entries[hues == shade]
