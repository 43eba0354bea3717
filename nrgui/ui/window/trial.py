"""Opens and draws the window once, for the self-test."""

from pathlib import Path

from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication

from nrgui.core.document.plan import Plan
from nrgui.ui.widgets.icons import icon
from nrgui.ui.window.application import prepare
from nrgui.ui.window.main_window import MainWindow
from nrgui.ui.window.preferences import Preferences

_LEAST_COLOURS = 20  # bars, text and lines; a blank picture has one or two


def try_window(plan: Plan, folder: Path) -> str:
    """The planner's own settings are left alone."""
    application = QApplication.instance() or QApplication(["nrgui"])
    assert isinstance(application, QApplication)
    prepare(application)
    window = MainWindow(Preferences(QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)))
    try:
        window.show()
        window.document.open(plan)
        application.processEvents()
        for part in (window.board.lanes, window.board.stocks, window.tables):
            image = part.grab().toImage()
            pixels = {
                image.pixel(x, y) for x in range(0, image.width(), 2) for y in range(0, image.height(), 2)
            }
            if len(pixels) < _LEAST_COLOURS:
                raise RuntimeError(f"{type(part).__name__} came out blank")
        if icon("nrgui").isNull():
            raise RuntimeError("the icons are missing")
    finally:
        window.close()
        window.deleteLater()
        application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return f"drawn on {application.platformName()}"
