import gc
import multiprocessing

import pytest
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication

from nrgui.ui.board import order_book
from nrgui.ui.window.application import prepare
from nrgui.ui.window.main_window import MainWindow
from nrgui.ui.window.preferences import Preferences
from tests.window.planner import SHOP, Planner


@pytest.fixture
def new_window(qapp, qtbot, tmp_path, monkeypatch):
    """Fails the test if a window leaves a widget or a process behind."""
    prepare(qapp)
    monkeypatch.setattr(order_book, "_PAUSE", 0)  # or the side would shift at any moment, under a click
    gc.disable()  # as in the application: no other thread may collect a widget
    windows = []

    def new_window():
        window = MainWindow(
            Preferences(QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat))
        )
        if not windows:
            window.resize(1280, 690)
        windows.append(window)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    yield new_window
    for window in windows:
        window.tables.finish_typing()
        window.document.mark_saved(tmp_path)
        window.close()
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    qapp.setStyleSheet("")  # as when the program starts
    gc.collect()
    gc.freeze()  # so that the next collection is quick
    gc.enable()
    assert not [widget for widget in QApplication.topLevelWidgets() if not widget.inherits("QTipLabel")]
    assert not multiprocessing.active_children()


@pytest.fixture
def planner(new_window, qtbot):
    planner = Planner(new_window(), qtbot)
    planner.open(SHOP)
    return planner
