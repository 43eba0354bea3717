"""What the planner sees after a crash, and of an error that nobody foresaw."""

import sys
import threading
import traceback
from collections.abc import Callable
from types import TracebackType
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMessageBox

from nrgui.core.clock.moments import moment_text
from nrgui.core.error_log import log_error
from nrgui.ui.widgets.basic import message_box
from nrgui.ui.window.unsaved_work import Copy, abandoned_copies
from solvers import InvalidPlan

if TYPE_CHECKING:
    from nrgui.ui.window.main_window import MainWindow

_ROLE = QMessageBox.ButtonRole


def offer_unsaved_work(window: "MainWindow", another_window: Callable[[], "MainWindow"]) -> None:
    """Each plan that is recovered gets a window of its own. "Later" keeps it for the next start."""
    for copy in abandoned_copies():
        answer = _ask(window, copy)
        if answer == _ROLE.DestructiveRole:
            copy.discard()
        elif answer == _ROLE.AcceptRole:
            is_free = not window.has_plan() or (
                str(window.document.path) == copy.label("path") and not window.document.is_modified
            )
            try:
                (window if is_free else another_window()).unsaved.recover(copy)
            except InvalidPlan as refusal:
                more = f"{refusal.errors[0]}\n\nThe copy is {copy.file}"
                message_box(window, QMessageBox.Icon.Critical, "It cannot be recovered.", more).exec()
        copy.release()


def _ask(window: "MainWindow", copy: Copy) -> QMessageBox.ButtonRole:
    text = f'Recover the unsaved changes to "{copy.label("title") or "a plan"}"?'
    more = f"nrgui ended before they were saved. They are from {moment_text(copy.written)}."
    box = message_box(
        window, QMessageBox.Icon.Question, text, "\n".join(filter(None, [more, copy.label("path")]))
    )
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
    box.setDefaultButton(box.addButton("Recover", _ROLE.AcceptRole))
    box.addButton("Discard", _ROLE.DestructiveRole)
    box.setEscapeButton(box.addButton("Later", _ROLE.RejectRole))
    box.exec()
    box.deleteLater()
    return box.buttonRole(box.clickedButton())


class ErrorReporter(QObject):
    """Once for each place in the code, since an error in drawing would come back with every frame."""

    _raised = Signal(str)

    def __init__(self, windows: Callable[[], list["MainWindow"]]) -> None:
        super().__init__()
        self._windows = windows
        self._seen: set[tuple[str, ...]] = set()
        self._raised.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.report
        threading.excepthook = lambda raised: self.report(
            raised.exc_type, raised.exc_value or raised.exc_type(), raised.exc_traceback
        )

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if (place := (kind.__name__, *traceback.format_tb(trace))) not in self._seen:
            self._seen.add(place)
            self._raised.emit(log_error(error))

    def _tell(self, where: str) -> None:
        windows = self._windows()
        are_safe = [window.unsaved.keep_now() for window in windows]
        state = (
            "Your plan is still open, and unsaved changes are kept aside."
            if all(are_safe)
            else "Your plan is still open. Save it now."
        )
        if parent := QApplication.activeWindow() or next(iter(windows), None):
            message_box(
                parent, QMessageBox.Icon.Warning, "Something unexpected went wrong.", f"{state}\n\n{where}"
            ).open()
