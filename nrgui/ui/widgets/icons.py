"""Line icons, in the colours of the theme."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from nrgui.core.assets import RESOURCES
from nrgui.ui.widgets.theme import colours

_SIZES = (16, 18, 24, 32, 36, 48, 64, 256)  # pixels, so that each screen scale finds a sharp one


def icon(name: str, colour: str | None = None) -> QIcon:
    theme = colours()
    return _icon(name, colour or theme.text, theme.faint)


@cache
def _icon(name: str, colour: str, disabled: str) -> QIcon:
    source = (RESOURCES / "icons" / f"{name}.svg").read_text("utf-8")
    result = QIcon()
    for mode, foreground in (
        (QIcon.Mode.Normal, colour),
        (QIcon.Mode.Selected, colour),
        (QIcon.Mode.Disabled, disabled),
    ):
        renderer = QSvgRenderer(source.replace("currentColor", foreground).encode())
        for size in _SIZES if name == "nrgui" else _SIZES[:-1]:
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            result.addPixmap(pixmap, mode)
    return result
