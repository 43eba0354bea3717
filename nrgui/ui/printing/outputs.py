"""The booklet as a PDF, and the whole board as one picture."""

import math
import sys

import numpy as np
from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QRect, QRectF
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QImage,
    QImageWriter,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)
from PySide6.QtSvg import QSvgGenerator

from nrgui.core.document.plan import Plan
from nrgui.core.document.view import View, usual_colour
from nrgui.ui.printing.booklet import board_extent, draw_booklet
from nrgui.ui.printing.chart import GUTTER, LEGEND, Chart
from nrgui.ui.printing.extract import Extract
from nrgui.ui.printing.typography import LINE, font, one_line, write
from nrgui.ui.widgets.theme import LIGHT
from solvers import Verdict

_MARGIN = 20
_HEAD = 52
_NARROWEST = 1400
_WIDEST = 16_000
_MOST_PIXELS = 100e6  # of a PNG
_LONGEST_SIDE = 32_000


def drawn(plan: Plan, verdict: Verdict, title: str, suffix: str, extract: Extract | None = None) -> bytes:
    _start_qt()
    extract = extract or Extract(view=View(colour=usual_colour(verdict.data)))
    file = QBuffer()
    file.open(QBuffer.OpenModeFlag.WriteOnly)
    if suffix == ".pdf":
        writer = QPdfWriter(file)
        writer.setPageLayout(usual_page())
        writer.setTitle(title)
        writer.setCreator("nrgui")
        draw_booklet(writer, plan, verdict, title, extract)
    else:
        picture = _Picture(verdict, title, extract)
        (picture.write_png if suffix == ".png" else picture.write_svg)(file)
    return bytes(file.data().data())


def usual_page() -> QPageLayout:
    is_letter = QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    size = QPageSize(QPageSize.PageSizeId.Letter if is_letter else QPageSize.PageSizeId.A4)
    return QPageLayout(
        size, QPageLayout.Orientation.Landscape, QMarginsF(12, 12, 12, 10), QPageLayout.Unit.Millimeter
    )


def _start_qt() -> None:
    """Fonts need an application, but no screen."""
    if QGuiApplication.instance() is None:
        QGuiApplication(["nrgui", "-platform", "offscreen"] if sys.platform == "linux" else ["nrgui"])


class _Picture:
    """As wide as its fullest lane needs for its labels."""

    def __init__(self, verdict: Verdict, title: str, extract: Extract) -> None:
        wanted = GUTTER + 18 * int(np.bincount(verdict.placement.machine).max(initial=0))
        chart = Chart(verdict, 0, board_extent(verdict), min(max(wanted, _NARROWEST), _WIDEST), extract)
        self._title = title
        self._strips = [chart.legend(), chart.axis(), *chart.strips()]
        self._legend = LEGEND + "  ·  Crowded lanes lack some names; the PDF has them all." * (
            wanted > _WIDEST
        )
        self._width = math.ceil(chart.width) + 2 * _MARGIN
        self._height = math.ceil(sum(strip.height for strip in self._strips)) + _HEAD + 2 * _MARGIN

    def write_png(self, file: QBuffer) -> None:
        width, height = self._width, self._height
        scale = min(2, math.sqrt(_MOST_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))
        image = QImage(int(width * scale), int(height * scale), QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            painter.scale(scale, scale)
            self._draw(painter)
        QImageWriter(file, b"png").write(image)

    def write_svg(self, file: QBuffer) -> None:
        generator = QSvgGenerator()
        area = QRect(0, 0, self._width, self._height)
        generator.setOutputDevice(file)
        generator.setResolution(96)
        generator.setSize(area.size())
        generator.setViewBox(area)
        generator.setTitle(one_line(self._title))
        generator.setDescription("The planning board")
        with QPainter(generator) as painter:
            self._draw(painter)

    def _draw(self, painter: QPainter) -> None:
        painter.fillRect(0, 0, self._width + 1, self._height + 1, QColor(LIGHT.surface))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(_MARGIN, _MARGIN)
        write(painter, QRectF(0, 0, _NARROWEST, 26), self._title, style=font(20, bold=True))
        write(painter, QRectF(0, 28, _NARROWEST, LINE), self._legend, LIGHT.muted)
        y: float = _HEAD
        for strip in self._strips:
            y = strip.place(painter, y)
