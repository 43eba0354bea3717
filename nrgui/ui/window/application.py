"""Starts Qt and the main window."""

import gc
import os
import signal
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QMessageLogContext, QObject, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from nrgui.ui.window.error_reports import ErrorReporter, offer_unsaved_work
from nrgui.ui.window.main_window import MainWindow
from nrgui.ui.window.preferences import Preferences

_HOUSEKEEPING = 500  # milliseconds


def run(path: Path | None, refuse: Callable[[str], int]) -> int:
    """`refuse` tells why there can be no window, and gives the exit status."""
    application = _start_qt(refuse)
    windows: list[MainWindow] = []
    reporter = ErrorReporter(lambda: [window for window in windows if window.isVisible()])
    reporter.install()

    def new_window() -> MainWindow:
        windows.append(window := MainWindow(Preferences()))
        window.show()
        QTimer.singleShot(0, window, window.optimiser.process.warm_up)
        return window

    def begin() -> None:
        if path:
            first.open_files([path])
        offer_unsaved_work(first, new_window)

    first = new_window()
    if sys.platform == "darwin":  # a filter sees every event, which is too dear where it is of no use
        application.installEventFilter(FinderRequests(first))
    QTimer.singleShot(0, first, begin)
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, application.closeAllWindows))
    collect_garbage_by_timer(first)

    status = application.exec()
    for window in windows:
        window.optimiser.close()
    return status


class FinderRequests(QObject):
    """On macOS, a double-clicked plan comes as an event and not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            QTimer.singleShot(0, self._window, partial(self._window.open_files, [Path(event.file())]))
            return True
        return False


def prepare(application: QApplication) -> None:
    application.setApplicationName("nrgui")
    application.setDesktopFileName("nrgui")
    application.setStyle("Fusion")


def collect_garbage_by_timer(window: MainWindow) -> None:
    """A collection on another thread could destroy a widget there. The timer also lets Python see Ctrl-C."""
    gc.freeze()
    gc.disable()
    housekeeping = QTimer(window, interval=_HOUSEKEEPING)
    housekeeping.timeout.connect(_collect_garbage)
    housekeeping.start()


def _start_qt(refuse: Callable[[str], int]) -> QApplication:
    """Qt aborts where it cannot reach the display; say so plainly instead."""
    warnings: list[str] = []

    def watch(kind: QtMsgType, _context: QMessageLogContext, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            os._exit(refuse(f"there is no display that Qt can use ({(warnings or [message])[0].strip()})"))
        warnings.append(message)

    qInstallMessageHandler(watch)
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)
    prepare(application)
    return application


def _collect_garbage() -> None:
    due = [
        generation
        for generation, count in enumerate(gc.get_count())
        if count > gc.get_threshold()[generation]
    ]
    if due:
        gc.collect(max(due))
