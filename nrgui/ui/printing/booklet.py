"""Sets the summary, the board and the work lists on pages."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPagedPaintDevice, QPainter, QPen

from nrgui.core.clock.moments import day_text
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.exporting.order_book import late_list, purchase_page, waiting_list
from nrgui.spreadsheets.exporting.page import Page, Value, cell_text
from nrgui.spreadsheets.exporting.reports import Reports
from nrgui.ui.printing.chart import GUTTER, LEGEND, Chart, Strip
from nrgui.ui.printing.extract import Extract, Part
from nrgui.ui.printing.labels import stretches
from nrgui.ui.printing.summary import resources, summary
from nrgui.ui.printing.typography import LINE, font, width_of, wrapping, write
from nrgui.ui.widgets.theme import LIGHT
from solvers import Verdict

_FOOT = 24
_HEADING = 30
_PADDING = 14
_ROOM_A_BAR = 20  # on average; an upright label takes about two thirds of it


def draw_booklet(
    device: QPagedPaintDevice, plan: Plan, verdict: Verdict, title: str, extract: Extract
) -> None:
    """Raises `OSError` if the printer cannot be reached."""
    with QPainter(device) as painter:
        if not painter.isActive():
            raise OSError("the printer, or the file to print to, cannot be opened")
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        booklet = _Booklet(device, painter, plan, title)
        if Part.SUMMARY in extract.parts:
            booklet.heading(title, 22)
        for page in _lists(verdict, extract.parts):
            if page.rows:
                booklet.table(page)
        if Part.BOARD in extract.parts:
            booklet.board(verdict, extract)
        reports = Reports(plan, verdict)
        for machine in extract.lanes(verdict) if Part.WORK_LISTS in extract.parts else ():
            if (work := reports.work_list(machine, extract.steps)).rows:
                booklet.turn()  # so that each can be handed out
                booklet.table(work)


def _lists(verdict: Verdict, parts: frozenset[Part]) -> Iterator[Page]:
    if Part.SUMMARY in parts:
        yield from summary(verdict)
    if Part.LATE in parts:
        yield from (late_list(verdict), waiting_list(verdict))
    if Part.PURCHASES in parts:
        yield purchase_page(verdict)
    if Part.SUMMARY in parts:
        yield from resources(verdict)


def board_extent(verdict: Verdict) -> int:
    return max(1, int(verdict.placement.end.max(initial=0))) if len(verdict.placement) else 10


class _Booklet:
    def __init__(self, device: QPagedPaintDevice, painter: QPainter, plan: Plan, title: str) -> None:
        self._device = device
        self._painter = painter
        self._plan = plan
        self._title = title
        scale = device.logicalDpiX() / 96
        painter.scale(scale, scale)
        self._width = device.width() / scale - 2
        self._height = device.height() / scale - _FOOT
        self._number = 1
        self._y = 0.0
        self._draw_foot()

    def turn(self) -> None:
        """Unless this page is still blank."""
        if not self._y:
            return
        self._device.newPage()
        self._number = self._number + 1
        self._y = 0
        self._draw_foot()

    def heading(self, text: str, size: int = 14) -> None:
        write(self._painter, QRectF(0, self._y, self._width, size + 10), text, style=font(size, bold=True))
        self._y += size + 14

    def board(self, verdict: Verdict, extract: Extract) -> None:
        clock = self._plan.problem.clock
        most = int((self._width - GUTTER) / _ROOM_A_BAR)
        steps = range(board_extent(verdict)) if extract.steps is None else extract.steps
        placement = verdict.placement
        is_shown = np.isin(placement.machine, extract.lanes(verdict)) & (placement.end > steps.start)
        steps = range(steps.start, min(steps.stop, board_extent(verdict)))
        for left, right in stretches(placement.only(is_shown & (placement.start < steps.stop)), steps, most):
            chart = Chart(verdict, left, right, self._width, extract)
            for position, strip in enumerate(chart.strips()):
                if not position or self._y + strip.height > self._height:
                    self.turn()
                    write(
                        self._painter,
                        QRectF(0, 4, self._width, LINE),
                        LEGEND,
                        LIGHT.muted,
                        Qt.AlignmentFlag.AlignRight,
                    )
                    self.heading(
                        f"{clock.start(left)} to {clock.end(right)}"
                        if self._plan.clock
                        else f"Steps {left} to {right}"
                    )
                    self._place(chart.legend())
                    self._place(chart.axis())
                self._place(strip)

    def table(self, page: Page) -> None:
        """A column that is empty throughout is left out."""
        kept = [at for at in range(len(page.rows[0])) if any(row[at] not in (None, "") for row in page.rows)]
        rows = [[self._text(row[at]) for at in kept] for row in page.rows]
        headings = [page.headings[at] for at in kept] if page.headings else []
        widths = self._widths([*rows, headings] if headings else rows)
        title = page.title or page.name
        for position, row in enumerate(rows):
            strip = self._row(row, widths)
            if self._y + strip.height + (0 if position else 3 * _HEADING) > self._height:
                self.turn()
            if not position or not self._y:
                self.heading(f"{title} (continued)" if position else title)
                if headings:
                    self._place(self._row(headings, widths, is_heading=True))
            self._place(strip)
        self._y += LINE

    def _text(self, value: Value) -> str:
        return cell_text(self._plan, value)[:600]

    def _widths(self, rows: Sequence[Sequence[str]]) -> list[float]:
        """Narrow columns get what they need, and the wide ones share the rest and wrap."""
        columns = [sorted(set(column), key=len)[-20:] for column in zip(*rows, strict=True)]
        widths = [max(width_of(text, bold=True) for text in column) + _PADDING + 6 for column in columns]
        room = self._width
        for rank, at in enumerate(sorted(range(len(widths)), key=widths.__getitem__)):
            widths[at] = min(widths[at], room / (len(widths) - rank))
            room -= widths[at]
        return widths

    def _row(self, cells: Sequence[str], widths: Sequence[float], is_heading: bool = False) -> Strip:
        wraps = [
            wrapping(text, width - _PADDING, is_heading) for text, width in zip(cells, widths, strict=True)
        ]
        height = max(needed for _, needed in wraps) + 7

        def draw(painter: QPainter) -> None:
            painter.setFont(font(bold=is_heading))
            painter.setPen(QColor(LIGHT.text))
            for at, (text, (flags, _)) in enumerate(zip(cells, wraps, strict=True)):
                painter.drawText(QRectF(sum(widths[:at]), 4, widths[at] - _PADDING + 1, height), flags, text)
            painter.setPen(QPen(QColor(LIGHT.muted if is_heading else LIGHT.border), 0.6))
            painter.drawLine(QLineF(0, height, sum(widths), height))

        return Strip(height, draw)

    def _place(self, strip: Strip) -> None:
        self._y = strip.place(self._painter, self._y)

    def _draw_foot(self) -> None:
        box = QRectF(0, self._height + _FOOT - LINE, self._width, LINE)
        write(self._painter, box.adjusted(0, 0, -260, 0), self._title, LIGHT.muted)
        write(
            self._painter,
            box,
            f"Printed {day_text(date.today())}  ·  page {self._number}",
            LIGHT.muted,
            Qt.AlignmentFlag.AlignRight,
        )
